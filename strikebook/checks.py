"""Checking that an installation can use its bucket, and that its machines share the rest."""

import logging
from typing import Any

from django.conf import settings
from django.core import checks
from django.utils.crypto import salted_hmac

from audit.files import document_store
from audit.files.moving import left_behind
from audit.files.storage import FolderStorage, StoreUnavailable
from audit.shared_cache import recall, remember
from strikebook.settings.broker import EMBEDDED

logger = logging.getLogger(__name__)

_REMEMBERED = 365 * 24 * 60 * 60
NO_REDIS = (
    "REDIS_URL is not set, so the queue, rate limits and the progress of imports stay on this "
    "machine. Set it before you add another."
)


def store_fault() -> str:
    """Return why the documents' bucket cannot be used, or '' if it can or if there is none."""
    try:
        if probe := getattr(document_store.store(), "probe", None):
            probe()
    except StoreUnavailable as error:
        return str(error)
    return ""


def check_stores(**_: Any) -> list[checks.CheckMessage]:
    """Return what `serve` and `check --deploy` have to say of the stores."""
    if fault := store_fault():
        return [checks.Error(fault, id="strikebook.E001")]
    found: list[checks.CheckMessage]
    found = [checks.Warning(warning, id="strikebook.W001") for warning in left_behind()]
    if settings.SHARES_NO_DISK and settings.CELERY_BROKER_URL == EMBEDDED:
        found.append(checks.Warning(NO_REDIS, id="strikebook.W002"))
    return found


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
