"""Prices as plain values.

A file may have a million prices, and model instances take several times the memory.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar, overload

from contracts.models import Future, HeldPrice, Price
from contracts.models.price import month_name

T = TypeVar("T")
S = TypeVar("S", Price, HeldPrice)


@dataclass(slots=True)
class Quote:
    """The values of a price or of a held price. `id` is None until it is on record."""

    future: Future
    date: date
    month: str
    settlement: Decimal
    source: str
    id: int | None = None
    why: str = ""

    @property
    def month_name(self) -> str:
        return month_name(self.month)

    def price(self) -> Price:
        return self._record(Price)

    def held_price(self) -> HeldPrice:
        return self._record(HeldPrice, why=self.why)

    def _record(self, model: type[S], **more: str) -> S:
        record = model(
            id=self.id,
            future=self.future,
            date=self.date,
            month=self.month,
            settlement=self.settlement,
            source=self.source,
            **more,
        )
        record._state.adding = self.id is None
        return record


class OnDemand(Sequence[T]):
    """A read-only list that makes each item only when the item is asked for."""

    def __init__(self, values: Sequence[Any], make: Callable[[Any], T]) -> None:
        self._values, self._make = values, make

    def __len__(self) -> int:
        return len(self._values)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> list[T]: ...
    def __getitem__(self, index: int | slice) -> T | list[T]:
        found = self._values[index]
        return list(map(self._make, found)) if isinstance(index, slice) else self._make(found)

    def __eq__(self, other: object) -> bool:
        return list(self) == other

    def __add__(self, other: Sequence[T]) -> list[T]:
        return [*self, *other]

    def __radd__(self, other: Sequence[T]) -> list[T]:
        return [*other, *self]
