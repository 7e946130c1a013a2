"""Verifying the audit chain, and checking history, records and documents against it."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.db.models import QuerySet

from audit.database.columns import batched
from audit.database.snapshot import snapshot
from audit.files import document_store
from audit.models import Change, Counter
from audit.records import Record
from audit.trail import chain
from audit.trail.screening import UNREADABLE, Window, end_if_intact, is_as_recorded, windows
from audit.trail.serialization import state_of, tracked_models
from engine.errors import Refusal
from engine.text import counted, join_words

# Checks that other apps register for rows that they seal into the chain. Each yields its problems.
SEAL_CHECKS: dict[str, Callable[[], Iterator[str]]] = {}


@dataclass(frozen=True, slots=True)
class Verdict:
    """The result of verifying: the chain's digest, its number of changes, and any problems."""

    digest: str
    changes: int
    problems: list[str]

    @property
    def intact(self) -> bool:
        return not self.problems

    @property
    def summary(self) -> str:
        if self.problems:
            return f"The record has been altered: {counted(len(self.problems), 'problem')}."
        return f"The record is intact: {counted(self.changes, 'change')}."


def verify(against: str | None = None) -> Verdict:
    """Check the chain, and every history row, record, stored document and seal against it.

    `against` is a digest from an earlier check. If it is given, the chain must still contain it.
    """
    if against is not None and not re.fullmatch(
        r"\d{1,18}:[0-9a-f]{64}|0:", against := against.strip()
    ):
        raise Refusal("A digest is a number, a colon and 64 hex digits, as verify_audit prints it.")
    chain.seal()
    with snapshot():
        end = Counter.objects.filter(name=chain.CHAIN).first() or Counter()
        problems = _guarded("The chain", _chain(end, against))
        for model in tracked_models():
            changes = Change._base_manager.filter(kind=model._meta.label_lower)
            name = f"The table {model._meta.db_table} or its history"
            doubtful = [
                ids
                for ids in windows(changes, "record_id")
                if not is_as_recorded(model, changes, ids)
            ]
            problems += _guarded(name, _history(model, changes, doubtful))
            problems += _guarded(name, _records(model, changes, doubtful))
            problems += _guarded(name, _documents(model))
        for name, check in SEAL_CHECKS.items():
            problems += _guarded(name, check())
    return Verdict(f"{end.position}:{end.hash}", end.position, problems)


def _guarded(name: str, problems: Iterator[str]) -> list[str]:
    """Collect a check's problems. An unreadable value ends the check and is reported too."""
    found: list[str] = []
    try:
        found.extend(problems)
    except UNREADABLE as error:
        found.append(f"{name} contains a value that cannot be read: {error}")
    return found


def _chain(end: Counter, against: str | None) -> Iterator[str]:
    sealed = Change._base_manager.exclude(position=None)
    position, previous = 0, ""
    for window in windows(sealed, "position"):
        changes = sealed.filter(window.on("position"))
        if reached := end_if_intact(changes, position, previous):
            position, previous = reached
            continue
        for change in changes.order_by("position").iterator():
            assert change.position is not None
            if change.position != position + 1:
                yield f"{_span(position + 1, change.position - 1)} removed from the chain."
            elif change.hash != chain.link_hash(previous, change):
                yield f"Change {change.position} ({change.kind} {change.record}) was altered."
            position, previous = change.position, change.hash
    if position < end.position:
        yield f"{_span(position + 1, end.position)} removed from the end of the chain."
    elif (position, previous) != (end.position, end.hash):
        yield "The end of the chain is not where it was recorded to be."
    if against and against != "0:":
        place, _, expected = against.partition(":")
        if not sealed.filter(position=int(place), hash=expected).exists():
            yield f"The chain no longer passes through {against}: it was rewritten or cut short."


def _span(first: int, last: int) -> str:
    return f"Change {first} was" if first >= last else f"Changes {first} to {last} were"


def _paired(changes: Iterable[Change], column: str, rows: Any) -> Iterator[tuple[Change, Any]]:
    """Yield each change with the row whose id is in its `column`, or None if the row is gone."""
    for batch in batched(changes, 900):
        found = rows.in_bulk([getattr(change, column) for change in batch])
        yield from ((change, found.get(getattr(change, column))) for change in batch)


def _differing(model: Any, change: Change, row: Any) -> list[str]:
    """Return the names of the fields in which `row` differs from what the change recorded.

    A column that was added after the change was written is ignored.
    """
    state = state_of(model, row)
    return [name for name, value in change.values.items() if state.get(name, value) != value]


def _within(changes: QuerySet[Change], doubtful: list[Window]) -> Iterator[Change]:
    """Yield the changes to the records in some windows of ids, record by record."""
    for ids in doubtful:
        yield from (
            changes.filter(ids.on("record_id")).order_by("record_id", "history_id").iterator()
        )


def _ids_within(model: Any, column: str, doubtful: list[Window]) -> Iterator[int]:
    for ids in doubtful:
        yield from (
            model._base_manager.filter(ids.on(column)).values_list("pk", flat=True).iterator()
        )


def _history(model: Any, changes: QuerySet[Change], doubtful: list[Window]) -> Iterator[str]:
    history = model.history.model
    strays = set(_ids_within(history, "id", doubtful))
    for change, row in _paired(_within(changes, doubtful), "history_id", history._base_manager):
        strays.discard(change.history_id)
        name = f"History row {change.history_id} of {change}, in {history._meta.db_table},"
        if row is None:
            yield f"{name} was removed."
            continue
        about = {
            "time": row.history_date == change.at,
            "user": row.history_user_id == change.user_id,
            "channel": row.history_channel == change.channel,
            "request": row.history_request_id == change.request_id,
            "reason": (row.history_change_reason or "") == change.reason,
            "action": row.history_type == change.action,
            "record": row.id == change.record_id,
        }
        if altered := [
            *(n for n, same in about.items() if not same),
            *_differing(model, change, row),
        ]:
            yield f"{name} was altered: its {join_words(altered)}."
    for pk in sorted(strays):
        yield f"History row {pk} in {history._meta.db_table} is not in the chain."


def _records(model: Any, changes: QuerySet[Change], doubtful: list[Window]) -> Iterator[str]:
    strays = set(_ids_within(model, "pk", doubtful))
    for change, record in _paired(
        _live(_within(changes, doubtful)), "record_id", model._base_manager
    ):
        strays.discard(change.record_id)
        name = f"The {change}, in {model._meta.db_table},"
        if record is None:
            yield f"{name} was removed with no record."
            continue
        if altered := _differing(model, change, record):
            yield f"{name} was altered with no record: its {join_words(altered)}."
    for pk in sorted(strays):
        yield f"Row {pk} of {model._meta.db_table} was added with no record."


def _live(changes: Iterable[Change]) -> Iterator[Change]:
    """Yield the last change to each record, unless it deleted the record."""
    for _, same_record in groupby(changes, attrgetter("record_id")):
        own = list(same_record)
        yield from (c for c in own if c.history_id == own[-1].history_id and c.action != "-")


def _documents(model: Any) -> Iterator[str]:
    """Yield a problem for each of a model's stored documents that is missing or altered."""
    for digest, name in documents_named_by(model):
        try:
            document_store.fetch(digest, name)
        except document_store.DamagedFile as damage:
            yield str(damage)


def documents_named_by(model: Any) -> Iterator[tuple[str, str]]:
    """Yield the hash of each of a model's stored documents, and a name for it.

    Every document that a record has ever named is included, since its history still refers to it.
    """
    if getattr(model, "stored_documents", None) in (None, Record.stored_documents):
        return
    seen: set[str] = set()
    for row in model.history.model._base_manager.order_by("pk").iterator():
        for digest in set(model.stored_documents(row)) - seen:
            seen.add(digest)
            yield digest, f"{getattr(row, 'name', model._meta.verbose_name)} (documents/{digest})"
