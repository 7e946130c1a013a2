"""The weekly notice under 40.6(d): its full and public versions, and its confidential request."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

from audit.files.transfer import NamedFile
from blackline.lines import split
from blackline.paper import Block, Paper, Part, heading, paragraphs
from blackline.write.paper import PAPER_FORMATS
from engine.business_days import DAY
from engine.errors import Refusal
from engine.text import join_words
from filings.files import safe_name
from filings.models import Filing, StandardParagraphs
from filings.papers import confidential, parts
from filings.papers.correspondent import Correspondent
from filings.papers.cover_sheet import CoverSheet
from filings.papers.letter import enclosed_with
from filings.papers.package import ENDINGS, FULL, PUBLIC, REQUEST, zipped
from filings.papers.rendering import convert_ahead, render_file
from filings.papers.submission import Submission, attachments, rule_labels, withholds
from filings.part40 import kinds
from filings.part40.contents import CONTENTS
from rules.letterhead import letterhead
from rules.models import Exchange

# The documents, by the name that a request for a preview gives.
DOCUMENTS = {"public": PUBLIC, "full": FULL, "request": REQUEST}


@dataclass(frozen=True)
class WeeklyPackage:
    """One week's changes, as the notice dated `day` presents them."""

    exchange: Exchange
    monday: date
    filings: Sequence[Filing]
    day: date
    signatory: str = ""
    number: str = ""
    mark: str = ""

    @cached_property
    def withholding(self) -> list[Filing]:
        """The changes that have confidential material."""
        return list(filter(withholds, self.filings))

    @property
    def has_enclosures(self) -> bool:
        """Whether there is more to send than the notice itself."""
        return bool(self.withholding) or any(map(attachments, self.filings))

    @cached_property
    def sender(self) -> Correspondent:
        """The exchange as it writes the letter. The changes supply what nothing else gives."""
        filings, wording = self.filings, StandardParagraphs.of(self.exchange)
        values = parts.exchange_values([self.exchange], self.day) | {
            "number": self.number or join_words(map(parts.number_of, filings)),
            "subject": f"Weekly notification for {self._week}",
            "regulation": kinds.WEEKLY.regulation,
            "citation": CONTENTS[kinds.WEEKLY].citation,
            "kind": kinds.WEEKLY.name,
            "matter": f"the following change{'s' * (len(filings) > 1)}, made effective in "
            f"{self._week}",
            "effective_date": _dates(filing.starts_on for filing in filings),
            "trade_date": _dates(filing.trade_date for filing in filings),
            "products": ", ".join(self._products),
            "rules": ", ".join(self._rules),
        }
        signers = [self.signatory, wording.signatory, *(f.signatory for f in reversed(filings))]
        signatory = next((name for name in signers if name.strip()), "")
        own = dict.fromkeys(line for filing in filings for line in split(filing.contacts))
        return Correspondent.of(wording, values, signatory, split(wording.contacts) or list(own))

    def paper(self, document: str) -> Paper:
        """Build a document. A notice that withholds nothing is its own public version."""
        paper = self._request() if document == REQUEST else self._notice(document == PUBLIC)
        return paper.also_marked(self.mark) if self.mark else paper

    def file(self, document: str, file_format: str, now: datetime) -> NamedFile:
        """Write a document as a Word or PDF file, or as a zip of both with what goes with it."""
        if file_format != "zip":
            paper = self.paper(document)
            return render_file(paper, self.exchange, self._name(document), file_format, now)
        papers = self._papers(self._in_zip(document))
        self._convert(papers, now)
        return self._zip(document, self._written(papers, now))

    def convert_ahead(self, now: datetime) -> None:
        """Convert the papers that `files` will write. Call this outside any transaction."""
        self._convert(self._papers(self._kept), now)

    def files(self, now: datetime) -> Iterator[tuple[str, NamedFile]]:
        """Yield every file that sending keeps, each after its document."""
        written = self._written(self._papers(self._kept), now)
        yield from ((document, file) for document, files in written.items() for file in files)
        if self.has_enclosures:
            yield from ((one, self._zip(one, written)) for one in written if one != REQUEST)

    @property
    def _kept(self) -> list[str]:
        return [FULL, PUBLIC, REQUEST] if self.withholding else [PUBLIC]

    @property
    def _week(self) -> str:
        first, last = map(parts.long_date, (self.monday, self.monday + 6 * DAY))
        return f"the week of {first} through {last}"

    @cached_property
    def _rules(self) -> list[str]:
        return list(dict.fromkeys(label for one in self.filings for label in rule_labels(one)))

    @cached_property
    def _products(self) -> list[str]:
        found = (one for filing in self.filings for one in parts.products_of(filing, self.day))
        return sorted(set(map(parts.product_name, found)))

    def _name(self, document: str) -> str:
        ending = ENDINGS[document] if self.withholding else ""
        return f"{self.exchange.code.lower()}-weekly-{self.monday}{ending}"

    def _notice(self, public: bool) -> Paper:
        exhibits = parts.blackline_exhibit("Exhibit A: Blackline", self.exchange, self.filings)
        sheet = CoverSheet(
            self.exchange,
            self.day,
            kinds.WEEKLY,
            self.sender.values["subject"],
            self._products,
            self._rules,
            self.number,
            confidential=bool(self.withholding),
        )
        found, mark = [sheet.part(), self._letter(exhibits), *exhibits], ""
        if self.withholding and public:
            mark = confidential.PUBLIC_MARK
        elif self.withholding:
            mark = confidential.FULL_MARK
            for filing in self.withholding:
                part = confidential.appendix(Submission(filing, self.day))
                found.append(replace(part, title=f"{part.title} to {filing.number}"))
        title = f"{self.exchange} weekly notice, week of {self.monday}"
        return Paper(title, letterhead(self.exchange), found, mark, self.sender.fields)

    def _letter(self, exhibits: Sequence[Part]) -> Part:
        body: list[Block] = [*self.sender.says("weekly_opening")]
        enclosures = ["Exhibit A (Blackline)"] * len(exhibits)
        for filing in self.filings:
            does = parts.what_changes(filing)
            subject = f"{does} This" if does else "The change"
            body.append(heading(f"{filing.number}: {filing.subject}"))
            body += paragraphs(f"{subject} took effect {parts.takes_effect(filing)}.")
            body += paragraphs(filing.explanation)
            enclosures += (f"{filing.number} {name}" for name in enclosed_with(filing))
        if self.withholding:
            body += [heading("Confidential treatment"), *self.sender.says("confidential_notice")]
        re_line = [
            "Re: Regulation 40.6(d) Weekly Notification of Rule Amendments",
            f"For {self._week}",
            *[f"{self.exchange} Submission No. {self.number}"] * bool(self.number),
        ]
        return self.sender.letter(re_line, body, enclosures)

    def _request(self) -> Paper:
        if not self.withholding:
            raise Refusal(
                f"No change in the week of {self.monday} has confidential material, so its notice "
                "has no request for confidential treatment."
            )
        material = {f"{filing.number} ": filing for filing in self.withholding}
        return confidential.request_for(self.exchange, self.sender, material)

    def _papers(self, documents: Sequence[str]) -> dict[str, Paper]:
        return {document: self.paper(document) for document in documents}

    def _convert(self, papers: dict[str, Paper], now: datetime) -> None:
        convert_ahead(((paper, self.exchange) for paper in papers.values()), now)

    def _written(self, papers: dict[str, Paper], now: datetime) -> dict[str, list[NamedFile]]:
        """Write some documents in each format."""
        return {
            document: [
                render_file(paper, self.exchange, self._name(document), file_format, now)
                for file_format in PAPER_FORMATS
            ]
            for document, paper in papers.items()
        }

    def _in_zip(self, document: str) -> list[str]:
        return [document, *[REQUEST] * bool(document == FULL and self.withholding)]

    def _zip(self, document: str, written: dict[str, list[NamedFile]]) -> NamedFile:
        files = [file for one in self._in_zip(document) for file in written[one]]
        files += (
            NamedFile(file.read(), f"{safe_name(filing.number)}-attachment-{n}-{file.name}")
            for filing in self.filings
            for n, file in attachments(filing)
            if document == FULL or (document == PUBLIC and not file.confidential)
        )
        return zipped(files, self._name(document))


def _dates(days: Iterable[date | None]) -> str:
    known = sorted({day for day in days if day})
    return join_words(map(parts.long_date, known)) if known else ""
