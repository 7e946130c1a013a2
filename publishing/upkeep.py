"""Keeping each exchange's site in the configured folder current."""

import hashlib
import logging
from datetime import datetime

from django.db.models import Count, Max

from audit.files.storage import StoreUnavailable
from audit.models import Change
from contracts.models import Future, Product, ProductTurn
from engine.errors import Refusal
from filings.models import FederalClosure, Filing, Notice, Step, StoredFile, WeeklyNotice
from publishing.folder import Busy, Folder
from publishing.layout import edition
from publishing.models import SiteState
from publishing.places import Root
from publishing.publish import configured_folder, publish
from rules.models import Chapter, Correction, Exchange, Rule, RuleVersion

logger = logging.getLogger(__name__)

# The records that a site is made from. Prices and listings, which change all day, are not.
_SOURCES = [
    model._meta.label_lower
    for model in (
        *(Exchange, Chapter, Rule, RuleVersion, Correction, Future, Product, ProductTurn),
        *(Filing, Step, StoredFile, Notice, WeeklyNotice, FederalClosure),
    )
]


def keep_sites_current(now: datetime) -> None:
    """Publish each site that is due, and note how that went. One failure stops no other."""
    for exchange in Exchange.objects.all():
        if root := configured_folder(exchange):
            _keep_current(exchange, root, now)


def _keep_current(exchange: Exchange, root: Root, now: datetime) -> None:
    state, _ = SiteState.objects.get_or_create(exchange=exchange)
    try:
        sources, folder = _sources(exchange, now), Folder(root, exchange.code)
        if _stamp(sources, folder) == state.stamp:
            return
        problem = " ".join(publish(exchange, root, now, record=True, wait=False).problems)
        stamp = _stamp(sources, folder)
    except Busy:
        return
    except (Refusal, OSError, StoreUnavailable) as error:
        problem = str(error)
    except Exception:
        logger.exception("Publishing %s failed. It stays due, and the rest go on.", exchange)
        problem = "Publishing failed, and the worker has logged why."
    if not problem:
        state.stamp, state.updated_at = stamp, now
    elif problem == state.problem:
        return
    else:
        logger.warning("The public site of %s is out of date. %s", exchange, problem)
        state.stamp = ""
    state.problem = problem
    state.save()


def _stamp(sources: object, folder: Folder) -> str:
    """Return a hash of what a site is made from, and of what its folder holds.

    The stamp is shared, and the folder may not be: another machine's worker may have written last.
    """
    return hashlib.sha256(repr((sources, str(folder.root), folder.edition())).encode()).hexdigest()


def _sources(exchange: Exchange, now: datetime) -> object:
    """Return a value that changes whenever the site may have to.

    It counts the changes on record, so that one that commits late is not missed. It includes the
    hour at the exchange, which turns the rulebook at midnight and mends any damaged file hourly.
    """
    changes = Change.objects.filter(kind__in=_SOURCES, exchange__in=[exchange.code, ""])
    hour = f"{now.astimezone(exchange.zone):%Y-%m-%d %H}"
    return changes.aggregate(Count("pk"), Max("pk")), hour, edition()
