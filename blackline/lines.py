"""A marked-up text as lines, each a paragraph or a table row, as documents are laid out.

As plain text, paragraphs have a blank line between them, and a table row is one line with a tab
between its cells.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from blackline.changes import Change, Op, accept, reject, shared, tidy

_SPACES = re.compile(r"[^\S\t]+")
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u2060\ufeff\ufffe\uffff]")
# Whether a change is in the text before, and in the text after.
_SIDES = {"keep": (True, True), "delete": (True, False), "add": (False, True)}
_OPS: dict[tuple[bool, ...], Op] = {
    (True, True): "keep",
    (True, False): "delete",
    (False, True): "add",
}


@dataclass(frozen=True)
class Line:
    """One paragraph or table row, as runs of kept, added and deleted text."""

    runs: Sequence[Change]
    heading: bool = False
    # True if its marks are tracked changes, rather than formatting that might be only emphasis.
    tracked: bool = False
    # The change to the paragraph break. Deleting the break joins this paragraph to the next.
    end: Op = "keep"
    # The first and last page that it is printed on, counted from 1, in a file that has pages.
    pages: tuple[int, int] | None = field(default=None, compare=False)

    @classmethod
    def plain(cls, text: str) -> "Line":
        return cls([Change("keep", text)])

    @cached_property
    def text(self) -> str:
        """The line as printed, with deleted and added words together."""
        return "".join(run.text for run in self.runs)

    @cached_property
    def before(self) -> str:
        """The text with its changes rejected, or '' if that is blank."""
        return text if (text := reject(self.runs)).strip() else ""

    @cached_property
    def after(self) -> str:
        """The text with its changes accepted, or '' if that is blank."""
        return text if (text := accept(self.runs)).strip() else ""

    @property
    def is_row(self) -> bool:
        return "\t" in self.text

    @property
    def changed(self) -> bool:
        return any(run.op != "keep" and run.text.strip() for run in self.runs)

    @property
    def op(self) -> Op:
        """The change to the whole line: "add" if it is new, "delete" if it is gone, else "keep"."""
        return _OPS.get((bool(self.before), bool(self.after)), "keep")

    @property
    def cells(self) -> list[list[Change]]:
        cells: list[list[Change]] = [[]]
        for run in self.runs:
            first, *rest = run.text.split("\t")
            cells[-1].append(Change(run.op, first))
            cells += ([Change(run.op, text)] for text in rest)
        return [tidy(cell) for cell in cells]


def page_span(found: Iterable[Line]) -> tuple[int, int] | None:
    """Return the first and last page of some lines, or None if they have no pages."""
    pages = [page for line in found for page in line.pages or ()]
    return (min(pages), max(pages)) if pages else None


def row(cells: Iterable[Sequence[Change]]) -> list[Change]:
    """Join the runs of several cells into one row, with a tab between cells."""
    return [run for cell in cells for run in (Change("keep", "\t"), *cell)][1:]


def table_row(cells: Sequence[tuple[list[Line], str | None]]) -> list[Line]:
    """Build a table row from its cells, each given as its lines and the columns that it spans.

    A row with only one cell is returned as ordinary paragraphs.
    """
    if len(cells) == 1:  # a box around text, or a title across the table
        return cells[0][0]
    joined: list[list[Change]] = []
    for found, span in cells:
        runs = (run for line in found for run in (*line.runs, Change(line.end, " ")))
        joined.append([type(run)(run.op, run.text.replace("\t", " ")) for run in runs])
        joined += [[]] * (int(span) - 1 if span and re.fullmatch(r"[0-9]{1,2}", span) else 0)
    inside = [line for found, _ in cells for line in found]
    return [Line(row(joined), tracked=any(x.tracked for x in inside), pages=page_span(inside))]


def clean(text: str) -> str:
    """Drop invisible characters, and turn each run of white space but tabs into one space."""
    if text.isprintable() and "  " not in text:
        return text
    return _SPACES.sub(" ", _INVISIBLE.sub("", text))


def split(text: str) -> list[str]:
    """Split a text into its paragraphs and table rows, with single spaces."""
    lines = (clean(line) for line in text.splitlines())
    cells = ("\t".join(cell.strip() for cell in line.split("\t")) for line in lines)
    return [line for line in cells if line.strip()]


def join(lines: Iterable[str]) -> str:
    """Join paragraphs and table rows into plain text."""
    return accept(flatten([Line.plain(line) for line in lines]))


def blocks(lines: Iterable[Line]) -> Iterator[Line | list[Line]]:
    """Yield each paragraph by itself, and each table as a list of its rows."""
    for tabs, group in groupby(lines, lambda line: line.text.count("\t")):
        if tabs:
            yield list(group)
        else:
            yield from group


def respace(
    runs: Sequence[Change], open_start: bool = False, open_end: bool = False
) -> list[Change]:
    """Respace one cell or paragraph, so that its old and new texts both have single spaces.

    Markup often leaves a space on each side of a deleted word. `open_start` and `open_end` say that
    the text joins another paragraph at that end, so a space there is kept.
    """
    if len(runs) == 1 and not (open_start or open_end):
        return tidy([Change(runs[0].op, clean(runs[0].text).strip())])
    pieces = [
        Change(run.op, text)
        for run in runs
        for text in re.split(r"(\A | \Z)", clean(run.text))
        if text
    ]
    last = [
        len(pieces)
        if open_end
        else max(
            (n for n, p in enumerate(pieces) if p.text != " " and _SIDES[p.op][side]), default=-1
        )
        for side in (0, 1)
    ]
    after_word = [open_start, open_start]
    spaced = []
    for index, piece in enumerate(pieces):
        sides: tuple[bool, ...] = _SIDES[piece.op]
        if piece.text == " ":
            sides = tuple(sides[s] and after_word[s] and index < last[s] for s in (0, 1))
        if any(sides):
            spaced.append(Change(_OPS[sides], piece.text))
            after_word = [piece.text != " " if sides[s] else after_word[s] for s in (0, 1)]
    return tidy(spaced)


def rejoin(found: Iterable[Line]) -> list[Line]:
    """Merge paragraphs that a change splits or joins into one line, with the break as a change."""
    groups: list[list[Line]] = []
    # Whether the last group has any text before, and any after.
    sides = (False, False)
    for line in found:
        last = groups[-1][-1] if groups else None
        is_open = last and last.end not in ("keep", _OPS.get(sides)) and not last.is_row
        if not is_open or line.is_row:
            groups.append([])
            sides = (False, False)
        groups[-1].append(line)
        sides = (sides[0] or bool(line.before), sides[1] or bool(line.after))
    return [line for line in map(_as_one, groups) if line.text.strip()]


def _as_one(group: Sequence[Line]) -> Line:
    if len(group) == 1:
        return group[0]
    runs = [run for line in group for run in (*line.runs, Change(line.end, "\n\n"))][:-1]
    return Line(runs, group[0].heading, tracked=True, end=group[-1].end, pages=page_span(group))


def flatten(lines: Iterable[Line]) -> list[Change]:
    """Return the changes of all the lines as one list, with the breaks between lines.

    A break is added or deleted with the line that follows it.
    """
    changes: list[Change] = []
    # For the old text and the new: the last line with words, and whether a paragraph ended since.
    previous: list[Line | None] = [None, None]
    ended = [False, False]
    for line in lines:
        breaks = ["", ""]
        for side, text in enumerate((line.before, line.after)):
            if text:
                if (earlier := previous[side]) and ended[side]:
                    breaks[side] = "\n" if earlier.is_row and line.is_row else "\n\n"
                previous[side], ended[side] = line, False
            ended[side] |= _SIDES[line.end][side]
        changes += shared(*breaks)
        if line.op != "keep":
            changes.append(Change(line.op, line.before or line.after))
        elif line.before:
            changes += line.runs
    return tidy(changes)
