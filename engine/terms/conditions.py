"""The months and prices to which a schedule of strikes applies."""

from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, Self

from dateutil.relativedelta import relativedelta
from pydantic import Field, model_validator

from engine.numbers import plain
from engine.terms.base import Amount, Value
from engine.text import counted


class Position(NamedTuple):
    """An option month's place among the months listed on a trade date.

    `rank` is 1 for the nearest option month, and `future_rank` is 1 for the options on the nearest
    of their futures.
    """

    on: date
    rank: int
    future_rank: int
    last_trade_date: date


class When(Value):
    """The months and prices to which a schedule applies.

    Every condition given must be met. With none, the schedule always applies.
    """

    first_months: int | None = Field(
        None,
        ge=1,
        title="Only the first … months",
        description="3 for the three nearest listed months.",
    )
    after_months: int | None = Field(
        None,
        ge=1,
        title="Only after the first … months",
        description="3 for all but the three nearest listed months.",
    )
    nearest_futures: int | None = Field(
        None,
        ge=1,
        title="Only on the nearest … futures",
        description="2 once the underlying is one of the two nearest futures.",
    )
    expiry_within_months: int | None = Field(
        None,
        ge=1,
        le=360,
        title="Only within … months of expiry",
        description="24 for within two years of expiry.",
    )
    expiry_within_days: int | None = Field(
        None,
        ge=1,
        le=3660,
        title="Only within … days of expiry",
        description="35 for the 35 calendar days that end on the last trading day.",
    )
    price_above: Amount | None = Field(
        None,
        title="Futures price above",
        description="25.00 for above $25.00, but not exactly $25.00.",
    )
    price_at_least: Amount | None = Field(
        None, title="Futures price at least", description="25.00 for $25.00 or more."
    )
    price_below: Amount | None = Field(
        None,
        title="Futures price below",
        description="25.00 for below $25.00, but not exactly $25.00.",
    )
    price_at_most: Amount | None = Field(
        None, title="Futures price at most", description="25.00 for $25.00 or less."
    )

    @model_validator(mode="after")
    def _can_be_met(self) -> Self:
        if (self.price_above and self.price_at_least) or (self.price_below and self.price_at_most):
            raise ValueError("give at most one lower and one upper price")
        low, high = self.price_above or self.price_at_least, self.price_below or self.price_at_most
        if low and high and not self.admits_price((low + high) / 2):
            raise ValueError("no price lies between the lower and the upper price")
        if self.first_months and self.after_months and self.first_months <= self.after_months:
            raise ValueError(
                f"no month is among the first {self.first_months} "
                f"and after the first {self.after_months}"
            )
        return self

    @property
    def is_always(self) -> bool:
        """Whether it sets no condition."""
        return not any(vars(self).values())

    def admits_month(self, position: Position) -> bool:
        return not (
            (self.first_months and position.rank > self.first_months)
            or (self.after_months and position.rank <= self.after_months)
            or (self.nearest_futures and position.future_rank > self.nearest_futures)
            or (
                self.expiry_within_days
                and (position.last_trade_date - position.on).days >= self.expiry_within_days
            )
            or (
                self.expiry_within_months
                and position.last_trade_date > _months_after(position.on, self.expiry_within_months)
            )
        )

    def admits_price(self, price: Decimal) -> bool:
        return not (
            (self.price_above and price <= self.price_above)
            or (self.price_at_least and price < self.price_at_least)
            or (self.price_below and price >= self.price_below)
            or (self.price_at_most and price > self.price_at_most)
        )

    @property
    def prices(self) -> str:
        """The price limits in words, such as 'above 25.00'. Empty if there are none."""
        bounds = {
            "above": self.price_above,
            "at least": self.price_at_least,
            "below": self.price_below,
            "at most": self.price_at_most,
        }
        return " and ".join(f"{word} {plain(bound)}" for word, bound in bounds.items() if bound)

    def __str__(self) -> str:
        text = f"the first {counted(self.first_months, 'month')}" if self.first_months else "months"
        if self.after_months and self.first_months:
            start, end = self.after_months + 1, self.first_months
            text = f"listed month {end}" if start == end else f"listed months {start} to {end}"
        elif self.after_months:
            text += f" after the first {self.after_months}"
        if self.expiry_within_months:
            text += f" within {counted(self.expiry_within_months, 'month')} of expiry"
        if self.expiry_within_days:
            text += f" in their last {counted(self.expiry_within_days, 'day')}"
        if self.nearest_futures:
            text += f" on the nearest {counted(self.nearest_futures, 'future')}"
        text = "all months" if text == "months" else text
        return f"{text}, at a price {self.prices}" if self.prices else text


@lru_cache(maxsize=1024)
def _months_after(day: date, months: int) -> date:
    return day + relativedelta(months=months)
