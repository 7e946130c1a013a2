"""The weekly 40.6(d) notice, compiled from the changes that took effect in a week."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from itertools import groupby
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from audit.files.transfer import NamedFile
from engine.business_days import DAY
from engine.errors import Refusal
from filings import files
from filings.models import FederalClosure, Filing, Status, StoredFile, WeeklyNotice
from filings.models.filing import STARTS_ON
from filings.papers.package import PUBLIC
from filings.papers.weekly import WeeklyPackage
from filings.part40 import kinds
from filings.part40.calendar import cftc_calendar
from filings.part40.deadlines import monday_of, weekly_notice_due
from rules.models import Exchange


@dataclass(frozen=True, slots=True)
class Week:
    """One exchange's 40.6(d) changes that take effect in one week and are not yet reported."""

    exchange: Exchange
    monday: date
    filings: list[Filing]

    @property
    def ids(self) -> list[int]:
        return [filing.pk for filing in self.filings]

    @property
    def due_on(self) -> date:
        return weekly_notice_due(self.monday, FederalClosure.calendar())

    def draft(self, now: datetime) -> WeeklyPackage:
        today = self.exchange.date_at(now)
        return WeeklyPackage(self.exchange, self.monday, self.filings, today, mark="DRAFT")


def weeks_owed(filings: QuerySet[Filing], today: date) -> list[Week]:
    """Return the past weeks that have a change not yet reported in a weekly notice."""
    found = _unreported(filings).filter(start__lt=monday_of(today))
    groups = groupby(found, lambda f: (f.exchange, monday_of(f.starts_on or today)))
    return [Week(exchange, monday, list(group)) for (exchange, monday), group in groups]


def week_of(exchange: Exchange, day: date) -> Week:
    """Return the unreported changes of the week that contains `day`. Refuse if it has none."""
    cftc_calendar().require(day)
    monday = monday_of(day)
    found = _unreported(exchange.filings.all()).filter(
        start__gte=monday, start__lt=monday + 7 * DAY
    )
    if not (filings := list(found)):
        raise Refusal(f"{exchange} has no unreported 40.6(d) change in the week of {monday}.")
    return Week(exchange, monday, filings)


def draft_file(week: Week, file_format: str, now: datetime, document: str = PUBLIC) -> NamedFile:
    """Write a document of the week's notice, marked DRAFT, without recording anything."""
    return week.draft(now).file(document, file_format, now)


def prepare_to_send(
    exchange: Exchange, day: date, now: datetime, signatory: str = "", number: str = ""
) -> None:
    """Convert the papers that `send` would keep now. Call this outside any transaction."""
    with suppress(Refusal):  # `send` gives it, unless the request turns out to be a repeat
        _package(exchange, day, now, signatory, number).convert_ahead(now)


@transaction.atomic
def send(
    exchange: Exchange, day: date, by: Any, now: datetime, signatory: str = "", number: str = ""
) -> WeeklyNotice:
    """Freeze the week's notice and keep its documents, for the exchange to send to the CFTC."""
    Exchange.objects.select_for_update(no_key=True).get(pk=exchange.pk)
    package = _package(exchange, day, now, signatory, number)
    today = package.day
    notice = WeeklyNotice.objects.create(
        exchange=exchange,
        number=package.number,
        week_of=package.monday,
        sent_on=today,
        signatory=package.sender.values["signatory"],
    )
    for document, file in package.files(now):
        files.keep(
            notice,
            StoredFile.Role.SENT,
            file.data,
            file.name,
            description=document if package.withholding else "",
            confidential=document != PUBLIC,
            warnings=file.warning,
        )
    for filing in package.filings:
        filing.advance(weekly_notice_id=notice.pk)
        filing.steps.create(kind="notify", by=by, at=now, on=today, revision=filing.revision)
    return notice


def _package(
    exchange: Exchange, day: date, now: datetime, signatory: str, number: str
) -> WeeklyPackage:
    """Return the week's notice as it would be sent now, or refuse if it cannot be."""
    week, today, number = week_of(exchange, day), exchange.date_at(now), number.strip()
    if week.monday >= monday_of(today):
        raise Refusal(f"The week of {week.monday} is not over. Send its notice once it has ended.")
    if number and (holder := _holder_of(number, week)):
        raise Refusal(f"The number {number} is already that of {holder}.")
    package = WeeklyPackage(exchange, week.monday, week.filings, today, signatory, number)
    if exchange.live_since and not package.sender.values["signatory"]:
        raise Refusal("Give the signatory, or set the usual one under Standard paragraphs.")
    if exchange.live_since and not package.sender.values["contacts"]:
        raise Refusal("The notice names no contact. Set the usual ones under Standard paragraphs.")
    return package


def _holder_of(number: str, week: Week) -> Filing | WeeklyNotice | None:
    """Return what already has a number. A notice may take that of a change that it reports."""
    others = week.exchange.filings.exclude(pk__in=week.ids).filter(number=number)
    return others.first() or week.exchange.weekly_notices.filter(number=number).first()


def _unreported(filings: QuerySet[Filing]) -> QuerySet[Any]:
    found = filings.filter(
        status=Status.FILED, is_history=False, weekly_notice=None, kind=kinds.WEEKLY.code
    )
    return (
        found.annotate(start=STARTS_ON)
        .select_related("exchange")
        .order_by("exchange", "start", "pk")
    )
