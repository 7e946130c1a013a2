"""The consequences when a filing starts to govern, stops governing, or moves to new dates."""

from collections.abc import Iterator
from copy import copy
from datetime import date, datetime
from typing import Any

from django.db.models import Max

from audit.live.guard import require_second_person
from contracts.contract_loader import contract_of
from contracts.listings.due import list_again
from contracts.listings.queries import read_listing
from contracts.listings.unsupported import unsupported_strikes
from contracts.models import Product, ProductTurn
from engine.errors import Refusal
from feeds.events import publish
from filings.drafting.dependence import built_on, out_of_turn
from filings.lifecycle.request import StepRequest
from filings.models import UNFILED, Amendment, Filing, ProductChange, Status


def change(filing: Filing, request: StepRequest, **values: Any) -> None:
    """Set a filing's status or dates, have listings follow, and report what needs attention."""
    governed_from = filing.trade_date if filing.status == Status.FILED else None
    was = filing.status
    if _goes_beyond_approval(filing, values, _latest_market_day(filing, request.now)):
        require_second_person(filing)
    filing.advance(**values)
    _publish(filing, was)
    _keep_turns(filing)
    if governed_from:
        products = filing.affected_products()
        list_again(governed_from, pk__in=products.values("pk"))
        for product in products:
            request.report += _already_listed(product, filing, governed_from)
        for draft in built_on(filing):
            if draft.is_draft:
                request.report.append(f"{draft} was drafted on this filing. Check it.")
    if was not in UNFILED and filing.status != Status.REPLACED and filing.joint_key:
        request.report.append(
            "This step is for one exchange's part of a joint filing. If it applies to the other "
            "parts, take it on each."
        )
    rules = filing.amendments.values("rule")
    for amendment in out_of_turn(Amendment.objects.filter(rule__in=rules)):
        request.report.append(
            f"{amendment.filing} no longer follows the text of {amendment.rule.reference} that it "
            "was drafted on. Move or replace that filing, or accept the warning under its checks."
        )


def _latest_market_day(filing: Filing, now: datetime) -> date:
    """Return the trade date now due, or a later one that the filing's products are listed for."""
    listed = filing.affected_products().aggregate(day=Max("listing__listed_through"))["day"]
    return max(filing.exchange.last_day_due(now), listed or date.min)


def _goes_beyond_approval(filing: Filing, values: dict[str, Any], trading_day: date) -> bool:
    """Tell whether a step after filing changes the rules in force, or brings a change forward.

    Such a step needs a second person. Postponing or stopping a filing that has not taken effect
    does not: it leaves the market as it is, and a stay by the CFTC must be recorded at once.
    """
    if filing.is_draft:
        return False
    changed = copy(filing)
    for name, value in values.items():
        setattr(changed, name, value)
    sooner = (changed.trade_date or date.max) < (filing.trade_date or date.max)
    return sooner or filing.in_effect_on(trading_day) or changed.in_effect_on(trading_day)


def _publish(filing: Filing, was: str) -> None:
    happened = "moved" if was == filing.status else filing.status
    if (was, filing.status) == (Status.STAYED, Status.FILED):
        happened = "stay_lifted"
    rules = list(filing.amendments.values_list("rule__key", flat=True))
    publish(f"filing.{happened}", filing.exchange, **event_data(filing, rules))


def event_data(filing: Filing, rule_keys: list[str]) -> dict[str, Any]:
    """Return what the change feed says of a filing."""
    return {
        "filing": filing.pk,
        "number": filing.number,
        "effective_on": filing.effective_on and str(filing.effective_on),
        "trade_date": filing.trade_date and str(filing.trade_date),
        "rules": rule_keys,
    }


def _keep_turns(filing: Filing) -> None:
    """Update the rows that record when the filing lists or delists each of its products."""
    for product in filing.products.all() if filing.product_change else ():
        for turn in product.turns.filter(filing_number=filing.number):
            turn.delete()
        if filing.status == Status.FILED and filing.trade_date:
            turn_of(product, filing, filing.trade_date).save()


def turn_of(product: Product, filing: Filing, on: date) -> ProductTurn:
    """Return, unsaved, a filing's listing or delisting of a product."""
    lists = filing.product_change == ProductChange.LISTS
    return ProductTurn(product=product, trade_date=on, lists=lists, filing_number=filing.number)


def _already_listed(product: Product, filing: Filing, since: date) -> Iterator[str]:
    """Report what a product has listed under a filing that no longer governs from `since`."""
    through = product.listing.listed_through
    still_governs = filing.status == Status.FILED and (filing.trade_date or since) <= since
    if through is None or through < since or still_governs:
        return
    yield f"{product.reference} has been listed under this filing from {since} through {through}."
    try:
        months = read_listing(product, through).months
        yield from map(str, unsupported_strikes(product, months))
        contract = contract_of(product)
        for listed in months:
            stored, now = (
                listed.entry.last_trade_date,
                contract.last_trade_date(through, listed.month),
            )
            if stored != now:
                yield f"{product.key} {listed.month}: the last trading day {stored} becomes {now}."
    except Refusal as refusal:
        yield str(refusal)
