"""New records of several models, held back and then written together, each with its history."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

from django.db import models, transaction

from audit.access.exchange_limits import exchange_code
from audit.bulk import Guard, insert_rows, mark_saved
from audit.database.columns import Column, batched
from audit.database.staging import Action, Staged
from audit.records import Record, batch_saved
from audit.trail.chain import name_of
from audit.trail.serialization import linked_fields, tracked_fields

Links = dict[str, tuple[Record, ...]]


class _State(NamedTuple):
    """A record as it stood at one of its changes."""

    record: Record
    values: dict[str, Any]
    links: Links
    name: str
    exchange: str


class Batch:
    """New records that wait to be saved. They may point to one another, and change while they wait.

    Each is guarded as `Record.save` would guard it, and each change gets its history row. The
    caller validates them, and saves the batch before any query that must find them.
    """

    def __init__(self) -> None:
        self._added: defaultdict[type[Record], list[_State]] = defaultdict(list)
        self._changed: defaultdict[type[Record], list[_State]] = defaultdict(list)
        # By the `id` of each record, since one that is not saved has no hash.
        self._latest: dict[int, _State] = {}
        self._afterwards: list[Callable[[], object]] = []
        self.guard = Guard()

    def __len__(self) -> int:
        return len(self._latest)

    def add(self, record: Record) -> None:
        record.require_unlocked()
        self.guard.require_writable(record, None)
        record.tidy()
        self._added[type(record)].append(self._state(record, {}, exchange_code(record)))

    def change(self, record: Record, **values: Any) -> None:
        """Set some fields of a waiting record, as one change."""
        for name, value in values.items():
            setattr(record, name, value)
        self._note(record, {})

    def link(self, record: Record, field: str, others: Iterable[Record]) -> None:
        """Set a many-to-many field of a waiting record, as one change."""
        self._note(record, {field: tuple(others)})

    def afterwards(self, action: Callable[[], object]) -> None:
        """Have something done once the waiting records have their ids."""
        self._afterwards.append(action)

    def save(self) -> None:
        """Save the waiting records, and empty the batch."""
        if not self._latest:
            return
        parents = {model: _parents(model) & self._added.keys() for model in self._added}
        order = list(TopologicalSorter(parents).static_order())
        with transaction.atomic(savepoint=False):
            for model in order:
                _save(model, self._added[model], self._changed[model])
            for model in order:
                batch_saved.send(model, records=[state.record for state in self._added[model]])
            for action in self._afterwards:
                action()
        for held in (self._added, self._changed, self._latest, self._afterwards):
            held.clear()

    def _note(self, record: Record, links: Links) -> None:
        last = self._latest[id(record)]
        self._changed[type(record)].append(self._state(record, last.links | links, last.exchange))

    def _state(self, record: Record, links: Links, exchange: str) -> _State:
        for field in _set_on_saving(type(record)):
            field.pre_save(record, id(record) not in self._latest)
        state = _State(record, vars(record).copy(), links, name_of(record), exchange)
        self._latest[id(record)] = state
        return state


@cache
def _set_on_saving(model: type[Record]) -> list[Any]:
    """Return the fields that work out their own values when a record is saved."""
    plain = (models.Field.pre_save, models.DateField.pre_save)
    return [
        field
        for field in tracked_fields(model)
        if type(field).pre_save not in plain or getattr(field, "auto_now", False)
    ]


def _parents(model: type[Record]) -> set[Any]:
    fields = (*tracked_fields(model), *linked_fields(model))
    return {field.related_model for field in fields if field.is_relation} - {model}


def _save(model: type[Record], added: list[_State], changed: list[_State]) -> None:
    for field in (field for field in tracked_fields(model) if field.is_relation):
        for record, *_ in added:
            if parent := field.get_cached_value(record, None):
                # Setting the attribute would make Django forget the parent.
                vars(record)[field.attname] = parent.pk
    mark_saved((state.record for state in added), _stage(model, "+", added))
    _stage(model, "~", changed)
    for field in linked_fields(model):
        _save_links(model, field, [state for state in changed if field.name in state.links])


def _stage(model: type[Record], action: Action, states: list[_State]) -> list[int]:
    with Staged(model) as staged:
        for some in batched(states):
            columns: dict[str, Column] = {"id": [state.record.pk for state in some]}
            for field in tracked_fields(model):
                # A parent had no id when the state was taken.
                rows = (vars(s.record) if field.is_relation else s.values for s in some)
                columns[field.name] = [row[field.attname] for row in rows]
            for field in linked_fields(model):
                columns[field.name] = [_ids(state, field) for state in some]
            staged.add_columns(action, columns, [s.name for s in some], [s.exchange for s in some])
        return staged.save()


def _ids(state: _State, field: Any) -> list[int]:
    return sorted({other.pk for other in state.links.get(field.name, ())})


def _save_links(model: Any, field: Any, states: Sequence[_State]) -> None:
    """Write a many-to-many field's rows, and a copy for each history row that has them.

    `states` are those in which the field is set, and so each record's latest.
    """
    by_record: defaultdict[int, list[list[int]]] = defaultdict(list)
    for state in states:
        by_record[state.record.pk].append(_ids(state, field))
    ends = (field.m2m_field_name(), field.m2m_reverse_field_name())
    through, copies = field.remote_field.through, getattr(model.history.model, field.name).model
    for pks in batched(by_record):
        insert_rows(through, ends, [(pk, other) for pk in pks for other in by_record[pk][-1]])
        links = through.objects.filter(**{f"{ends[0]}__in": pks}).values_list("pk", *ends)
        link_ids = {(pk, other): link_id for link_id, pk, other in links}
        history = model.history.filter(id__in=pks).order_by("-history_id")
        rows = [
            (history_id, link_ids[pk, other], pk, other)
            for pk, history_id in history.values_list("id", "history_id")
            for other in (by_record[pk].pop() if by_record[pk] else ())
        ]
        insert_rows(copies, ("history", "id", *ends), rows)
