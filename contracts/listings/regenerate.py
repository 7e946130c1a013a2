"""Bringing listings up to date. The task, the command, the API and the admin all use this."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from itertools import islice

from django.utils import timezone

from blackline.garbage import not_collecting
from contracts.contract_loader import contract_of
from contracts.listings.batch import list_batch
from contracts.listings.outcome import Outcome
from contracts.listings.working_out import Clock, ListingRequest
from contracts.models import Product
from engine.errors import Refusal

# Products that share each query and transaction, and that one Celery task is given.
BATCH = 125

Progress = Callable[[Outcome, date], None]


def regenerate(
    product: Product,
    now: datetime,
    since: date | None = None,
    through: date | None = None,
    progress: Progress = lambda outcome, through: None,
) -> Outcome:
    """List every day that is due for one product. See `regenerate_all`."""
    [outcome] = regenerate_all([product], now, since, through, progress)
    return outcome


def regenerate_all(
    products: Iterable[Product],
    now: datetime,
    since: date | None = None,
    through: date | None = None,
    progress: Progress = lambda outcome, through: None,
    clock: Clock = timezone.now,
) -> Iterator[Outcome]:
    """List every day that is due, in order, and yield each product's outcome.

    It is safe to repeat, and to run in two places at once. `since` starts a new listing on that
    day, or goes over days already listed. It never skips days: a listing that is further behind is
    caught up from where it stopped.
    """
    remaining = iter(products)
    while batch := list(islice(remaining, BATCH)):
        requests = [
            ListingRequest(Outcome(p), since, through or p.exchange.last_day_due(now))
            for p in batch
        ]
        for request in requests:
            _check_span(request.outcome.product, now, since, request.through)
        while unfinished := [request for request in requests if not request.finished]:
            with not_collecting():
                advanced = list_batch(unfinished, clock)
            for request in advanced:
                progress(request.outcome, request.through)
        yield from (request.outcome for request in requests)


def _check_span(product: Product, now: datetime, since: date | None, through: date) -> None:
    """Refuse dates that are out of order, or that reach beyond the next trade date."""
    if since and since > through:
        raise Refusal(f"The first day, {since}, is after the last, {through}.")
    today = product.exchange.date_at(now)
    if through > product.exchange.last_day_due(now):
        upcoming = contract_of(product).calendar.shift(today, 1)
        if through > upcoming:
            raise Refusal(
                f"{through} is after {product.exchange}'s next trade date, {upcoming}. "
                "A listed month cannot be taken back, so later days are not listed ahead."
            )
