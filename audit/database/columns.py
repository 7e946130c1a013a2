"""Reading and writing many rows as columns of plain values.

Django converts each value of each row, which costs more than the query. Most columns repeat a few
values, so here each distinct value is converted once.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, date, datetime
from functools import partial
from itertools import chain, islice
from types import NoneType
from typing import Any, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import DateField, Func, QuerySet
from django.db.models.sql.constants import MULTI

T = TypeVar("T")
Column = Sequence[Any]

BATCH = 2000
# The most values that every build of SQLite takes in one statement.
_SQLITE_VALUES = 999


def batched(items: Iterable[T], size: int = BATCH) -> Iterator[list[T]]:
    """Yield the items in lists of `size`, of which the last may be shorter."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def converted(convert: Callable[[Any], T], values: Column) -> list[T]:
    """Return the result of `convert` for each value. Values that are alike share one result."""
    kinds = set(map(type, values)) - {NoneType}
    # Others may be equal and yet not alike: 1 and True, or the decimals 4.1 and 4.10.
    if len(kinds) <= 1 and all(issubclass(kind, str | int | date | UUID) for kind in kinds):
        is_constant = values and values.count(values[0]) == len(values)
        distinct = values[:1] if is_constant else set(values)
        # So are the two 1:30s of a night on which the clocks go back.
        if not any(isinstance(v, datetime) and v.tzinfo not in (None, UTC) for v in distinct):
            if is_constant:
                return [convert(values[0])] * len(values)
            results = {value: convert(value) for value in distinct}
            return list(map(results.__getitem__, values))
    return list(map(convert, values))


def read(rows: QuerySet[Any], names: Sequence[str]) -> list[Column]:
    """Return what `rows.values_list(*names)` does, as one column for each name."""
    compiler = _compiler(rows, names)
    found = list(chain.from_iterable(compiler.execute_sql(MULTI, chunk_size=BATCH)))
    return _as_columns(compiler, found) if found else [() for _ in names]


def read_batches(rows: QuerySet[Any], names: Sequence[str]) -> Iterator[list[Column]]:
    """Yield the columns of `read` for one batch of rows at a time, so that memory stays flat."""
    compiler = _compiler(rows, names)
    streams = not compiler.connection.settings_dict.get("DISABLE_SERVER_SIDE_CURSORS")
    for found in compiler.execute_sql(MULTI, chunked_fetch=streams, chunk_size=BATCH):
        yield _as_columns(compiler, found)


class _Unparsed(Func):
    """A column of dates or times, which SQLite's driver would otherwise parse in every row."""

    template = "%(expressions)s"

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, template="+%(expressions)s", **context)


def _compiler(rows: QuerySet[Any], names: Sequence[str]) -> Any:
    dated = {field.name for field in rows.model._meta.fields if isinstance(field, DateField)}
    selected = (_Unparsed(name) if name in dated else name for name in names)
    return rows.values_list(*selected).query.get_compiler(rows.db)


def _as_columns(compiler: Any, rows: list[tuple[Any, ...]]) -> list[Column]:
    columns: list[Column] = list(zip(*rows, strict=True))
    selected = [expression for expression, _, _ in compiler.select]
    for at, (converters, expression) in compiler.get_converters(selected).items():
        for converter in converters:
            columns[at] = converted(_bound(converter, expression, compiler.connection), columns[at])
    return columns


def _bound(converter: Callable[..., Any], expression: Any, database: Any) -> Callable[[Any], Any]:
    return lambda value: converter(value, expression, database)


def prepared(field: Any, values: Column) -> Column:
    """Return a field's values as the database takes them."""
    database = connections[DEFAULT_DB_ALIAS]
    return converted(partial(field.get_db_prep_save, connection=database), values)


def insert_into(name: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert rows into the table `name`, with COPY on PostgreSQL. The caller quotes `columns`."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            statement = f"COPY {name} ({', '.join(columns)}) FROM STDIN"
            with connection.wrap_database_errors, cursor.copy(statement) as copy:
                for row in rows:
                    copy.write_row(row)
            return
        for batch in batched(rows):
            values = zip(*batch, strict=True)
            _insert_on_sqlite(cursor, name, dict(zip(columns, values, strict=True)))


def _insert_on_sqlite(cursor: Any, table: str, columns: dict[str, Column]) -> None:
    """Insert many rows with each statement, and give a column that never varies only once.

    Binding values is most of the work, and each of the two halves it.
    """
    # The first column is always given row by row, so that there are rows to select from.
    same = {name: columns[name][0] for name in list(columns)[1:] if _never_varies(columns[name])}
    varying = [name for name in columns if name not in same]
    nulls = [name for name, value in same.items() if value is None]
    texts = {name: value for name, value in same.items() if value is not None}
    into = f"INSERT INTO {table} ({', '.join([*varying, *nulls, *texts])})"
    selected = ", ".join(["*", *["NULL"] * len(nulls), *["%s"] * len(texts)])
    marks, width = f"({', '.join(['%s'] * len(varying))})", len(varying)
    flat = list(chain.from_iterable(zip(*(columns[name] for name in varying), strict=True)))
    size = min(50, _SQLITE_VALUES // len(columns)) * width
    values = [[*texts.values(), *flat[at : at + size]] for at in range(0, len(flat), size)]
    for alike in (values[:-1], values[-1:]):
        if alike:
            listed = ", ".join([marks] * ((len(alike[0]) - len(texts)) // width))
            cursor.executemany(f"{into} SELECT {selected} FROM (VALUES {listed})", alike)


def _never_varies(values: Column) -> bool:
    # Only a text or None is sure to be alike to all that equals it.
    first = values[0]
    if not isinstance(first, str | NoneType) or first != values[-1]:
        return False
    return values.count(first) == len(values)
