"""What a product's rules call for on a trade date. These never wait for a worker."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from contracts.listings.reading import live_months
from contracts.models import Price, Product
from engine.errors import NoPrice
from engine.ladder import Ladder
from engine.month import ContractMonth
from engine.months import OptionMonth
from engine.numbers import plain


@dataclass(frozen=True, slots=True)
class PricedLadder:
    option: OptionMonth
    ladder: Ladder
    settlement: Price | None

    @property
    def explanation(self) -> str:
        price = plain(self.ladder.price)
        if self.settlement is None:
            return f"At the price given, {price}. {self.ladder.explanation}"
        sample = ", a sample price" if self.settlement.source == Price.Source.SAMPLE else ""
        return (
            f"{self.settlement.future} {self.settlement.month} settled at {price} "
            f"on {self.settlement.date}{sample}. {self.ladder.explanation}"
        )


class ProductDay:
    def __init__(self, product: Product, on: date) -> None:
        self.product = product
        self.on = on
        self.contract = product.contract()

    @cached_property
    def months(self) -> list[OptionMonth]:
        stored = (ContractMonth.parse(m.entry.month) for m in live_months(self.product, self.on))
        return self.contract.months(self.on, stored)

    @cached_property
    def month_explanations(self) -> dict[ContractMonth, str]:
        return self.contract.explain_months(self.on, self.months)

    @cached_property
    def priced_on(self) -> date:
        return self.contract.calendar.shift(self.on, -1)

    @cached_property
    def _settlements(self) -> dict[str, Price]:
        return {p.month: p for p in self.product.future.prices.filter(date=self.priced_on)}

    def settlement(self, option: OptionMonth) -> Price:
        if price := self._settlements.get(str(option.underlying)):
            return price
        raise NoPrice(
            f"There is no settlement price of {self.product.future} {option.underlying} for "
            f"{self.priced_on}, the business day before {self.on}. Import it, or give a price."
        )

    def ladder(self, month: ContractMonth, price: Decimal | None = None) -> PricedLadder:
        """Without `price`, at the previous business day's settlement of the underlying."""
        option = self.contract.find_month(self.on, month, self.months)
        settlement = None
        if price is None:
            settlement = self.settlement(option)
            price = settlement.settlement
        ladder = self.contract.ladder(self.on, month, price, self.months)
        return PricedLadder(option, ladder, settlement)
