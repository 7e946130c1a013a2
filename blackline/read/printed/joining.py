"""Joining a PDF's printed lines into paragraphs and table rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from blackline import lines, tokens
from blackline.changes import Change
from blackline.lines import Line
from blackline.read import scripts
from blackline.read.printed import rows
from blackline.read.printed.contents import has_leaders
from blackline.read.printed.furniture import Sheet, line_pitch
from blackline.read.printed.hyphens import Hyphens
from blackline.read.printed.lines import Printed
from blackline.sections import heading_of, looks_like_heading
from blackline.write.pdf import INDENT, MARGIN, WHOLE_WORD_SIZES

_ENDED = re.compile(
    r"(?:[.:;!?][\"'\u201d)\]]*|; (?:and|or))[\u2070\u00b9\u00b2\u00b3\u2074-\u2079*]*$"
)
_DIVISION = re.compile(r"(?i:chapter|part|article|section) [\dIVXL]+[A-Z]?\b\W+[A-Z]")
# The end of a line that breaks a reference, as "subject to Rule" does before "506."
_REFERS = re.compile(
    r"(?:\b[a-z]+|[,(]) ?(?:[A-Z]\w* )?"
    r"(?:(?:Rule|Regulation|Section|Chapter|Part|Article)s?|\u00a7+)$"
)
_LONGEST_HEADING = 300


@dataclass
class Measure:
    """The text's usual margins, line spacing and size."""

    left: float
    right: float
    pitch: float
    size: float


def measures_of(sheets: list[Sheet]) -> list[Measure]:
    """Return the measure of each sheet.

    Each width of page is measured apart, since a landscape page has margins of its own.
    """
    found = {}
    for width in {round(sheet.area.width) for sheet in sheets}:
        alike = [sheet for sheet in sheets if round(sheet.area.width) == width]
        printed = [line for sheet in alike for line in sheet.lines if line.glyphs]
        lefts, rights = (
            sorted(x.left for x in printed) or [0],
            sorted(x.right for x in printed) or [0],
        )
        sizes = sorted(x.size for x in printed for _ in range(len(x.glyphs) // 10 + 1)) or [0]
        right = rights[len(rights) * 9 // 10]
        # Where hardly a line wraps, the longest says nothing of the margin.
        if sum(line.text[0].islower() for line in printed) < 0.1 * len(printed):
            right = max(right, alike[0].area.left + 0.75 * width)
        size = sizes[len(sizes) // 2]
        found[width] = Measure(lefts[len(lefts) // 10], right, line_pitch(alike), size)
    return [found[round(sheet.area.width)] for sheet in sheets]


def grouped(sheets: list[Sheet], ours: bool) -> Iterator[tuple[list[Printed], bool]]:
    """Yield the lines of each paragraph, or a table row alone, and whether it is a heading."""
    paragraph: list[Printed] = []
    first = Measure(0, 0, 0, 0)
    for sheet, measure in zip(sheets, measures_of(sheets), strict=True):
        for line in sheet.lines:
            if not paragraph or line.cells or paragraph[-1].cells:
                begins = True
            elif ours:  # each paragraph begins with an indent
                begins = line.left > sheet.area.left + MARGIN + INDENT / 2
            else:
                begins = _begins(paragraph, line, measure)
            if begins:
                if paragraph:
                    yield paragraph, not ours and _is_heading(paragraph, first)
                paragraph, first = [], measure
            paragraph.append(line)
    if paragraph:
        yield paragraph, not ours and _is_heading(paragraph, first)


def _stands_out(line: Printed, measure: Measure) -> bool:
    return line.bold or line.size > 1.14 * measure.size


def _is_heading(paragraph: list[Printed], measure: Measure) -> bool:
    """Tell whether a paragraph is short, is bold or large, and is no sentence or contents entry."""
    if not all(line.glyphs and _stands_out(line, measure) for line in paragraph):
        return False
    text = " ".join(line.text for line in paragraph)
    if len(text) > _LONGEST_HEADING or _ends_entry(paragraph[-1]) or not re.search(r"[A-Z]", text):
        return False
    if text.endswith("."):
        return looks_like_heading(text[:-1])
    return not (_ENDED.search(text) or text.endswith(",") or text[0].islower())


def _ends_entry(line: Printed) -> bool:
    """Tell whether a line ends as an entry of a contents page does, with a page number."""
    if not line.text[-1].isalnum():
        return False
    *before, last = line.pieces
    is_apart = bool(before) and last.left - before[-1].right > line.size
    return (is_apart and last.text.isdecimal()) or has_leaders(line)


def _begins(paragraph: list[Printed], line: Printed, measure: Measure) -> bool:
    """Tell whether `line` begins a new paragraph."""
    last, em = paragraph[-1], line.size
    ended = bool(_ENDED.search(last.text[-20:]))
    labelled = bool(tokens.label(line.text.removeprefix("[")))
    turned = line.page != last.page or line.baseline > last.baseline
    pitch = measure.pitch * max(1, min(last.size, em) / measure.size)
    if _ends_entry(last) or (
        not turned and last.baseline - line.baseline > min(1.3 * pitch, 2.6 * em)
    ):
        return True
    # Indents are compared within their columns.
    margin = line.column[0] if line.column else measure.left
    last_margin, right = last.column or (measure.left, measure.right)
    indent, last_indent = line.left - margin, last.left - last_margin
    if not (line.column and last.column):
        last_indent = last_indent if turned else last.left - margin
    is_title = all(_stands_out(own, measure) for own in paragraph[:5]) and len(paragraph) < 5
    if line.text[0].islower() and not (ended or labelled):
        # Only a very short line, as in a list whose bullets are drawn, ends before a small letter.
        is_short = last.right - last_margin < 0.3 * (right - last_margin)
        return is_short and not turned and not last.text.endswith("-")
    if abs(last.size - em) > 0.25 * em:
        return True
    if line.text[0].isdecimal() and not (is_title or line.bold) and _REFERS.search(last.text[-50:]):
        return False
    if is_title and not ended:
        is_centred = abs(last_indent - (right - last.right)) < 2 * em < last_indent
        if is_centred or _opens_division(paragraph[0]):
            return labelled or not _title_goes_on(last, line, right + is_centred * last_indent)
        is_plain = not (_stands_out(line, measure) or line.glyphs[0].bold)
        if is_plain and looks_like_heading(last.text) and _is_heading(paragraph, measure):
            return True
    if last.had_room_for(line, right, spare=2):
        return True
    centred = ended and indent - last_indent > 6 * em
    if centred or (len(paragraph) > 1 and abs(indent - last_indent) > em):
        return True
    if len(paragraph) == 1 and looks_like_heading(last.text) and heading_of(last.text):
        # A title in the text's own type may wrap too.
        return labelled or bool(heading_of(line.text)) or not _is_rest_of_title(last, line)
    indented = indent > em and len(paragraph) == 1 and indent < last_indent + em
    is_new_title = line.bold and not last.bold and looks_like_heading(line.text)
    return ended and (labelled or indented or is_new_title or bool(heading_of(line.text)))


def _title_goes_on(last: Printed, line: Printed, right: float) -> bool:
    """Tell whether a line is the rest of a bold or large heading that had to wrap."""
    is_alike = line.bold == last.bold and abs(line.size - last.size) < 0.1 * line.size
    return is_alike and not _opens_division(line) and not last.had_room_for(line, right, spare=2)


def _opens_division(line: Printed) -> bool:
    """Tell whether a line begins with the number and title of a rule or a chapter."""
    found = heading_of(line.text, True)
    return bool(found and found.title[:1].isalpha()) or bool(_DIVISION.match(line.text))


def _is_rest_of_title(last: Printed, line: Printed) -> bool:
    return looks_like_heading(line.text) and line.text.isupper() == last.text.isupper()


def join_split_rows(sheets: list[Sheet]) -> list[str]:
    """Join each table row that runs over a page's end, and return the headings that repeat."""
    repeated: list[str] = []
    table: list[Printed] = []
    for sheet in sheets:
        found = sheet.lines
        if table and found and rows.same_table(table[-1], found[0]):
            count = 0
            while count < min(len(table), len(found), 3) and table[count].text == found[count].text:
                count += 1
            repeated += (row.text for row in found[:count])
            table[-1].notes += (note for row in found[:count] for note in row.notes)
            del found[:count]
            last = table[-1]
            goes_on = found and len(table) > count and rows.same_table(last, found[0])
            if goes_on and rows.runs_over(last, found[0]):
                rest = found.pop(0)
                last.cells = [a + b for a, b in zip(last.cells, rest.cells, strict=True)]
                last.notes += rest.notes
        for line in found:
            if table and not rows.same_table(table[-1], line):
                table = []
            table += [line] if line.cells else []
    return repeated


def as_line(group: list[Printed], heading: bool, hyphens: Hyphens | None) -> Line:
    """Return a paragraph or table row as one line of the document."""
    cells = group[0].cells
    pages = [line.page for cell in cells or [group] for line in cell]
    runs = lines.row(_joined(cell, hyphens) for cell in cells or [group])
    return Line(runs, heading, pages=(min(pages), max(pages)))


def _joined(paragraph: list[Printed], hyphens: Hyphens | None) -> list[Change]:
    """Join a paragraph's printed lines, with no space after a hyphen that breaks a word.

    `hyphens` is None for a PDF that Strikebook wrote, which adds none.
    """
    runs: list[Change] = []
    last = ""
    for at, line in enumerate(paragraph):
        own, text = line.runs, line.text
        if hyphens and ("/" in text or "\u2044" in text):
            own = [type(run)(run.op, scripts.join_fractions(run.text)) for run in own]
        is_broken = bool(re.search(r"\w[-\u2010\u2013]$", last[-2:])) and not re.match(
            r"(and|or|to) ", text
        )
        if at and not hyphens and (said := _is_one_word(paragraph[at - 1], line)) is not None:
            is_broken = said
        if is_broken and hyphens and hyphens.is_break(last, text, line.page):
            runs[-1] = type(runs[-1])(runs[-1].op, runs[-1].text[:-1])
        elif runs and not is_broken:
            runs.append(Change(runs[-1].op if runs[-1].op == own[0].op else "keep", " "))
        runs += own
        last = text
    return runs


def _is_one_word(line: Printed, following: Printed) -> bool | None:
    """Tell by its size whether Strikebook broke a word between two lines, if it is a long one."""
    sizes = {round(glyph.size, 3) for glyph in (line.glyphs[-1], following.glyphs[0])}
    return None if sizes.isdisjoint(WHOLE_WORD_SIZES) else len(sizes) == 1


def broken_words(sheets: list[Sheet]) -> Iterator[str]:
    """Yield the pieces of each word that is broken in a PDF that Strikebook wrote."""
    printed = [line for sheet in sheets for line in sheet.lines]
    for passage in (printed, *(cell for line in printed for cell in line.cells)):
        for line, following in pairwise(passage):
            if line.glyphs and following.glyphs and _is_one_word(line, following):
                yield from (line.text.rpartition(" ")[2], following.text.partition(" ")[0])
