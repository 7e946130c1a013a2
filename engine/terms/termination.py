"""When trading in an expiry ends."""

from functools import cached_property
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from engine.business_days import WEEKDAYS, Weekday
from engine.expiry_name import MONTH_NAMES, ExpiryName, MonthName
from engine.terms.base import Code, Reference, Topic, Value
from engine.terms.steps import Step
from engine.text import counted, join_words, ordinal, sentence


class LastDay(Value):
    """A way to count to a last trading day: a day to start from, and then steps.

    The fields apply in the order they stand here. `business_days_before` and `back_to` are short
    ways to write the two most common steps.
    """

    of: tuple[MonthName, ...] = Field(
        (),
        title="For contract months",
        description="A case is one way of counting to the last trading day. Tick its months, or "
        "none for all the months that no other case names.",
    )
    weekdays: tuple[Weekday, ...] = Field(
        (),
        title="Or for weeklies named for a",
        description="Monday, where Monday's weeklies move forward on a holiday and others back.",
    )
    count_from: Literal["named day", "future"] | None = Field(
        None,
        title="Start from the",
        description="'named day' for a weekly or daily option. 'future' for the last trading day "
        "of the underlying future, or of a spread's first leg. Empty to start from a day below.",
    )
    count_from_option: Code | None = Field(
        None,
        title="Or start from the option",
        description="OZC to start from the last trading day of that option's same month.",
    )
    months_before: int = Field(
        0,
        ge=0,
        le=12,
        title="Months before the contract month",
        description="1 to start counting in the month before, as crude oil does.",
    )
    day: int | None = Field(
        None,
        ge=1,
        le=31,
        title="Start on day of month",
        description="26 for the 26th. For the fourth last business day of the prior month, give "
        "0 months before, day 1, and 4 business days earlier.",
    )
    nth: int | None = Field(
        None, ge=1, le=4, title="Or start on the nth weekday", description="3 for the third Friday."
    )
    weekday: Weekday | None = Field(
        None, title="Weekday", description="Friday for the third Friday."
    )
    business_day: int | None = Field(
        None, ge=1, le=18, title="Or start on the nth business day", description="10 for lean hogs."
    )
    from_month_end: bool = Field(
        False,
        title="Count that nth day from the month's end",
        description="With business day 3, the third-last. With 1 and Friday, the last Friday.",
    )
    steps: tuple[Step, ...] = Field((), max_length=8)
    business_days_before: int = Field(
        0, ge=0, le=60, title="Then go back … business days", description="4 for metals."
    )
    back_to: Weekday | None = Field(
        None,
        title="Then go back to a",
        description="Friday for corn. A day that is already a Friday stays.",
    )
    back_count: int = Field(
        1,
        ge=1,
        le=4,
        title="How many of that weekday",
        description="1 for the nearest. 2 for currencies, which go back to the second Friday.",
    )
    if_closed: Literal["previous", "next", "not listed", "keep"] = Field(
        "previous",
        title="If the exchange is closed that day",
        description="Take the previous or the next business day, as sugar does; do not list that "
        "expiry, as for gold's weeklies; or keep the day, where another calendar decides.",
    )
    avoid_weekdays: tuple[Weekday, ...] = Field(
        (),
        title="Never end on a",
        description="Trading then ends a business day earlier. Metals avoid Friday.",
    )
    avoid_holiday_eve: bool = Field(
        False,
        title="Never end on the eve of a holiday",
        description="Trading then ends a business day earlier, as for metals.",
    )

    @model_validator(mode="after")
    def _can_be_counted(self) -> Self:
        starts = (self.day, self.nth, self.business_day, self.count_from, self.count_from_option)
        if sum(start is not None for start in starts) != 1 or bool(self.nth) != bool(self.weekday):
            raise ValueError(
                "start from either a day of the month or an nth weekday, or else from one of an "
                "nth business day, the named day, the future and another option"
            )
        if self.from_month_end and not (self.nth or self.business_day):
            raise ValueError("only an nth weekday or business day is counted from the month's end")
        if self.count_from and self.months_before:
            raise ValueError(f"a count from the {self.count_from} takes no months before")
        if self.weekdays and (self.of or self.count_from != "named day"):
            raise ValueError("a case for weekdays starts from the named day, and names no months")
        if len(set(self.avoid_weekdays)) == 5:
            raise ValueError("every weekday is avoided")
        return self

    @cached_property
    def all_steps(self) -> tuple[Step, ...]:
        """Its steps in order, with the short forms written out."""
        steps = list(self.steps)
        if self.business_days_before:
            steps.append(Step(move="business days back", count=self.business_days_before))
        if self.back_to:
            steps.append(Step(move="back to weekday", weekday=self.back_to, count=self.back_count))
        return tuple(steps)

    @cached_property
    def starts_in_month(self) -> bool:
        """Whether the count starts from a day of a month, which needs no other contract."""
        return not (self.count_from or self.count_from_option)

    @property
    def anchor(self) -> str:
        """The day of a month that the count starts from, in words, such as 'the 3rd Friday'."""
        number = self.day or self.nth or self.business_day or 0
        which = ordinal(number)
        if self.from_month_end:
            which = "last" if number == 1 else f"{which}-last"
        return f"the {which} {self.weekday or ('business day' if self.business_day else 'day')}"

    def _start(self) -> str:
        if self.count_from == "named day":
            return "the day that it is named for"
        if self.count_from == "future":
            return "the last trading day of the underlying future"
        month = {0: "the contract month", 1: "the month before the contract month"}.get(
            self.months_before, f"the {ordinal(self.months_before)} month before the contract month"
        )
        if self.count_from_option:
            return f"the last trading day of the {self.count_from_option} option of {month}"
        return f"{self.anchor} of {month}"

    def __str__(self) -> str:
        text = self._start()
        if self.steps:
            text = f"the day counted from {text}: {'; then '.join(map(str, self.all_steps))}"
        else:
            text = self._short_steps(text)
        if self._may_be_closed:
            text += {
                "not listed": ". It is not listed if the exchange is closed that day",
                "keep": ", even if the exchange is closed",
            }.get(
                self.if_closed, f", or the {self.if_closed} business day if the exchange is closed"
            )
        avoided = [f"a {day}" for day in self.avoid_weekdays]
        avoided += ["the eve of a holiday"] if self.avoid_holiday_eve else []
        if avoided:
            step = counted(1, "business day")
            text += f". While that is {join_words(avoided, 'or')}, step back {step}"
        return text

    @property
    def _may_be_closed(self) -> bool:
        if not self.all_steps:
            return not self.business_day
        last = self.all_steps[-1]
        return bool(last.named_calendars) or not last.move.startswith("business days")

    def _short_steps(self, text: str) -> str:
        if self.business_days_before:
            text = f"the {ordinal(self.business_days_before)} business day before {text}"
        if self.back_to:
            which = "last" if self.back_count == 1 else ordinal(self.back_count)
            text = f"the {which} {self.back_to} on or before {text}"
        return text


class Termination(Topic):
    """The last trading day of each expiry. Exactly one case covers each."""

    topic: ClassVar[str] = "termination"

    cases: tuple[LastDay, ...] = Field(min_length=1, max_length=12)

    @model_validator(mode="after")
    def _covers_each_month_once(self) -> Self:
        named = [name for case in self.cases for name in set(case.of)]
        weekdays = [weekday for case in self.cases for weekday in set(case.weekdays)]
        defaults = sum(not (case.of or case.weekdays) for case in self.cases)
        if defaults > 1 or len(named) != len(set(named)):
            raise ValueError("two cases claim the same month")
        if len(weekdays) != len(set(weekdays)):
            raise ValueError("two cases claim the same weekday")
        every, covered = (WEEKDAYS, weekdays) if weekdays else (MONTH_NAMES, named)
        if not defaults and (missing := [name for name in every if name not in covered]):
            raise ValueError(f"no case covers {join_words(missing)}")
        return self

    def case_for(self, month: ExpiryName) -> LastDay:
        """Return the case for an expiry: by its weekday, else by its month, else the default."""
        if len(cases := self.cases) == 1:
            return cases[0]
        if day := month.named_day:
            weekday = WEEKDAYS[min(day.weekday(), 4)]
            for case in cases:
                if weekday in case.weekdays:
                    return case
        name, default = month.name, cases[0]
        for case in cases:
            if name in case.of:
                return case
            if not (case.of or case.weekdays):
                default = case
        return default

    @property
    def references(self) -> list[Reference]:
        options = [case.count_from_option for case in self.cases]
        names = [name for case in self.cases for s in case.steps for name in s.named_calendars]
        return [
            *(Reference("option", code) for code in options if code),
            *(Reference("calendar", name) for name in names),
        ]

    def restate(self) -> list[str]:
        others = "otherwise, " if any(case.weekdays for case in self.cases) else "in other months, "

        def lead(case: LastDay) -> str:
            if case.weekdays:
                return f"for {join_words(case.weekdays)} expiries, "
            return f"in {join_words(case.of)}, " if case.of else others * (len(self.cases) > 1)

        return [sentence(f"{lead(c)}trading ends on {c}") for c in self.cases]
