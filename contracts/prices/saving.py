"""Saving and confirming prices, and marking the listings that depend on them as due."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime

from django.db import transaction

from audit.bulk import save_all
from audit.context import because, current_reason
from contracts.listings.due import list_again
from contracts.listings.unsupported import Unsupported, after_corrections
from contracts.models import Future, HeldPrice, Price
from contracts.prices.outliers import far_prices
from engine.business_days import DAY


def save_prices(new: list[Price], changed: list[Price], reason: str) -> None:
    """Save new and changed prices in bulk, and mark the listings that they affect as due."""
    with because(reason):
        save_all(new, changed, ["settlement", "source"])
    earliest: dict[int, date] = {}
    for price in (*new, *changed):
        earliest[price.future_id] = min(price.date, earliest.get(price.future_id, date.max))
    list_after(earliest)


def list_after(earliest: dict[int, date]) -> None:
    """Mark each future's options as due from the day after its earliest changed price.

    `earliest` gives the date of that price, by the future's id.
    """
    by_day = defaultdict(list)
    for future_id, day in earliest.items():
        by_day[day].append(future_id)
    for day, future_ids in by_day.items():
        list_again(day + DAY, future__in=future_ids)


def no_longer_supported(prices: Iterable[Price]) -> list[Unsupported]:
    """Return the listed strikes no longer called for, after saving or deleting these prices."""
    days = defaultdict(set)
    for price in prices:
        days[price.future_id].add(price.date)
    return [found for future_id in days for found in after_corrections(future_id, days[future_id])]


@transaction.atomic
def confirm(holds: Sequence[HeldPrice]) -> list[Unsupported]:
    """Turn held prices into prices, and return the listed strikes that are no longer called for."""
    prices = []
    with because(current_reason() or "Confirmed after being held"):
        for held in holds:
            key = {"future": held.future, "date": held.date, "month": held.month}
            price = Price.objects.filter(**key).first() or Price(**key)
            price.settlement, price.source = held.settlement, held.source
            price.save()
            held.delete()
            prices.append(price)
    return no_longer_supported(prices)


def not_yet_settled(future: Future, day: date, now: datetime) -> str | None:
    """Return a message if `day` is too far ahead to have a settlement, or else None."""
    # A day's grace, for a file dated in a time zone ahead of the exchange's.
    # No time zone is a whole day behind UTC, so most days need no look at the exchange's.
    if day <= now.astimezone(UTC).date() or day <= future.exchange.date_at(now) + DAY:
        return None
    return f"{day} is in the future, so it has no settlement yet."


def doubts(price: Price, now: datetime, confirmed: bool) -> dict[str, str]:
    """Return the errors, by field, for a typed price that is dated ahead or far from the last."""
    if price.pk is None and (problem := not_yet_settled(price.future, price.date, now)):
        return {"date": problem}
    if not confirmed and (far := far_prices(price.future, [price])):
        return {"settlement": f"{far[0]} Confirm it if it is right."}
    return {}
