"""Functions of earlier releases whose successors take other arguments or return something else."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime

from django.forms import formset_factory
from django.http import HttpResponse
from django.utils import timezone

from audit.files import responses
from audit.files.transfer import NamedFile
from blackline.lines import split
from blackline.paper import Block, Fields, Paper, Part, Stack, paragraphs
from contracts.admin.forms import LegForm
from contracts.listings.batch import list_batch
from contracts.listings.checkpoints import months_with_removals
from contracts.listings.working_out import ListingRequest
from contracts.listings.writing import ListingWriter
from contracts.models import Product
from contracts.reports.series import listing_file
from engine.actions import Action
from filings.files import named_file
from filings.models import Filing, Notice, StoredFile
from filings.papers.notices import notice_file
from filings.papers.package import package_file
from filings.papers.parts import long_date
from filings.papers.wording import SECRETARIAT
from filings.regulation.weekly_notice import Week, draft_file
from filings.reports.examiner import examiner_file
from rules.documents import Blackline
from rules.letterhead import paper_file
from rules.models import Exchange
from strikebook.rulebooks.dumping import rulebook_file
from strikebook.rulebooks.loading import LoadReport, load_file

# These returned a response. Their successors return a NamedFile.


def download(data: bytes, name: str) -> HttpResponse:
    return responses.download(NamedFile(data, name))


def download_blackline(self: Blackline, file_format: str, author: str) -> HttpResponse:
    return responses.download(self.as_file(file_format, author, timezone.now()))


def download_file(file: StoredFile) -> HttpResponse:
    return responses.download(named_file(file))


def download_notice(notice: Notice, file_format: str, now: datetime) -> HttpResponse:
    return responses.download(notice_file(notice, file_format, now))


def download_package(filing: Filing, file_format: str, public: bool, now: datetime) -> HttpResponse:
    return responses.download(package_file(filing, file_format, public, now))


def download_paper(paper: Paper, name: str, file_format: str, at: datetime) -> HttpResponse:
    return responses.download(paper_file(paper, name, file_format, at))


def download_rulebook(exchange: Exchange) -> HttpResponse:
    return responses.download(rulebook_file(exchange))


def examiner_bundle(filing: Filing, now: datetime) -> HttpResponse:
    return responses.download(examiner_file(filing, now))


def export_listing(product: Product, on: date, file_type: str) -> HttpResponse:
    return responses.download(listing_file(product, on, file_type))


def preview(week: Week, file_format: str, now: datetime) -> HttpResponse:
    return responses.download(draft_file(week, file_format, now))


# These asked for the time. Their successors are given it.


def list_stretch(orders: Sequence[ListingRequest]) -> list[ListingRequest]:
    return list_batch(orders, timezone.now)


def load_rulebook(data: bytes, name: str, keep_existing: bool = False) -> LoadReport:
    return load_file(data, name, timezone.now(), keep_existing)


class Writer(ListingWriter):
    def __init__(self) -> None:
        super().__init__(timezone.now())


# These had fixed words. Their successors follow the CFTC's form and the standard paragraphs.


def cover_sheet(exchange: Exchange, day: date, rows: Sequence[tuple[str, str]]) -> Part:
    first = [
        ("Filing date:", long_date(day)),
        ("Organization:", exchange.name),
        ("Filing as a:", "Designated contract market (DCM)"),
    ]
    return Part("Submission Cover Sheet", [Fields([*first, *rows])])


def letter(day: date, subject: Sequence[str], body: Iterable[Block], signed: Sequence[str]) -> Part:
    opening = [Stack([long_date(day)]), Stack(SECRETARIAT), Stack(subject, bold=True)]
    closing = Stack(["Sincerely,", " ", " ", *(line for text in signed for line in split(text))])
    return Part("", [*opening, *paragraphs("Dear Secretary:"), *body, closing], on_letterhead=True)


# The page now makes its set of legs for each product, whose notation they take.
LegFormSet = formset_factory(LegForm, extra=3, min_num=1, validate_min=True, max_num=12)


def suit(actions: Iterable[Action], on: date) -> bool:
    return not months_with_removals(actions, on)
