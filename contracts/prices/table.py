"""The plain price table: date, product, month and settlement, in any order."""

import re
from collections.abc import Iterable
from itertools import islice

from audit.errors import BadFile, Faults
from contracts.prices.rows import PriceRow
from contracts.prices.sheets import Row, Sheet
from contracts.prices.spellings import DateOrder, Dates, DecimalMark, Numbers, read_month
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
}
_REQUIRED = ("date", "product", "month", "settlement")
_TITLE_ROWS = 50


def read_table(
    sheets: Iterable[Sheet], date_order: DateOrder | None, decimal: DecimalMark | None
) -> list[PriceRow]:
    sheet, header, columns = _find_header(sheets)
    faults = Faults()
    records = []
    for line, cells in sheet.rows:
        if not any(cells) or cells == header or cells[0].startswith("#"):
            continue
        record = {name: cells[at] if at < len(cells) else "" for name, at in columns.items()}
        if any(cells[len(header) :]):
            faults.add(line, "There are more cells than headings. Quote a value that has a comma.")
        elif empty := [name for name in _REQUIRED if not record[name]]:
            faults.add(line, f"There is no {listed(empty, 'or')}.")
        else:
            records.append((line, record))

    dates = Dates((record["date"] for _, record in records), date_order)
    numbers = Numbers((r["settlement"] for _, r in records), decimal, sheet.delimiter == ";")
    rows = []
    for line, record in records:
        code, exchange = record["product"].upper(), record.get("exchange", "").upper()
        try:
            day = dates.read(record["date"])
            month = read_month(record["month"], day, code)
            rows.append(
                PriceRow(line, code, day, month, numbers.read(record["settlement"]), exchange)
            )
        except ValueError as error:
            faults.add(line, error)
    faults.raise_any()
    if not rows:
        raise BadFile("The file has headings but no prices.")
    return rows


def _find_header(sheets: Iterable[Sheet]) -> tuple[Sheet, list[str], dict[str, int]]:
    """The first sheet with all the headings, left at the row after them."""
    best_line, best = 1, list(_REQUIRED)
    for sheet in sheets:
        for row in islice(sheet.rows, _TITLE_ROWS):
            columns = _columns(row)
            missing = [name for name in _REQUIRED if name not in columns]
            if not missing:
                return sheet, row[1], columns
            if len(missing) < len(best):
                best_line, best = row[0], missing
    raise BadFile(
        f"Line {best_line}: There is no column for {listed(best, 'or')}. "
        f"A price table needs the headings {listed(_REQUIRED)}."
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
    if twice and columns.keys() >= set(_REQUIRED):
        raise BadFile(f"Line {line}: Two columns are headed '{twice[0]}'. Remove one.")
    return columns
