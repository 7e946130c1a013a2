"""Checking that an installation with a bucket can use it, and that its machines share the rest."""

from typing import Any

from django.conf import settings
from django.core import checks

from audit.files import document_store
from audit.files.moving import left_behind
from audit.files.storage import StoreUnavailable
from strikebook.settings.broker import EMBEDDED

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
