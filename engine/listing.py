"""Carrying a listing forward, one trade date after another."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from engine.business_days import DAY
from engine.contract import Contract
from engine.errors import Refusal
from engine.ledger import Flag, Ledger, MonthState
from engine.month import ContractMonth
from engine.months import OptionMonth
from engine.terms import Months


@dataclass
class Settlements:
    """One future's prices over the days being listed, by date and then futures month."""

    code: str
    by_day: Mapping[date, Mapping[ContractMonth, Decimal]]
    # When a month was last priced before these days. Only asked for a month that lacks a price.
    earlier: Callable[[ContractMonth], date | None] = lambda month: None
    _days: list[date] = field(init=False)

    def __post_init__(self) -> None:
        self._days = sorted(self.by_day)

    def next_day(self, on_or_after: date) -> date | None:
        index = bisect_left(self._days, on_or_after)
        return self._days[index] if index < len(self._days) else None

    def gap(self, month: ContractMonth, day: date) -> tuple[Flag, str]:
        """The flag for a month with no price on `day`, worded to hold for as long as that lasts."""
        before = reversed(self._days[: bisect_left(self._days, day)])
        last = next((d for d in before if month in self.by_day[d]), None) or self.earlier(month)
        if last:
            return Flag.STALE_PRICE, f"The last settlement of {self.code} {month} is from {last}."
        return Flag.MISSING_PRICE, f"There is no settlement of {self.code} {month}."


@dataclass
class Lister:
    """Lists trade dates into a ledger.

    Before `restate_from`, a month keeps the expiry and underlying that were stored for it:
    a holiday added today must not change what an earlier day's listing said.
    """

    contract: Contract
    ledger: Ledger
    prices: Settlements
    restate_from: date = date.min
    # Why the rules could list no months on the latest day, if they could not.
    problem: str = ""

    def walk(self, first: date, last: date) -> None:
        calendar = self.contract.calendar
        day = calendar.on_or_after(first)
        while day <= last:
            self.list_day(day)
            upcoming = self._next_event(day)
            if upcoming is None or upcoming > last:
                return
            day = calendar.on_or_after(upcoming)

    def list_day(self, day: date) -> None:
        self.ledger.open(day)
        try:
            months = self._months(day)
        except Refusal as refusal:
            self.problem = str(refusal)
            for state in self.ledger.live(day):
                if state.flag is not Flag.NO_ANSWER:
                    flagged = replace(state, since=day, flag=Flag.NO_ANSWER, detail=self.problem)
                    self.ledger.record(flagged)
            return
        self.problem = ""
        version = self.contract.timeline.terms(Months, day).version
        live = [option for option in months if option.last_trade_date >= day]
        priced_on = self.contract.calendar.shift(day, -1)
        for option in months:
            flag, detail = None, ""
            if option.last_trade_date >= day:
                flag, detail = self._add_strikes(day, option, live, priced_on)
            self.ledger.record(MonthState(day, option, flag, detail, version.id))

    def _months(self, day: date) -> list[OptionMonth]:
        """The months to record, with any whose expiry has just moved into the past."""
        months = {option.month: option for option in self.contract.months(day)}
        for month, state in self.ledger.months.items():
            if state.option.last_trade_date < day:
                months.pop(month, None)  # an expired month never comes back
            elif day < self.restate_from:
                months[month] = state.option
            elif month not in months:
                months[month] = self.contract.month(day, month)
        return [months[month] for month in sorted(months)]

    def _add_strikes(
        self, day: date, option: OptionMonth, months: Sequence[OptionMonth], priced_on: date
    ) -> tuple[Flag | None, str]:
        price = self.prices.by_day.get(priced_on, {}).get(option.underlying)
        if price is None:
            return self.prices.gap(option.underlying, priced_on)
        try:
            ladder = self.contract.ladder(day, option.month, price, months)
        except Refusal as refusal:
            return Flag.NO_ANSWER, str(refusal)
        # A month with no strikes at all gets its opening ladder, or it could not trade.
        if not (ladder.closed_to_new_strikes and self.ledger.strikes[option.month]):
            self.ledger.add(option.month, ladder, priced_on)
        return None, ""

    def _next_event(self, day: date) -> date | None:
        """The next day on which anything can differ. Years without prices pass month by month."""
        priced = self.prices.next_day(self.contract.calendar.shift(day, -1))
        expiries = [state.option.last_trade_date + DAY for state in self.ledger.live(day)]
        events = [
            max(priced, day) + DAY if priced else None,
            self.contract.timeline.next_change(day),
            self.ledger.next_stored,
            self.restate_from if self.restate_from > day else None,
            *expiries,
        ]
        return min((event for event in events if event), default=None)
