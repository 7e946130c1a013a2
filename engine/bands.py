"""Where a band of strikes starts and ends at a price."""

from bisect import bisect_right
from collections.abc import Callable
from decimal import Decimal
from functools import partial

from engine.errors import Refusal
from engine.numbers import ceil_steps, floor_steps, plain
from engine.terms.base import unit
from engine.terms.strikes import Band

# A percentage band grows with the price, so a price in the wrong unit could fill the database.
MAX_BAND = 10_000


# A part of a band with one strike interval: its lowest strike, highest strike and interval as
# scaled integers, and then its interval as the rule writes it.
Stretch = tuple[int, int, int, Decimal]


def stretches_of(band: Band, midway: str) -> Callable[[Decimal], list[Stretch]]:
    """Return a function that gives a band's strikes at a price, as stretches, lowest first.

    There is one stretch unless its step changes.
    """
    if band.step_changes:
        return partial(_changing_stretches, band, midway)
    if band.each_side is None:
        return partial(_percent_stretches, band)
    step, units, half, reach = band.step, band.step_units, band.step / 2, band.each_side

    def counted_stretches(price: Decimal) -> list[Stretch]:
        up = midway == "up"
        centre = floor_steps(price + half, step) if up else ceil_steps(price - half, step)
        return [((centre - reach) * units, (centre + reach) * units, units, step)]

    return counted_stretches


def _percent_stretches(band: Band, price: Decimal) -> list[Stretch]:
    assert band.percents  # validated with the terms
    low, high = _reach(price, band.percents)
    bottom, top = ceil_steps(low, band.step), floor_steps(high, band.step)
    _require_few(band, price, top - bottom)
    return [(bottom * band.step_units, top * band.step_units, band.step_units, band.step)]


def _changing_stretches(band: Band, midway: str, price: Decimal) -> list[Stretch]:
    grid = _Grid(band)
    if percents := band.percents:
        low, high = _reach(price, percents)
        bottom, top = grid.at_or_below(low), grid.at_or_below(high)
        bottom += grid.strike(bottom) < low
    else:
        below = grid.at_or_below(price)
        nearer_below = 2 * price - grid.strike(below) - grid.strike(below + 1)
        centre = below + (nearer_below > 0 or (nearer_below == 0 and midway == "up"))
        bottom, top = centre - (band.each_side or 0), centre + (band.each_side or 0)
    _require_few(band, price, top - bottom)
    return grid.stretches(bottom, top)


def _reach(price: Decimal, percents: tuple[Decimal, Decimal]) -> tuple[Decimal, Decimal]:
    return price - price * percents[0] / 100, price + price * percents[1] / 100


def _require_few(band: Band, price: Decimal, intervals: int) -> None:
    if intervals >= MAX_BAND:
        raise Refusal(
            f"At {plain(price)}, {band} would be over {MAX_BAND:,} strikes. Check the price."
        )


class _Grid:
    """Every strike of a band whose step changes, numbered in order so that they can be counted.

    Each range of strikes holds the multiples of its own step, above its lower limit and up to and
    including the next.
    """

    def __init__(self, band: Band) -> None:
        self._limits = [change.above for change in band.step_changes]
        self._steps = [band.step, *(change.step for change in band.step_changes)]
        # In each range, a strike's number less its multiple of the step; and its last number.
        self._offsets = [0]
        self._lasts: list[int] = []
        for index, limit in enumerate(self._limits):
            self._lasts.append(floor_steps(limit, self._steps[index]) + self._offsets[index])
            self._offsets.append(self._lasts[-1] - floor_steps(limit, self._steps[index + 1]))

    def at_or_below(self, price: Decimal) -> int:
        """Return the number of the highest strike that is not above a price."""
        index = bisect_right(self._limits, price)
        return floor_steps(price, self._steps[index]) + self._offsets[index]

    def strike(self, number: int) -> Decimal:
        index = self._range_of(number)
        return (number - self._offsets[index]) * self._steps[index]

    def stretches(self, bottom: int, top: int) -> list[Stretch]:
        found: list[Stretch] = []
        while bottom <= top or not found:
            index = self._range_of(bottom)
            last = min(top, self._lasts[index]) if index < len(self._lasts) else top
            ends = unit(self.strike(bottom)), unit(self.strike(last))
            found.append((*ends, unit(self._steps[index]), self._steps[index]))
            bottom = last + 1
        return found

    def _range_of(self, number: int) -> int:
        return bisect_right(self._lasts, number - 1)
