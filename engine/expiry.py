"""Counting to a month's last trading day."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date

from engine.business_days import DAY, WEEKDAYS, Calendar
from engine.month import ContractMonth
from engine.prose import counted
from engine.terms import Termination
from engine.terms.termination import LastDay


def last_trading_day(month: ContractMonth, terms: Termination, calendar: Calendar) -> date:
    *_, (day, _) = _count(month, terms.case_for(month), calendar)
    return day


def explain_last_trading_day(month: ContractMonth, terms: Termination, calendar: Calendar) -> str:
    steps = _count(month, terms.case_for(month), calendar)
    return "; ".join(f"{step} {day:%a} {day}" for day, step in steps)


def _count(month: ContractMonth, case: LastDay, calendar: Calendar) -> Iterator[tuple[date, str]]:
    """Each day that the count lands on, with the words that lead to it."""
    start = month - case.months_before
    day = _anchor(start, case)
    yield day, f"{case.anchor} of {start.label} is"
    if case.business_days_before:
        day = calendar.shift(day, -case.business_days_before)
        yield day, f"{counted(case.business_days_before, 'business day')} earlier is"
    if case.back_to:
        day -= DAY * ((day.weekday() - WEEKDAYS.index(case.back_to)) % 7)
        day -= DAY * 7 * (case.back_count - 1)
        yield day, f"counting back {counted(case.back_count, case.back_to)} gives"
    if not calendar.is_open(day):
        closed = calendar.holidays.get(day, "the weekend")
        day = calendar.shift(day, 1 if case.if_closed == "next" else -1)
        yield day, f"the exchange is closed for {closed}, so take"
    # One step is not enough: the Friday after Thanksgiving steps back onto a holiday eve.
    while avoided := _avoided(day, case, calendar):
        day = calendar.shift(day, -1)
        yield day, f"that is {avoided}, so step back to"


def _anchor(month: ContractMonth, case: LastDay) -> date:
    if case.weekday and case.nth:
        first = (WEEKDAYS.index(case.weekday) - month.day(1).weekday()) % 7 + 1
        return month.day(first + 7 * (case.nth - 1))
    # Day 31 stands for the last day of any month.
    return month.day(min(case.day or 1, monthrange(month.year, month.month)[1]))


def _avoided(day: date, case: LastDay, calendar: Calendar) -> str | None:
    if (weekday := WEEKDAYS[day.weekday()]) in case.avoid_weekdays:
        return f"a {weekday}"
    if case.avoid_holiday_eve and (holiday := calendar.holiday_after(day)):
        return f"the eve of {holiday}"
    return None
