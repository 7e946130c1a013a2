"""Reading a price file, and matching its rows to the futures on record."""

from collections import defaultdict
from dataclasses import dataclass, field

from audit.errors import BadFile, Faults
from audit.files import decode
from contracts.models import Future, Price
from contracts.prices.rows import PriceRow
from contracts.prices.settlement_file import SettlementFile, is_settlement_file
from contracts.prices.sheets import text_sheets
from contracts.prices.spellings import DateOrder, DecimalMark
from contracts.prices.table import read_table
from engine.errors import Refusal
from engine.prose import counted, listed
from rules.calendars import calendar_of
from rules.models import Exchange


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """Answers to what a file may leave ambiguous."""

    exchange: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None


@dataclass
class PriceFile:
    source: Price.Source
    rows: list[tuple[Future, PriceRow]]
    notes: list[str] = field(default_factory=list)


def read_prices(data: bytes, options: ReadOptions) -> PriceFile:
    text = decode(data)
    futures = _futures_by_code(options.exchange)
    if is_settlement_file(text):
        return _match_settlement_file(SettlementFile(text), futures)
    rows = read_table(text_sheets(text), options.date_order, options.decimal)
    return _match_table(rows, futures, options.exchange)


def _futures_by_code(exchange: str | None) -> dict[str, list[Future]]:
    futures = Future.objects.select_related("exchange")
    if exchange:
        if not Exchange.objects.filter(code=exchange.upper()).exists():
            raise Refusal(f"There is no exchange {exchange} on record.")
        futures = futures.filter(exchange__code=exchange.upper())
    found = defaultdict(list)
    for future in futures:
        found[future.code].append(future)
        found[future.key].append(future)
    return dict(found)


def _match_table(
    rows: list[PriceRow], futures: dict[str, list[Future]], exchange: str | None
) -> PriceFile:
    faults, matched, reported = Faults(), [], set()
    for row in rows:
        name = f"{row.exchange}-{row.code}" if row.exchange else row.code
        found = futures.get(name, [])
        if len(found) == 1:
            matched.append((found[0], row))
        elif name not in reported:
            reported.add(name)
            faults.add(row.line, _ambiguity(found) if found else _unknown(name, exchange))
    faults.raise_any()
    return PriceFile(Price.Source.TABLE, matched)


def _unknown(code: str, exchange: str | None) -> str:
    underlying = Future.objects.filter(options__code=code).first()
    hint = f" {code} is an option; its future is {underlying.code}." if underlying else ""
    return f"There is no future '{code}' on record{f' at {exchange}' if exchange else ''}.{hint}"


def _ambiguity(futures: list[Future]) -> str:
    return f"The file could mean {listed(futures, 'or')}. Name the exchange (--exchange)."


def _match_settlement_file(file: SettlementFile, futures: dict[str, list[Future]]) -> PriceFile:
    """The file holds a whole exchange, so futures that are not on record are passed over."""
    sections = [section for section in file.sections if section.is_futures and section.rows]
    known = [(f, section) for section in sections for f in futures.get(section.code, [])]
    if not known:
        raise BadFile("None of the futures in this settlement file is on record.")
    if len(by_exchange := {future.exchange: future for future, _ in known}) > 1:
        raise BadFile(_ambiguity(list(by_exchange.values())))
    prior_day = calendar_of(known[0][0].exchange).shift(file.date, -1)
    faults = Faults()
    rows = [(f, row) for f, section in known for row in file.prices(section, prior_day, faults)]
    faults.raise_any()
    notes = []
    if others := len(sections) - len(known):
        notes.append(f"Passed over {counted(others, 'future')} not on record.")
    if not file.ends_properly:
        notes.append("The file has no END OF REPORT line. Check that it is whole.")
    return PriceFile(Price.Source.SETTLEMENT_FILE, rows, notes)
