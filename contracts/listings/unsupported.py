"""Strikes that were listed on a price since corrected, or under a filing that did not govern.

They stay listed. Only an exchange action takes a strike off.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from contracts.listings import store
from contracts.listings.reading import ListedMonth, as_last_listed
from contracts.models import Product, StrikeRun
from engine.errors import Refusal
from engine.ledger import Ledger
from engine.listing import Lister
from engine.month import ContractMonth
from engine.numbers import plain
from engine.runs import describe_strikes
from engine.terms.base import unit
from rules.models import RuleVersion, Standing


@dataclass(frozen=True, slots=True)
class Unsupported:
    product: Product
    month: ContractMonth
    strikes: list[Decimal]
    cause: str
    whole_month: bool = False

    def __str__(self) -> str:
        what = "the whole month" if self.whole_month else describe_strikes(self.strikes)
        return (
            f"{self.product.key} {self.month}: {what} no longer supported, and still listed. "
            f"{self.cause}"
        )


def unsupported_strikes(product: Product, months: Iterable[ListedMonth]) -> list[Unsupported]:
    """Those that the rules call for on no listed day, at the prices now on record."""
    months = list(months)
    found = _unsupported_months(product, months)
    gone = {lost.month for lost in found}
    doubtful = _doubtful(product, [listed for listed in months if listed.month not in gone])
    if not doubtful:
        return found
    contract = product.contract()
    first = min(run.listed_on for _, causes in doubtful for run in causes)
    last = max(listed.entry.last_trade_date for listed, _ in doubtful)
    last = min(last, product.listing.listed_through or last)
    # List those days afresh, with the same months and no strikes.
    ledger = Ledger(entry.state for entry in store.month_entries(product, first, last))
    prices = store.load_settlements(product.future, contract.calendar.shift(first, -1), last)
    Lister(contract, ledger, prices, restate_from=last).walk(first, last)
    for listed, causes in doubtful:
        by_cause = defaultdict(list)
        for strike in listed.strikes:
            if strike.run in causes and unit(strike.strike) not in ledger.strikes[listed.month]:
                by_cause[causes[strike.run]].append(strike.strike)
        found += [Unsupported(product, listed.month, s, cause) for cause, s in by_cause.items()]
    return found


def after_corrections(future_id: int, days: Collection[date]) -> list[Unsupported]:
    """What is unsupported in the months that these days' prices listed strikes in."""
    runs = StrikeRun.objects.filter(product__future=future_id, priced_on__in=days)
    found = []
    for product in Product.objects.filter(pk__in=runs.values("product")):
        touched = set(runs.filter(product=product).values_list("month", flat=True))
        found += unsupported_strikes(product, as_last_listed(product, touched))
    return found


def _did_not_govern(version: RuleVersion, day: date) -> str | None:
    if version.standing == Standing.SET_ASIDE:
        return f"Listed under {version.origin}, which is not in effect."
    if version.trade_date and version.trade_date > day and not version.is_baseline:
        return f"Listed under {version.origin}, which has been moved to {version.trade_date}."
    return None


def _unsupported_months(product: Product, months: list[ListedMonth]) -> list[Unsupported]:
    """Those that only such a filing called for."""
    versions = RuleVersion.objects.defer("text").in_bulk({m.first_version_id for m in months})
    causes = [(m, _did_not_govern(versions[m.first_version_id], m.listed_on)) for m in months]
    if not any(cause for _, cause in causes):
        return []
    through = product.listing.listed_through or date.min
    try:
        called = {o.month for o in product.contract().months(through)}
    except Refusal:
        called = set()
    return [
        Unsupported(product, listed.month, [s.strike for s in listed.strikes], cause, True)
        for listed, cause in causes
        if cause and listed.month not in called and listed.entry.last_trade_date >= through
    ]


def _doubtful(
    product: Product, months: list[ListedMonth]
) -> list[tuple[ListedMonth, dict[StrikeRun, str]]]:
    days = [run.priced_on for listed in months for run in listed.runs if run.priced_on]
    if not days:
        return []
    prices = store.load_settlements(product.future, min(days), max(days))

    def cause(run: StrikeRun, underlying: ContractMonth) -> str | None:
        if run.priced_on is None:
            return None
        if why := _did_not_govern(run.version, run.listed_on):
            return why
        now = prices.price(run.priced_on, underlying)
        if now == run.price:
            return None
        change = "deleted" if now is None else f"corrected to {plain(now)}"
        return f"The price {plain(run.price)} of {run.priced_on} was {change}."

    found = []
    for listed in months:
        underlying = ContractMonth.parse(listed.entry.underlying)
        if causes := {run: why for run in listed.runs if (why := cause(run, underlying))}:
            found.append((listed, causes))
    return found
