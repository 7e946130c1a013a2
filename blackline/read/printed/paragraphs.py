"""Rebuilding a document's paragraphs and tables from its PDF pages."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from blackline.lines import Line
from blackline.read.document import Source
from blackline.read.printed import furniture, joining
from blackline.read.printed.contents import with_contents
from blackline.read.printed.footnotes import Footnotes
from blackline.read.printed.furniture import Sheet
from blackline.read.printed.gaps import by_page, gaps_in, name_pages
from blackline.read.printed.hyphens import Hyphens
from blackline.read.printed.layout import lay_out
from blackline.read.printed.lines import Printed
from blackline.read.printed.open_tables import with_open_tables
from blackline.read.printed.page import Page

_MOST_WORDS_NAMED = 30


def read_pages(pages: Iterable[Page], ours: bool = False) -> Source:
    """Read every page of a document, printed or scanned. `ours` says that Strikebook wrote it."""
    sheets: list[Sheet] = []
    dropped: list[str] = []
    warnings: list[tuple[int, str]] = []
    for number, page in enumerate(pages, 1):
        in_table = bool(sheets) and any(line.cells for line in sheets[-1].lines[-4:])
        layout = lay_out(page, page.glyphs, ours, in_table)
        for line in _every_line(layout.lines):
            line.page = number
        sheets.append(Sheet(page.area, layout.lines, layout.rules))
        gaps = [] if ours else gaps_in(page, layout.lines)
        warnings += ((number, warning) for warning in (*page.warnings, *gaps))
        dropped += page.dropped
    if ours:
        margins, hyphens = furniture.strip_margins(sheets), None
        # The file's own text has the pieces of a broken word, where the reading has it whole.
        dropped += [*margins, *joining.broken_words(sheets)]
    else:
        margins = furniture.strip_furniture(sheets)
        dropped += [*_rebuild(sheets), *(text for sheet in sheets for text in sheet.left_out)]
        hyphens = Hyphens(x.text for s in sheets for x in _every_line(s.lines) if x.glyphs)
    warnings += ((n, warning) for n, sheet in enumerate(sheets, 1) for warning in sheet.warnings)
    found = list(_lines(sheets, ours, hyphens))
    return Source(found, margins, by_page(warnings) + _guesses(hyphens), left_out=dropped)


def _rebuild(sheets: list[Sheet]) -> list[str]:
    """Find the footnotes, contents and unruled tables, and return repeated table headings."""
    footnotes, first_column, in_contents = Footnotes(), None, False
    for sheet in sheets:
        # On the last page of columns, the text may not reach the second.
        if first_column and all(line.right < first_column[1] + line.size for line in sheet.lines):
            for line in sheet.lines:
                line.column = first_column
        first_column = min((line.column for line in sheet.lines if line.column), default=None)
        sheet.lines = footnotes.without_notes(sheet.lines, sheet.rules, sheet.warnings)
    before: list[Printed] = []
    for sheet in sheets:
        sheet.lines, in_contents = with_contents(sheet.lines, in_contents)
        sheet.lines = before = with_open_tables(sheet.lines, sheet.rules, before)
    return joining.join_split_rows(sheets)


def _every_line(lines: list[Printed]) -> Iterator[Printed]:
    """Yield each line, and after it the lines of its cells and notes."""
    for line in lines:
        yield line
        for inner in (*line.cells, *line.notes):
            yield from _every_line(inner)


def _lines(sheets: list[Sheet], ours: bool, hyphens: Hyphens | None) -> Iterator[Line]:
    """Yield the paragraphs and rows, with each footnote after the paragraph or table citing it."""
    groups = joining.grouped(sheets, ours)
    for is_table, alike in groupby(groups, lambda pair: bool(pair[0][0].cells)):
        notes: list[list[Printed]] = []
        for group, heading in alike:
            yield joining.as_line(group, heading, hyphens)
            notes += _notes(group)
            if not is_table:
                yield from (joining.as_line(note, False, hyphens) for note in notes)
                notes = []
        yield from (joining.as_line(note, False, hyphens) for note in notes)


def _notes(lines: list[Printed]) -> Iterator[list[Printed]]:
    for line in lines:
        for note in line.notes:
            yield note
            yield from _notes(note)


def _guesses(hyphens: Hyphens | None) -> list[str]:
    if not hyphens or not hyphens.guessed:
        return []
    pages = name_pages(sorted({page for page, _ in hyphens.guessed}))
    words = list(dict.fromkeys(word for _, word in hyphens.guessed))
    more = " and more" if len(words) > _MOST_WORDS_NAMED else ""
    return [
        f"{pages}: it is not certain whether a hyphen at the end of a line belongs to its word. "
        f"Check the spelling of: {', '.join(words[:_MOST_WORDS_NAMED])}{more}."
    ]
