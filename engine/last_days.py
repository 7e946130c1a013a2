"""One contract's last trading days, under the rules and actions in force on any trade date."""

from collections import defaultdict
from datetime import date

from engine.actions import Actions, Kind
from engine.business_days import Calendar
from engine.errors import ImpossibleTerms
from engine.expiry import Outside, count, explain_last_trading_day
from engine.expiry_name import ExpiryName
from engine.links import Relations
from engine.terms import Termination, Underlying
from engine.terms.termination import LastDay
from engine.terms_by_month import TermsByMonth
from engine.versions import Version

# A last trading day by rule, and the closure that keeps its expiry unlisted, if any.
Counted = tuple[date, str]


class LastDays:
    """The last trading days of one option or future. Each is counted once."""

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
        self._by_version: defaultdict[Version, dict[ExpiryName, Counted]] = defaultdict(dict)
        self._by_day: defaultdict[date, dict[ExpiryName, Counted]] = defaultdict(dict)
        self._outsides: dict[date, Outside] = {}

    def of(self, on: date, month: ExpiryName) -> date:
        """Return a month's last trading day, as an action has moved it or else by rule."""
        if self._may_be_moved:
            moved = self._actions.in_force(Kind.MOVED_EXPIRY, on, month)
            if moved and moved.last_trade_date:
                return moved.last_trade_date
        return (self._by_day[on].get(month) or self._count(on, month))[0]

    def by_rule(self, on: date, month: ExpiryName) -> Counted:
        """Return a month's last trading day by rule, and the closure that keeps it unlisted."""
        return self._by_day[on].get(month) or self._count(on, month)

    def explain(self, on: date, month: ExpiryName) -> str:
        rule = self._terms.terms(Termination, on, month)
        working = explain_last_trading_day(month, rule.terms, self._calendar, self._outside(on))
        moved = self._actions.in_force(Kind.MOVED_EXPIRY, on, month)
        counted = f"Last trading day{' by rule' if moved else ''}: {working} ({rule.cite()})."
        return " ".join(str(line) for line in (counted, rule.note, moved) if line)

    def _count(self, on: date, month: ExpiryName) -> Counted:
        rule = self._terms.terms(Termination, on, month)
        if (found := self._by_version[rule.version].get(month)) is None:
            case = rule.terms.case_for(month)
            found = count(month, case, self._calendar, self._outsides.get(on) or self._outside(on))
            # Another contract's rules may differ on another day.
            if case.count_from != "future" and not case.count_from_option:
                self._by_version[rule.version][month] = found
        self._by_day[on][month] = found
        return found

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

        return self._outsides.setdefault(on, Outside(relations.links.calendar, start))
