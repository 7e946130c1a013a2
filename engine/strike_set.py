from collections.abc import Iterable, Sequence
from itertools import filterfalse


class StrikeSet:
    """The strikes of one month, as scaled integers.

    They are stored as ranges, and ranges that line up and touch are joined. A month that has
    followed the price for a year therefore costs no more time or memory than on its first day.
    """

    __slots__ = ("ranges",)

    def __init__(self, ranges: Iterable[range] = ()) -> None:
        self.ranges = list(ranges)

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __contains__(self, strike: int) -> bool:
        return any(strike in stored for stored in self.ranges)

    def add(self, new: range) -> list[int]:
        """Add a range of strikes, and return those that were not here before, ascending."""
        return list(self.gain(new))

    def gain(self, new: range) -> Sequence[int]:
        """Do as `add` does, but return the range itself if all its strikes are new."""
        first, end, step = new.start, new.stop, new.step
        start, stop, joined = first, end, None
        apart, crossing, overlapping = [], [], []
        for stored in self.ranges:
            low, high = stored.start, stored.stop
            if high < start or stop < low:
                apart.append(stored)
            elif stored.step != step or (low - start) % step:
                crossing.append(stored)
                if first <= high - stored.step and low <= end - step:
                    overlapping.append(stored)
            elif low <= first and end <= high:
                return []
            else:
                if joined:
                    overlapping.append(stored)
                joined = joined or stored
                start, stop = low if low < start else start, high if high > stop else stop
        gained: Sequence[int] = new
        if joined:
            gained = [*range(first, joined.start, step), *range(joined.stop, end, step)]
            new = range(start, stop, step)
        for stored in overlapping:
            if gained and stored.start <= gained[-1] and gained[0] < stored.stop:
                gained = [*filterfalse(stored.__contains__, gained)]
        self.ranges = [*apart, *crossing, new]
        return gained

    def discard(self, strike: int) -> None:
        kept: list[range] = []
        for stored in self.ranges:
            if strike in stored:
                at = stored.index(strike)
                kept += filter(None, (stored[:at], stored[at + 1 :]))
            else:
                kept.append(stored)
        self.ranges = kept
