"""Parsing dates, contract months and numbers as people and spreadsheets write them.

One value may be ambiguous where its column is not, so the format of dates and numbers is decided
for a whole column.
"""

import re
from calendar import month_name
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from itertools import filterfalse
from sys import intern
from typing import Literal

from engine.expiry_name import ContractMonth
from engine.notation import Notation
from engine.numbers import MAX_PLACES, MAX_WHOLE_DIGITS, parse_decimal, plain

DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]

_NAMES = {name.upper()[:size]: n for n, name in enumerate(month_name) if n for size in (3, 9)}
_NAMES |= {"JLY": 7, "SEPT": 9}
_LETTERS = "FGHJKMNQUVXZ"
_TIME = re.compile(r"[T ]\s*\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([AP]M)?\s*(Z|UTC|[+-]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(r"^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\.?,?\s*")
_CURRENCY = re.compile(r"US\$|USD|EUR|GBP|[$€£¥]")
# A space or apostrophe between digits separates thousands only where it groups them in threes.
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[\s'\u2019]\d{3})+(?!\d)")
# These could be thousands or 32nds, as 110'165 is 110,165 or 110.515625.
_THOUSANDS_OR_32NDS = re.compile(r"[+-]?\d{2,3}(?:['\u2019]\d{3}| (?:[0-2]\d|3[01])[0-35-8])")
_COMMON_FRACTION = re.compile(r"(-?)(\d{1,12})[\s-](\d{1,3}(?:\.\d{1,3})?)/(2|4|8|16|32|64|128)")
# A number that needs no cleaning, and has no thousands separator if its mark is the decimal one.
_PLAIN = {
    mark: re.compile(rf"-?[0-9]{{1,{MAX_WHOLE_DIGITS}}}(?:[{sign}][0-9]{{1,{MAX_PLACES}}})?")
    for mark, sign in (("point", "."), ("comma", ","))
}
# A number that can be read with either decimal mark, and so shows nothing of its column.
_EITHER_MARK = re.compile(r"[0-9]+|[1-9][0-9]{0,2}[.,][0-9]{3}")
_LETTER_MONTH = re.compile(rf" ?([{_LETTERS}]) ?([0-9]{{1,2}}|[0-9]{{4}})")
# The day that a spreadsheet's date numbers count from, unless the workbook says otherwise.
SPREADSHEET_EPOCH = date(1899, 12, 30)
# The size of each cache of parsed cells. Most columns repeat a few values, but a column may differ
# in every row.
REMEMBERED = 50_000


def date_readings(
    text: str, year_first: bool = False, epoch: date = SPREADSHEET_EPOCH
) -> dict[DateOrder | None, date]:
    """Return each date that `text` could mean, keyed by the order of day, month and year.

    The key is None where the order is not in doubt.
    """
    clean = _WEEKDAY.sub("", _TIME.sub("", text.upper())).strip()
    clean = re.sub(r"(?<=\d)(ST|ND|RD|TH)\b", "", clean)
    parts = re.findall(r"[A-Z]+|[0-9]+", clean)
    orders: dict[DateOrder | None, str] = {}
    if re.fullmatch(r"[2-7][0-9]{4}", clean):
        return {None: epoch + timedelta(int(clean))}
    if re.fullmatch(r"[0-9]{8}", clean):
        parts, orders = [clean[:4], clean[4:6], clean[6:]], {None: "ymd"}
    elif len(parts) == 3 and len(parts[0]) == 4 and parts[0].isdigit():
        orders = {None: "ymd"}
    elif len(parts) == 3 and year_first and parts[0].isdigit() and len(parts[2]) <= 2:
        orders = {"ymd": "ymd"}
    elif len(parts) == 3 and (parts[0].isalpha() or parts[1].isalpha()):
        orders = {None: "mdy" if parts[0].isalpha() else "dmy"}
    elif len(parts) == 3:
        orders = {"dmy": "dmy", "mdy": "mdy"}
        if "-" in clean and len(parts[2]) <= 2:
            orders["ymd"] = "ymd"
    readings = {}
    for key, order in orders.items():
        if day := _date(dict(zip(order, parts, strict=True))):
            readings[key] = day
    return readings


def _date(parts: dict[str, str]) -> date | None:
    try:
        year = int(parts["y"])
        if len(parts["y"]) == 2:
            year += 2000 if year < 70 else 1900
        day = date(year, _NAMES.get(parts["m"]) or int(parts["m"]), int(parts["d"]))
    except (ValueError, OverflowError):
        return None
    return day if 1900 <= day.year < 2200 else None


class Dates:
    """A reader for a column of dates, which uses the order of day and month that fits them all."""

    def __init__(
        self, column: Iterable[str], order: DateOrder | None = None, epoch: date = SPREADSHEET_EPOCH
    ) -> None:
        self._readings = lru_cache(REMEMBERED)(
            partial(date_readings, year_first=order == "ymd", epoch=epoch)
        )
        self._orders: set[DateOrder] = {order} if order else {"dmy", "mdy", "ymd"}
        for readings in map(self._readings, dict.fromkeys(column)):
            self._orders = {o for o in self._orders if o in readings} or self._orders

    def read(self, text: str) -> date:
        readings = self._readings(text)
        if not readings:
            raise ValueError(f"'{text}' is not a date. Write it as 2011-06-17.")
        days = {day for order, day in readings.items() if order is None or order in self._orders}
        if not days:
            order = " or ".join(sorted(self._orders))
            raise ValueError(f"'{text}' is not a date in this file's order, {order}.")
        if len(days) > 1:
            raise ValueError(
                f"The date '{text}' is ambiguous: {' or '.join(map(str, sorted(days)))}. "
                "Say which of day and month comes first (--date-order dmy or mdy)."
            )
        return days.pop()


def read_month(
    text: str, on: date, code: str = "", epoch: date = SPREADSHEET_EPOCH
) -> ContractMonth:
    """Parse a contract month, such as 2011-12, DEC11 or Z11.

    `on` is the price's date, which decides the decade of Z1 and the century of DEC11. `code` is the
    futures code, which may come before the month's letter, as in SIZ1.
    """
    clean = text.upper().strip()
    if re.fullmatch(r"[0-9]{4}\.1", clean):  # a spreadsheet drops the zero of 2011.10
        raise ValueError(f"'{text}' may be January or October. Write it as {clean[:4]}-10.")
    match = re.fullmatch(r"([A-Z]{3,9})[ .,'/-]*([0-9]{2}|[0-9]{4})", clean)
    if match and match[1] in _NAMES:
        return _month(match[2], _NAMES[match[1]], on, text)
    if match := _LETTER_MONTH.fullmatch(clean.removeprefix(code)) or _LETTER_MONTH.fullmatch(clean):
        return _month(match[2], _LETTERS.index(match[1]) + 1, on, text)
    if match := re.fullmatch(r"([0-9]{4})(?:[ ./-]([0-9]{1,2}|[A-Z]{3,9})|([0-9]{2}))", clean):
        name = match[2] or match[3]
        return _month(match[1], int(name) if name.isdigit() else _NAMES.get(name, 0), on, text)
    if match := re.fullmatch(r"([0-9]{1,2})[ ./-]([0-9]{4})", clean):
        return _month(match[2], int(match[1]), on, text)
    # A spreadsheet turns 2011-12 into the first of that month, and DEC11 into 11 December.
    days = set(date_readings(text, epoch=epoch).values())
    if len(firsts := [day for day in days if day.day == 1]) == 1:
        return ContractMonth.of(firsts[0])
    hint = "is a day, not a contract month" if days else "is not a contract month"
    raise ValueError(f"'{text}' {hint}. Write it as 2011-12, DEC11 or Z11.")


def month_text(text: str, on: date, code: str = "", epoch: date = SPREADSHEET_EPOCH) -> str:
    """Return the month that `read_month` finds, as text such as 2011-12."""
    # Leave out what cannot matter, so that one reading serves every future and day of a year.
    return _month_text(text, on.year, code if code in text.upper() else "", epoch)


@lru_cache(2000)
def _month_text(text: str, year: int, code: str, epoch: date) -> str:
    return intern(str(read_month(text, date(year, 1, 1), code, epoch)))


def with_year(month: str, year: str) -> str:
    """Join a month and a year from separate columns, unless the month has a year of its own."""
    if re.fullmatch(r"[0-9]{1,2}", month) and len(year) == 2 and 0 < int(month) <= 12:
        month = _LETTERS[int(month) - 1]
    return f"{month} {year}" if re.fullmatch(r"[0-9]{1,2}|[A-Za-z]+\.?", month) else month


def _month(year: str, month: int, on: date, text: str) -> ContractMonth:
    full = int(year)
    if len(year) < 4:
        earliest = on.year - (1 if len(year) == 1 else 30)
        full = earliest + (full - earliest) % 10 ** len(year)
    if not (1 <= month <= 12 and 1900 <= full < 2200):
        raise ValueError(f"'{text}' is not a contract month. Write it as 2011-12, DEC11 or Z11.")
    return ContractMonth(full, month)


def _number_readings(text: str) -> dict[DecimalMark, Decimal]:
    """Return each number that `text` could mean, keyed by the decimal mark that it assumes."""
    clean = _CURRENCY.sub("", text.upper()).replace("\u2212", "-")
    if not clean.replace(".", "").isdigit():
        clean = _GROUPED.sub(lambda grouped: re.sub(r"\D", "", grouped[0]), clean)
        clean = re.sub(r"(?<![\d\s])\s+|\s+(?![\d\s])", "", clean).strip()
    if clean.startswith("(") and clean.endswith(")"):
        clean = f"-{clean[1:-1]}"
    if re.fullmatch(r"[+-]?[0-9][.,]?[0-9]*E[+-]?[0-9]{1,2}", clean):  # as in 9.5E-05
        digits = plain(Decimal(clean.replace(",", ".")))
        clean = digits.replace(".", ",") if "," in clean else digits
    readings: dict[DecimalMark, Decimal] = {}
    marks: tuple[tuple[DecimalMark, str, str], ...] = (("point", ".", ","), ("comma", ",", "."))
    for name, mark, group in marks:
        whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:\{group}[0-9]{{3}})+"
        if re.fullmatch(rf"[+-]?(?:{whole})(?:\{mark}[0-9]*)?", clean):
            try:
                readings[name] = parse_decimal(clean.replace(group, "").replace(mark, "."))
            except ValueError:
                continue
    return readings


def plain_number(text: str) -> Decimal | None:
    """Return a number that is just digits, with perhaps a minus and a point, or else None."""
    return Decimal(text) if _PLAIN["point"].fullmatch(text) else None


class Numbers:
    """A reader for a column of numbers, which uses the decimal mark that fits them all."""

    def __init__(
        self, column: Iterable[str], mark: DecimalMark | None = None, semicolons: bool = False
    ) -> None:
        typed = dict.fromkeys(text for text in column if not isinstance(text, NumberCell))
        self._readings = lru_cache(REMEMBERED)(_number_readings)
        telling = filterfalse(_EITHER_MARK.fullmatch, typed)
        proven = (next(iter(r)) for r in map(self._readings, telling) if len(r) == 1)
        self._mark = mark or next(proven, None)
        # Spreadsheets use semicolons exactly where the comma is the decimal mark.
        if not self._mark and semicolons and any("," in text for text in typed):
            self._mark = "comma"
        self._typed, self._told = typed, bool(mark)
        self._is_plain = _PLAIN[self._mark or "point"].fullmatch

    @cached_property
    def _groups_thousands(self) -> bool:
        """Whether 110'165 is known to be in thousands, from the user or from another number."""
        return self._told or any(
            re.search(r"\d\d[\s'\u2019]\d{3}|\d[\s'\u2019]\d{3}[.,]", text)
            and not _THOUSANDS_OR_32NDS.fullmatch(_CURRENCY.sub("", text.upper()).strip())
            and self._readings(text)
            for text in self._typed
        )

    def _fraction(self, text: str, notation: Notation) -> Decimal | None:
        """Return the price if it is written with a fraction, or None if it is a decimal."""
        text = _CURRENCY.sub("", text.upper()).strip()
        if common := _COMMON_FRACTION.fullmatch(text):
            sign, whole, above, below = common.groups()
            if Decimal(above) < int(below):
                return (int(whole) + Decimal(above) / int(below)) * (-1 if sign else 1)
        if not Notation.is_fraction(text):
            return None
        if notation is not Notation.DECIMAL or not self._readings(text):
            return notation.parse(text)
        if _THOUSANDS_OR_32NDS.fullmatch(text) and not self._groups_thousands:
            raise ValueError(
                f"The number '{text}' is ambiguous: 32nds, or thousands. Set the future's "
                "notation to 32nds, or for thousands name the decimal mark (--decimal point)."
            )
        return None

    def read(self, text: str, notation: Notation = Notation.DECIMAL) -> Decimal:
        """Parse a decimal, or a price in the future's `notation`."""
        if isinstance(text, NumberCell):
            return plain_number(text) or parse_decimal(text)
        if self._is_plain(text):
            return Decimal(text.replace(",", "."))
        if (price := self._fraction(text, notation)) is not None:
            return price
        readings = self._readings(text)
        if not readings:
            raise ValueError(f"'{text}' is not a number. Write it as 35.739.")
        if self._mark:
            if self._mark not in readings:
                raise ValueError(f"'{text}' does not fit this file's decimal {self._mark}.")
            return readings[self._mark]
        if "," not in text:
            return readings["point"]
        raise ValueError(
            f"The number '{text}' is ambiguous: {readings['comma']} or {readings['point']}. "
            "Say which is the decimal mark (--decimal point or comma)."
        )


def read_count(text: str) -> int:
    """Parse a volume or open interest. A blank or a dash is zero, as reports print it."""
    if text.isascii() and text.isdigit() and len(text) <= 15:
        return int(text)
    if not text.strip("-\u2013\u2014 "):
        return 0
    whole = re.fullmatch(r"([0-9]{1,15}|[0-9]{1,3}(?:[.,'\s][0-9]{3}){1,4})(?:[.,]00?)?", text)
    if not whole:
        raise ValueError(f"'{text}' is not a number of contracts.")
    return int(re.sub(r"\D", "", whole[1]))


class NumberCell(str):
    """The text of a cell that a spreadsheet stores as a number, so its decimal mark is a point."""

    __slots__ = ()
