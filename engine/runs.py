"""Runs: evenly spaced strikes as a first strike, a step and a count.

Ladders and listings store their strikes this way.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from engine.numbers import places, plain
from engine.terms.base import STEP_PLACES, unit

_ONE_UNIT = Decimal(1).scaleb(-STEP_PLACES)


# Never changed. It is not frozen because that triples the cost of making one.
@dataclass(slots=True, unsafe_hash=True)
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

    def __str__(self) -> str:
        if self.count <= 2:
            return ", ".join(map(plain, self))
        return f"{plain(self.first)} to {plain(self.last)} by {plain(self.step)}"


def strike_at(units: int, quantum: Decimal) -> Decimal:
    """Turn a scaled integer back into a strike, with the decimal places of `quantum`."""
    return (units * _ONE_UNIT).quantize(quantum)


def runs_of(strikes: Iterable[Decimal]) -> list[Run]:
    """Group any strikes into ascending runs."""
    distinct = set(strikes)
    quantum = Decimal(1).scaleb(-max(map(places, distinct), default=0))
    multiples = sorted(int(strike / quantum) for strike in distinct)
    return [Run(a * quantum, step * quantum, n) for a, step, n in progressions(multiples)]


def describe_strikes(strikes: Iterable[Decimal]) -> str:
    """Word any strikes briefly, such as '30.00 to 31.00 by 0.25, 35.00'."""
    return ", ".join(map(str, runs_of(strikes)))


def progressions(numbers: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Split ascending numbers into evenly spaced groups, each as (start, stride, count)."""
    start, size = 0, len(numbers)
    while start < size:
        end = start + 1
        stride = numbers[end] - numbers[start] if end < size else 1
        while end < size and numbers[end] - numbers[end - 1] == stride:
            end += 1
        # Split a run of two if its second number can start a run of three or more.
        if (
            end - start == 2
            and end + 1 < size
            and 2 * numbers[end] == numbers[end - 1] + numbers[end + 1]
        ):
            end, stride = end - 1, 1
        yield numbers[start], stride, end - start
        start = end
