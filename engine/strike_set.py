from collections.abc import Iterable
from itertools import chain


class StrikeSet:
    """The strikes of one month, as scaled integers.

    They are held as ranges, and ranges on one grid are joined. A month that has followed the price
    for a year therefore costs what it did on its first day.
    """

    __slots__ = ("ranges",)

    def __init__(self, ranges: Iterable[range] = ()) -> None:
        self.ranges = list(ranges)

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __contains__(self, strike: int) -> bool:
        return any(strike in held for held in self.ranges)

    def add(self, new: range) -> list[int]:
        """Returns those that were not here before, ascending."""
        start, stop, step = new.start, new.stop, new.step
        missing: list[range] = [new]
        apart, crossing = [], []
        for held in self.ranges:
            low, high = held.start, held.stop
            if high < start or stop < low:
                apart.append(held)
            elif held.step != step or (low - start) % step:
                crossing.append(held)
            elif low <= new.start and new.stop <= high:
                return []
            else:
                missing = _outside(missing, low, high)
                start, stop = min(start, low), max(stop, high)
        gained = [*chain(*missing)]
        for held in crossing:
            gained = [strike for strike in gained if strike not in held]
        self.ranges = [*apart, *crossing, range(start, stop, step)]
        return gained

    def discard(self, strike: int) -> None:
        kept: list[range] = []
        for held in self.ranges:
            if strike in held:
                at = held.index(strike)
                kept += filter(None, (held[:at], held[at + 1 :]))
            else:
                kept.append(held)
        self.ranges = kept


def _outside(parts: list[range], low: int, high: int) -> list[range]:
    kept = []
    for part in parts:
        if part.start < low:
            kept.append(range(part.start, min(part.stop, low), part.step))
        if part.stop > high:
            kept.append(range(max(part.start, high), part.stop, part.step))
    return kept
