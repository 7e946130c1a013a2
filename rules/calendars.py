"""An exchange's holidays: making the engine's calendar, and copying from a public calendar."""

import re
from collections.abc import Collection, Mapping
from datetime import date
from functools import lru_cache
from types import MappingProxyType

import holidays
from holidays.registry import FINANCIAL

from audit.bulk import save_all
from audit.context import because, current_reason
from audit.live.operations import governed
from engine.business_days import Calendar
from engine.errors import OutsideCalendar, Refusal, UnknownReference
from engine.text import join_words
from rules.models import Exchange, Holiday, NamedCalendar


def calendar_of(exchange: Exchange) -> Calendar:
    if not (exchange.holidays_from and exchange.holidays_through):
        raise OutsideCalendar(
            f"{exchange} has no holidays on record, so its business days are not known. "
            "Add them on the exchange's page."
        )
    closed = frozenset(exchange.holidays.order_by().values_list("date", "name"))
    return _calendar(exchange.code, closed, exchange.holidays_from, exchange.holidays_through)


def named_calendar(record: NamedCalendar | None, name: str, dates: Mapping[date, str]) -> Calendar:
    """Return a named calendar as the engine takes it, or refuse if there is no such record."""
    if record is None:
        raise UnknownReference(f"There is no calendar named {name}. Add it under Other calendars.")
    return _calendar(name, frozenset(dates.items()), record.complete_from, record.complete_through)


@lru_cache(maxsize=64)
def _calendar(name: str, dates: frozenset[tuple[date, str]], first: date, last: date) -> Calendar:
    """Return one object for equal calendars, since the engine keeps what it has counted on one."""
    return Calendar(name, MappingProxyType(dict(sorted(dates))), first, last)


def public_markets() -> list[str]:
    return sorted(holidays.list_supported_financial())


def market_names() -> list[tuple[str, str]]:
    """Return each public calendar's main code and its name, as choices for a form."""
    return sorted(
        (
            (code, f"{re.sub('(?<=[a-z])(?=[A-Z])', ' ', name)} ({code})")
            for name, code, *_ in FINANCIAL.values()
        ),
        key=lambda market: market[1],
    )


def public_holidays(market: str, first_year: int, last_year: int) -> dict[date, str]:
    """Return the weekday closures of a public calendar over some years, with their names."""
    if market not in public_markets():
        raise Refusal(
            f"There is no public calendar '{market}'. Use {join_words(public_markets(), 'or')}."
        )
    years = range(first_year, last_year + 1)
    known = holidays.financial_holidays(market, years=years, language="en_US")
    if not known.start_year <= first_year <= last_year <= known.end_year:
        raise Refusal(
            f"Give the years in order, from {known.start_year} to {known.end_year} for {market}."
        )
    return {day: name for day, name in sorted(known.items()) if day.weekday() < 5}


def country_holidays(place: str, first: date, last: date) -> dict[date, str]:
    """Return the weekday public holidays of a country or a part of it, such as GB-ENG."""
    country, _, part = place.upper().partition("-")
    try:
        years = range(first.year, last.year + 1)
        known = holidays.country_holidays(country, subdiv=part or None, years=years)
    except NotImplementedError:
        raise Refusal(f"There are no public holidays for '{place}'. Write it as GB-ENG.") from None
    return {d: name for d, name in sorted(known.items()) if d.weekday() < 5 and first <= d <= last}


@governed(
    "fill_holidays",
    lambda market, first_year, last_year, **_: (
        f"Add the holidays of {market} for {first_year} to {last_year}"
    ),
)
def fill_holidays(
    exchange: Exchange,
    market: str,
    first_year: int,
    last_year: int,
    open_on: Collection[date] = (),
) -> int:
    """Extend the holidays from a public calendar, and return how many were added.

    They are copied, not looked up, so that a library upgrade can never move an expiry.
    Days already inside the exchange's span are left as staff have them.
    """
    public = public_holidays(market, first_year, last_year)
    first, last = date(first_year, 1, 1), date(last_year, 12, 31)
    if exchange.holidays_from and exchange.holidays_through:
        had_from, had_through = exchange.holidays_from, exchange.holidays_through
        if (first - had_through).days > 1 or (had_from - last).days > 1:
            raise Refusal(
                f"{exchange}'s holidays run from {had_from} through {had_through}. "
                "Choose years that leave no gap."
            )
        public = {day: name for day, name in public.items() if not had_from <= day <= had_through}
        first, last = min(first, had_from), max(last, had_through)
    skipped = {*open_on, *exchange.holidays.values_list("date", flat=True)}
    new = [
        Holiday(exchange=exchange, date=d, name=n) for d, n in public.items() if d not in skipped
    ]
    with because(current_reason() or f"From the public calendar {market}"):
        save_all(new)
        if (first, last) != (exchange.holidays_from, exchange.holidays_through):
            exchange.holidays_from, exchange.holidays_through = first, last
            exchange.save()
    return len(new)
