"""Checking that an installation can use its bucket, and that its machines share the rest."""

import logging
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core import checks
from django.core.files.storage import storages
from django.db import DatabaseError, connection
from django.utils.crypto import salted_hmac

from audit.files import document_store, storage
from audit.files.moving import left_behind
from audit.files.storage import FolderStorage, StoreUnavailable
from audit.shared_cache import recall, remember
from strikebook.settings.broker import EMBEDDED
from strikebook.settings.stores import site_storage

logger = logging.getLogger(__name__)

_REMEMBERED = 365 * 24 * 60 * 60
_TRIAL = "strikebook-check"
NO_POSTGRESQL = (
    "DATABASE_URL is not set, so this machine has an SQLite database of its own beside Redis and "
    "a bucket, which are for sharing. Set it to the PostgreSQL database that every machine uses."
)
NO_REDIS = (
    "REDIS_URL is not set, so the queue, rate limits and the progress of imports stay on this "
    "machine. Set it before you add another."
)


def store_fault() -> str:
    """Return why the documents' store is out of reach or seems the wrong one, or else ''."""
    store: Any = document_store.store()
    try:
        if not (landmarks := _landmarks()):
            store.probe()
        lacking = [digest for digest in landmarks if not store.probe(digest)]
    except StoreUnavailable as error:
        return str(error)
    if not lacking:
        return ""
    return (
        f"{store} lacks the document {lacking[0]}, which the database names. Give every process "
        "the same STRIKEBOOK_S3_BUCKET, _PREFIX and _ENDPOINT, or else the same STRIKEBOOK_HOME. "
        "`strikebook verify_audit` lists all that is missing."
    )


def _landmarks() -> list[str]:
    """Return the hashes of the oldest and the newest document, if the database can give them.

    A process with the wrong store lacks the oldest. Once it saves one, the others lack the newest.
    """
    files = apps.get_model("filings.StoredFile")  # strikebook.wsgi loads this module before any app
    hashes = files._base_manager.order_by("pk").values_list("sha256", flat=True)
    try:
        return sorted({*hashes[:1], *hashes.reverse()[:1]})
    except DatabaseError:  # it is down, or has yet to be migrated
        return []


def check_stores(**_: Any) -> list[checks.CheckMessage]:
    """Return what `serve` and `check --deploy` have to say of the stores."""
    found: list[checks.CheckMessage] = []
    if fault := store_fault():
        found.append(checks.Error(fault, id="strikebook.E001"))
    found += [checks.Error(text, id="strikebook.E002") for text in _unwritable() if text != fault]
    has_redis = settings.CELERY_BROKER_URL != EMBEDDED
    has_bucket = not isinstance(document_store.store(), FolderStorage)
    if has_redis and has_bucket and connection.vendor == "sqlite":
        found.append(checks.Error(NO_POSTGRESQL, id="strikebook.E003"))
    with suppress(StoreUnavailable):  # it is reported above
        found += [checks.Warning(warning, id="strikebook.W001") for warning in left_behind()]
    if settings.SHARES_NO_DISK and not has_redis:
        found.append(checks.Warning(NO_REDIS, id="strikebook.W002"))
    return found


def _unwritable() -> Iterator[str]:
    """Yield the reason for each place, of documents, uploads or sites, that cannot be written."""
    places = [storages["documents"], storages["uploads"]]
    if "://" in (public := settings.PUBLIC_FOLDER):
        places.append(storages.create_storage(site_storage(public)))
    elif public:
        places.append(FolderStorage(public))
    for place in places:
        try:
            _try_writing(place)
        except StoreUnavailable as error:
            yield str(error)


def _try_writing(place: Any) -> None:
    if isinstance(place, FolderStorage):
        # Nothing is created, since a folder made by whoever runs the check might shut others out.
        folder = Path(place.location)
        # Not `Path.exists`, which raises if a parent may not be entered.
        nearest = next(path for path in (folder, *folder.parents) if os.access(path, os.F_OK))
        if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
            raise StoreUnavailable(f"Cannot use {place}: {nearest} is not a writable folder.")
        return
    place.probe()  # gives up sooner than the rest would
    storage.write(place, _TRIAL, b"")
    storage.read(place, _TRIAL)
    storage.remove(place, _TRIAL)


def check_at_start() -> None:
    """Log any sign that this worker or web process is set up unlike the others."""
    compare_with_others()
    if fault := store_fault():
        logger.error("%s", fault)
    connection.close()  # the process may be about to fork


def compare_with_others() -> None:
    """Log a warning if the process that started before this one had other vital settings.

    It is no error, since the operator may have just changed them everywhere.
    """
    store = document_store.store()
    own = {
        "secret key": salted_hmac("machines", "", algorithm="sha256").hexdigest(),
        "place for documents": "a folder" if isinstance(store, FolderStorage) else str(store),
    }
    for name, theirs in (recall("last-started") or own).items():
        if own.get(name, theirs) != theirs:
            logger.warning(
                "The process that started before this one had another %s. Unless you have just "
                "changed it, give every process the same STRIKEBOOK_SECRET_KEY, and the same "
                "STRIKEBOOK_S3_BUCKET or else the same STRIKEBOOK_HOME.",
                name,
            )
    remember("last-started", own, _REMEMBERED)
