"""A blackline as a list of changes: runs of text that are kept, added or deleted."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Op = Literal["keep", "add", "delete"]


@dataclass(frozen=True, slots=True)
class Change:
    """A run of text that is kept, added or deleted."""

    op: Op
    text: str


def accept(changes: Iterable[Change]) -> str:
    """Return the new text, with every change accepted."""
    return "".join(change.text for change in changes if change.op != "delete")


def reject(changes: Iterable[Change]) -> str:
    """Return the old text, with every change rejected."""
    return "".join(change.text for change in changes if change.op != "add")


def tidy(changes: Iterable[Change]) -> list[Change]:
    """Join adjacent changes of the same kind, and drop empty ones."""
    return joined([(change.op, change.text) for change in changes])


def joined(marks: Iterable[tuple[Op, str]]) -> list[Change]:
    """Return tidy changes, made from pairs of a kind and a text."""
    changes = []
    kind: Op = "keep"
    texts: list[str] = []
    for op, text in marks:
        if not text:
            continue
        if op != kind and texts:
            changes.append(Change(kind, "".join(texts)))
            texts = []
        kind = op
        texts.append(text)
    if texts:
        changes.append(Change(kind, "".join(texts)))
    return changes


def shared(old: str, new: str) -> list[Change]:
    """Return the changes that keep `old` if it equals `new`, and otherwise replace it whole."""
    return [Change("keep", old)] if old == new else [Change("delete", old), Change("add", new)]
