"""The expiries that a rule calls for."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import lru_cache
from itertools import count, dropwhile, filterfalse, islice, takewhile
from typing import NamedTuple

from engine.business_days import DAY, WEEKDAYS, Calendar
from engine.errors import ImpossibleTerms
from engine.expiry_name import LATEST_MOVE, ContractDay, ContractMonth, ExpiryName, FuturesMonths
from engine.terms import Months
from engine.terms.conditions import Position
from engine.terms.months import MonthGroup
from engine.tuples import make

# If so many expiries in a row are all skipped or expired, the terms will never list one.
_GIVE_UP_AFTER = 120


class OptionMonth(NamedTuple):
    """One expiry, with what it exercises into. A future's month is its own underlying."""

    month: ExpiryName
    underlying: FuturesMonths
    last_trade_date: date


@lru_cache(maxsize=1024)
def earliest_live(on: date) -> ContractMonth:
    """Return the earliest contract month that could still be trading on a day.

    That is the month before, since an expiry rolls at most a few days past its own month.
    """
    return ContractMonth.of(on) - 1


def positions(on: date, months: Iterable[OptionMonth]) -> list[Position]:
    """Return each month's rank among the listed options and their futures.

    `months` are all the months listed on the day, nearest first.
    """
    found, futures = [], set()
    for rank, option in enumerate(months, 1):
        futures.add(option.underlying)
        found.append(make(Position, (on, rank, len(futures), option.last_trade_date)))
    return found


def names_from(on: date, of_days: bool) -> Iterator[ExpiryName]:
    """Iterate over every month, or every weekday, that could still be trading on a day."""
    if not of_days:
        return earliest_live(on).onward()
    return filter(None, map(_weekday_name, count((on - LATEST_MOVE).toordinal())))


@lru_cache(maxsize=4096)
def _weekday_name(ordinal: int) -> ContractDay | None:
    day = date.fromordinal(ordinal)
    return ContractDay.of(day) if day.weekday() < 5 else None


def months_called_for(
    terms: Months,
    on: date,
    trades: Callable[[ExpiryName], bool],
    calendar: Calendar | None = None,
    has_expired: Callable[[ExpiryName], bool] | None = None,
) -> dict[ExpiryName, MonthGroup]:
    """Return each expiry that the terms list on a day, with the first group that lists it.

    `trades` is false for an expiry that is over or skipped. `has_expired` is asked where one
    month's expiry adds others, and `calendar` where a window is in business days.
    """
    expired = has_expired or (lambda month: not trades(month))
    found: dict[ExpiryName, MonthGroup] = {}
    for group in terms.groups:
        names = _names(group, on)
        if group.beyond and found:
            names = dropwhile(max(found).__ge__, names)
        months: Iterable[ExpiryName]
        if group.nearest:
            months = islice(trading(names, trades, group), group.nearest)
        else:
            if group.within:
                firsts = (next(trading(_names(g, on), trades, g)) for g in terms.groups)
                end: ExpiryName = min(firsts).contract_month + group.within
            else:
                end = _end_of_window(group, on, expired, calendar)
            months = filter(trades, takewhile(end.__gt__, names))
        for month in months:
            found.setdefault(month, group)
    return found


def _names(group: MonthGroup, on: date) -> Iterator[ExpiryName]:
    if len(group.weekdays) == 1:  # a week at a time, so that the other days need no test
        first = on - LATEST_MOVE
        ahead = (WEEKDAYS.index(group.weekdays[0]) - first.weekday()) % 7
        days = map(_weekday_name, count(first.toordinal() + ahead, 7))
        return filter(group.admits, filter(None, days))
    names = names_from(on, bool(group.weekdays))
    return filter(group.admits, names) if group.of or group.weekdays else names


def trading(
    names: Iterator[ExpiryName], trades: Callable[[ExpiryName], bool], what: object
) -> Iterator[ExpiryName]:
    """Yield the names that can trade, and refuse if there will never be another."""
    missed = 0
    for name in names:
        if trades(name):
            missed = 0
            yield name
        elif (missed := missed + 1) > _GIVE_UP_AFTER:
            raise ImpossibleTerms(
                f"Nothing can ever be listed as {what}: each is skipped, or falls on a closed day."
            )


def _end_of_window(
    group: MonthGroup, on: date, expired: Callable[[ExpiryName], bool], calendar: Calendar | None
) -> ExpiryName:
    """Return the first name beyond a window of business days, whole years or months ahead."""
    if days := group.within_business_days:
        assert calendar, "A window of business days needs the calendar."
        return ContractDay.of(calendar.shift(calendar.on_or_after(on), days - 1) + DAY)
    months = earliest_live(on).onward()
    if group.years:
        year_ends = (month for month in months if month.name == group.year_ends_with)
        return next(filterfalse(expired, year_ends)) + 12 * (group.years - 1) + 1
    return next(filterfalse(expired, months)) + (group.added_months_ahead or 0)
