"""Finding prices that are far from the previous one, such as cents entered in place of dollars."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from decimal import Decimal
from operator import attrgetter

from contracts.models import Future, Price, Source
from contracts.prices.quotes import Quote
from contracts.prices.stored import Span, prices_around
from engine.numbers import plain

# An old or sample price is a poor guide, so a comparison with one uses a wider factor. That factor
# still catches a misplaced decimal point, which is a factor of 10.
_OLD_DAYS = 90
_WIDE_FACTOR = Decimal(8)
_FIRST_ROWS = 50
_DATE = attrgetter("date")


def far_prices(
    future: Future, prices: Sequence[Price | Quote], around: list[Quote] | None = None
) -> dict[int, str]:
    """Return the reason to hold each doubtful price, keyed by its index in the unsaved `prices`.

    Each price is compared with the latest earlier one that is on record or has passed this check,
    so that one bad day does not make the next look wrong. `around` saves a query: it is what
    `prices_around` gives for a span that includes these prices' days.
    """
    if (factor := future.hold_factor) is None or not prices:
        return {}
    days = list(map(_DATE, prices))
    span = min(days), max(days)
    stored = _neighbours(prices_around({future: span})[future] if around is None else around, span)
    overlaps = stored and stored[-1].date >= span[0]
    replaced = {(price.date, price.month) for price in prices} if overlaps else set()
    latest = stored[0] if stored else _most_typical(future, prices)
    # On one day, what is on record comes first: it is what a correction is compared with.
    walk = [*stored, *prices]
    days[:0] = map(_DATE, stored)
    by_month: dict[str, Price | Quote] = {}
    held = {}
    for at in sorted(range(len(walk)), key=days.__getitem__):
        price = walk[at]
        if at >= len(stored):
            previous = by_month.get(price.month, latest)
            new, old = price.settlement, previous.settlement
            is_near = new < old * factor and old < new * factor  # the quick answer for most
            if not is_near and _is_far(future, price, previous):
                held[at - len(stored)] = (
                    f"{plain(new)} is far from {plain(old)}, "
                    f"the price of {previous.month_name} on {previous.date}."
                )
                continue
        elif replaced and (price.date, price.month) in replaced:
            continue  # it is being corrected, so compare with another price if there is one
        latest = by_month[price.month] = price
    return held


def _neighbours(around: list[Quote], span: Span) -> list[Quote]:
    """Return the stored prices to compare with: those of these days and the last day before.

    If there are none, return the first stored price after these days.
    """
    if start := bisect_left(around, span[0], key=_DATE):
        start = bisect_left(around, around[start - 1].date, key=_DATE)
    return around[start : bisect_right(around, span[1], key=_DATE)] or around[:1]


def _most_typical(future: Future, prices: Sequence[Price | Quote]) -> Price | Quote:
    """Return the price to compare with when none is on record.

    That is the earliest price that most of the first rows agree with.
    """
    first = sorted(prices, key=_DATE)[:_FIRST_ROWS]

    def disagreeing(price: Price | Quote) -> int:
        return sum(_is_far(future, other, price) for other in first)

    return min(first, key=disagreeing) if disagreeing(first[0]) else first[0]


def _is_far(future: Future, price: Price | Quote, previous: Price | Quote) -> bool:
    factor = future.hold_factor
    assert factor
    if abs(price.date - previous.date).days > _OLD_DAYS or previous.source == Source.SAMPLE:
        factor = max(factor, _WIDE_FACTOR)
    new, old = price.settlement, previous.settlement
    if new * old <= 0:
        return bool(new != old)
    return bool(max(new / old, old / new) >= factor)
