"""Carrying a listing forward, one trade date after another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from engine.actions import Kind
from engine.business_days import DAY
from engine.contract import Contract
from engine.errors import Refusal
from engine.expiry_name import ExpiryName
from engine.ledger import Flag, Ledger, MonthState, NewStrikes
from engine.months import OptionMonth, positions
from engine.settlements import Settlements
from engine.terms import Months
from engine.terms.conditions import Position


@dataclass
class Lister:
    """The process that works out each trade date's months and strikes, and adds them to a ledger.

    Before `restate_from`, a month keeps the expiry and underlying that were stored for it: a
    holiday added today must not change what an earlier day's listing said.
    """

    contract: Contract
    ledger: Ledger
    prices: Settlements
    restate_from: date = date.min
    # Why the rules could list no months on the latest day, if they could not.
    problem: str = ""
    # Strikes that closed days should have listed but did not. The first day listed here gets them.
    late: Sequence[NewStrikes] = ()

    def walk(self, first: date, last: date) -> None:
        """List the business days from `first` through `last`, skipping those with no change."""
        calendar = self.contract.calendar
        day = calendar.on_or_after(first)
        while day <= last:
            self.list_day(day)
            upcoming = self._next_event(day) if day < last else None
            if upcoming is None or upcoming > last:
                return
            day = calendar.on_or_after(upcoming)

    def list_day(self, day: date) -> None:
        """Record one trade date's months and new strikes.

        If the rules give no months that day, flag the unexpired months and set `problem`.
        """
        self.ledger.open(day)
        if self.contract.listing_periods.why_off(day):
            self.problem = ""
            return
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
        contract, ledger = self.contract, self.ledger
        version_id = contract.timeline.terms(Months, day).version.id
        places = iter(positions(day, [o for o in months if o.last_trade_date >= day]))
        priced_on = contract.calendar.shift(day, -1)
        has_extras = contract.actions.any_of(Kind.EXTRA_STRIKE)
        has_future = contract.has_future_terms
        for option in months:
            flag, detail = None, ""
            if option.last_trade_date >= day:
                position = next(places)
                flag, detail = self._add_strikes(option, position, priced_on)
                if has_extras:
                    self._add_extra_strikes(day, option.month)
                if self.late:
                    self._add_late_strikes(option.month, position)
                if has_future and not flag and (detail := contract.underlying_fault(day, option)):
                    flag = Flag.EXPIRED_FUTURE
            known = ledger.months.get(option.month)
            if not (known and (known.option, known.flag, known.detail) == (option, flag, detail)):
                ledger.record(MonthState(day, option, flag, detail, version_id))
        self.late = ()

    def _months(self, day: date) -> list[OptionMonth]:
        """Return the months to record, including any whose expiry has just moved into the past."""
        months = {option.month: option for option in self.contract.months(day)}
        withheld = self.contract.actions.withholding(day)
        for month, state in self.ledger.months.items():
            if state.option == months.get(month) or month in withheld or month.latest_end < day:
                continue
            as_stored = day < self.restate_from and not self._moved(day, month)
            option = (
                state.option if as_stored else months.get(month) or self.contract.month(day, month)
            )
            # A month that expired early by mistake is listed again once the mistake is corrected.
            if max(option.last_trade_date, state.option.last_trade_date) >= day:
                months[month] = option
            else:
                months.pop(month, None)
        return [months[month] for month in sorted(months)]

    def _moved(self, day: date, month: ExpiryName) -> bool:
        return bool(self.contract.actions.in_force(Kind.MOVED_EXPIRY, day, month))

    def _add_extra_strikes(self, day: date, month: ExpiryName) -> None:
        actions = self.contract.actions
        for action in actions.begun(Kind.EXTRA_STRIKE, day, month):
            kept = (
                s for s in action.strikes if not actions.removal(day, month, s, action.starts_on)
            )
            self.ledger.add_extra(day, month, kept, action)

    def _add_late_strikes(self, month: ExpiryName, position: Position) -> None:
        day, removal = position.on, self.contract.actions.removal
        has_strikes = bool(self.ledger.strikes[month])
        for late in (late for late in self.late if late.month == month):
            try:
                ladder = self.contract.ladder_at(position, month, late.ladder.price)
            except Refusal:
                ladder = late.ladder._replace(position=position)
            if not (ladder.closed_to_new_strikes and has_strikes):
                kept = (s for s in late.run if not removal(day, month, s, late.listed_on))
                self.ledger.add_late(day, late, kept)

    def _add_strikes(
        self, option: OptionMonth, position: Position, priced_on: date
    ) -> tuple[Flag | None, str]:
        """Add a month's ladder at the price of `priced_on`, or return a flag and why not."""
        price = self.prices.price(priced_on, option.underlying)
        if price is None:
            return self.prices.gap(option.underlying, priced_on)
        try:
            ladder = self.contract.ladder_at(position, option.month, price)
        except Refusal as refusal:
            return Flag.NO_ANSWER, str(refusal)
        # A month with no strikes at all gets its opening ladder, or it could not trade.
        if not (ladder.closed_to_new_strikes and self.ledger.strikes[option.month]):
            self.ledger.add(option.month, ladder, priced_on)
        return None, ""

    @cached_property
    def _changes_daily(self) -> bool:
        stated = (version.terms.months for version in self.contract.timeline.versions)
        return any(months and months.moves_between_expiries for months in stated)

    def _next_event(self, day: date) -> date | None:
        """Return the next day on which the listing can change.

        In a period without prices, this skips from one expiry to the next.
        """
        priced = self.prices.next_day(self.contract.calendar.shift(day, -1))
        expiries = [state.option.last_trade_date + DAY for state in self.ledger.live(day)]
        events = [
            max(priced, day) + DAY if priced else None,
            self.contract.next_change(day),
            self.ledger.next_stored,
            self.restate_from if self.restate_from > day else None,
            day + DAY if self._changes_daily else None,
            *expiries,
        ]
        return min((event for event in events if event), default=None)
