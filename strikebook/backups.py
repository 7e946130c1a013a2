"""Backing up and restoring the database and the documents, as one zip file.

A backup made on SQLite or PostgreSQL, with its documents in a folder or a bucket, can be restored
on any of them.

Rows are copied table by table as they are, with no model code, so that no history is written and
every hash stays valid. A backup names its migrations. One from an earlier release is restored
into the schema of those migrations, and then migrated.
"""

import json
import logging
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Max

from audit.database.migrating import Executor
from audit.database.snapshot import snapshot
from audit.errors import BadFile
from audit.files import document_store, storage
from audit.trail import chain
from audit.trail.serialization import canonical, tracked_models
from audit.trail.verifying import Verdict, documents_named_by, verify
from engine.errors import Refusal
from search import indexing

logger = logging.getLogger(__name__)

FORMAT = 1
# Logins and lockouts belong to the running installation, and the search index is built again.
_LEFT_OUT = {"sessions", "axes", "search"}
_DAMAGE = (OSError, zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError)


def backup(path: Path, complain: Callable[[str], None] = logger.error) -> str:
    """Write a backup to a new file at `path`, and return the digest of its audit chain.

    `complain` is told of each document that a record names and the store has lost or altered.
    """
    if path.exists():
        raise Refusal(f"{path} exists. Choose another name.")
    digest, partial = chain.digest(), path.with_name(f"{path.name}.partial")
    try:
        partial.touch(0o600)
        with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
            with snapshot():
                for model in _tables(apps):
                    _write_table(archive, model)
                named = dict(pair for m in tracked_models() for pair in documents_named_by(m))
            # Documents are copied after the rows. A document is stored before the row that names
            # it, so none that a copied row needs can be missed.
            _write_documents(archive, named, complain)
            migrations = MigrationExecutor(connection).loader.graph.leaf_nodes()
            manifest = {"format": FORMAT, "digest": digest, "migrations": migrations}
            archive.writestr("manifest.json", json.dumps(manifest))
        partial.replace(path)
    except OSError as error:
        raise Refusal(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            partial.unlink()
    return digest


def restore(path: Path) -> Verdict:
    """Load a backup into an empty installation, migrate it, and verify its audit chain."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            if damaged := archive.testzip():
                raise BadFile(f"Nothing was restored: {damaged} in {path} is damaged.")
            state = _prepare(manifest)
            for name in archive.namelist():
                if name.startswith("documents/"):
                    document_store.keep(archive.read(name))
            _read_tables(archive, _tables(state))
    except _DAMAGE as error:
        cause = getattr(error, "strerror", None) or "it is damaged, or is not a Strikebook backup"
        raise BadFile(f"Nothing was restored from {path}: {cause}.") from None
    call_command("migrate", verbosity=0)
    indexing.start_again()
    return verify(manifest["digest"])


def _tables(registry: Any) -> list[Any]:
    models = registry.get_models(include_auto_created=True)
    return [model for model in models if model._meta.app_label not in _LEFT_OUT]


def _write_table(archive: zipfile.ZipFile, model: Any) -> None:
    fields = model._meta.concrete_fields
    rows = model._base_manager.order_by("pk").values_list(*(f.attname for f in fields))
    with archive.open(f"tables/{model._meta.db_table}.jsonl", "w", force_zip64=True) as file:
        file.write(json.dumps([field.column for field in fields]).encode())
        for row in rows.iterator():
            file.write(b"\n" + json.dumps(list(map(canonical, fields, row))).encode())


def _write_documents(
    archive: zipfile.ZipFile, named: dict[str, str], complain: Callable[[str], None]
) -> None:
    """Copy every document in the store, and complain of any in `named` that is not there whole."""
    documents, copied = document_store.store(), set()
    for digest in document_store.hashes_in(documents):
        if (data := storage.read(documents, digest)) is not None:
            archive.writestr(f"documents/{digest}", data)
            copied.add(digest)
            if digest in named and not document_store.is_intact(digest, data):
                complain(f"The stored copy of {named[digest]} was altered.")
    for digest, name in named.items():
        if digest not in copied:
            complain(f"The stored copy of {name} is missing.")


def _prepare(manifest: dict[str, Any]) -> Any:
    """Migrate an empty database to the backup's schema, and return the models of that schema."""
    executor = MigrationExecutor(connection)
    targets = [tuple(node) for node in manifest["migrations"]]
    if manifest["format"] > FORMAT or not set(targets) <= set(executor.loader.graph.nodes):
        raise Refusal("This backup is from a later Strikebook. Upgrade, then restore it.")
    held = set(connection.introspection.table_names())
    for label in ("auth.User", "rules.Exchange"):
        table = apps.get_model(label)._meta.db_table
        with connection.cursor() as cursor:
            if table in held and cursor.execute(f"SELECT 1 FROM {table} LIMIT 1").fetchone():
                raise Refusal(
                    "This installation already holds records, and a restore never overwrites any. "
                    "Point STRIKEBOOK_HOME or DATABASE_URL at an empty one."
                )
    for target in targets:  # one at a time, since some may lie behind and some ahead
        Executor(connection).migrate([target])
    return executor.loader.project_state(targets).apps


@transaction.atomic
def _read_tables(archive: zipfile.ZipFile, models: list[Any]) -> None:
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        for model in models:  # clear the roles and permissions that migrating made
            cursor.execute(f"DELETE FROM {quote(model._meta.db_table)}")
        for model in models:
            with archive.open(f"tables/{model._meta.db_table}.jsonl") as file:
                by_column = {field.column: field for field in model._meta.concrete_fields}
                fields = [by_column[column] for column in json.loads(file.readline())]
                columns, marks = (
                    ", ".join(quote(f.column) for f in fields),
                    ", ".join(["%s"] * len(fields)),
                )
                rows = _rows(file, fields)
                while batch := list(islice(rows, 2000)):
                    cursor.executemany(
                        f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})",
                        batch,
                    )
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    _keep_deleted_ids_unused(models)


def _rows(file: Any, fields: list[Any]) -> Iterator[list[Any]]:
    database = connections["default"]
    for line in file:
        values = zip(fields, json.loads(line), strict=True)
        yield [field.get_db_prep_save(field.to_python(value), database) for field, value in values]


def _keep_deleted_ids_unused(models: list[Any]) -> None:
    """Set each table's id sequence past every id in the audit trail.

    A new record that took a deleted one's id would take over its history too.
    """
    by_label = {model._meta.label_lower: model for model in models}
    highest = by_label["audit.change"]._base_manager.values_list("kind").annotate(Max("record_id"))
    with connection.cursor() as cursor:
        for kind, last in highest:
            table = by_label[kind]._meta.db_table
            if connection.vendor == "postgresql":
                cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", [table, last])
            else:
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
