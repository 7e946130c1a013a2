"""Reading the CSV form of CME Group's settlement file, such as nymex_future.csv.

Like the other form it covers a whole exchange, names each future and gives the prior day's price.
It has no options.
"""

import re
from collections.abc import Iterator
from datetime import date

from audit.errors import BadFile, Faults
from contracts.prices import limits
from contracts.prices.formats.settlement_file import Section
from contracts.prices.formats.sheets import Sheet
from contracts.prices.parsing import Dates, Numbers, month_text, with_year
from contracts.prices.rows import PriceRow
from engine.notation import Notation

_HEADINGS = ("productsymbol", "contractmonth", "contractyear", "productdescription", "settle")
_DATE = "tradedate"


def is_settlement_header(cells: list[str]) -> bool:
    return {*_HEADINGS, _DATE} <= set(_names(cells))


class SettlementTable:
    """A settlement file in CSV form, from a sheet whose rows are at the one after `header`."""

    is_preliminary = False
    ends_properly = True

    def __init__(self, sheet: Sheet, header: list[str]) -> None:
        names = _names(header)
        sections: dict[str, Section] = {}
        self._prices: dict[int, tuple[str, str]] = {}
        days: dict[str, int] = {}
        for count, (line, cells) in enumerate(sheet.rows):
            limits.check_rows(count)
            if not any(cells) or cells == header:
                continue
            row = dict(zip(names, cells, strict=False))
            if not row.get(_DATE) or any(cells[len(names) :]):
                raise BadFile(f"Line {line}: The row is cut, or has more cells than headings.")
            days.setdefault(row[_DATE], line)
            # A row for one day of a month, or for an option, is no futures month's price.
            if not any(row.get(name, "").strip("0.") for name in ("contractday", "putcall")):
                code, month, year, name, price = (row.get(heading, "") for heading in _HEADINGS)
                section = sections.setdefault(code, Section(code.upper(), name))
                section.rows.append((line, with_year(month, year)))
                self._prices[line] = price, row.get("priorsettle", "")
        if not sections:
            raise BadFile("The file has no prices of futures months.")
        self.sections = list(sections.values())
        self.date = _one_date(days, sheet)
        prices = (price for both in self._prices.values() for price in both)
        self._numbers = Numbers(prices, semicolons=sheet.delimiter == ";")

    def prices(
        self,
        section: Section,
        prior_day: date | None,
        faults: Faults,
        notation: Notation = Notation.DECIMAL,
    ) -> Iterator[PriceRow]:
        """Yield a future's settlements, for the file's own day and for the prior day."""
        for line, name in section.rows:
            try:
                month = month_text(name, self.date)
                for day, text in zip((self.date, prior_day), self._prices[line], strict=True):
                    if day and text.strip("-"):
                        price = self._numbers.read(text, notation)
                        yield PriceRow(line, section.code, day, month, price)
            except ValueError as error:
                faults.add(line, error)


def _names(cells: list[str]) -> list[str]:
    return [re.sub("[^a-z]", "", cell[:100].lower()) for cell in cells]


def _one_date(lines: dict[str, int], sheet: Sheet) -> date:
    """Return the file's trade date, given the first line of each way in which it is written."""
    (text, line), *others = lines.items()
    if others:
        raise BadFile(f"Line {others[0][1]}: A second day starts here. Load each on its own.")
    # The exchange writes the month first. Saved with another delimiter, it may not be.
    as_published = sheet.delimiter == "," and re.match(r"(0?\d|1[0-2])/", text)
    try:
        return Dates([text], "mdy" if as_published else None, sheet.epoch).read(text)
    except ValueError as error:
        raise BadFile(
            f"Line {line}: {str(error).partition(' Say ')[0]} Use the file as published."
        ) from None
