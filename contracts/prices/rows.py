"""The options that every price reader takes, and the rows that it produces."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from contracts.prices.parsing import DateOrder, DecimalMark


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """The user's choices for what a price file may leave ambiguous."""

    exchange: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    # Whether a row with no month gives the price of every month.
    all_months: bool = False


# Never changed, but not frozen: a frozen one takes five times as long to make.
@dataclass(slots=True, unsafe_hash=True)
class PriceRow:
    """One parsed row of a price file.

    `trading` is the volume and open interest as written. They are parsed later, and only for an
    option's row.
    """

    line: int
    code: str
    date: date
    month: str
    settlement: Decimal | None
    exchange: str = ""
    trading: tuple[str, str] | None = None
    kind: Literal["future", "option"] | None = None
