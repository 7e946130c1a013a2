"""Reading the figures on record around a file's days, for many contracts in each query.

Only those days are read, so the cost does not grow with the years on record.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any, TypeVar

from django.db.models import OuterRef, Subquery

from audit.database.columns import read_batches
from contracts.models import Future, HeldPrice, Price
from contracts.prices.quotes import Quote

K = TypeVar("K")
# The first and last of some days.
Span = tuple[date, date]

_DAYS_AT_ONCE = 500
_QUOTED = ("date", "month", "settlement", "source", "id")


def in_batches(spans: Mapping[K, Span]) -> Iterator[dict[K, Span]]:
    """Split contracts, in order, into batches whose figures are few enough to read at once."""
    batch: dict[K, Span] = {}
    days = 0
    for contract, (first, last) in spans.items():
        batch[contract] = first, last
        days += (last - first).days + 1
        if days >= _DAYS_AT_ONCE:
            yield batch
            batch, days = {}, 0
    if batch:
        yield batch


def rows_within(
    model: Any, owner: str, spans: Mapping[int, Span], names: Sequence[str]
) -> defaultdict[int, list[tuple[Any, ...]]]:
    """Return the named values of each contract's figures in its span, by day and month.

    `owner` is the model's field for the contract, and both mappings are keyed by its id.
    """
    sharing = defaultdict(list)
    for pk, span in spans.items():
        sharing[span].append(pk)
    found = defaultdict(list)
    for span, ids in sharing.items():
        rows = model._base_manager.filter(**{f"{owner}__in": ids}, date__range=span)
        ordered = rows.order_by(f"{owner}_id", "date", "month")
        for owners, *columns in read_batches(ordered, [owner, *names]):
            for pk, row in zip(owners, zip(*columns, strict=True), strict=True):
                found[pk].append(row)
    return found


def held_within(spans: Mapping[Future, Span]) -> dict[Future, list[Quote]]:
    """Return each future's held prices in its span."""
    by_id = {future.pk: span for future, span in spans.items()}
    return _quotes(spans, rows_within(HeldPrice, "future", by_id, [*_QUOTED, "why"]))


def prices_around(spans: Mapping[Future, Span]) -> dict[Future, list[Quote]]:
    """Return each future's prices in its span and on the last day before, by day and month.

    A future with no price before its span also gets the first one after.
    """
    sharing = defaultdict(list)
    for future, span in spans.items():
        sharing[span].append(future.pk)
    own = Price._base_manager.filter(future=OuterRef("pk"))
    widened: dict[int, Span] = {}
    later: dict[int, Span] = {}
    for (first, last), ids in sharing.items():
        before = own.filter(date__lt=first).order_by("-date").values("date")[:1]
        after = own.filter(date__gt=last).order_by("date").values("date")[:1]
        futures = Future._base_manager.filter(pk__in=ids).order_by()
        for pk, eve, next_day in futures.values_list("pk", Subquery(before), Subquery(after)):
            widened[pk] = eve or first, last
            if next_day and not eve:
                later[pk] = next_day, next_day
    rows = rows_within(Price, "future", widened, _QUOTED)
    for pk, following in rows_within(Price, "future", later, _QUOTED).items():
        rows[pk].append(following[0])
    return _quotes(spans, rows)


def _quotes(
    futures: Iterable[Future], rows: defaultdict[int, list[tuple[Any, ...]]]
) -> dict[Future, list[Quote]]:
    return {future: [Quote(future, *row) for row in rows.pop(future.pk, ())] for future in futures}
