"""Reading listings and prices from the database in the form that the engine takes."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.db.models import F, Max, OuterRef, Q, QuerySet, Subquery, TextField
from django.db.models.functions import Cast

from audit.database.columns import converted, read
from contracts.listings import checkpoints
from contracts.models import (
    ALL_MONTHS,
    Checkpoint,
    Future,
    Listing,
    MonthEntry,
    Price,
    Product,
    StrikeRun,
)
from engine.actions import Actions
from engine.expiry_name import ContractMonth, ExpiryName
from engine.ledger import Ledger, MonthState
from engine.months import earliest_live
from engine.runs import Run
from engine.settlements import Settlements

ByDay = dict[date, dict[ContractMonth | None, Decimal]]
# The settlement comes as text, since the field's own conversion costs thrice `Decimal`'s.
_PRICE_COLUMNS: tuple[Any, ...] = ("future", "date", "month", Cast("settlement", TextField()))


def month_entries(product: Product, first: date, last: date) -> QuerySet[MonthEntry]:
    """Return the month entries that affect the days `first` through `last`, oldest first."""
    return MonthEntry.objects.filter(
        product=product, month__gte=str(earliest_live(first)), since__lte=last
    ).order_by("since", "pk")


class Ledgers:
    """A loader of ledgers for several products that are being listed over the same days."""

    def __init__(self, listings: Sequence[Listing], first: date, last: date) -> None:
        self._first, self._last = first, last
        self._new = {listing.pk for listing in listings if listing.listed_through is None}
        usable = Checkpoint.objects.filter(
            listing__in=listings, through=F("listing__listed_through"), through__lte=first
        )
        self._checkpoints = dict(usable.values_list("listing", "months"))

    def of(self, product: Product, actions: Actions) -> Ledger:
        """Return a product's ledger, from its checkpoint if usable, or else from its rows."""
        if product.pk in self._new:
            return Ledger(actions=actions)
        if not (text := self._checkpoints.get(product.pk)):
            return Ledger(*self._rows(product), actions)
        saved = checkpoints.load(text, self._first)
        unsaved = saved.months.keys() - saved.strikes.keys()
        if not (unsaved := unsaved | checkpoints.months_with_removals(actions, self._first)):
            return saved
        _, runs = self._rows(product, month__in=sorted(map(str, unsaved)))
        ledger = Ledger(runs=runs, actions=actions)
        ledger.months = saved.months
        ledger.strikes.update(item for item in saved.strikes.items() if item[0] not in unsaved)
        return ledger

    def _rows(
        self, product: Product, **which: object
    ) -> tuple[list[MonthState], Iterator[tuple[date, ExpiryName, Run]]]:
        """Return a product's stored month states and strike runs, in date order."""
        entries = month_entries(product, self._first, self._last).filter(**which)
        states = [entry.state for entry in entries]
        runs = StrikeRun.objects.filter(
            product=product,
            month__gte=str(earliest_live(self._first)),
            listed_on__range=(states[0].since if states else self._first, self._last),
            **which,
        )
        names = ("listed_on", "month", "first", "step", "count")
        days, months, *numbers = read(runs.order_by("listed_on"), names)
        return states, zip(days, map(ExpiryName.parse, months), map(Run, *numbers), strict=True)


def first_priced(future_ids: Collection[int], since: date = date.min) -> dict[int, date]:
    """Return each future's first day with a price on or after `since`, by the future's id."""
    # A subquery for each future takes one step in the index, where Min would read all its prices.
    days = Price.objects.filter(future=OuterRef("pk"), date__gte=since).order_by("date")
    futures = Future.objects.filter(pk__in=future_ids).order_by()
    found = futures.annotate(day=Subquery(days.values("date")[:1])).values_list("pk", "day")
    return {pk: day for pk, day in found if day}


def load_settlements(future: Future, first: date, last: date) -> Settlements:
    return load_all_settlements([future], first, last)[future.pk]


def load_all_settlements(
    futures: Collection[Future], first: date, last: date
) -> dict[int, Settlements]:
    """Return each future's settlements from `first` through `last`, by the future's id."""
    by_future: defaultdict[int, ByDay] = defaultdict(lambda: defaultdict(dict))
    prices = Price.objects.filter(future__in=futures, date__range=(first, last))
    ids, days, months, texts = read(prices, _PRICE_COLUMNS)
    names = converted(lambda month: ContractMonth.parse(month) if month else None, months)
    for pk, day, name, settlement in zip(ids, days, names, map(Decimal, texts), strict=True):
        by_future[pk][day][name] = settlement
    return {
        future.pk: _settlements(future, dict(by_future[future.pk]), first) for future in futures
    }


def _settlements(future: Future, by_day: ByDay, first: date) -> Settlements:
    """Wrap a future's prices, with a lazy look-up of when each month was priced before `first`."""

    @cache
    def last_priced() -> dict[str, date]:
        live = Q(month__gte=str(earliest_live(first))) | Q(month=ALL_MONTHS)
        earlier = future.prices.filter(live, date__lt=first)
        return dict(earlier.values_list("month").annotate(Max("date")))

    def earlier(month: ContractMonth) -> date | None:
        return max(filter(None, map(last_priced().get, (str(month), ALL_MONTHS))), default=None)

    return Settlements(future.code, by_day, earlier)
