"""Finding the runs that two sequences share, in time and memory proportional to their length.

The longest common subsequence costs the product of the two lengths. Where that is too much, the
sequences are cut into parts that can each be matched exactly. The result is still a common
subsequence, so a blackline is still right, though it may mark more than the least possible.
"""

from array import array
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise

from rapidfuzz.distance import Indel, Postfix, Prefix

# Sequences as short as this, counting both sides, most often differ in one place only.
_FEW = 16
# How many comparisons an exact match may make for each piece: enough for 6,000 against 6,000.
_EXACT = 3_000
# Longer sequences are matched this many pieces at a time, counting both sides together.
_WINDOW = 4_000
# A landmark is a piece that occurs exactly once on each side, and so is a good place to cut.
# In a text of few distinct words, it takes this many pieces in a row to make one.
_PASSAGE = 24

# An index in the old sequence and one in the new.
Place = tuple[int, int]
# A stretch of pieces that both sequences have: where it starts in each, and its length.
Run = tuple[int, int, int]


def common_runs(old: Sequence[str], new: Sequence[str]) -> list[Run]:
    """Return the runs that `old` and `new` share, in order.

    Runs that are adjacent in both sequences are joined into one.
    """
    if len(old) + len(new) <= _FEW and (runs := _round_one_change(old, new)) is not None:
        return runs
    # rapidfuzz compares hashes, which may collide; numbering the pieces makes it exact.
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    a, b = list(map(numbers.__getitem__, old)), list(map(numbers.__getitem__, new))
    if _is_small(len(a), len(b)):
        return _exact(a, b)
    # A landmark that was moved gives a bad cut, so try with and without cuts, and keep the better.
    in_a, in_b = Counter(a), Counter(b)
    most = (in_a & in_b).total()
    best = _between(a, b, cuts := _cuts(a, b, _once_in_each(in_a, in_b)))
    if cuts and total_length(best) < most:
        best = max(best, _between(a, b, []), key=total_length)
    if total_length(best) < 0.95 * most:
        x, y = _passages(a), _passages(b)
        if cuts := _cuts(x, y, _once_in_each(Counter(x), Counter(y))):
            best = max(best, _between(a, b, cuts), key=total_length)
    return _joined(best)


def equal_ends(old: Sequence[str], new: Sequence[str]) -> tuple[int, int]:
    """Count the pieces with which both sequences start, and the others with which both end."""
    head, tail, most = 0, 0, min(len(old), len(new))
    while head < most and old[head] == new[head]:
        head += 1
    while head + tail < most and old[-1 - tail] == new[-1 - tail]:
        tail += 1
    return head, tail


def _round_one_change(old: Sequence[str], new: Sequence[str]) -> list[Run] | None:
    """Return the runs at each end, or None if more is shared between them."""
    head, tail = equal_ends(old, new)
    i, j = len(old) - tail, len(new) - tail
    if not set(old[head:i]).isdisjoint(new[head:j]):
        return None
    runs = [(0, 0, head)] if head else []
    return [*runs, (i, j, tail)] if tail else runs


def total_length(runs: Iterable[Run]) -> int:
    return sum(length for _, _, length in runs)


def _is_small(old: int, new: int) -> bool:
    return old * new <= _EXACT * (old + new)


def _exact(a: list[int], b: list[int]) -> list[Run]:
    steps = Indel.opcodes(a, b).as_list()
    return [(i, j, end - i) for step, i, end, j, _ in steps if step == "equal"]


def _between(a: list[int], b: list[int], cuts: list[Place]) -> list[Run]:
    """Match each part between two cuts by itself, and return all the runs."""
    runs: list[Run] = []
    for (i, j), (k, m) in pairwise([(0, 0), *cuts, (len(a), len(b))]):
        runs += ((i + x, j + y, length) for x, y, length in _by_windows(a[i:k], b[j:m]))
    return runs


def _once_in_each(a: Counter[int], b: Counter[int]) -> set[int]:
    return {piece for piece in a.keys() & b.keys() if a[piece] == 1 == b[piece]}


def _cuts(a: list[int], b: list[int], landmarks: set[int]) -> list[Place]:
    """Choose the fewest landmarks to cut at that keep each part within a window.

    A part is longer where there are too few landmarks.
    """
    cuts = []
    reach = _WINDOW
    for here, (i, j) in pairwise([*_in_order(a, b, landmarks), (len(a), len(b))]):
        if i + j > reach:
            cuts.append(here)
            reach = sum(here) + _WINDOW
    return cuts


def _in_order(a: list[int], b: list[int], landmarks: set[int]) -> list[Place]:
    """Return the places of the landmarks, or of as many as are in the same order on both sides."""
    if not landmarks:
        return []
    in_b = {piece: j for j, piece in enumerate(b) if piece in landmarks}
    places = [(i, in_b[piece]) for i, piece in enumerate(a) if piece in landmarks]
    if [j for _, j in places] == list(in_b.values()):  # none was moved
        return places
    # Patience sorting: for each length of rising chain, the one that ends lowest.
    ends: list[int] = []
    ranks = []
    for _, j in places:
        ranks.append(rank := bisect_left(ends, j))
        ends[rank : rank + 1] = [j]
    chain: list[Place] = []
    for place, rank in zip(reversed(places), reversed(ranks), strict=True):
        if rank == len(ends) - 1 - len(chain):
            chain.append(place)
    return chain[::-1]


def _passages(pieces: list[int]) -> list[int]:
    """Return a hash of the passage that starts at each piece.

    A hash collision does no harm beyond a poor cut.
    """
    packed = array("I", pieces)
    data, step = packed.tobytes(), packed.itemsize
    size = _PASSAGE * step
    return [hash(data[at : at + size]) for at in range(0, len(data) - size + 1, step)]


def _by_windows(a: list[int], b: list[int]) -> Iterator[Run]:
    """Match a window of each side, keep the first half of the result, and go on from there."""
    i = j = Prefix.similarity(a, b)
    tail = Postfix.similarity(a[i:], b[j:])
    a_end, b_end = len(a) - tail, len(b) - tail
    yield 0, 0, i
    while not _is_small(a_end - i, b_end - j):
        # Each side advances in proportion to what is left of it, so that they end together.
        across = _WINDOW * (a_end - i) // (a_end - i + b_end - j)
        down = _WINDOW - across
        runs = _exact(a[i : i + across], b[j : j + down])
        # The second half is unreliable, since the match forces both windows to end together.
        near = [(x, y, length) for x, y, length in runs if x + y < _WINDOW // 2]
        yield from ((i + x, j + y, length) for x, y, length in near)
        if len(near) < len(runs):
            x, y, _ = runs[len(near)]
            i, j = i + x, j + y
        else:
            x, y, length = near[-1] if near else (0, 0, 0)
            i, j = i + max(x + length, across // 2), j + max(y + length, down // 2)
    for x, y, length in _exact(a[i:a_end], b[j:b_end]):
        yield i + x, j + y, length
    yield a_end, b_end, tail


def _joined(runs: Iterable[Run]) -> list[Run]:
    joined: list[Run] = []
    for x, y, more in runs:
        i, j, length = joined[-1] if joined else (-1, -1, 0)
        if (i + length, j + length) == (x, y):
            joined[-1] = (i, j, length + more)
        elif more:
            joined.append((x, y, more))
    return joined
