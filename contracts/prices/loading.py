"""Loading prices: all of a file, or none of it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from audit.context import current_reason
from audit.errors import Faults
from contracts.listings.due import list_again
from contracts.models import Future, Price
from contracts.models.price import impossible_settlement
from contracts.prices.matching import PriceFile, ReadOptions, read_prices
from contracts.prices.rows import PriceRow
from engine.business_days import DAY
from engine.numbers import plain
from engine.prose import counted
from rules.models import Holiday

Key = tuple[date, str]


@dataclass(frozen=True, slots=True)
class Correction:
    price: Price
    old: Decimal

    def __str__(self) -> str:
        return f"{self.price}: {plain(self.old)} becomes {plain(self.price.settlement)}."


@dataclass
class ImportReport:
    dry_run: bool
    added: list[Price] = field(default_factory=list)
    corrected: list[Correction] = field(default_factory=list)
    unchanged: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        counts = (
            f"{counted(len(self.added), 'new price')}, {len(self.corrected):,} corrected, "
            f"{self.unchanged:,} unchanged"
        )
        return f"Would load {counts}. Nothing was saved." if self.dry_run else f"Loaded {counts}."


def import_prices(
    data: bytes, name: str, now: datetime, options: ReadOptions, dry_run: bool = False
) -> ImportReport:
    file = read_prices(data, options)
    by_future = _check(file, now)
    report = ImportReport(dry_run, notes=[*file.notes, *_closed_days(by_future)])
    with transaction.atomic():
        # One import of a future at a time, so that two cannot both add the same price.
        futures = Future.objects.filter(pk__in=[future.pk for future in by_future])
        for future in futures.select_for_update(no_key=True):
            _compare(future, by_future[future], file.source, report)
        if not dry_run:
            changed = [correction.price for correction in report.corrected]
            save_prices(report.added, changed, current_reason() or f"Imported from {name}")
    return report


def save_prices(new: list[Price], changed: list[Price], reason: str) -> None:
    bulk_create_with_history(new, Price, batch_size=2000, default_change_reason=reason)
    fields = ["settlement", "source"]
    bulk_update_with_history(changed, Price, fields, batch_size=500, default_change_reason=reason)
    earliest: dict[int, date] = {}
    for price in (*new, *changed):
        earliest[price.future_id] = min(price.date, earliest.get(price.future_id, date.max))
    by_day = defaultdict(list)
    for future_id, day in earliest.items():
        by_day[day].append(future_id)
    for day, future_ids in by_day.items():
        list_again(day + DAY, future__in=future_ids)


def not_yet_settled(future: Future, day: date, now: datetime) -> str | None:
    # A day's grace, for a file dated in a time zone ahead of the exchange's.
    if day <= future.exchange.date_at(now) + DAY:
        return None
    return f"{day} is in the future, so it has no settlement yet."


def _check(file: PriceFile, now: datetime) -> dict[Future, dict[Key, PriceRow]]:
    faults = Faults()
    by_future: defaultdict[Future, dict[Key, PriceRow]] = defaultdict(dict)
    for future, row in file.rows:
        first = by_future[future].setdefault((row.date, str(row.month)), row)
        if first.settlement != row.settlement:
            faults.add(
                row.line,
                f"{future} {row.month} on {row.date} is {plain(row.settlement)} here "
                f"and {plain(first.settlement)} on line {first.line}.",
            )
        elif problem := (
            impossible_settlement(future, row.settlement) or not_yet_settled(future, row.date, now)
        ):
            faults.add(row.line, problem)
    faults.raise_any()
    return dict(by_future)


def _closed_days(by_future: dict[Future, dict[Key, PriceRow]]) -> Iterable[str]:
    holidays = set(Holiday.objects.values_list("exchange", "date"))
    closed = sorted(
        (row.line, row.date)
        for future, rows in by_future.items()
        for row in rows.values()
        if row.date.weekday() > 4 or (future.exchange_id, row.date) in holidays
    )
    if closed:
        line, day = closed[0]
        yield (
            f"{counted(len(closed), 'price')} will list no strikes, as the exchange was closed "
            f"that day. The first is on line {line}: {day:%A} {day}."
        )


def _compare(future: Future, rows: dict[Key, PriceRow], source: str, report: ImportReport) -> None:
    days = [day for day, _ in rows]
    stored = {
        (p.date, p.month): p for p in future.prices.filter(date__range=(min(days), max(days)))
    }
    for (day, month), row in rows.items():
        price = stored.get((day, month))
        if price is None:
            report.added.append(
                Price(
                    future=future, date=day, month=month, settlement=row.settlement, source=source
                )
            )
        elif price.settlement == row.settlement:
            report.unchanged += 1
        else:
            report.corrected.append(Correction(price, price.settlement))
            price.settlement, price.source = row.settlement, source
