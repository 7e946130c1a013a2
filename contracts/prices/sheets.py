"""A table as numbered rows of text cells."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass

from audit.errors import BadFile

Row = tuple[int, list[str]]


@dataclass(frozen=True, slots=True)
class Sheet:
    rows: Iterator[Row]
    delimiter: str = ""
    name: str = ""


class NumberCell(str):
    """A cell that a spreadsheet holds as a number, so that its point is certain."""


def text_sheets(text: str) -> Iterator[Sheet]:
    """The text split at each usual delimiter. The right one is that which shows a header."""
    for delimiter in ",;\t|":
        yield Sheet(_split(text, delimiter), delimiter)


def _split(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, [clean_cell(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise BadFile(f"Line {line}: a cell never ends. Look for an unclosed quote.") from None


def clean_cell(cell: str) -> str:
    """Without padding, or the ="…" and ' with which spreadsheets keep a value as text."""
    cell = cell.replace("\u200b", "").strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
