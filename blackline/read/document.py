from dataclasses import dataclass, field
from functools import cached_property

from blackline.changes import Change, accept, reject
from blackline.legend import Legend
from blackline.lines import Line, flatten


class Link(Change):
    """Underlined text that is a link, and so an addition only inside a longer one."""


@dataclass
class Source:
    """What a format's reader finds, before the conventions of blacklines are applied to it."""

    lines: list[Line]
    # Running headers and footers, where a legend may stand.
    margins: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Plain text and Markdown have no underline of their own, so conversion to them often loses it.
    loses_marks: bool = False


@dataclass(frozen=True)
class Document:
    lines: list[Line]
    legend: Legend
    warnings: list[str]
    marks_lost: bool
    margins: list[str]

    @cached_property
    def changes(self) -> list[Change]:
        return flatten(self.lines)

    @property
    def before(self) -> str:
        return reject(self.changes)

    @property
    def after(self) -> str:
        return accept(self.changes)
