"""Telling quickly that a stretch of the audit trail is intact.

Verifying takes the trail a window at a time, and compares whole columns. Only a window that does
not match exactly is gone through row by row, to say what is wrong with it, if anything.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet

from audit.database.columns import BATCH, Column, read
from audit.models import Change
from audit.trail import chain
from audit.trail.serialization import linked_fields, states, tracked_fields

# What reading a row raises when a value in it is no longer of its column's type.
UNREADABLE = (ValueError, TypeError, ArithmeticError, LookupError, ValidationError)
# Reading by column fails in one more way, on a time that is not one.
_UNSCREENED = (*UNREADABLE, AttributeError)
# The fields of a change, each with the field of its history row that must be the same.
_SAME = {
    "record_id": "id",
    "history_id": "history_id",
    "at": "history_date",
    "user_id": "history_user",
    "channel": "history_channel",
    "request_id": "history_request_id",
    "action": "history_type",
    "reason": "history_change_reason",
}


@dataclass(frozen=True, slots=True)
class Window:
    """The numbers above one and up to another. None leaves that end open."""

    above: int | None
    up_to: int | None

    def on(self, column: str) -> Q:
        """Return the condition that a column's value is in this window."""
        ends = {f"{column}__gt": self.above, f"{column}__lte": self.up_to}
        return Q(**{lookup: end for lookup, end in ends.items() if end is not None})


def windows(changes: QuerySet[Change], column: str) -> Iterator[Window]:
    """Yield windows that cover every number, each with a batch of the changes by that column."""
    values = changes.order_by(column).values_list(column, flat=True).iterator()
    above = None
    for end in islice(values, BATCH - 1, None, BATCH):
        if isinstance(end, int) and end != above:  # SQLite lets anything be put in a column
            yield Window(above, end)
            above = end
    yield Window(above, None)


def end_if_intact(changes: QuerySet[Change], position: int, last: str) -> tuple[int, str] | None:
    """Return where the changes end if they go on from this position and hash, or else None."""
    try:
        found = _by_name(changes.order_by("position"), ["hash", *chain.HASHED])
        hashes = [last, *found["hash"]]
        expected = list(map(chain.hash_after, hashes, chain.links(found)))
    except _UNSCREENED:
        return None
    end = position + len(expected)
    is_whole = list(found["position"]) == list(range(position + 1, end + 1))
    return (end, hashes[-1]) if is_whole and expected == hashes[1:] else None


def is_as_recorded(model: Any, changes: QuerySet[Change], ids: Window) -> bool:
    """Tell whether the records in a window of ids, and their history, are just as the changes say.

    A change from before a column was added does not match, though nothing is wrong with it.
    """
    ordered = changes.filter(ids.on("record_id")).order_by("record_id", "history_id")
    try:
        recorded = _by_name(ordered, [*_SAME, "state"])
        return _history_matches(model, recorded, ids) and _records_match(model, recorded, ids)
    except _UNSCREENED:
        return False


def _history_matches(model: Any, recorded: dict[str, Column], ids: Window) -> bool:
    history = model.history.model
    rows = history._base_manager.filter(ids.on("id")).order_by("id", "history_id")
    names = [*_SAME.values(), *(field.name for field in tracked_fields(model))]
    found = _by_name(rows[: len(recorded["state"]) + 1], names)  # one too many is enough
    found["history_change_reason"] = [reason or "" for reason in found["history_change_reason"]]
    if any(list(recorded[ours]) != list(found[theirs]) for ours, theirs in _SAME.items()):
        return False
    for field in linked_fields(model):
        links = getattr(history, field.name).model._base_manager.filter(ids.on("history__id"))
        found[field.name] = _linked(links, "history", field, found["history_id"])
    return states(model, found) == list(recorded["state"])


def _records_match(model: Any, recorded: dict[str, Column], ids: Window) -> bool:
    latest = dict(zip(recorded["record_id"], range(len(recorded["state"])), strict=True))
    live = {pk: recorded["state"][at] for pk, at in latest.items() if recorded["action"][at] != "-"}
    rows = model._base_manager.filter(ids.on("pk")).order_by("pk")
    found = _by_name(rows[: len(live) + 1], ["pk", *(f.name for f in tracked_fields(model))])
    if list(found["pk"]) != list(live):
        return False
    for field in linked_fields(model):
        owner, others = field.m2m_field_name(), field.related_model._default_manager.all()
        links = field.remote_field.through._base_manager.filter(
            ids.on(owner), **{f"{field.m2m_reverse_field_name()}__in": others}
        )
        found[field.name] = _linked(links, owner, field, found["pk"])
    return states(model, found) == list(live.values())


def _linked(links: QuerySet[Any], owner: str, field: Any, owners: Column) -> list[list[int]]:
    """Return the sorted ids that a many-to-many field links to each of the owners."""
    found = defaultdict(list)
    for pk, other in links.values_list(owner, field.m2m_reverse_name()):
        found[pk].append(other)
    return [sorted(found[pk]) for pk in owners]


def _by_name(rows: QuerySet[Any], names: list[str]) -> dict[str, Column]:
    return dict(zip(names, read(rows, names), strict=True))
