"""Counting to an expiry's last trading day."""

from calendar import monthrange
from collections.abc import Callable
from datetime import date
from functools import reduce
from typing import NamedTuple

from engine.business_days import DAY, WEEKDAYS, Calendar
from engine.errors import ImpossibleTerms, UnknownReference
from engine.expiry_name import ContractMonth, ExpiryName
from engine.terms import Termination
from engine.terms.steps import EXCHANGE, Step
from engine.terms.termination import LastDay
from engine.text import counted

WEEK = 7 * DAY
# Each day that a count lands on, with words for how it got there.
Trace = list[tuple[str, date]]


def _alone(*_: object) -> Calendar:
    raise UnknownReference("This count needs another contract or calendar, and was given none.")


class Outside(NamedTuple):
    """What a count can ask beyond the exchange's own calendar."""

    calendar: Callable[[str], Calendar] = _alone
    # The words for the day that a case starts from, and that day, where another contract gives it.
    start: Callable[[LastDay, ExpiryName], tuple[str, date]] = _alone  # type: ignore[assignment]


NOTHING_OUTSIDE = Outside()


def last_trading_day(
    month: ExpiryName, terms: Termination, calendar: Calendar, outside: Outside = NOTHING_OUTSIDE
) -> date:
    return count(month, terms.case_for(month), calendar, outside)[0]


def explain_last_trading_day(
    month: ExpiryName, terms: Termination, calendar: Calendar, outside: Outside = NOTHING_OUTSIDE
) -> str:
    trace: Trace = []
    count(month, terms.case_for(month), calendar, outside, trace)
    return "; ".join(f"{words} {day:%a} {day}" for words, day in trace)


def count(
    month: ExpiryName,
    case: LastDay,
    calendar: Calendar,
    outside: Outside,
    trace: Trace | None = None,
) -> tuple[date, str]:
    """Return an expiry's last trading day, and the closure that keeps it unlisted, if any.

    An unlisted expiry still gets a day, the business day before, since it may have been listed
    before the holiday was known. `trace` is optional because its words are slower than the count.
    """
    if isinstance(month, ContractMonth) and case.starts_in_month:
        day = _day_in_month(month, case, calendar)
        if trace is not None:
            trace.append((f"{case.anchor} of {(month - case.months_before).label} is", day))
    else:
        words, day = _given_start(month, case, outside)
        if trace is not None:
            trace.append((words, day))
    for step in case.all_steps:
        counted_on = _calendar(step, calendar, outside) if step.calendars else calendar
        before, day = day, _take(step, day, counted_on)
        if trace is not None and (words := _words(step, moved=day != before)):
            trace.append((words, day))
    unlisted = ""
    if not calendar.is_open(day) and (case.if_closed != "keep" or day.weekday() > 4):
        closed = calendar.holidays.get(day, "the weekend")
        unlisted = closed if case.if_closed == "not listed" else ""
        day = calendar.shift(day, 1 if case.if_closed == "next" else -1)
        if trace is not None:
            trace.append((f"the exchange is closed for {closed}, so take", day))
    # One step is not enough: the Friday after Thanksgiving steps back onto a holiday eve.
    weekdays, eves = case.avoid_weekdays, case.avoid_holiday_eve
    while True:
        if (weekday := WEEKDAYS[day.weekday()]) in weekdays:
            avoided = f"a {weekday}"
        elif eves and (holiday := calendar.holiday_after(day)):
            avoided = f"the eve of {holiday}"
        else:
            return day, unlisted
        day = calendar.shift(day, -1)
        if trace is not None:
            trace.append((f"that is {avoided}, so step back to", day))


def _given_start(name: ExpiryName, case: LastDay, outside: Outside) -> tuple[str, date]:
    """Return the named day or another contract's day that a count starts from, with its words."""
    named, from_named = name.named_day, case.count_from == "named day"
    if named and from_named:
        return "it is named for", named
    if named or from_named:
        raise ImpossibleTerms(
            f"{name} is named for a {'day' if named else 'month'}. The last trading day of a "
            "weekly or daily option, and of no other, is counted from its named day."
        )
    return outside.start(case, name)


def _day_in_month(name: ContractMonth, case: LastDay, calendar: Calendar) -> date:
    """Return the day that a count starts from, in the contract month or one before it."""
    year, month, day = name[0], name[1] - case.months_before, case.day
    if month < 1:
        year, month = year - 1, month + 12
    if day:  # day 31 stands for the last day of any month
        return date(year, month, day if day <= 28 else min(day, _days_in(year, month)))
    edge = date(year, month, _days_in(year, month) if case.from_month_end else 1)
    if nth := case.business_day:
        if case.from_month_end:
            return calendar.shift(calendar.on_or_before(edge), 1 - nth)
        return calendar.shift(calendar.on_or_after(edge), nth - 1)
    assert case.weekday and case.nth  # validated with the terms
    return _to_weekday(edge, case.weekday, case.nth, -1 if case.from_month_end else 1)


def _days_in(year: int, month: int) -> int:
    return monthrange(year, month)[1]


def _calendar(step: Step, own: Calendar, outside: Outside) -> Calendar:
    found = (own if name == EXCHANGE else outside.calendar(name) for name in step.calendars)
    return reduce(Calendar.jointly_with, found)


def _take(step: Step, day: date, calendar: Calendar) -> date:
    match step.move:
        case "business days back":
            return calendar.shift(day, -step.count)
        case "business days forward":
            return calendar.shift(day, step.count)
        case "days back":
            return day - step.count * DAY
        case "days forward":
            return day + step.count * DAY
        case "back to weekday":
            return _to_weekday(day, str(step.weekday), step.count, -1)
        case "forward to weekday":
            return _to_weekday(day, str(step.weekday), step.count, 1)
        case "back if closed":
            return calendar.on_or_before(day)
        case "forward if closed":
            return calendar.on_or_after(day)
        case "back a week while near a holiday":
            while _near_holiday(day, step.count, calendar):
                day -= WEEK
            return day
        case "forward to a listed date":
            return calendar.next_listed(day)


def _to_weekday(day: date, weekday: str, nth: int, way: int) -> date:
    """Return the nth such weekday from `day` on, forward or back. `day` itself may be the first."""
    days = (WEEKDAYS.index(weekday) - day.weekday()) * way % 7 + 7 * (nth - 1)
    return day + way * days * DAY


def _near_holiday(day: date, weekdays_before: int, calendar: Calendar) -> bool:
    """Tell whether `day`, or one of some weekdays before it, is a holiday."""
    for _ in range(weekdays_before + 1):
        calendar.require(day)
        if day in calendar.holidays:
            return True
        day -= DAY * {0: 3, 6: 2}.get(day.weekday(), 1)
    return False


def _words(step: Step, moved: bool) -> str:
    """Return the words that go before the day that a step reached. Empty if it did nothing."""
    back = "back" in step.move
    if step.weekday:
        return f"counting {'back' if back else 'on'} {counted(step.count, step.weekday)} gives"
    if "days" in step.move:
        days = counted(step.count, "business day" if "business" in step.move else "day")
        return f"{days} {'earlier' if back else 'later'}{step.place} is"
    if step.move == "forward to a listed date":
        return f"the next date in {step.named_calendars[0]} is"
    why = "is not a business day" if "closed" in step.move else "is too near a holiday"
    return f"that {why}{step.place}, so take" if moved else ""
