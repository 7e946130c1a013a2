"""A listing as it stood on a day."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from contracts.listings.store import month_entries
from contracts.models import Listing, MonthEntry, Product, StrikeRun
from engine.errors import NotListed
from engine.month import ContractMonth
from engine.numbers import places


@dataclass(frozen=True, slots=True)
class ListedStrike:
    strike: Decimal
    run: StrikeRun


@dataclass
class ListedMonth:
    entry: MonthEntry
    listed_on: date
    runs: list[StrikeRun] = field(default_factory=list)

    @property
    def strikes(self) -> list[ListedStrike]:
        """Ascending, each with the earliest run that holds it."""
        quantum = Decimal(1).scaleb(-max((places(run.first) for run in self.runs), default=0))
        sources = {strike: run for run in reversed(self.runs) for strike in run.run}
        return [ListedStrike(s.quantize(quantum), sources[s]) for s in sorted(sources)]


@dataclass(frozen=True, slots=True)
class ListingDay:
    on: date
    listing: Listing
    months: list[ListedMonth]

    @property
    def complete(self) -> bool:
        return self.listing.is_complete_on(self.on)

    @property
    def explanation(self) -> str:
        listing = self.listing
        if listing.began_on is None:
            return f"Nothing has been listed yet. {listing.problem}".strip()
        if self.on < listing.began_on:
            return f"The stored listing begins on {listing.began_on}."
        if not self.complete:
            return (
                f"Days from {listing.due_from} have yet to be listed, so months and strikes may "
                f"be missing. {listing.problem}"
            ).strip()
        return f"As stored for {self.on}."


def live_months(product: Product, on: date) -> list[ListedMonth]:
    """The months listed on a day, nearest first and without their strikes."""
    months: dict[str, ListedMonth] = {}
    for entry in month_entries(product, on, on):
        months.setdefault(entry.month, ListedMonth(entry, entry.since)).entry = entry
    return [m for _, m in sorted(months.items()) if m.entry.last_trade_date >= on]


def read_listing(product: Product, on: date, month: ContractMonth | None = None) -> ListingDay:
    # Read first, so that a worker that commits meanwhile cannot make a partial answer look whole.
    listing = Listing.objects.get(product=product)
    months = live_months(product, on)
    if month:
        months = [listed for listed in months if listed.entry.month == str(month)]
        if not months and listing.is_complete_on(on):
            raise NotListed(f"{product.reference} {month} is not listed on {on}.")
    runs = defaultdict(list)
    for run in (
        StrikeRun.objects.filter(
            product=product, month__in=[m.entry.month for m in months], listed_on__lte=on
        )
        .prefetch_related("version__rule")
        .order_by("listed_on", "pk")
    ):
        runs[run.month].append(run)
    for listed in months:
        listed.runs = runs[listed.entry.month]
    return ListingDay(on, listing, months)
