from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal, get_args

from engine.errors import OutsideCalendar

Weekday = Literal["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
DAY = timedelta(days=1)
_OVER_WEEKEND = timedelta(days=3)
# A day's place: its year's business days, and how many of them come before it and through it.
_Place = tuple[list[date], int, int]


@dataclass(frozen=True, slots=True, eq=False)
class Calendar:
    """An exchange's business days, over the span for which its holidays are on record.

    Beyond that span every weekday would look open and expiries would be quietly wrong,
    so the calendar refuses instead.
    """

    name: str
    holidays: Mapping[date, str]
    first: date
    last: date
    # Business days are numbered a year at a time, as needed, so that a shift is one addition.
    _places: dict[date, _Place] = field(default_factory=dict, init=False, repr=False)
    _joint: dict["Calendar", "Calendar"] = field(default_factory=dict, init=False, repr=False)

    def jointly_with(self, other: "Calendar") -> "Calendar":
        """Return the calendar of the days that are business days in both."""
        if other not in self._joint:
            self._joint[other] = Calendar(
                f"{self.name} and {other.name}",
                {**other.holidays, **self.holidays},
                max(self.first, other.first),
                min(self.last, other.last),
            )
        return self._joint[other]

    def next_listed(self, day: date) -> date:
        """Return the first of its dates on or after `day`, where it serves as a table of dates."""
        self.require(day)
        if found := min((listed for listed in self.holidays if listed >= day), default=None):
            return found
        raise OutsideCalendar(f"{self.name} has no date on record on or after {day}.")

    def require(self, day: date) -> None:
        """Refuse a day outside the span for which holidays are on record."""
        if not self.first <= day <= self.last:
            raise OutsideCalendar(
                f"{self.name}'s holidays are on record from {self.first} through {self.last}, "
                f"so it is not known whether {day} is a business day."
            )

    def is_open(self, day: date) -> bool:
        _, before, through = self._places.get(day) or self._place(day)
        return before < through

    def shift(self, day: date, business_days: int) -> date:
        """Return the day that is `business_days` after `day`, or before it if negative.

        `day` itself is not counted, and need not be a business day.
        """
        year, before, through = self._places.get(day) or self._place(day)
        if not business_days:
            return day
        index = before + business_days if business_days < 0 else through + business_days - 1
        while index < 0:
            day = max(self.first, date(day.year, 1, 1)) - DAY
            year = self._place(day)[0]
            index += len(year)
        while index >= len(year):
            index -= len(year)
            day = min(self.last, date(day.year, 12, 31)) + DAY
            year = self._place(day)[0]
        return year[index]

    def on_or_after(self, day: date) -> date:
        return day if self.is_open(day) else self.shift(day, 1)

    def on_or_before(self, day: date) -> date:
        return day if self.is_open(day) else self.shift(day, -1)

    def holiday_after(self, day: date) -> str | None:
        """Return the name of the holiday that `day` is the eve of, if any.

        Friday is the eve of a Monday holiday.
        """
        following = day + (_OVER_WEEKEND if day.weekday() == 4 else DAY)
        if not self.first <= following <= self.last:  # tested here, since a call costs as much
            self.require(following)
        return self.holidays.get(following)

    def _place(self, day: date) -> _Place:
        """Return a day's place, numbering the business days of its year if that is not yet done."""
        if day not in self._places:
            self.require(day)
            first = max(self.first, date(day.year, 1, 1)).toordinal()
            last = min(self.last, date(day.year, 12, 31)).toordinal()
            year: list[date] = []
            places, through = {}, 0
            for each in map(date.fromordinal, range(first, last + 1)):
                before = through
                if each.weekday() < 5 and each not in self.holidays:
                    year.append(each)
                    through += 1
                places[each] = year, before, through
            self._places.update(places)  # at once, so that no other thread sees half a year
        return self._places[day]
