"""Writing very many records under a short lock.

The slow part of a write is building each record's row, name and JSON state. That is done
beforehand, into a temporary table, which locks nothing and is on disk. Saving is then a few
statements that copy from it to the records, their history and the audit chain.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal, Self
from uuid import uuid4

from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections, transaction
from django.utils import timezone

from audit.access.exchange_limits import exchange_code
from audit.context import current_channel, current_reason, current_request_id, current_user
from audit.database.columns import Column, batched, insert_into, prepared
from audit.models import Change
from audit.records import Record
from audit.trail import chain
from audit.trail.serialization import linked_fields, states, tracked_fields

Action = Literal["+", "~", "-"]

# The staging table's extra columns. No record's own column starts with an underscore.
_COLUMNS = {
    "_n": "integer PRIMARY KEY",
    "_action": "text",
    "_name": "text",
    "_exchange": "text",
    "_state": "text",
    "_id": "bigint",
    "_history_id": "bigint",
}


class Staged:
    """Changes to the records of one model, waiting in a temporary table to be saved.

    No signals are sent, and no guard is applied: call `audit.bulk.require_writable` first.
    """

    def __init__(self, model: type[Record]) -> None:
        self.model: Any = model
        self._database = connections[DEFAULT_DB_ALIAS]
        self._table = f"staged_{uuid4().hex}"
        self._fields = {self._quote(field.column): field for field in tracked_fields(model)}
        self._count = 0
        self._actions: set[Action] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._count:
            # After a failure this may fail too. The table then goes with the connection.
            with suppress(DatabaseError):
                self._run(f"DROP TABLE IF EXISTS {self._table}")

    def add(self, action: Action, records: Iterable[Record]) -> None:
        """Stage records to be created ("+"), changed ("~") or deleted ("-").

        Call this within `snapshot()` or a transaction, or SQLite commits each few rows.
        """
        for batch in batched(records):
            for record in batch:
                record._prepare_related_fields_for_save("save")  # type: ignore[attr-defined]
            columns = {
                field.name: [field.pre_save(record, action == "+") for record in batch]
                for field in self._fields.values()
            }
            if any(record.pk for record in batch):
                columns["id"] = [record.pk for record in batch]
            names, exchanges = list(map(chain.name_of, batch)), list(map(exchange_code, batch))
            self.add_columns(action, columns, names, exchanges)

    def add_columns(
        self,
        action: Action,
        columns: Mapping[str, Column],
        names: Sequence[str],
        exchanges: Sequence[str],
    ) -> None:
        """Stage a batch of records that have no instances, with their names and exchanges' codes.

        `columns` has each field's values by its name, and the ids unless the records are new. Any
        many-to-many ids in it go only into the chain: the caller writes their rows. A record may be
        changed several times, and then has a history row for each.
        """
        unlinked = (f.name for f in linked_fields(self.model) if f.name not in columns)
        linked = dict.fromkeys(unlinked, [()] * len(names))
        assert action == "+" or not linked, "Give the many-to-many values of a changed record."
        if not self._count:
            self._create()
        staged: dict[str, Column] = {
            "_n": range(self._count + 1, self._count + len(names) + 1),
            "_action": [action] * len(names),
            "_name": names,
            "_exchange": exchanges,
            "_state": states(self.model, {**columns, **linked}),
            **({"_id": columns["id"]} if "id" in columns else {}),
            **{column: prepared(f, columns[f.name]) for column, f in self._fields.items()},
        }
        self._count += len(names)
        self._actions.add(action)
        insert_into(self._table, list(staged), zip(*staged.values(), strict=True))

    def save(self) -> list[int]:
        """Save the staged changes, and return the new records' ids in the order they were added."""
        if not self._count:
            return []
        with transaction.atomic(savepoint=False):
            record_id, history_id = self._reserve_ids()
            self._save_records(record_id)
            self._save_history(record_id, history_id)
            chain.seal_on_commit(self._count)
            return self._run(
                f"SELECT {record_id} FROM {self._table} WHERE _action = '+' ORDER BY _n"
            )

    def _create(self) -> None:
        own = {column: field.db_type(self._database) for column, field in self._fields.items()}
        listed = ", ".join(f"{column} {kind}" for column, kind in (_COLUMNS | own).items())
        self._run(f"CREATE TEMPORARY TABLE IF NOT EXISTS {self._table} ({listed})")

    def _reserve_ids(self) -> tuple[str, str]:
        """Return SQL for a staged row's id, and for its history row's. New ids were never used."""
        record_id = f"COALESCE(_id, {self._next_id(self.model)})"
        history_id = self._next_id(self.model.history.model)
        if self._database.vendor != "postgresql":
            return record_id, history_id
        self._run(f"UPDATE {self._table} SET _id = {record_id}, _history_id = {history_id}")
        return "_id", "_history_id"

    def _next_id(self, model: Any) -> str:
        table = model._meta.db_table
        if self._database.vendor == "postgresql":
            [sequence] = self._run(
                "SELECT pg_get_serial_sequence(%s, %s)", table, model._meta.pk.column
            )
            return f"nextval('{sequence}')"
        [last] = self._run("SELECT seq FROM sqlite_sequence WHERE name = %s", table) or [0]
        return f"{last} + _n"

    def _save_records(self, record_id: str) -> None:
        table, columns = self.model._meta.db_table, ", ".join(self._fields)
        if "-" in self._actions:
            deleted = f"SELECT _id FROM {self._table} WHERE _action = '-'"
            self._run(f"DELETE FROM {table} WHERE id IN ({deleted})")
        changes = ", ".join(
            f"{column} = excluded.{column}"
            for column, field in self._fields.items()
            if field.name not in self.model.fixed_fields
        )
        saved, upsert = "_action = '+'", ""
        if "~" in self._actions:
            latest = f"SELECT MAX(_n) FROM {self._table} WHERE _action = '~' GROUP BY _id"
            saved = f"_n IN (SELECT _n FROM {self._table} WHERE {saved} UNION ALL {latest})"
            upsert = f"ON CONFLICT (id) DO UPDATE SET {changes}"
        self._run(
            f"INSERT INTO {table} (id, {columns}) SELECT {record_id}, {columns} FROM {self._table} "
            f"WHERE {saved} ORDER BY _n {upsert}"
        )

    def _save_history(self, record_id: str, history_id: str) -> None:
        user = current_user()
        now, user_id, reason = timezone.now(), user and user.pk, current_reason()
        self._copy(
            self.model.history.model,
            columns={
                "history_id": history_id,
                "id": record_id,
                "history_type": "_action",
                **{field.name: column for column, field in self._fields.items()},
            },
            values={
                "history_date": now,
                "history_user": user_id,
                "history_channel": current_channel(),
                "history_request_id": current_request_id(),
                "history_change_reason": reason,
            },
        )
        self._copy(
            Change,
            columns={
                "history_id": history_id,
                "record_id": record_id,
                "action": "_action",
                "record": "_name",
                "exchange": "_exchange",
                "state": "_state",
            },
            values={
                "at": now,
                "user_id": user_id,
                "user": user.get_username() if user else "",
                "channel": current_channel(),
                "request_id": current_request_id(),
                "reason": reason,
                "kind": self.model._meta.label_lower,
                "hash": "",
            },
        )

    def _copy(self, model: Any, columns: Mapping[str, str], values: Mapping[str, Any]) -> None:
        """Insert a row into `model`'s table for each staged row.

        `columns` maps a field to the SQL that fills it. `values` maps a field to one
        value for every row.
        """
        field = model._meta.get_field
        targets = ", ".join(self._quote(field(name).column) for name in (*columns, *values))
        sources = ", ".join([*columns.values(), *["%s"] * len(values)])
        self._run(
            f"INSERT INTO {model._meta.db_table} ({targets}) "
            f"SELECT {sources} FROM {self._table} ORDER BY _n",
            *(field(name).get_db_prep_save(values[name], self._database) for name in values),
        )

    def _quote(self, column: str) -> str:
        return self._database.ops.quote_name(column)

    def _run(self, sql: str, *parameters: Any) -> list[Any]:
        """Run a statement, and return the first column of its result, if it has one."""
        with self._database.cursor() as cursor:
            cursor.execute(sql, parameters)
            return [row[0] for row in cursor.fetchall()] if cursor.description else []
