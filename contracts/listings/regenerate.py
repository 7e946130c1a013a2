"""Bringing one product's listing up to a day. The task, the command and the admin all call this."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from django.db import transaction
from django.db.models import Min

from contracts.listings import store
from contracts.models import Listing, Product
from engine.business_days import DAY
from engine.contract import Contract
from engine.errors import Refusal
from engine.ledger import MonthState
from engine.listing import Lister
from engine.prose import counted

# Priced days per transaction: a killed run loses little, and SQLite's one writer is soon free.
STRETCH = timedelta(days=60)


@dataclass
class Outcome:
    product: Product
    first: date | None = None
    last: date | None = None
    months_added: int = 0
    strikes_added: int = 0
    flagged: list[MonthState] = field(default_factory=list)
    problem: str = ""
    # The problem kept the listing from going on, so it is still due.
    stopped: bool = False

    def __str__(self) -> str:
        if self.first is None:
            return f"{self.product.key}: {self.problem or 'nothing is due.'}"
        added = f"{counted(self.months_added, 'month')} and {counted(self.strikes_added, 'strike')}"
        flags = f"; {counted(len(self.flagged), 'month')} flagged" if self.flagged else ""
        done = f"{self.product.key}: {self.first} to {self.last}, added {added}{flags}."
        return f"{done} {self.problem}".strip()


def regenerate(
    product: Product,
    now: datetime,
    since: date | None = None,
    through: date | None = None,
    progress: Callable[[Outcome, date], None] = lambda outcome, through: None,
) -> Outcome:
    """List every day that is due, in order. Safe to repeat, and to run in two places at once.

    `since` starts a new listing on that day, or goes over days already listed. It never skips
    days: a listing that is further behind is caught up from where it stopped.
    """
    through = through or product.exchange.last_day_due(now)
    _check_span(product, now, since, through)
    outcome = Outcome(product)
    try:
        while _list_stretch(product.pk, since, through, outcome):
            progress(outcome, through)
            assert outcome.last
            since = since and max(since, outcome.last + DAY)
    except Refusal as refusal:
        outcome.problem, outcome.stopped = str(refusal), True
        Listing.objects.filter(product=product).update(problem=outcome.problem)
    return outcome


def _check_span(product: Product, now: datetime, since: date | None, through: date) -> None:
    if since and since > through:
        raise Refusal(f"The first day, {since}, is after the last, {through}.")
    today = product.exchange.date_at(now)
    if through > product.exchange.last_day_due(now):
        upcoming = product.contract().calendar.shift(today, 1)
        if through > upcoming:
            raise Refusal(
                f"{through} is after {product.exchange}'s next trade date, {upcoming}. "
                "A listed month cannot be taken back, so later days are not listed ahead."
            )


@transaction.atomic
def _list_stretch(product_id: int, since: date | None, through: date, outcome: Outcome) -> bool:
    """List the next stretch of days, and say whether there was one."""
    listing = Listing.objects.select_for_update().get(pk=product_id)
    if listing.is_complete_on(through) and (since is None or since > through):
        return False
    # Read under the lock: a change committed after this point marks the listing due again.
    product = Product.objects.select_related("chapter__exchange", "future").get(pk=product_id)
    contract = product.contract()
    if contract.spells.first_day is None and listing.began_on is None:
        outcome.problem = contract.spells.why_off(through)
        return False
    first = _first_day(listing, product, contract, since, through)
    if first > through:
        if listing.listed_through:
            listing.save()
        else:
            outcome.problem = f"Its listing would begin on {first}, so nothing is due."
        return False

    calendar = contract.calendar
    priced_from = calendar.shift(first, -1)
    next_priced = product.future.prices.filter(date__gte=priced_from).aggregate(day=Min("date"))
    last = min(through, next_priced["day"] + STRETCH) if next_priced["day"] else through
    last = calendar.on_or_before(last)
    ledger = store.load_ledger(product, first, last, contract.actions)
    prices = store.load_settlements(product.future, priced_from, last)
    lister = Lister(contract, ledger, prices, listing.listed_through or date.min)
    lister.walk(first, last)
    store.save_ledger(product, ledger)

    outcome.first, outcome.last = outcome.first or first, last
    outcome.months_added += ledger.months_added
    outcome.strikes_added += ledger.strikes_added
    live = [] if contract.spells.why_off(last) else ledger.live(last)
    outcome.flagged = [s for s in live if s.flag and not contract.withheld(last, s.option.month)]
    outcome.problem = lister.problem
    listing.due_from = max(listing.due_from or first, calendar.shift(last, 1))
    if last >= (listing.listed_through or last):
        listing.listed_through = last
        listing.flagged_since = min((state.since for state in outcome.flagged), default=None)
        listing.flagged, listing.problem = len(outcome.flagged), lister.problem
    listing.save()
    return True


def _first_day(
    listing: Listing, product: Product, contract: Contract, since: date | None, through: date
) -> date:
    """The first day to list, having settled on `listing` where it begins and what is due."""
    calendar, terms_from = contract.calendar, contract.first_day or listing.began_on
    if terms_from is None:
        raise Refusal("Its rules do not yet state its months, underlying and termination.")
    begins = listing.began_on
    if since and (begins is None or since < begins):
        begins, listing.start_chosen = since, True
    elif not listing.start_chosen:
        priced = product.future.prices.aggregate(day=Min("date"))["day"]
        latest = begins or calendar.on_or_before(max(through, terms_from))
        begins = min(latest, priced + DAY) if priced else latest
    assert begins
    begins = calendar.on_or_after(max(begins, terms_from))
    if listing.began_on is None or begins < listing.began_on:
        listing.began_on = listing.due_from = begins
    listing.due_from = calendar.on_or_after(max(listing.due_from or begins, listing.began_on))
    if since and since < listing.due_from:
        return calendar.on_or_after(max(since, listing.began_on))
    return listing.due_from
