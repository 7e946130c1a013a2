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
    """Join neighbours, so that between two kept passages stands one deletion, then one addition."""
    tidied: list[Change] = []
    for kept, group in groupby((c for c in changes if c.text), lambda c: c.op == "keep"):
        stretch = list(group)
        if kept:
            tidied.append(Change("keep", accept(stretch)))
        else:
            tidied += [Change("delete", reject(stretch)), Change("add", accept(stretch))]
    return [change for change in tidied if change.text]
