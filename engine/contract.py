"""One product's rules and calendar: the place to ask the engine anything."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from engine.business_days import Calendar
from engine.errors import NotListed, Refusal
from engine.expiry import explain_last_trading_day, last_trading_day
from engine.ladder import Ladder, build_ladder
from engine.legs import Leg
from engine.month import ContractMonth
from engine.months import OptionMonth, months_called_for
from engine.terms import Months, Strikes, Termination, Ticks, Underlying
from engine.terms.conditions import Position
from engine.terms.months import MonthGroup
from engine.ticks import TickCheck, check_ticks
from engine.versions import Timeline, Version


class Contract:
    def __init__(self, name: str, versions: Iterable[Version], calendar: Calendar) -> None:
        self.name = name
        self.timeline = Timeline(name, versions)
        self.calendar = calendar
        self._expiries: dict[tuple[Version, ContractMonth], date] = {}

    @property
    def first_day(self) -> date | None:
        """The first trade date on which the rules say enough to list a month."""
        days = [self.timeline.first_stating(topic) for topic in (Months, Underlying, Termination)]
        return None if None in days else max(day for day in days if day)

    def last_trade_date(self, on: date, month: ContractMonth) -> date:
        rule = self.timeline.terms(Termination, on)
        if (key := (rule.version, month)) not in self._expiries:
            self._expiries[key] = last_trading_day(month, rule.terms, self.calendar)
        return self._expiries[key]

    def month(self, on: date, month: ContractMonth) -> OptionMonth:
        future = self.timeline.terms(Underlying, on).terms.future_for(month)
        return OptionMonth(month, future, self.last_trade_date(on, month))

    def months(self, on: date, already_listed: Iterable[ContractMonth] = ()) -> list[OptionMonth]:
        """Nearest first. A month already listed stays to expiry, even if the rule has narrowed."""
        months = (self.month(on, month) for month in sorted({*self._called(on), *already_listed}))
        return [month for month in months if month.last_trade_date >= on]

    def explain_months(self, on: date, months: Sequence[OptionMonth]) -> dict[ContractMonth, str]:
        """Why each month is listed, what it exercises into and how its expiry is counted."""
        called = self._called(on)
        rule = self.timeline.terms(Months, on)
        underlying = self.timeline.terms(Underlying, on)
        termination = self.timeline.terms(Termination, on)
        explanations = {}
        for option in months:
            group = called.get(option.month)
            why = (
                f"Listed among {group} ({rule.cite()})" if group else "Listed earlier, so it stays"
            )
            count = explain_last_trading_day(option.month, termination.terms, self.calendar)
            explanations[option.month] = (
                f"{why}. Exercises into the {option.underlying.label} future "
                f"({underlying.cite()}). Last trading day: {count} ({termination.cite()})."
            )
        return explanations

    def find_month(
        self, on: date, month: ContractMonth, months: Sequence[OptionMonth]
    ) -> OptionMonth:
        for option in months:
            if option.month == month:
                return option
        raise NotListed(
            f"{self.name} {month} is not listed on {on}. Under "
            f"{self.timeline.terms(Months, on).cite()}, the months are "
            f"{', '.join(str(option.month) for option in months)}."
        )

    def ladder(
        self,
        on: date,
        month: ContractMonth,
        price: Decimal,
        months: Sequence[OptionMonth] | None = None,
    ) -> Ladder:
        """`months` are those listed on the day, where the caller has them already."""
        months = self.months(on) if months is None else months
        option = self.find_month(on, month, months)
        nearer = months[: months.index(option) + 1]
        futures = {other.underlying for other in nearer}
        position = Position(on, len(nearer), len(futures), option.last_trade_date)
        return build_ladder(self.timeline.terms(Strikes, on), position, price)

    def check_ticks(self, on: date, legs: Sequence[Leg]) -> TickCheck:
        """Judges the prices alone. A month that is not listed is noted, not held against them."""
        check = check_ticks(self.timeline.terms(Ticks, on), legs)
        try:
            unlisted = sorted({leg.month for leg in legs} - self._called(on).keys())
        except Refusal:
            return check
        notes = (f"Note that the rules do not list {month} on {on}." for month in unlisted)
        return replace(check, lines=(*check.lines, *notes))

    def _called(self, on: date) -> dict[ContractMonth, MonthGroup]:
        terms = self.timeline.terms(Months, on).terms
        self.calendar.require(on)
        return months_called_for(terms, on, lambda month: self.last_trade_date(on, month) >= on)
