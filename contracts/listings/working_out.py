"""Working out the next stretch of days for a batch of products. This only reads."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import partial

from contracts.contract_loader import ContractLoader
from contracts.listings import engine_inputs
from contracts.listings.closed_days import last_closed_days
from contracts.listings.late import late_strikes
from contracts.listings.outcome import Outcome
from contracts.listings.writing import ListingWriter
from contracts.models import Listing, Product
from engine.business_days import DAY, Calendar
from engine.contract import Contract
from engine.errors import Refusal
from engine.ledger import Ledger, MonthState
from engine.listing import Lister
from engine.settlements import Settlements

# The span of priced days in one transaction. It is short, so that a killed run loses little work
# and the locks are soon released.
STRETCH = timedelta(days=60)
# More products than this, listed together, get a shorter span in proportion.
_FULL_STRETCH_UP_TO = 50
# A run can be long, and `known_at` needs each row stamped with the time of its own transaction.
Clock = Callable[[], datetime]
# The writes that save a stretch, in order.
Saves = list[Callable[[], object]]


@dataclass
class ListingRequest:
    """The days still to be listed for one product, and the outcome so far."""

    outcome: Outcome
    since: date | None
    through: date
    finished: bool = False

    def is_met_by(self, listing: Listing) -> bool:
        """Tell whether the listing is complete through the last day, with none to go over again."""
        again = self.since is not None and self.since <= self.through
        return listing.is_complete_on(self.through) and not again


@dataclass
class _Job:
    request: ListingRequest
    listing: Listing
    contract: Contract
    saves: Saves
    # On a live exchange, nothing is listed under this day or an earlier one.
    last_closed: date | None = None


def work_out(
    requests: Sequence[ListingRequest], listings: Sequence[Listing], clock: Clock, saves: Saves
) -> list[ListingRequest]:
    """Work out the next stretch of days for these listings, and return the requests that advance.

    What must be written is added to `saves`. A request that is complete, or can go no further, is
    marked as finished.
    """
    by_product = {request.outcome.product.pk: request for request in requests}
    due = []
    for listing in listings:
        request = by_product[listing.pk]
        request.finished = request.is_met_by(listing)
        if not request.finished:
            due.append(listing)
    if not due:
        return []

    products = Product.objects.select_related("chapter__exchange", "future").in_bulk(
        [listing.pk for listing in due]
    )
    loader = ContractLoader(list(products.values()))
    first_priced = engine_inputs.first_priced([product.future_id for product in products.values()])
    last_closed = last_closed_days(products.values())
    alike: defaultdict[tuple[Calendar, date, date], list[_Job]] = defaultdict(list)
    for listing in due:
        request, listing.product = by_product[listing.pk], products[listing.pk]
        with _stopping(saves, request):
            contract = loader.contract(listing.product)
            job = _Job(request, listing, contract, saves, last_closed.get(listing.pk))
            if first := _first_day(job, first_priced.get(listing.product.future_id)):
                alike[job.contract.calendar, first, request.through].append(job)
            else:
                request.finished = True
    return [
        request
        for span, jobs in alike.items()
        for request in _list_together(jobs, *span, clock(), saves)
    ]


@contextmanager
def _stopping(saves: Saves, *requests: ListingRequest) -> Iterator[None]:
    """Catch a refusal and record it as these products' problem, so that other products go on."""
    try:
        yield
    except Refusal as refusal:
        for request in requests:
            request.outcome.problem = str(refusal)
            request.finished = request.outcome.stopped = True
        stopped = [request.outcome.product for request in requests]
        listings = Listing.objects.filter(product__in=stopped)
        saves.append(partial(listings.update, problem=str(refusal)))


def _first_day(job: _Job, first_priced: date | None) -> date | None:
    """Return the first day to list, or None if there is none.

    This also sets the listing's `began_on` and `due_from`.
    """
    listing, contract = job.listing, job.contract
    since, through = job.request.since, job.request.through
    if contract.listing_periods.first_day is None and listing.began_on is None:
        job.request.outcome.problem = contract.listing_periods.why_off(through)
        return None
    calendar, terms_from = contract.calendar, contract.first_day or listing.began_on
    if terms_from is None:
        raise Refusal("Its rules do not yet state its months, underlying and termination.")
    begins = listing.began_on
    if job.last_closed and begins:
        return _first_open_day(job, begins, job.last_closed)
    if since and (begins is None or since < begins):
        begins, listing.start_chosen = since, True
    elif not listing.start_chosen:
        if first_priced and first_priced < terms_from and _names_days(contract):
            # Its future's older prices are no reason to list years of weeklies with no strikes.
            future_id, eve = listing.product.future_id, terms_from - 4 * DAY
            first_priced = engine_inputs.first_priced([future_id], eve).get(future_id)
        latest = begins or calendar.on_or_before(max(through, terms_from))
        begins = min(latest, first_priced + DAY) if first_priced else latest
    assert begins
    begins = calendar.on_or_after(max(begins, terms_from))
    if listing.began_on is None or begins < listing.began_on:
        listing.began_on = listing.due_from = begins
    due_from = max(listing.due_from or begins, listing.began_on)
    first = listing.due_from = calendar.on_or_after(due_from)
    if since and since < first:
        first = calendar.on_or_after(max(since, listing.began_on))
    if first <= through:
        return first
    if listing.listed_through:
        job.saves.append(listing.save)
    else:
        job.request.outcome.problem = f"Its listing would begin on {first}, so nothing is due."
    return None


def _names_days(contract: Contract) -> bool:
    stated = (version.terms.months for version in contract.timeline.versions)
    return any(months and months.names_days for months in stated)


def _first_open_day(job: _Job, began_on: date, last_closed: date) -> date | None:
    """Return the first day to list for a product that has closed days, or None if there is none.

    If closed days are due again, the first of them is noted in the listing's `late_from`.
    """
    listing, request, calendar = job.listing, job.request, job.contract.calendar
    first_open = calendar.shift(last_closed, 1)
    due_from = listing.due_from or first_open
    first = max(began_on, min(due_from, request.since or due_from))
    if first <= last_closed:
        listing.late_from = min(first, listing.late_from or first)
    first = calendar.on_or_after(max(first, first_open))
    listing.due_from = first if listing.late_from else calendar.on_or_after(max(due_from, first))
    if first <= request.through:
        return first
    job.saves.append(listing.save)
    if listing.late_from:
        request.outcome.problem = (
            f"Days through {last_closed} are closed. What they now call for waits for {first}."
        )
    return None


def _list_together(
    jobs: list[_Job], calendar: Calendar, first: date, through: date, now: datetime, saves: Saves
) -> list[ListingRequest]:
    """List one stretch of days for products that share a calendar and the same dates."""
    writer, listed = ListingWriter(now), []
    with _stopping(saves, *(job.request for job in jobs)):
        futures = {job.listing.product.future for job in jobs}
        priced_from = calendar.shift(first, -1)
        last = calendar.on_or_before(_end_of_stretch(jobs, priced_from, through))
        prices = engine_inputs.load_all_settlements(futures, priced_from, last)
        ledgers = engine_inputs.Ledgers([job.listing for job in jobs], first, last)
        for job in jobs:
            with _stopping(saves, job.request):
                ledger = ledgers.of(job.listing.product, job.contract.actions)
                _walk(job, ledger, prices[job.listing.product.future_id], first, last)
                writer.add(job.listing, ledger, job.contract.actions, last)
                if job.listing.product.exchange.live_since:
                    writer.seal(job.listing.product, calendar.shift(last, 1) - DAY)
                listed.append(job.request)
    saves.append(writer.save)
    return listed


def _end_of_stretch(jobs: list[_Job], priced_from: date, through: date) -> date:
    """Return the last day to list in this transaction. Days before any price cost little."""
    # At least a fortnight, so that it holds a business day.
    stretch = max(STRETCH * _FULL_STRETCH_UP_TO // max(len(jobs), _FULL_STRETCH_UP_TO), 14 * DAY)
    if through - priced_from <= stretch:
        return through
    futures = {job.listing.product.future_id for job in jobs}
    next_priced = engine_inputs.first_priced(futures, priced_from).values()
    return min([through, *(day + stretch for day in next_priced)])


def _walk(job: _Job, ledger: Ledger, prices: Settlements, first: date, last: date) -> None:
    """List one product's days into its ledger, and update its listing and outcome in memory."""
    request, outcome, listing, contract = (
        job.request,
        job.request.outcome,
        job.listing,
        job.contract,
    )
    lister = Lister(contract, ledger, prices, listing.listed_through or date.min)
    if listing.late_from and job.last_closed:
        lister.late = late_strikes(listing, contract, listing.late_from, job.last_closed)
    lister.walk(first, last)
    listing.late_from = None
    listing.due_from = max(listing.due_from or first, contract.calendar.shift(last, 1))

    outcome.first, outcome.last = outcome.first or first, last
    outcome.months_added += ledger.months_added
    outcome.strikes_added += ledger.strikes_added
    live = [] if contract.listing_periods.why_off(last) else ledger.live(last)
    outcome.flagged = [s for s in live if s.flag and not contract.withheld(last, s.option.month)]
    outcome.months = [state.option.month for state in live]
    outcome.problem = lister.problem or _underlying_faults(contract, last, outcome.flagged)
    if last >= (listing.listed_through or last):
        listing.listed_through = last
        listing.flagged_since = min((state.since for state in outcome.flagged), default=None)
        listing.flagged, listing.problem = len(outcome.flagged), outcome.problem
    request.since = request.since and max(request.since, last + DAY)
    request.finished = request.is_met_by(listing)


def _underlying_faults(contract: Contract, on: date, flagged: list[MonthState]) -> str:
    """Name the first option that exercises into an expired future, and count the others.

    Such a future has no price, so the month's own flag may speak only of that.
    """
    faults = [fault for state in flagged if (fault := contract.underlying_fault(on, state.option))]
    if len(faults) > 1:
        return f"{faults[0]} There is a like fault in {len(faults) - 1} more."
    return "".join(faults)
