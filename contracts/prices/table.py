"""The plain price table: date, product, month and settlement, in any order."""

import re
from collections.abc import Collection, Iterable
from itertools import islice
from typing import Literal

from audit.errors import BadFile, Faults
from contracts.prices.rows import PriceRow, ReadOptions
from contracts.prices.sheets import Row, Sheet
from contracts.prices.spellings import Dates, Numbers, read_month
from engine.prose import listed

# Best name first: a file with both "close" and "settle" means "settle".
_HEADINGS = {
    "date": "date tradedate tradingdate businessdate settlementdate settledate pricedate asof "
    "asofdate bizdt tradingday day",
    "month": "month contractmonth futuresmonth futuremonth deliverymonth expirymonth "
    "expirationmonth maturitymonth monthyear mmy delivery maturity expiry expiration contract",
    "product": "product productcode futurescode futurecode commoditycode code symbol sym ticker "
    "root futures future commodity instrument underlying contract",
    "settlement": "settlement settlementprice settle settleprice sett settl price close "
    "closeprice closingprice",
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


def read_table(
    sheets: Iterable[Sheet], options: ReadOptions, faults: Faults
) -> tuple[list[PriceRow], list[str]]:
    """The rows of the first sheet that has the headings, and notes on what was passed over."""
    sheets = iter(sheets)
    sheet, header, columns = _find_header(sheets, options)
    records = []
    for line, cells in sheet.rows:
        if not any(cells) or cells == header or cells[0].startswith("# "):
            continue
        record = {name: cells[at] if at < len(cells) else "" for name, at in columns.items()}
        if any(cells[len(header) :]) and sheet.delimiter:
            faults.add(line, "There are more cells than headings. Quote a value that has a comma.")
        elif empty := _missing([name for name, cell in record.items() if cell], options):
            faults.add(line, f"There is no {listed(empty, 'or')}.")
        else:
            records.append((line, record))
    dates = Dates((record["date"] for _, record in records), options.date_order)
    settlements = (record.get("settlement", "") for _, record in records)
    numbers = Numbers(settlements, options.decimal, sheet.delimiter == ";")
    rows = []
    for line, record in records:
        try:
            rows.append(_row(line, record, dates, numbers))
        except ValueError as error:
            faults.add(line, error)
    if not rows:
        faults.raise_any()
        raise BadFile("The file has headings but no prices.")
    others = [other.name for other in sheets if other.name and next(other.rows, None)]
    return rows, [f"Read the sheet {sheet.name}, and not {listed(others)}."] if others else []


def _row(line: int, record: dict[str, str], dates: Dates, numbers: Numbers) -> PriceRow:
    code, day = record["product"].upper(), dates.read(record["date"])
    month, settlement = record.get("month"), record.get("settlement")
    has_trading = "volume" in record and "open_interest" in record
    has_strike = bool(re.search("[1-9]", record.get("strike", "")))
    return PriceRow(
        line=line,
        code=code,
        date=day,
        month=str(read_month(month, day, code)) if month else "",
        settlement=numbers.read(settlement) if settlement else None,
        exchange=record.get("exchange", "").upper(),
        trading=(record["volume"], record["open_interest"]) if has_trading else None,
        kind="option"
        if has_strike
        else _KINDS.get(record.get("type", "").lower().removesuffix("s")),
    )


def _missing(present: Collection[str], options: ReadOptions) -> list[str]:
    """An option's volume and open interest need neither a month nor a settlement."""
    excused = {"month"} if options.all_months else set()
    if "settlement" not in present and ("volume" in present or "open_interest" in present):
        excused = {"month", "settlement"}
    return [name for name in _REQUIRED if name not in present and name not in excused]


def _find_header(
    sheets: Iterable[Sheet], options: ReadOptions
) -> tuple[Sheet, list[str], dict[str, int]]:
    """The first sheet with all the headings, left at the row after them."""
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
        f"Line {best_line}: There is no column for {listed(best, 'or')}. "
        f"A price table needs the headings {listed(_REQUIRED)}.{hint}"
    )


def _columns(row: Row) -> dict[str, int]:
    line, cells = row
    names = [re.sub(r"\(.*?\)|\busd\b|[^a-z]", "", cell.lower()) for cell in cells]
    columns: dict[str, int] = {}
    for column, synonyms in _HEADINGS.items():
        for synonym in synonyms.split():
            if synonym in names and names.index(synonym) not in columns.values():
                columns[column] = names.index(synonym)
                break
    twice = [cells[at] for at in columns.values() if names.count(names[at]) > 1]
    if twice and columns.keys() >= {"date", "product"}:
        raise BadFile(f"Line {line}: Two columns are headed '{twice[0]}'. Remove one.")
    return columns
