"""The futures that an option exercises into."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from engine.expiry_name import (
    MONTH_NAMES,
    ContractMonth,
    ExpiryName,
    FuturesMonths,
    MonthName,
    Spread,
)
from engine.terms.base import Code, Reference, Topic
from engine.text import counted, join_words


class Underlying(Topic):
    """The futures months that options exercise into."""

    topic: ClassVar[str] = "underlying"

    cycle: tuple[MonthName, ...] = Field(
        min_length=1,
        title="Futures months",
        description="Such as Mar, May, Jul, Sep and Dec. An option exercises into the first of "
        "these on or after its own month.",
    )

    follows_future: bool = Field(
        False,
        title="Take the nearest future that is still trading",
        description="The first future that ends after the option does, as for E-mini weeklies.",
    )
    follows_option: Code | None = Field(
        None,
        title="Or take the future of the option",
        description="OG for the future of the next OG option that has not expired.",
    )
    months_later: int = Field(
        0,
        ge=0,
        le=120,
        title="Then go out … months",
        description="12 for a one-year mid-curve. 3 with only Dec ticked for new-crop corn, whose "
        "October goes into the next year's December.",
    )
    spread_months: int | None = Field(
        None,
        ge=1,
        le=120,
        title="A spread to … months later",
        description="1 for an option on one future less the next. Its price may be negative.",
    )

    @model_validator(mode="after")
    def _follows_one_thing(self) -> Self:
        if self.follows_future and self.follows_option:
            raise ValueError("follow either the future or another option, not both")
        return self

    @property
    def follows_expiry(self) -> bool:
        """Whether the future depends on the option's last trading day, and not only its name."""
        return self.follows_future or self.follows_option is not None

    @property
    def references(self) -> list[Reference]:
        return [Reference("option", self.follows_option)] if self.follows_option else []

    def future_for(self, month: ExpiryName) -> FuturesMonths:
        """Return the underlying that is counted from a month: its own, or the one it follows."""
        start = month if isinstance(month, ContractMonth) else month.contract_month
        later, spread, cycle = self.months_later, self.spread_months, self.cycle
        near = start + later if later else start
        if MONTH_NAMES[near[1] - 1] not in cycle:
            near = _first_in(cycle, near)
        return Spread(near, _first_in(cycle, near + spread)) if spread else near

    def restate(self) -> list[str]:
        every_month = len(set(self.cycle)) == 12
        kind = "future" if every_month else f"{join_words(self.cycle, 'or')} future"
        later = counted(self.months_later, "month")
        if self.follows_future:
            future = f"the nearest {kind} that ends after it does"
        elif self.follows_option:
            future = f"the {kind} of the next {self.follows_option} option that has not expired"
        elif self.months_later:
            future = f"the first {kind} at least {later} after its own month"
        elif every_month:
            future = "the future of the same month"
        else:
            future = f"the first {kind} on or after its own month"
        if self.months_later and self.follows_expiry:
            future = f"the future {later} after {future}"
        lines = [f"An option exercises into {future}."]
        if self.spread_months:
            far = f"the first {kind} at least {counted(self.spread_months, 'month')} later"
            lines.append(f"It is on a spread: that future less {far}.")
        return lines


def _first_in(cycle: tuple[MonthName, ...], month: ContractMonth) -> ContractMonth:
    while month.name not in cycle:
        month += 1
    return month
