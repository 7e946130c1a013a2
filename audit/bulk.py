"""Writing many records at once, each with its history row and its link in the audit chain."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, models, transaction
from django.db.models import prefetch_related_objects

from audit.access.exchange_limits import exchange_code, require_in_scope
from audit.database.columns import insert_into
from audit.database.staging import Staged
from audit.live.guard import require_second_person
from audit.records import Record
from audit.trail.serialization import linked_fields


@transaction.atomic
def save_all(
    new: Sequence[Record], changed: Sequence[Record] = (), fields: Sequence[str] = ()
) -> None:
    """Insert `new` and update `changed` in bulk, with their history.

    All must be records of one model. `fields` names the fields that differ in the changed ones.
    """
    if not (records := [*new, *changed]):
        return
    model = type(records[0])
    require_writable(records, fields)
    with Staged(model) as staged:
        staged.add("+", new)
        if not linked_fields(model):
            staged.add("~", changed)
        mark_saved(new, staged.save())
    # Only a single save copies a record's many-to-many rows to its history.
    for record in changed if linked_fields(model) else ():
        models.Model.save(record, update_fields=fields)


def mark_saved(records: Iterable[Record], ids: Iterable[int]) -> None:
    """Give new records the ids under which they were saved."""
    for record, pk in zip(records, ids, strict=True):
        record.pk, record._state.adding, record._state.db = pk, False, DEFAULT_DB_ALIAS


def require_writable(records: Sequence[Record], fields: Sequence[str] | None = None) -> None:
    """Stop a bulk write that is outside the exchange limit or needs a second person.

    Both `save_all` and staged writes call this.
    """
    paths = records[0].exchange_paths
    prefetch_related_objects(records, *(path.rpartition("__")[0] for path in paths))
    guard = Guard()
    for record in records:
        guard.require_writable(record, fields if record.pk else None)


class Guard:
    """The exchange limit and the second-person rule, for many records in one transaction."""

    def __init__(self) -> None:
        self._cleared: set[str] = set()

    def require_writable(self, record: Record, changed: Sequence[str] | None) -> None:
        require_in_scope(record)
        if record.bears_on_market(changed):
            self.require_second_person(record)

    def require_second_person(self, record: Record) -> None:
        """Stop a change to a live exchange. The database is asked once for each exchange."""
        if (code := exchange_code(record)) not in self._cleared:
            require_second_person(record)
            self._cleared.add(code)


def insert_rows(
    model: type[models.Model], fields: Sequence[str], rows: Sequence[Sequence[Any]]
) -> None:
    """Insert plain rows quickly, for a model whose table is its own history.

    Values go in as given, so dates must be ISO text. `bulk_create` takes ten times as long, because
    it makes instances and prepares each value.
    """
    column = {field.name: field.column for field in model._meta.concrete_fields}
    columns = [connection.ops.quote_name(str(column[name])) for name in fields]
    insert_into(model._meta.db_table, columns, rows)
