"""What needs listing. It is all in database rows, so a lost message loses nothing."""

import logging
from datetime import date, datetime

from celery import current_app
from django.db import transaction
from django.db.models import Case, F, Q, QuerySet, Value, When
from django.db.models.functions import Least
from kombu.exceptions import KombuError

from contracts.models import Listing
from contracts.models.product import launched
from rules.models import Exchange

logger = logging.getLogger(__name__)


def due_listings(now: datetime) -> QuerySet[Listing]:
    due = Q(began_on=None)
    for exchange in Exchange.objects.all():
        due |= Q(product__chapter__exchange=exchange, due_from__lte=exchange.last_day_due(now))
    return Listing.objects.filter(due).filter(product__in=launched()).order_by("pk")


def due_products(now: datetime) -> list[int]:
    return list(due_listings(now).values_list("pk", flat=True))


def list_again(since: date | None, **product: object) -> None:
    """Have the matching products listed again from `since`, or from their latest listed day."""
    day = F("listed_through") if since is None else Value(since)
    listings = Listing.objects.filter(**{f"product__{k}": v for k, v in product.items()})
    # A listing that has not begun keeps no date. PostgreSQL's LEAST would give it one.
    due_from = Case(When(due_from__isnull=False, then=Least("due_from", day)))
    # Every row is written, even if its date stays: that waits for a worker that is listing it,
    # which may not have seen this change.
    if listings.update(due_from=due_from):
        transaction.on_commit(_wake_worker)


def _wake_worker() -> None:
    try:
        current_app.send_task("contracts.tasks.reconcile", retry=False, expires=300)
    except (KombuError, OSError) as error:
        logger.warning("The queue is down (%s). Listings will catch up when it is back.", error)
