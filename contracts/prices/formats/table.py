"""Reading a plain price table, whose date, product, month and settlement are in any order."""

import re
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, fields
from datetime import date
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from sys import intern
from typing import Literal

from audit.errors import BadFile, Faults
from contracts.prices import limits
from contracts.prices.formats.sheets import Row, Sheet
from contracts.prices.parsing import REMEMBERED, Dates, Numbers, month_text, with_year
from contracts.prices.rows import PriceRow, ReadOptions
from contracts.prices.year_first import year_first_reading
from engine.expiry_name import ContractDay
from engine.notation import Notation
from engine.text import join_words

# The headings accepted for each column, best first. A file with both "close" and "settle" is read
# from "settle".
_HEADINGS = {
    "date": "date tradedate tradingdate businessdate settlementdate settledate pricedate asof "
    "asofdate bizdt tradingday day",
    "month": "month contractmonth futuresmonth futuremonth deliverymonth expirymonth "
    "expirationmonth maturitymonth monthyear mmy delivery maturity expiry expiration contract",
    "product": "product productcode productsymbol futurescode futurecode commoditycode code "
    "symbol sym ticker root futures future commodity instrument underlying contract",
    "settlement": "settlement settlementprice settle settleprice sett settl price close "
    "closeprice closingprice",
    "year": "contractyear futuresyear deliveryyear expiryyear expirationyear maturityyear year",
    "exchange": "exchange exchangecode exch",
    "volume": "volume vol totalvolume tradedvolume prevdayvol",
    "open_interest": "openinterest oi openint prevdayoi",
    "type": "type securitytype sectyp instrumenttype putcall callput",
    "strike": "strike strikeprice strkpx",
}
_KINDS: dict[str, Literal["future", "option"]] = {
    **dict.fromkeys(("future", "fut", "f"), "future"),
    **dict.fromkeys(("option", "opt", "oof", "o", "call", "put", "c", "p"), "option"),
}
_REQUIRED = ("date", "product", "month", "settlement")
_TITLE_ROWS = 50
_LONGEST_HEADING = 200
# Words in a heading that make its column another day's, or a difference between days.
_NOT_TODAYS = re.compile(
    r"prev|prior|preced|yest|y'?day|before|earlier|\bold|\blag|\bago\b|last (?:day|session|week)"
    r"|change|chg|diff|[-\u2013\u2212] ?[1-9]\b(?![-/.])|%"
)
# What a heading may add without making it a different figure, such as a unit.
_UNIT = re.compile(r"usd|eur|gbp|[$€£¥¢]|cent|dollar|point|\bper\b|32nd|eighth|final|today|current")


@dataclass(slots=True)
class _Record:
    """A row's cells as written. A cell cannot be parsed until its whole column has been seen."""

    line: int
    date: str = ""
    month: str = ""
    product: str = ""
    settlement: str = ""
    year: str = ""
    exchange: str = ""
    volume: str = ""
    open_interest: str = ""
    type: str = ""
    strike: str = ""


def read_table(
    sheets: Iterable[Sheet],
    options: ReadOptions,
    faults: Faults,
    notation_of: Callable[[str, str], Notation] = lambda exchange, code: Notation.DECIMAL,
) -> tuple[list[PriceRow], list[str]]:
    """Return the rows of the first sheet that has the headings, and notes on what was left out."""
    sheets = iter(sheets)
    sheet, header, columns = _find_header(sheets, options)
    records = deque(_records(sheet, header, columns, options, faults))
    dates = Dates((record.date for record in records), options.date_order, sheet.epoch)
    if not options.date_order:
        _refuse_if_year_first(records, dates)
    numbers = Numbers((r.settlement for r in records), options.decimal, sheet.delimiter == ";")
    has_trading = "volume" in columns and "open_interest" in columns
    # A column repeats its values, so each is parsed once and the rows share the result.
    remember = lru_cache(REMEMBERED, typed=True)
    read_date, read_price = remember(dates.read), remember(numbers.read)

    @remember
    def contract(exchange: str, product: str) -> tuple[str, str, Notation]:
        return exchange.upper(), product.upper(), notation_of(exchange, product.upper())

    rows = []
    while records:
        record = records.popleft()  # so that the file is never in memory as both text and rows
        try:
            exchange, code, notation = contract(record.exchange, record.product)
            day = read_date(record.date)
            row = PriceRow(
                record.line,
                code,
                day,
                _month(record, day, code, sheet) if record.month else "",
                read_price(record.settlement, notation) if record.settlement else None,
                exchange,
                (record.volume, record.open_interest) if has_trading else None,
                _kind(record) if record.strike or record.type else None,
            )
        except ValueError as error:
            faults.add(record.line, error)
        else:
            rows.append(row)
    if not rows:
        faults.raise_any()
        raise BadFile("The file has headings but no prices.")
    notes = []
    if "settlement" in columns and _is_qualified(heading := header[columns["settlement"]]):
        notes.append(f"Read the prices from the column headed '{heading}'.")
    if others := [other.name for other in sheets if other.name and next(other.rows, None)]:
        notes.append(f"Read the sheet {sheet.name}, and not {join_words(others)}.")
    return rows, notes


def _month(record: _Record, day: date, code: str, sheet: Sheet) -> str:
    """Return a row's contract month, or for a row with no price, perhaps the day of a weekly."""
    if not record.settlement and re.fullmatch(r"\d{4}-\d\d-(?!01)\d\d", record.month):
        return intern(str(ContractDay.parse(record.month)))
    return month_text(record.month, day, code, sheet.epoch)


def _refuse_if_year_first(records: deque[_Record], dates: Dates) -> None:
    if other := year_first_reading(((r.date, r.month, r.product) for r in records), dates):
        first = records[0]
        raise BadFile(
            f"Line {first.line}: The date '{first.date}' is ambiguous: {dates.read(first.date)} or "
            f"{other}. Say whether the day, month or year comes first (--date-order dmy, mdy or "
            "ymd)."
        )


def _records(
    sheet: Sheet, header: list[str], columns: dict[str, int], options: ReadOptions, faults: Faults
) -> Iterator[_Record]:
    # A date or code comes thousands of times, and one copy serves them all.
    shared: Callable[[str], str] = lru_cache(REMEMBERED, typed=True)(lambda cell: cell)
    # A column that the table lacks is read from an empty cell at the end of the row.
    names = [field.name for field in fields(_Record)[1:]]
    last = max(names.index(name) for name in columns)
    pick = itemgetter(*(columns.get(name, -1) for name in names[: last + 1]))
    count = 0
    for line, cells in sheet.rows:
        if not any(cells) or cells == header or cells[0].startswith("# "):
            continue
        limits.check_rows(count := count + 1)
        if len(cells) > len(header) and sheet.delimiter and any(cells[len(header) :]):
            faults.add(line, "There are more cells than headings. Quote a value that has a comma.")
            continue
        cells.extend([""] * max(1, len(header) + 1 - len(cells)))
        record = _Record(line, *map(shared, pick(cells)))
        is_whole = record.date and record.product and record.month and record.settlement
        if not is_whole and (
            empty := _missing([n for n in columns if getattr(record, n)], options)
        ):
            faults.add(line, f"There is no {join_words(empty, 'or')}.")
            continue
        if record.year and record.month:
            record.month = shared(with_year(record.month, record.year))
        yield record


def _kind(record: _Record) -> Literal["future", "option"] | None:
    if re.search("[1-9]", record.strike):
        return "option"
    return _KINDS.get(record.type.lower().removesuffix("s"))


def _missing(present: Collection[str], options: ReadOptions) -> list[str]:
    """Return the required columns that are not in `present`.

    An option's volume and open interest need neither a month nor a settlement.
    """
    excused = {"month"} if options.all_months else set()
    if "settlement" not in present and ("volume" in present or "open_interest" in present):
        excused = {"month", "settlement"}
    return [name for name in _REQUIRED if name not in present and name not in excused]


def _find_header(
    sheets: Iterable[Sheet], options: ReadOptions
) -> tuple[Sheet, list[str], dict[str, int]]:
    """Return the first sheet with all the headings, its header row, and each column's index.

    The sheet's rows are left at the row after the header.
    """
    best_line, best = 1, list(_REQUIRED)
    for sheet in sheets:
        for row in islice(sheet.rows, _TITLE_ROWS):
            columns = _columns(row)
            if not (missing := _missing(columns, options)):
                return sheet, row[1], columns
            if len(missing) < len(best):
                best_line, best = row[0], missing
    hint = " If each price is for all months, say so (--all-months)." if best == ["month"] else ""
    raise BadFile(
        f"Line {best_line}: There is no column for {join_words(best, 'or')}. "
        f"A price table needs the headings {join_words(_REQUIRED)}.{hint}"
    )


def _is_qualified(heading: str) -> bool:
    """Tell whether a heading adds something other than a unit, as 'Settle (Monday)' does."""
    heading = heading[:_LONGEST_HEADING].lower()
    return bool(re.search(r"\(.+\)|\d|[^\W_a-z]", heading)) and not _UNIT.search(heading)


def _names(cells: list[str]) -> list[str]:
    """Return each heading's letters, or nothing for a date or price that is not the day's own."""
    headings = [cell[:_LONGEST_HEADING].lower().replace("_", " ") for cell in cells]
    names = [re.sub(r"\(.*?\)|\busd\b|[^a-z]", "", heading) for heading in headings]
    dated = {*_HEADINGS["date"].split(), *_HEADINGS["settlement"].split()}
    for at, heading in enumerate(headings):
        if names[at] in dated and _NOT_TODAYS.search(heading.replace("exchange", "")):
            names[at] = ""
    settles = [at for at, name in enumerate(names) if name in dated and name.startswith("sett")]
    settles = [at for at in settles if not names[at].endswith("date")]
    if not all(_is_qualified(headings[at]) for at in settles):
        for at in settles:
            names[at] = "" if _is_qualified(headings[at]) else names[at]
    return names


def _columns(row: Row) -> dict[str, int]:
    line, cells = row
    names = _names(cells)
    columns: dict[str, int] = {}
    for column, synonyms in _HEADINGS.items():
        for synonym in synonyms.split():
            if synonym in names and names.index(synonym) not in columns.values():
                columns[column] = names.index(synonym)
                break
    unused = {name for at, name in enumerate(names) if at not in columns.values()}
    is_bare = "year" in columns and names[columns["year"]] == "year"
    if is_bare and unused & set(_HEADINGS["month"].split()):
        del columns["year"]  # with a contract in another column, it may be the trade date's year
    twice = [cells[at] for at in columns.values() if names.count(names[at]) > 1]
    if twice and columns.keys() >= {"date", "product"}:
        raise BadFile(f"Line {line}: Two columns are headed '{twice[0]}'. Remove one.")
    return columns
