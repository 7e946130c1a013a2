"""One contract's last trading days, under the rules and actions in force on any trade date."""

from datetime import date
from typing import NamedTuple

from engine.actions import Actions, Kind
from engine.business_days import Calendar
from engine.conventions import Convention, Counted, convention
from engine.errors import ImpossibleTerms, Refusal
from engine.expiry import Outside, count, explain_last_trading_day
from engine.expiry_name import ContractMonth, ExpiryName
from engine.links import Relations
from engine.terms import Termination, Underlying
from engine.terms.termination import LastDay
from engine.terms_by_month import NEVER, TermsByMonth


class _Day(NamedTuple):
    """The last trading days that have been counted under the rules of one trade date."""

    # The first month that follows the convention. An earlier one may keep older terms.
    first: ContractMonth
    convention: Convention
    earlier: dict[ExpiryName, Counted]
    outside: Outside


class LastDays:
    """The last trading days of one option or future.

    Each is counted once, for all the contracts that share a `Convention`.
    """

    def __init__(
        self,
        terms: TermsByMonth,
        calendar: Calendar,
        actions: Actions,
        relations: Relations,
        is_future: bool,
    ) -> None:
        self._terms, self._calendar, self._actions = terms, calendar, actions
        self._relations, self._is_future = relations, is_future
        self._may_be_moved = actions.any_of(Kind.MOVED_EXPIRY)
        self._days: dict[date, _Day] = {}

    def of(self, on: date, month: ExpiryName) -> date:
        """Return a month's last trading day, as an action has moved it or else by rule."""
        if self._may_be_moved:
            moved = self._actions.in_force(Kind.MOVED_EXPIRY, on, month)
            if moved and moved.last_trade_date:
                return moved.last_trade_date
        return self.by_rule(on, month)[0]

    def by_rule(self, on: date, month: ExpiryName) -> Counted:
        """Return a month's last trading day by rule, and the closure that keeps it unlisted."""
        first, shared, earlier, outside = self._days.get(on) or self._day(on)
        known = shared.last_days if month >= first else earlier
        if (found := known.get(month)) is None:
            case = self._terms.terms(Termination, on, month).terms.case_for(month)
            found = known[month] = count(month, case, self._calendar, outside)
        return found

    def convention(self, on: date) -> tuple[ContractMonth, Convention]:
        """Return the convention that its last trading days follow, and the first month that does.

        None does if an action may have moved one.
        """
        day = self._days.get(on) or self._day(on)
        return NEVER if self._may_be_moved else day.first, day.convention

    def explain(self, on: date, month: ExpiryName) -> str:
        rule = self._terms.terms(Termination, on, month)
        working = explain_last_trading_day(month, rule.terms, self._calendar, self._outside(on))
        moved = self._actions.in_force(Kind.MOVED_EXPIRY, on, month)
        counted = f"Last trading day{' by rule' if moved else ''}: {working} ({rule.cite()})."
        return " ".join(str(line) for line in (counted, rule.note, moved) if line)

    def _day(self, on: date) -> _Day:
        try:
            shared = self._shared(on)
        except Refusal:  # it is raised again for each month that it bears on
            shared = None
        first, counting = shared or (NEVER, Convention())
        return self._days.setdefault(on, _Day(first, counting, {}, self._outside(on)))

    def _shared(self, on: date) -> tuple[ContractMonth, Convention] | None:
        """Find the contract's convention. It has none if it depends on another option."""
        first = self._terms.all_apply_from
        if first is NEVER:
            return None
        terms = self._terms.terms(Termination, on, first).terms
        named = terms.references
        if any(reference.kind == "option" for reference in named):
            return None
        others = (self._relations.links.calendar(reference.name) for reference in named)
        calendars = (self._calendar, *others)
        if all(case.count_from != "future" for case in terms.cases):
            return first, convention(terms, calendars)
        if self._is_future or (future := self._relations.future) is None:
            return None
        # An option's future is never an earlier month, so the later of the two limits serves both.
        their_first, theirs = future.convention(on)
        underlying = self._terms.terms(Underlying, on, first).terms
        return max(first, their_first), convention(terms, calendars, underlying, theirs)

    def _outside(self, on: date) -> Outside:
        """Return what a count can ask of other contracts and calendars on a day."""
        relations = self._relations

        def start(case: LastDay, month: ExpiryName) -> tuple[str, date]:
            if case.count_from_option:
                theirs = month.contract_month - case.months_before
                return relations.last_day_of(case.count_from_option, on, theirs)
            if self._is_future:
                raise ImpossibleTerms(
                    f"{relations.name} is a future, and cannot count from a future."
                )
            underlying = self._terms.terms(Underlying, on, month).terms
            if underlying.follows_expiry:
                raise ImpossibleTerms(
                    f"The terms go round in a circle: the last trading day of {relations.name} "
                    "depends on its underlying future, which depends on its last trading day."
                )
            return relations.last_day_of(None, on, underlying.future_for(month).legs[0])

        return Outside(relations.links.calendar, start)
