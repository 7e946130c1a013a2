"""Which expiries are listed: months, or the days of weekly and daily options."""

import re
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from engine.business_days import Weekday
from engine.expiry_name import MONTH_LETTERS, ContractDay, ExpiryName, MonthName
from engine.terms.base import Code, Reference, Topic, Value
from engine.text import counted, join_words, ordinal


class MonthGroup(Value):
    """Expiries that are listed by one test, such as gold's June and December within 72 months.

    With `weekdays` they are named for days, such as the nearest four Fridays.
    """

    of: tuple[MonthName, ...] = Field(
        (),
        title="Calendar months",
        description="The months that this group may list. Tick none for every calendar month.",
    )
    weekdays: tuple[Weekday, ...] = Field(
        (),
        title="Weekly or daily, on",
        description="The weekdays that expiries are named for. Tick none for monthly contracts.",
    )
    weeks: tuple[Annotated[int, Field(ge=1, le=5)], ...] = Field(
        (),
        title="Only in weeks",
        description="One on each line: 3 for a month's third such weekday. Empty means every week.",
    )
    nearest: int | None = Field(
        None,
        ge=1,
        le=240,
        title="How many, nearest first",
        description="20 for gold's 20 consecutive months.",
    )
    within: int | None = Field(
        None,
        ge=1,
        le=360,
        title="Or all within … months",
        description="72 for a 72-month window that starts with the nearest listed month.",
    )

    within_business_days: int | None = Field(
        None,
        ge=1,
        le=260,
        title="Or all within … business days",
        description="5 for daily options on the trade date and the next four business days.",
    )
    years: int | None = Field(
        None,
        ge=1,
        le=20,
        title="Or … whole years",
        description="6 for this year and the next five. A year is added when one ends.",
    )
    year_ends_with: MonthName = Field(
        "Dec", description="The month whose expiry adds a year: Sep for new-crop corn."
    )
    added_months_ahead: int | None = Field(
        None,
        ge=1,
        le=240,
        title="Or each added … months ahead",
        description="18 lists February 2019 once August 2017 has expired.",
    )
    beyond: bool = Field(
        False,
        title="Only beyond the groups above",
        description="For three more Decembers after nine quarterly months.",
    )
    root: str = Field(
        "",
        max_length=20,
        title="Code before the month and year",
        description="OG{week} gives OG1K26 for May 2026's first Friday. {day} is the day of the "
        "month. Empty means the product's code, with the week or day of a weekly or daily.",
    )

    @model_validator(mode="after")
    def _can_be_listed(self) -> Self:
        limits = (self.within, self.within_business_days, self.years, self.added_months_ahead)
        if sum(limit is not None for limit in (self.nearest, *limits)) != 1:
            raise ValueError(
                "give either a number of nearest months or a window, not both. A window is one of "
                "months, business days, whole years or months ahead"
            )
        if self.weekdays and (self.years or self.added_months_ahead):
            raise ValueError("weeklies are not added by the year or by months ahead")
        if not self.weekdays and (self.weeks or self.within_business_days or "{" in self.root):
            raise ValueError("weeks, business days, {week} and {day} need the group's weekdays")
        if not re.fullmatch(r"(?:[A-Z0-9]|\{week\}|\{day\})*", self.root):
            raise ValueError("write the root with capital letters, digits, {week} and {day}")
        return self

    def admits(self, month: ExpiryName) -> bool:
        """Tell whether an expiry is of this group's kind, however far off it is."""
        if self.of and month.name not in self.of:
            return False
        if not isinstance(month, ContractDay):
            return not self.weekdays
        in_week = not self.weeks or month.week in self.weeks
        return in_week and month.weekday in self.weekdays

    def code_of(self, month: ExpiryName, product: str, by_week: bool = True) -> str:
        """Return the exchange's code for one of this group's expiries, such as OG1K26.

        With no root, a weekly is numbered `by_week`, or else by its day of the month.
        """
        root = self.root or product
        if isinstance(month, ContractDay):
            root = self.root or product + ("{week}" if by_week and self.weekdays else "{day}")
            root = root.format(week=month.week, day=f"{month.named_day:%d}")
        return f"{root}{MONTH_LETTERS[month.month - 1]}{month.year % 100:02}"

    def __str__(self) -> str:
        text = self._days() if self.weekdays else self._months()
        return f"{text}, beyond those" if self.beyond else text

    def _months(self) -> str:
        every = f"every {join_words(self.of or ['month'])}"
        if self.within:
            return f"{every} within {counted(self.within, 'month')}"
        if self.years:
            nth = "next" if self.years == 1 else f"{ordinal(self.years)} next"
            return f"{every} through the {nth} {self.year_ends_with} that has not expired"
        if ahead := self.added_months_ahead:
            return f"{every} once the month {ahead} before it has expired"
        if self.of:
            return f"the nearest {self.nearest} of {join_words(self.of)}"
        return f"the nearest {counted(self.nearest or 0, 'consecutive month')}"

    def _days(self) -> str:
        days = "weekday" if len(set(self.weekdays)) == 5 else join_words(self.weekdays)
        which = f" in week {join_words(map(str, self.weeks), 'or')}" if self.weeks else ""
        which += f" of {join_words(self.of, 'or')}" if self.of else ""
        if self.nearest:
            return f"the nearest {counted(self.nearest, f'{days} option')}{which}"
        window = (
            counted(self.within, "month")
            if self.within
            else counted(self.within_business_days or 0, "business day")
        )
        return f"an option for every {days}{which} within {window}"


class Skip(Value):
    """Another option beside whose expiry nothing is listed, as a weekly gives way to a monthly."""

    option: Code = Field(description="The other option's code, such as OG.")
    span: Literal["day", "week"] = Field(
        "day",
        title="In its last",
        description="List nothing that would end on its last trading day, or in that week.",
    )

    def __str__(self) -> str:
        when = "on" if self.span == "day" else "in the week of"
        return f"List nothing that would end {when} a last trading day of {self.option}."


class Months(Topic):
    """The expiries to list: each that is in any of the groups, and is not skipped."""

    topic: ClassVar[str] = "months"

    groups: tuple[MonthGroup, ...] = Field(min_length=1, max_length=24, title="Groups of months")
    skips: tuple[Skip, ...] = Field((), max_length=4)
    keep_first_day_terms: bool = Field(
        False,
        title="A month keeps the terms of its first trading day",
        description="An amendment to the other terms then applies only to months first listed "
        "on or after its trade date.",
    )

    @model_validator(mode="after")
    def _names_expiries_one_way(self) -> Self:
        if len({bool(group.weekdays) for group in self.groups}) > 1:
            raise ValueError("list monthly and weekly options as two products")
        if self.groups[0].beyond:
            raise ValueError("the first group has no group above it to be beyond")
        return self

    @property
    def names_days(self) -> bool:
        """Whether its expiries are named for days and not for months."""
        return bool(self.groups[0].weekdays)

    @property
    def moves_between_expiries(self) -> bool:
        """Whether an expiry can be added on a day that follows no listed expiry."""
        return any(g.within_business_days or g.years or g.added_months_ahead for g in self.groups)

    @property
    def references(self) -> list[Reference]:
        return [Reference("option", skip.option) for skip in self.skips]

    def admits(self, month: ExpiryName) -> bool:
        """Tell whether any group would list an expiry, once it is near enough."""
        for group in self.groups:  # noqa: SIM110, since a generator would triple its cost
            if group.admits(month):
                return True
        return False

    def restate(self) -> list[str]:
        lines = [f"List {group}." for group in self.groups] + [str(skip) for skip in self.skips]
        if self.keep_first_day_terms:
            lines.append("A month keeps the terms in force on its first trading day.")
        return lines
