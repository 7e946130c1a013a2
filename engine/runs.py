"""Evenly spaced strikes as three numbers, which is how ladders and listings hold them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from engine.numbers import places, plain
from engine.terms.base import STEP_PLACES


@dataclass(frozen=True, slots=True)
class Run:
    first: Decimal
    step: Decimal
    count: int

    @property
    def last(self) -> Decimal:
        return self.first + self.step * (self.count - 1)

    @property
    def units(self) -> range:
        first, step = unit(self.first), unit(self.step)
        return range(first, first + step * self.count, step)

    def __iter__(self) -> Iterator[Decimal]:
        return (self.first + self.step * index for index in range(self.count))

    def without(self, listed: set[int]) -> list["Run"]:
        """The strikes of this run that are not among the `listed` units, in few runs."""
        if listed.isdisjoint(units := self.units):
            return [self]
        missing = [index for index, strike in enumerate(units) if strike not in listed]
        return [
            Run(self.first + self.step * start, self.step * stride, count)
            for start, stride, count in _progressions(missing)
        ]

    def __str__(self) -> str:
        if self.count <= 2:
            return ", ".join(map(plain, self))
        return f"{plain(self.first)} to {plain(self.last)} by {plain(self.step)}"


def unit(strike: Decimal) -> int:
    """A strike as a scaled integer. These make far cheaper sets than decimals do."""
    return int(strike.scaleb(STEP_PLACES))


def runs_of(strikes: Iterable[Decimal]) -> list[Run]:
    """Any strikes as ascending runs."""
    distinct = set(strikes)
    quantum = Decimal(1).scaleb(-max(map(places, distinct), default=0))
    multiples = sorted(int(strike / quantum) for strike in distinct)
    return [Run(a * quantum, step * quantum, n) for a, step, n in _progressions(multiples)]


def describe_strikes(strikes: Iterable[Decimal]) -> str:
    return ", ".join(map(str, runs_of(strikes)))


def _progressions(numbers: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Split ascending numbers into (start, stride, count)."""
    start = 0
    while start < len(numbers):
        end = start + 1
        stride = numbers[end] - numbers[start] if end < len(numbers) else 1
        while end < len(numbers) and numbers[end] - numbers[end - 1] == stride:
            end += 1
        yield numbers[start], stride, end - start
        start = end
