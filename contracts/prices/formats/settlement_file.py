"""Reading CME Group's daily settlement file (stlcomex, stlnymex, stlags and the like).

One row of column headings is followed by sections of futures months or option strikes. A missing
value may be left blank, so a value is identified by the column at which it ends, not by counting
words.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import islice
from sys import intern

from audit.errors import BadFile, Faults
from contracts.prices import limits
from contracts.prices.formats.sheets import numbered_lines
from contracts.prices.parsing import Dates, month_text, plain_number, read_month
from contracts.prices.rows import PriceRow
from engine.expiry_name import ContractDay, ExpiryName
from engine.notation import Notation
from engine.numbers import parse_decimal

_TITLE = re.compile(r"PRICES\s+AS\s+OF\s+(\S+)", re.IGNORECASE)
_MONTH = re.compile(r"[A-Z]{3} ?[0-9]{2}\b")
# A month or strike, then the gap before a right-aligned value. A section's name has no such gap.
_ROW = re.compile(r"(?:[A-Z]{3}[0-9]{2}|-?[0-9.]+)(?:\s*$|\s+[-+0-9.']\S*(?:\s|$)|\s{4})")
# A name that starts like a row, as "21 10 YEAR NOTE" does.
_NAME = re.compile(r"\S+ (?=\S).*\b(?!UNCH|NEW|CAB)[A-Za-z]{3}")
# A daily option's heading gives its day too: JAN 17 06.
_DAY = re.compile(r"[A-Z]{3} [0-9]{2} ([0-9]{2})\s")
_WORD = re.compile(r"\S+")
_EIGHTHS = re.compile(r"-?[0-9]*'[0-7]")


@dataclass(slots=True)
class Section:
    """One future's months, or one option month's calls or puts."""

    code: str
    heading: str
    rows: list[tuple[int, str]] = field(default_factory=list)

    @property
    def is_futures(self) -> bool:
        return not _MONTH.match(self.heading)


def is_settlement_file(text: str) -> bool:
    head = text[:2000]
    return bool(_TITLE.search(head) and re.search(r"^\s*(MTH/|STRIKE\s)", head, re.MULTILINE))


class SettlementFile:
    """A settlement file in fixed columns, with its futures and options."""

    def __init__(self, text: str) -> None:
        limits.check_text(text)
        titles = ((n, found) for n, line in _lines(text) if (found := _TITLE.search(line)))
        number, title = next(titles)
        try:
            self.date = Dates([title[1]], "mdy").read(title[1])
        except ValueError as error:
            raise BadFile(f"Line {number}: {error}") from None
        self.is_preliminary = bool(re.search(r"(?i)PRELIM", title.string[: title.start()]))
        headings = ((n, line) for n, line in _lines(text) if line.lstrip().startswith("STRIKE"))
        number, heading = next(headings, (number + 2, ""))
        self._ends = [match.end() for match in re.finditer(r"\bSETT\b", heading)]
        if len(self._ends) != 2:
            raise BadFile(f"Line {number}: Expected the headings SETT and prior day SETT.")
        self._trading_ends = [match.end() for match in re.finditer(r"\b(VOL|INT)\b", heading)][-2:]
        self.sections = list(self._sections(islice(_lines(text), number, None)))
        self._by_code = defaultdict(list)
        for section in self.sections:
            self._by_code[section.code].append(section)
        # Files that give the year in full have no closing line, and end with their last total.
        last_line = text[-500:].rstrip().rpartition("\n")[2]
        is_recent = bool(re.search("[0-9]{4}", title[1]))
        self.ends_properly = "END OF REPORT" in text[-500:] or (
            is_recent and last_line.startswith("TOTAL")
        )

    def prices(
        self,
        section: Section,
        prior_day: date | None,
        faults: Faults,
        notation: Notation = Notation.DECIMAL,
    ) -> Iterator[PriceRow]:
        """Yield a futures section's settlements, for the file's own day and for the prior day."""
        for number, line in section.rows:
            try:
                month = month_text(line.split(None, 1)[0], self.date)
                for day, end in zip((self.date, prior_day), self._ends, strict=True):
                    value = _value(line, end, day == self.date, notation)
                    if day and value is not None:
                        yield PriceRow(number, section.code, day, month, value)
            except ValueError as error:
                faults.add(number, error)

    def expiries(self) -> set[tuple[str, ExpiryName]]:
        """Return the code and the month, or a daily option's day, of each option with strikes."""
        found = set()
        for section in self.sections:
            if section.rows and not section.is_futures:
                with suppress(ValueError):  # it is refused if an option on record has this code
                    found.add((section.code, self._expiry(section)))
        return found

    def _expiry(self, section: Section) -> ExpiryName:
        name = _MONTH.match(section.heading)
        assert name
        month = read_month(name[0], self.date)
        day = _DAY.match(section.heading)
        return ContractDay.of(month.day(int(day[1]))) if day else month

    def strikes(self, code: str) -> dict[ExpiryName, set[Decimal]]:
        """Return an option's strikes by month, as the file prints them. Some are in cents."""
        chains: dict[ExpiryName, set[Decimal]] = {}
        for month, number, line in self._option_rows(code):
            try:
                chains.setdefault(month, set()).add(parse_decimal(line.split()[0]))
            except ValueError as error:
                raise BadFile(f"Line {number}: {error}") from None
        return chains

    def trading(self, code: str, prior_day: date) -> Iterator[PriceRow]:
        """Yield each strike's volume and open interest, which the file gives for the prior day."""
        if len(self._trading_ends) == 2:
            volume_end, interest_end = self._trading_ends
            for month, number, line in self._option_rows(code):
                cells = line[self._ends[1] : volume_end], line[volume_end:interest_end]
                trading = cells[0].strip(), cells[1].strip()
                yield PriceRow(number, code, prior_day, intern(str(month)), None, trading=trading)

    def _option_rows(self, code: str) -> Iterator[tuple[ExpiryName, int, str]]:
        for section in self._by_code.get(code, []):
            if section.rows and not section.is_futures:
                try:
                    month = self._expiry(section)
                except ValueError as error:
                    raise BadFile(f"Line {section.rows[0][0] - 1}: {error}") from None
                yield from ((month, number, line) for number, line in section.rows)

    @staticmethod
    def _sections(lines: Iterable[tuple[int, str]]) -> Iterator[Section]:
        section = None
        for number, line in lines:
            if not line.strip() or line.startswith(("TOTAL", "***")):
                continue
            if _TITLE.search(line):
                raise BadFile(f"Line {number}: A second report starts here. Load each on its own.")
            if section and section.heading.endswith("<br />") and not _ROW.match(line):
                section.heading = f"{section.heading.removesuffix('<br />')}{line}".strip()
            elif not _ROW.match(line) or _NAME.match(line):
                code, _, heading = line.strip().partition(" ")
                yield (section := Section(code, heading.strip()))
            elif section:
                section.rows.append((number, line))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines(text):
        limits.check_length(number, len(line))
        yield number, line.removesuffix("\n").expandtabs()


def _value(line: str, end: int, required: bool, notation: Notation) -> Decimal | None:
    """Return the price that ends at column `end`, or None if the file gives none there."""
    # The first word that ends near the column, or runs over it.
    found = _WORD.search(line, end - 6)
    word_end = found.end() if found and found.start() < end else None
    if word_end is None and not required:
        return None
    if word_end != end:
        raise ValueError("No settlement ends under the heading SETT. The line is cut or shifted.")
    word = line[:end].rsplit(None, 1)[-1]
    if not word.strip("-"):
        return None
    # Here one digit after the mark is always eighths, so a grain need not state its notation.
    is_grain = _EIGHTHS.fullmatch(word) and notation is Notation.DECIMAL
    return plain_number(word) or (Notation.EIGHTHS if is_grain else notation).parse(word)
