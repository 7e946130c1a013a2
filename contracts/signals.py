"""Signal receivers that mark listings as due when a record that they depend on changes."""

from collections.abc import Callable, Iterable
from datetime import date
from itertools import groupby
from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver

from audit.records import batch_saved
from contracts.listings.due import list_again
from contracts.models import ExchangeAction, Future, Listing, Price, Product, ProductTurn
from contracts.models.dependents import chapters_depending_on
from contracts.models.product import launched
from engine.actions import Kind
from engine.business_days import DAY
from feeds.events import publish
from rules.models import (
    CalendarDate,
    Exchange,
    Holiday,
    NamedCalendar,
    Reading,
    RuleVersion,
    Standing,
)


@receiver(post_save, sender=Product)
def _product_added(instance: Product, created: bool, **_: Any) -> None:
    if created:
        Listing.objects.get_or_create(product=instance)
    else:
        list_again(None, pk=instance.pk)


@receiver(batch_saved, sender=Product)
def _products_added(records: list[Product], **_: Any) -> None:
    Listing.objects.bulk_create(Listing(product_id=product.pk) for product in records)


@receiver(batch_saved, sender=ProductTurn)
def _turns_added(records: list[ProductTurn], **_: Any) -> None:
    _list_each_again(((turn.trade_date, turn.product_id) for turn in records), "pk", set)


@receiver([post_save, post_delete], sender=ProductTurn)
def _turn_changed(instance: ProductTurn, **_: Any) -> None:
    list_again(instance.trade_date, pk=instance.product_id)


@receiver([post_save, post_delete], sender=Price)
def _price_changed(instance: Price, **_: Any) -> None:
    list_again(instance.date + DAY, future=instance.future_id)


@receiver([post_save, post_delete], sender=ExchangeAction)
def _action_changed(instance: ExchangeAction, signal: Any, **_: Any) -> None:
    if launched().filter(pk=instance.product_id).exists():
        publish(
            "action.saved" if signal is post_save else "action.deleted",
            instance.product.exchange,
            action=instance.pk,
            product=instance.product.key,
            kind=instance.kind,
            starts_on=str(instance.starts_on),
        )
    list_again(instance.starts_on, pk=instance.product_id)
    if instance.kind in {Kind.MOVED_EXPIRY, Kind.MONTH_NOT_LISTED}:  # other options may follow it
        chapters = chapters_depending_on([instance.product.chapter_id])
        list_again(instance.starts_on, chapter__in=chapters)


@receiver([post_save, post_delete], sender=RuleVersion)
def _version_changed(instance: RuleVersion, **_: Any) -> None:
    if instance.standing != Standing.DRAFT:
        list_again(
            instance.trade_date, chapter__in=chapters_depending_on([instance.rule.chapter_id])
        )


@receiver(batch_saved, sender=RuleVersion)
def _versions_added(records: list[RuleVersion], **_: Any) -> None:
    governing = (version for version in records if version.standing != Standing.DRAFT)
    changes = ((v.trade_date, v.rule.chapter_id) for v in governing if v.trade_date)
    _list_each_again(changes, "chapter", chapters_depending_on)


def _list_each_again(
    changes: Iterable[tuple[date, int]], field: str, reach: Callable[[Iterable[int]], set[int]]
) -> None:
    """Mark products as due for changes that are each a day and an id.

    `reach` turns some of those ids into values of the products' `field`.
    """
    earliest = {pk: day for day, pk in sorted(changes, reverse=True)}
    if not earliest:
        return
    reached = reach(earliest)
    listings = Listing.objects.filter(**{f"product__{field}__in": reached})
    if not listings.exclude(due_from=None).exists():
        # None has begun, so none has a day to go back from.
        list_again(min(earliest.values()), **{f"{field}__in": reached})
        return
    for day, ids in groupby(sorted(earliest, key=earliest.__getitem__), earliest.__getitem__):
        list_again(day, **{f"{field}__in": reach(ids)})


@receiver(post_save, sender=Reading)
def _reading_recorded(instance: Reading, **_: Any) -> None:
    if instance.price is not None:
        _version_changed(instance.version)


@receiver([post_save, post_delete], sender=Holiday)
def _holiday_changed(instance: Holiday, **_: Any) -> None:
    list_again(None, chapter__exchange=instance.exchange_id)


@receiver(post_save, sender=Exchange)
def _exchange_changed(instance: Exchange, **_: Any) -> None:
    list_again(None, chapter__exchange=instance.pk)


@receiver(post_save, sender=Future)
def _future_changed(instance: Future, created: bool, **_: Any) -> None:
    if not created:
        chapters = instance.options.values_list("chapter", flat=True)
        list_again(None, chapter__in=chapters_depending_on(chapters))


@receiver(post_save, sender=NamedCalendar)
def _calendar_changed(instance: NamedCalendar, **_: Any) -> None:
    list_again(None, chapter__exchange=instance.exchange_id)


@receiver([post_save, post_delete], sender=CalendarDate)
def _calendar_date_changed(instance: CalendarDate, **_: Any) -> None:
    list_again(None, chapter__exchange__calendars=instance.calendar_id)
