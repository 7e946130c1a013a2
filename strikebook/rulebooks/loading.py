"""Loading a rulebook file, through the same guards as any other change."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from audit.bulk import save_all
from audit.context import because, current_reason
from audit.errors import BadFile
from audit.files.transfer import decode
from audit.live.operations import governed
from contracts.held import HeldExchange
from contracts.listings.due import list_again
from engine.text import counted, join_words
from filings.lifecycle.sending import lock_exchange
from filings.models import StandardParagraphs
from rules.calendars import country_holidays, fill_holidays
from rules.models import CalendarDate, Exchange, Holiday, NamedCalendar
from strikebook.rulebooks import schema
from strikebook.rulebooks.chapters import ChapterLoader
from strikebook.rulebooks.filings import FilingLoader
from strikebook.rulebooks.writing import R, Writer

# Release 0.1.0 had `R` here.
__all__ = ["MAY_LOAD", "LoadReport", "R", "load_file", "load_files"]

# A file can record filings as filed, so loading one takes the right to file.
MAY_LOAD = "filings.file_filing"


@dataclass
class LoadReport:
    name: str
    added: int = 0
    updated: int = 0
    warnings: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.name}: {counted(self.added, 'record')} added, {self.updated:,} updated."


@governed("load_rulebooks", lambda files, **_: f"Load {join_words(name for _, name in files)}")
def load_files(files: Sequence[tuple[bytes, str]], now: datetime) -> list[LoadReport]:
    """Load several files, each given as its content and name: all of them, or none."""
    return [load_file(data, name, now) for data, name in files]


@governed("load_rulebook", lambda name, **_: f"Load {name}")
def load_file(data: bytes, name: str, now: datetime, keep_existing: bool = False) -> LoadReport:
    """Load one rulebook file, whole or not at all.

    Missing records are added, and records that differ are updated unless `keep_existing`. Nothing
    is deleted.
    """
    try:
        book, lines = schema.parse_rulebook(decode(data, keeps_words=True))
        with because(current_reason() or f"Loaded from {name}"):
            writer = Writer(lines, keep_existing)
            _load(book, writer, now)
            return LoadReport(name, writer.added, writer.updated, writer.warnings)
    except BadFile as refusal:
        raise BadFile(f"Nothing was loaded from {name}.\n{refusal}") from None


def _load(book: schema.Rulebook, writer: Writer, now: datetime) -> None:
    with writer.at("exchange"):
        exchange = _load_exchange(book.exchange, writer)
    if book.standard_paragraphs:
        with writer.at("standard_paragraphs"):
            stored = StandardParagraphs.objects.filter(exchange=exchange).first()
            writer.put(StandardParagraphs, book.standard_paragraphs, stored, exchange=exchange)
    for index, calendar in enumerate(book.calendars):
        with writer.at("calendars", index):
            _load_calendar(calendar, exchange, writer)
    # Its rules are about to be read once, so nothing may be filed until the load ends.
    lock_exchange(exchange.pk)
    held = HeldExchange(exchange)
    ChapterLoader(writer, held).load(book)
    FilingLoader(writer, held, now).load(book)


def _load_exchange(entry: schema.ExchangeEntry, writer: Writer) -> Exchange:
    stored = Exchange.objects.filter(code=entry.code).first()
    exchange = writer.put(Exchange, entry, stored, code=entry.code)
    if entry.public_calendar:
        writer.added += fill_holidays(exchange, **dict(entry.public_calendar))
    known = set(exchange.holidays.values_list("date", flat=True))
    new = [Holiday(exchange=exchange, date=d, name=n) for d, n in entry.holidays.items()]
    if new := [holiday for holiday in new if holiday.date not in known]:
        for holiday in new:
            holiday.full_clean(exclude=["exchange"], validate_constraints=False)
        save_all(new)
        list_again(None, chapter__exchange=exchange)
        writer.added += len(new)
    return exchange


def _load_calendar(entry: schema.CalendarEntry, exchange: Exchange, writer: Writer) -> None:
    """Load a named calendar. Its public holidays fill only the days that it did not cover."""
    stored = exchange.calendars.filter(name=entry.name).first()
    covered = stored and (stored.complete_from, stored.complete_through)
    calendar = writer.put(NamedCalendar, entry, stored, exchange=exchange, name=entry.name)
    dates = {}
    if entry.public_holidays:
        span = calendar.complete_from, calendar.complete_through
        dates = {
            day: name
            for day, name in country_holidays(entry.public_holidays, *span).items()
            if not (covered and covered[0] <= day <= covered[1])
        }
    known = set(calendar.dates.values_list("date", flat=True))
    new = [
        CalendarDate(calendar=calendar, date=day, name=name)
        for day, name in (dates | entry.dates).items()
        if day not in known
    ]
    for date in new:
        date.clean_fields(exclude=["calendar"])
    if new:
        save_all(new)
        list_again(None, chapter__exchange=exchange)
        writer.added += len(new)
