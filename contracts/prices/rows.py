"""What every price reader produces."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from engine.month import ContractMonth


@dataclass(frozen=True, slots=True)
class PriceRow:
    line: int
    code: str
    date: date
    month: ContractMonth
    settlement: Decimal
    exchange: str = ""
