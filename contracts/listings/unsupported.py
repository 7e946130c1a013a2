"""Finding listed months and strikes that the rules and prices now on record do not call for.

This happens after a price or rule is corrected, or a filing is set aside. Such months and strikes
stay listed: only an exchange action takes them off.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property

from django.db.models import Max, Min

from contracts.contract_loader import contract_of
from contracts.listings import engine_inputs
from contracts.listings.queries import ListedMonth, as_last_listed, live_months
from contracts.models import Future, MonthEntry, Product, StrikeRun
from contracts.terms_in_force import rules_behind
from contracts.wording import noun_for
from engine.actions import Kind
from engine.business_days import DAY
from engine.contract import Contract
from engine.errors import Refusal
from engine.expiry_name import ExpiryName, parse_underlying
from engine.ledger import Ledger
from engine.listing import Lister
from engine.months import positions
from engine.numbers import plain
from engine.runs import describe_strikes
from engine.settlements import Settlements
from engine.terms.base import unit
from engine.terms.conditions import Position
from rules.models import Reading, RuleVersion, Standing

_CORRECTED = "The rules on record were corrected after it was listed."
# Returns a future's prices from one day through another. An import passes a loader that includes
# the prices that it is about to save.
PriceLoader = Callable[[Future, date, date], Settlements]


@dataclass(frozen=True, slots=True)
class Unsupported:
    """Listed strikes of one month, or the whole month, that are no longer called for, and why."""

    product: Product
    month: ExpiryName
    strikes: list[Decimal]
    cause: str
    whole_month: bool = False

    def __str__(self) -> str:
        whole = f"the whole {noun_for(self.month)}"
        what = whole if self.whole_month else describe_strikes(self.strikes)
        return (
            f"{self.product.key} {self.month}: {what} no longer supported, and still listed. "
            f"{self.cause}"
        )


def unsupported_strikes(
    product: Product,
    months: Iterable[ListedMonth],
    load: PriceLoader = engine_inputs.load_settlements,
) -> list[Unsupported]:
    """Return the months and strikes that no listed day calls for, by today's rules and prices."""
    if not (months := list(months)):
        return []
    review = _Review(product, load)
    found = list(review.whole_months(months))
    gone = {lost.month for lost in found}
    return found + review.strikes([listed for listed in months if listed.month not in gone])


def after_corrections(
    future_id: int, days: Collection[date], load: PriceLoader = engine_inputs.load_settlements
) -> list[Unsupported]:
    """Return what is unsupported in the months that gained strikes from these days' prices."""
    runs = StrikeRun.objects.filter(product__future=future_id, priced_on__in=days)
    found = []
    for product in Product.objects.filter(pk__in=runs.values("product")):
        touched = set(runs.filter(product=product).values_list("month", flat=True))
        found += unsupported_strikes(product, as_last_listed(product, touched), load)
    return found


class _Review:
    """A comparison of one product's listing with the rules and prices now on record.

    Listing every day again would be slow, so the review looks only where a rule or price has
    changed since the listing was made.
    """

    def __init__(self, product: Product, load: PriceLoader) -> None:
        self.product = product
        self.load_prices = load
        self.through = product.listing.listed_through or date.min
        self._positions: dict[date, dict[ExpiryName, Position]] = {}

    @cached_property
    def contract(self) -> Contract:
        return contract_of(self.product)

    def whole_months(self, months: list[ListedMonth]) -> Iterator[Unsupported]:
        """Yield the unexpired months that the rules now on record would never have listed."""
        versions = RuleVersion.objects.defer("text").in_bulk({m.first_version_id for m in months})
        for listed in months:
            cause = _did_not_govern(versions[listed.first_version_id], listed.listed_on)
            recorded_at = listed.first_recorded_at or listed.entry.recorded_at
            if not cause and self._corrected_since(recorded_at, listed.listed_on):
                cause = _CORRECTED
            unexpired = listed.entry.last_trade_date >= self.through
            if not unexpired:
                continue
            if passed_over := self._passed_over(listed):
                cause = passed_over
            if cause and (passed_over or not self._ever_called_for(listed)):
                strikes = [found.strike for found in listed.strikes]
                yield Unsupported(self.product, listed.month, strikes, cause, whole_month=True)

    def strikes(self, months: list[ListedMonth]) -> list[Unsupported]:
        """Return the strikes whose rule or price has changed, and that no other day calls for."""
        if not (doubtful := self._doubtful(months)):
            return []
        priced = (run.priced_on for listed, _ in doubtful for run in listed.runs if run.priced_on)
        first = min(priced) + DAY
        last = min(max(listed.entry.last_trade_date for listed, _ in doubtful), self.through)
        # List those days afresh, with the same months and no strikes.
        ledger = Ledger(
            entry.state for entry in engine_inputs.month_entries(self.product, first, last)
        )
        prices = self.load_prices(self.product.future, first - DAY, last)
        Lister(self.contract, ledger, prices, restate_from=last).walk(first, last)
        found = []
        for listed, causes in doubtful:
            by_cause = defaultdict(list)
            for strike in listed.strikes:
                if strike.run in causes and unit(strike.strike) not in ledger.strikes[listed.month]:
                    by_cause[causes[strike.run]].append(strike.strike)
            found += [Unsupported(self.product, listed.month, s, c) for c, s in by_cause.items()]
        return found

    @cached_property
    def _edits(self) -> list[tuple[date, datetime]]:
        """The first day that each version behind the listing affects, with its last edit time.

        The latest edit to a reading that names a price is included, as affecting every day.
        """
        rules = rules_behind(self.product)
        versions = RuleVersion.history.filter(rules, trade_date__isnull=False)
        read = RuleVersion.objects.filter(rules).values("pk")
        readings = Reading.history.filter(version__in=read, price__isnull=False)
        by_version = versions.exclude(standing=Standing.DRAFT).order_by().values("id")
        edits = by_version.annotate(start=Min("trade_date"), at=Max("history_date"))
        return [
            *edits.values_list("start", "at"),
            *((date.min, at) for at in readings.values_list("history_date", flat=True)[:1]),
        ]

    def _passed_over(self, listed: ListedMonth) -> str:
        """Say why a weekly or daily would not be listed now, as when a holiday was added later."""
        extra = any(action.kind is Kind.EXTRA_MONTH for action in listed.actions)
        if extra or not listed.month.named_day:
            return ""
        return self.contract.explain_passing_over(listed.listed_on, listed.month)

    def _corrected_since(self, recorded_at: datetime, day: date) -> bool:
        """Tell whether a rule that could affect `day` was edited after `recorded_at`."""
        return any(start <= day and at > recorded_at for start, at in self._edits)

    def _ever_called_for(self, listed: ListedMonth) -> bool:
        """Tell whether the rules list the month on any day from its first listed day to the last.

        Between two changes of rule the months only roll forward, so the last such day decides.
        """
        days, day = [self.through], listed.listed_on
        with suppress(Refusal):
            while (change := self.contract.next_change(day)) and change <= self.through:
                days.append(change - DAY)
                day = change
        for day in days:
            with suppress(Refusal):
                if any(option.month == listed.month for option in self.contract.months(day)):
                    return True
        return False

    def _doubtful(
        self, months: list[ListedMonth]
    ) -> list[tuple[ListedMonth, dict[StrikeRun, str]]]:
        """Return each month that has runs in doubt, with the cause for each of those runs."""
        days = [run.priced_on for listed in months for run in listed.runs if run.priced_on]
        if not days:
            return []
        prices = self.load_prices(self.product.future, min(days), max(days))
        found = []
        for listed in months:
            # A run whose strikes were all taken off needs no further look.
            runs = {strike.run for strike in listed.strikes} if listed.actions else listed.runs
            if causes := {run: why for run in runs if (why := self._doubt(listed, run, prices))}:
                found.append((listed, causes))
        return found

    def _doubt(self, listed: ListedMonth, run: StrikeRun, prices: Settlements) -> str | None:
        """Return what has changed in the rule or price that listed a run, or None if nothing."""
        if run.priced_on is None:
            return None
        if why := _did_not_govern(run.version, run.listed_on):
            return why
        now = prices.price(run.priced_on, parse_underlying(listed.entry.underlying))
        corrected = self._corrected_since(run.recorded_at, run.listed_on)
        if now != run.price:
            if (then := self._underlying_on(run)) not in ("", listed.entry.underlying):
                return f"It was listed at a price of {then}, which is no longer its underlying."
            change = "deleted" if now is None else f"corrected to {plain(now)}"
            return f"The price {plain(run.price)} of {run.priced_on} was {change}."
        return _CORRECTED if corrected and not self._still_in_ladder(listed, run) else None

    @cached_property
    def _entries(self) -> dict[str, list[tuple[date, datetime, str]]]:
        """Each month's entries, latest first: the day, the time recorded, and the underlying."""
        entries = MonthEntry.objects.filter(product=self.product).order_by("-since", "-pk")
        found = defaultdict(list)
        for row in entries.values_list("month", "since", "recorded_at", "underlying"):
            found[row[0]].append(row[1:])
        return found

    def _underlying_on(self, run: StrikeRun) -> str:
        """Return a month's underlying as it was stored when a run was added."""
        for since, recorded_at, underlying in self._entries[run.month]:
            if since <= run.listed_on and recorded_at <= run.recorded_at:
                return underlying
        return ""

    def _still_in_ladder(self, listed: ListedMonth, run: StrikeRun) -> bool:
        """Tell whether the rules now on record call for the whole run, at its own day and price."""
        if (day := run.listed_on) not in self._positions:
            options = [month.entry.state.option for month in live_months(self.product, day)]
            months = (option.month for option in options)
            self._positions[day] = dict(zip(months, positions(day, options), strict=True))
        try:
            position = self._positions[day][listed.month]
            ladder = self.contract.ladder_at(position, listed.month, run.price)
        except (Refusal, KeyError):
            return False
        return set(run.run) <= set(ladder.strikes)


def _did_not_govern(version: RuleVersion, day: date) -> str | None:
    """Return why a version turned out not to govern on `day`, or None if it did govern."""
    if version.standing == Standing.SET_ASIDE:
        return f"Listed under {version.origin}, which is not in effect."
    if version.trade_date and version.trade_date > day and not version.is_baseline:
        return f"Listed under {version.origin}, which has been moved to {version.trade_date}."
    return None
