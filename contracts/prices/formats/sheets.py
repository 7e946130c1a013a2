"""Reading a table as numbered rows of text cells."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from audit.errors import BadFile
from contracts.prices import limits
from contracts.prices.parsing import SPREADSHEET_EPOCH

Row = tuple[int, list[str]]


@dataclass(frozen=True, slots=True)
class Sheet:
    rows: Iterator[Row]
    delimiter: str = ""
    name: str = ""
    # The day from which its numbers count, where they stand for dates.
    epoch: date = SPREADSHEET_EPOCH


def text_sheets(text: str) -> Iterator[Sheet]:
    """Yield the text as one sheet for each usual delimiter.

    The caller picks the sheet in which it finds the headings.
    """
    limits.check_text(text)
    for delimiter in ",;\t|":
        yield Sheet(_split(text, delimiter), delimiter)


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Return an iterator of the numbered lines, each with its line ending."""
    return enumerate(_lines(text), 1)


def _lines(text: str) -> Iterator[str]:
    # Not StringIO, which would copy the text at four bytes a character.
    return map(re.Match.group, re.finditer(r"[^\n]*\n|[^\n]+", text))


def _split(text: str, delimiter: str) -> Iterator[Row]:
    line, length = 1, 0
    clean = clean_cell if any(mark in text for mark in "\u200b='") else str.strip

    def lines() -> Iterator[str]:
        nonlocal length
        for part in _lines(text):
            length += len(part)  # quoted line breaks can spread one row over many lines
            if length > limits.MAX_ROW_LENGTH:
                limits.check_length(line, length)
            yield part

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield line, list(map(clean, cells))
            line, length = reader.line_num + 1, 0
    except csv.Error:
        raise BadFile(f"Line {line}: a cell never ends. Look for an unclosed quote.") from None


def clean_cell(cell: str) -> str:
    """Strip a cell of padding, and of the ="…" or ' that spreadsheets use to mark text."""
    cell = cell.replace("\u200b", "").strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
