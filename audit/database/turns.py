"""Taking turns at long work with every process that uses the database, on any machine."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.core.files import locks
from django.db import Error, connection


@contextmanager
def turn(name: str, wait: bool = True) -> Iterator[bool]:
    """Hold the named lock during this block, and yield whether it was free or was waited for.

    It needs no transaction, and a process that dies gives it up at once.
    """
    digest = hashlib.sha256(name.encode()).digest()[:8]
    hold = _in_postgresql if connection.vendor == "postgresql" else _in_home_folder
    with hold(digest, wait) as is_held:
        yield is_held


@contextmanager
def _in_postgresql(digest: bytes, wait: bool) -> Iterator[bool]:
    key = [int.from_bytes(digest, signed=True)]
    take = "SELECT true FROM pg_advisory_lock(%s)" if wait else "SELECT pg_try_advisory_lock(%s)"
    with connection.cursor() as cursor:
        cursor.execute(take, key)
        [is_held] = cursor.fetchone()
    try:
        yield is_held
    finally:
        if is_held:
            with suppress(Error), connection.cursor() as cursor:  # a lost connection frees it too
                cursor.execute("SELECT pg_advisory_unlock(%s)", key)


@contextmanager
def _in_home_folder(digest: bytes, wait: bool) -> Iterator[bool]:
    """Lock a file. Processes that share an SQLite database share its folder."""
    (folder := Path(settings.HOME, "locks")).mkdir(exist_ok=True)
    with (folder / digest.hex()).open("ab") as file:
        yield bool(locks.lock(file, locks.LOCK_EX | (0 if wait else locks.LOCK_NB)))
