"""A seeded exchange, and the strikes that it should list, worked out without the engine."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import count, islice
from typing import NamedTuple

import holidays

CODE = "BIG"
MONTHS = 24
BAND, WING, WING_STEP = 20, 11, 5
# Where futures have terms: how many are listed, and by how many business days they outlive options.
FUTURES, FUTURE_OUTLIVES = 36, 2
# Where there are weeklies: the share of the options that have them, and how many of each weekday.
ONE_WITH_WEEKLIES_IN, WEEKS = 5, 4
FIRST_YEAR, LAST_YEAR = 2010, 2060
DAY = timedelta(days=1)
_STEPS = ("0.005", "0.01", "0.05", "0.10", "0.25", "0.50", "1", "2.5", "5", "10", "25")


class Expiry(NamedTuple):
    last_day: date
    # The index of the futures month that sets its strikes.
    future: int


@cache
def closed_days() -> frozenset[date]:
    return frozenset(holidays.financial_holidays("XNYS", years=range(FIRST_YEAR, LAST_YEAR + 1)))


def business_days(after: date, step: timedelta = DAY) -> Iterator[date]:
    """Yield the business days after a day without end, or those before it if `step` is negative."""
    days = (after + step * n for n in count(1))
    return (day for day in days if day.weekday() < 5 and day not in closed_days())


def month_name(index: int) -> str:
    """Return a month such as "2026-06" from its index, the number of months since year 0."""
    return f"{index // 12}-{index % 12 + 1:02}"


@cache
def _last_day(index: int, anchor: int, days_before: int) -> date:
    earlier = business_days(date((index - 1) // 12, (index - 1) % 12 + 1, anchor), -DAY)
    return next(day for day in islice(earlier, days_before - 1, None) if day.weekday() != 4)


@dataclass(frozen=True)
class Option:
    """One monthly option of the seeded exchange.

    Trading ends `days_before` business days before day `anchor` of the prior month, and never on
    a Friday.
    """

    number: int
    step: Decimal
    anchor: int
    days_before: int
    has_weeklies: bool = False

    @property
    def code(self) -> str:
        return f"P{self.number:05}"

    @property
    def weekly_code(self) -> str:
        return f"W{self.number:05}"

    @property
    def product_codes(self) -> list[str]:
        return [self.code, self.weekly_code] if self.has_weeklies else [self.code]

    def last_day(self, month: int) -> date:
        return _last_day(month, self.anchor, self.days_before)

    def months(self, on: date) -> range:
        """Return the indexes of the months that are listed on a day."""
        nearest = next(m for m in count(on.year * 12 + on.month - 1) if self.last_day(m) >= on)
        return range(nearest, nearest + MONTHS)

    def expiries(self, code: str, on: date) -> dict[str, Expiry]:
        """Return what the monthly or the weekly product lists on a day, by name."""
        if code == self.code:
            return {month_name(m): Expiry(self.last_day(m), m) for m in self.months(on)}
        return {str(day): Expiry(day, self.months(day)[0]) for day in self._weekly_days(on)}

    def _weekly_days(self, on: date) -> Iterator[date]:
        """Yield the next few of each weekday that are open, and are no monthly's last day."""
        for weekday in range(5):
            days = (day for day in business_days(on - DAY) if day.weekday() == weekday)
            yield from islice((d for d in days if d != self.last_day(self.months(d)[0])), WEEKS)

    def prices(self, days: list[date]) -> Iterator[tuple[date, dict[int, int]]]:
        """Yield each trade date, with each month's prior settlement in hundredths of a step."""
        chance = random.Random(f"prices {self.number}")
        level = chance.uniform(20_000, 80_000)
        for day in days:
            months = self.months(day)
            yield day, {m: round(level * 1.002 ** (m - months[0])) for m in months}
            level *= 1 + chance.choice((-1, 1)) * chance.uniform(0.005, 0.015)

    def strikes(self, code: str, days: list[date]) -> dict[str, dict[int, date]]:
        """Return the strikes of each expiry that is live on the last day, with their first days.

        Strikes are counted in steps.
        """
        listed: dict[str, dict[int, date]] = {name: {} for name in self.expiries(code, days[-1])}
        for day, prices in self.prices(days):
            for name, expiry in self.expiries(code, day).items():
                if name in listed:
                    ladder = _ladder((prices[expiry.future] + 50) // 100)
                    listed[name] = dict.fromkeys(ladder, day) | listed[name]
        return listed


@cache
def _ladder(centre: int) -> list[int]:
    low, high = centre - BAND, centre + BAND
    below = [s for s in range(low - WING * WING_STEP, low) if s % WING_STEP == 0]
    above = [s for s in range(high + 1, high + 1 + WING * WING_STEP) if s % WING_STEP == 0]
    return [strike for strike in (*below, *range(low, high + 1), *above) if strike > 0]


def options(products: int, whole_line: bool = False) -> Iterator[Option]:
    """Yield the exchange's monthly options.

    With `whole_line`, each ends a little before its future does, and some have weeklies.
    """
    chance = random.Random("options")
    for number in range(1, products + 1):
        step = Decimal(chance.choice(_STEPS))
        anchor, days_before = chance.randint(15, 28), chance.randint(1, 7)
        if whole_line:
            weeklies = number % ONE_WITH_WEEKLIES_IN == 0
            yield Option(number, step, anchor, days_before + FUTURE_OUTLIVES, weeklies)
        else:
            yield Option(number, step, anchor, days_before)
