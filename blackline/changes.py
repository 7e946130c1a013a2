from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

Op = Literal["keep", "add", "delete"]


@dataclass(frozen=True, slots=True)
class Change:
    op: Op
    text: str


def accept(changes: Iterable[Change]) -> str:
    return "".join(change.text for change in changes if change.op != "delete")


def reject(changes: Iterable[Change]) -> str:
    return "".join(change.text for change in changes if change.op != "add")


def tidy(changes: Iterable[Change]) -> list[Change]:
    """Join neighbours of one kind, and drop what is empty."""
    groups = groupby((change for change in changes if change.text), lambda change: change.op)
    return [Change(op, "".join(change.text for change in group)) for op, group in groups]


def shared(old: str, new: str) -> list[Change]:
    """Kept if the two are the same, and otherwise the one replaced by the other."""
    return [Change("keep", old)] if old == new else [Change("delete", old), Change("add", new)]
