"""What reading a file gives: first its raw marks, then the document that they amount to."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Literal

from blackline.changes import Change, accept, reject
from blackline.legend import Legend
from blackline.lines import Line, flatten
from blackline.passages import Passage

MARK_SUFFIX = ".mark"
# How the warning about a document's comments opens. A caller that keeps them drops that warning.
COMMENTS_LEFT_OUT = "Comments are no part of the text, and were left out:"


class Link(Change):
    """An underlined link, which counts as an addition only inside a longer addition."""


@dataclass(frozen=True, slots=True)
class Doubt:
    """A word of a scan that a person should confirm: a figure, or one that was hard to read."""

    # The same each time that the file is read.
    id: str
    page: int
    # Its left, top, right and bottom in the page's picture, as shares of the width and height.
    box: tuple[float, float, float, float]
    text: str
    reason: Literal["figure", "unclear"]
    # "keep", "add" for an underlined word, or "delete" for a struck one.
    mark: str = "keep"

    @property
    def mark_id(self) -> str:
        """The key of a correction to its mark."""
        return f"{self.id}{MARK_SUFFIX}"


@dataclass(frozen=True, slots=True)
class MarginComment:
    """A comment in a Word file. Its author is whatever name was typed into Word."""

    author: str
    written_at: datetime | None
    text: str
    # The words that it is about, if the file says.
    passage: Passage | None = None
    quote: str = ""
    replies: tuple["MarginComment", ...] = ()
    is_done: bool = False


@dataclass
class Source:
    """The lines and marks that a format's reader finds, before `interpret` is applied to them."""

    lines: list[Line]
    # Running headers and footers, where a legend may stand.
    margins: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Plain text and Markdown have no underline of their own, so conversion to them often loses it.
    loses_marks: bool = False
    doubts: list[Doubt] = field(default_factory=list)
    # Every piece of text that was left out on purpose, such as line numbers, as often as it was.
    left_out: list[str] = field(default_factory=list)
    comments: tuple[MarginComment, ...] = ()
    # Each page of a PDF as pdfium gives its text, to check the lines against.
    own_pages: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Document:
    """A file that has been read: its lines with their changes, its legend, and any warnings."""

    lines: list[Line]
    legend: Legend
    warnings: list[str]
    marks_lost: bool
    margins: list[str]
    doubts: list[Doubt] = field(default_factory=list)
    comments: tuple[MarginComment, ...] = ()

    @cached_property
    def changes(self) -> list[Change]:
        return flatten(self.lines)

    @property
    def before(self) -> str:
        return reject(self.changes)

    @property
    def after(self) -> str:
        return accept(self.changes)
