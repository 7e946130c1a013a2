from collections.abc import Iterable, Sequence

# Evenly spaced strikes, as the start, stop and step of a range. These are quicker to make and read.
Span = Sequence[int]


class StrikeSet:
    """The strikes of one month, as scaled integers.

    They are stored as spans, and spans that line up and touch are joined. A month that has
    followed the price for a year therefore costs no more time or memory than on its first day.
    """

    __slots__ = ("spans",)

    def __init__(self, ranges: Iterable[range] = (), spans: list[Span] | None = None) -> None:
        self.spans = spans or [(one.start, one.stop, one.step) for one in ranges]

    @property
    def ranges(self) -> list[range]:
        return [range(*span) for span in self.spans]

    def __bool__(self) -> bool:
        return bool(self.spans)

    def __contains__(self, strike: int) -> bool:
        return any(strike in range(*span) for span in self.spans)

    def add(self, new: range) -> list[int]:
        """Add a range of strikes, and return those that were not here before, ascending."""
        return list(self.gain(new))

    def gain(self, new: range) -> Sequence[int]:
        """Do as `add` does, but return a range where the new strikes are plainly one."""
        first, end, step = new.start, new.stop, new.step
        start, stop = first, end
        gained: Sequence[int] = new
        apart, crossing = [], []
        for span in self.spans:
            low, high, stride = span
            if high < start or stop < low:
                apart.append(span)
                continue
            if stride != step or (low - start) % step:
                crossing.append(span)
            elif low <= first and end <= high:
                return []
            else:
                start, stop = low if low < start else start, high if high > stop else stop
                # Most often the price has moved a little, and only one end is new.
                if gained is new and low <= first < high:
                    gained = range(high, end, step)
                    continue
                if gained is new and first < low < end <= high:
                    gained = range(first, low, step)
                    continue
            if gained and low <= gained[-1] and gained[0] <= high - stride:
                gained = [s for s in gained if not low <= s < high or (s - low) % stride]
        self.spans = [*apart, *crossing, (start, stop, step)]
        return gained

    def discard(self, strike: int) -> None:
        kept: list[range] = []
        for stored in self.ranges:
            if strike in stored:
                at = stored.index(strike)
                kept += filter(None, (stored[:at], stored[at + 1 :]))
            else:
                kept.append(stored)
        self.spans = StrikeSet(kept).spans
