"""Listing the next stretch of days for a batch of products, and saving it in one transaction.

A stretch is saved only if nothing that it rests on has changed. On PostgreSQL the listings' row
locks see to that. SQLite's one lock stops every other writer, so there the work is first tried
without it.
"""

from collections.abc import Sequence
from dataclasses import replace

from django.db import connection, transaction
from django.db.models import Max
from django.utils import timezone

from audit.database.columns import read
from audit.database.snapshot import snapshot
from audit.models import Change
from contracts.listings.working_out import Clock, ListingRequest, Saves, work_out
from contracts.models import Listing, ListingSeal


def list_batch(requests: Sequence[ListingRequest], clock: Clock) -> list[ListingRequest]:
    """List the next stretch of days for each request, and return the requests that advanced.

    A request that is complete, or can go no further, is marked as finished.
    """
    # Going over days again may leave no trace in a listing's row, by which another run could tell.
    goes_back = any(request.since for request in requests)
    if connection.vendor == "sqlite" and not connection.in_atomic_block and not goes_back:
        advanced = _list_without_lock(requests, clock)
        if advanced is not None:
            return advanced
    with transaction.atomic():
        # A change that is committed after the lock is taken marks the listing due again.
        saves: Saves = []
        advanced = work_out(requests, _lock(_ids(requests)), clock, saves)
        _save(saves)
    return advanced


def _list_without_lock(
    requests: Sequence[ListingRequest], clock: Clock
) -> list[ListingRequest] | None:
    """Take the lock only to save. If anything changed meanwhile, do nothing and return None."""
    trials = [replace(request, outcome=replace(request.outcome)) for request in requests]
    saves: Saves = []
    with snapshot():
        last_change = Change._base_manager.aggregate(last=Max("pk"))["last"] or 0
        standing = _standing(requests)
        listings = Listing.objects.filter(pk__in=_ids(requests)).order_by("pk")
        advanced = work_out(trials, list(listings), clock, saves)
    with transaction.atomic():
        # Every rule, price, holiday and action is audited. Seals are only other listings' results.
        changes = Change._base_manager.filter(pk__gt=last_change)
        if changes.exclude(kind=ListingSeal._meta.label_lower).exists():
            return None
        if _standing(requests) != standing:
            return None
        _save(saves)
    for request, trial in zip(requests, trials, strict=True):
        request.since, request.finished = trial.since, trial.finished
        vars(request.outcome).update(vars(trial.outcome))
    by_product = dict(zip(_ids(requests), requests, strict=True))
    return [by_product[pk] for pk in _ids(advanced)]


def _standing(requests: Sequence[ListingRequest]) -> object:
    """Return how far the products are listed, and which day is open. Neither is audited."""
    listings = Listing.objects.filter(pk__in=_ids(requests)).order_by("pk")
    exchanges, now = {request.outcome.product.exchange for request in requests}, timezone.now()
    progress = read(listings, ["pk", "began_on", "listed_through", "due_from", "late_from"])
    return progress, {exchange: exchange.last_day_due(now) for exchange in exchanges}


def _lock(ids: list[int]) -> list[Listing]:
    """Lock and return the listings that are free. If none is, wait for the first one alone.

    Waiting with other rows locked could deadlock with a writer that marks many listings as due.
    """
    listings = Listing.objects.order_by("pk")
    free = list(listings.filter(pk__in=ids).select_for_update(skip_locked=True))
    return free or [listings.select_for_update().get(pk=ids[0])]


def _ids(requests: Sequence[ListingRequest]) -> list[int]:
    return [request.outcome.product.pk for request in requests]


def _save(saves: Saves) -> None:
    for save in saves:
        save()
