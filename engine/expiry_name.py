"""The names of expiries, which are months or days, and of the futures behind an option."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from itertools import count
from typing import Literal, Self, get_args

from engine.business_days import WEEKDAYS

MonthName = Literal[
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"
]
MONTH_NAMES: tuple[MonthName, ...] = get_args(MonthName)
MONTH_LETTERS = "FGHJKMNQUVXZ"
# How long after its named day a weekly can still trade, when a holiday or an action moves it.
LATEST_MOVE = timedelta(days=14)


# A tuple, since the daily run hashes and compares millions of these.
class ExpiryName(tuple[int, ...]):
    """What one expiry of a product is called: a `ContractMonth` or a `ContractDay`.

    A name never changes, even when a holiday moves the last trading day. Names sort by date, as
    their texts do.
    """

    __slots__ = ()

    @staticmethod
    @lru_cache(maxsize=8192)
    def parse(text: str) -> "ExpiryName":
        try:
            if re.fullmatch(r"[12][0-9]{3}-[0-9]{2}-[0-9]{2}", text):
                return ContractDay.of(date.fromisoformat(text))
            return ContractMonth.parse(text)
        except ValueError:
            raise ValueError(
                f"'{text}' is not a contract month. Write it as 2011-12, or for a weekly or daily "
                "option as the day that it is named for, such as 2026-06-05."
            ) from None

    @property
    def year(self) -> int:
        return self[0]

    @property
    def month(self) -> int:
        return self[1]

    @property
    def name(self) -> MonthName:
        """The name of its calendar month."""
        return MONTH_NAMES[self[1] - 1]

    @property
    def contract_month(self) -> "ContractMonth":
        """The month that it is, or that it is in."""
        return _month_number(self[0] * 12 + self[1] - 1)

    @property
    def named_day(self) -> date | None:
        """The day that it is named for, or None for a month."""
        return None

    @property
    @lru_cache(maxsize=8192)  # noqa: B019
    def label(self) -> str:
        return f"{MONTH_NAMES[self[1] - 1]} {self[0]}"

    @property
    @lru_cache(maxsize=8192)  # noqa: B019
    def latest_end(self) -> date:
        """The last day on which it could trade. A month's expiry may roll into the next month."""
        if day := self.named_day:
            return day + LATEST_MOVE
        return (self.contract_month + 2).day(1) - timedelta(days=1)

    def __getnewargs__(self) -> tuple[int, ...]:
        return tuple(self)

    @lru_cache(maxsize=8192)  # noqa: B019
    def __str__(self) -> str:
        return "-".join([f"{self[0]:04}", *(f"{part:02}" for part in self[1:])])

    def __repr__(self) -> str:
        return f"{type(self).__name__}{tuple(self)}"


class ContractMonth(ExpiryName):
    """The month that names a contract, such as 2011-12. Its options may expire before it."""

    __slots__ = ()

    def __new__(cls, year: int, month: int) -> Self:
        return tuple.__new__(cls, (year, month))

    @classmethod
    def of(cls, day: date) -> Self:
        return cls(day.year, day.month)

    @staticmethod
    @lru_cache(maxsize=4096)
    def parse(text: str) -> "ContractMonth":
        match = re.fullmatch(r"([12][0-9]{3})-(0[1-9]|1[0-2])", text)
        if not match:
            raise ValueError(f"'{text}' is not a contract month. Write it as 2011-12.")
        return ContractMonth(int(match[1]), int(match[2]))

    @property
    def legs(self) -> tuple["ContractMonth", ...]:
        """Itself alone, where it stands for an option's underlying. See `Spread`."""
        return (self,)

    def day(self, number: int) -> date:
        return date(self[0], self[1], number)

    def onward(self) -> Iterator["ContractMonth"]:
        """Iterate over this month and every later one, without end."""
        return map(_month_number, count(self[0] * 12 + self[1] - 1))

    def __add__(self, months: int) -> "ContractMonth":  # type: ignore[override]
        return _month_number(self[0] * 12 + self[1] - 1 + months)

    def __sub__(self, months: int) -> "ContractMonth":
        return _month_number(self[0] * 12 + self[1] - 1 - months)


class ContractDay(ExpiryName):
    """The day that names a weekly or daily option, such as 2026-06-05 for June's first Friday."""

    __slots__ = ()

    def __new__(cls, year: int, month: int, day: int) -> Self:
        return tuple.__new__(cls, (year, month, day))

    @classmethod
    def of(cls, day: date) -> Self:
        return cls(day.year, day.month, day.day)

    @property
    @lru_cache(maxsize=8192)  # noqa: B019
    def named_day(self) -> date:
        return date(self[0], self[1], self[2])

    @property
    @lru_cache(maxsize=8192)  # noqa: B019
    def weekday(self) -> str:
        return (*WEEKDAYS, "Saturday", "Sunday")[self.named_day.weekday()]

    @property
    def week(self) -> int:
        """Which such weekday of its month it is: 1 for the first Friday."""
        return (self[2] + 6) // 7

    @property
    def label(self) -> str:
        return f"{self.named_day:%a} {self[2]} {self.name} {self[0]}"


@dataclass(frozen=True, slots=True)
class Spread:
    """Two futures months whose difference, near less far, is a spread option's price."""

    near: ContractMonth
    far: ContractMonth

    @property
    def legs(self) -> tuple[ContractMonth, ...]:
        return self.near, self.far

    @property
    def label(self) -> str:
        return f"{self.near.label}/{self.far.label}"

    def __str__(self) -> str:
        return f"{self.near}/{self.far}"


# What an option exercises into.
FuturesMonths = ContractMonth | Spread


def parse_underlying(text: str) -> FuturesMonths:
    """Read an underlying as it is stored: 2017-02, or 2017-02/2017-03 for a spread."""
    if "/" in text:
        return Spread(*map(ContractMonth.parse, text.split("/")))
    return ContractMonth.parse(text)


@lru_cache(maxsize=4096)
def _month_number(number: int) -> ContractMonth:
    return ContractMonth(number // 12, number % 12 + 1)
