"""Loading a price file: all of it, or none of it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from django.db import transaction

from audit.bulk import save_all
from audit.context import because, current_reason
from audit.errors import Faults
from contracts.listings.unsupported import Unsupported
from contracts.models import ALL_MONTHS, Future, HeldPrice, Price
from contracts.models.price import impossible_settlement
from contracts.prices.activity import save_trading, total_trading
from contracts.prices.holding import far_prices
from contracts.prices.matching import PriceFile, read_prices
from contracts.prices.rows import PriceRow, ReadOptions
from contracts.prices.saving import no_longer_supported, not_yet_settled, save_prices
from engine.numbers import plain
from engine.prose import counted
from rules.models import Holiday

Rows = dict[tuple[date, str], PriceRow]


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
    held: list[HeldPrice] = field(default_factory=list)
    unsupported: list[Unsupported] = field(default_factory=list)
    trading_figures: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        counts = (
            f"{counted(len(self.added), 'new price')}, {len(self.corrected):,} corrected, "
            f"{self.unchanged:,} unchanged"
        )
        if self.trading_figures:
            counts += f", and {counted(self.trading_figures, 'figure')} of volume and open interest"
        if self.held:
            counts += f"; {counted(len(self.held), 'price')} held for confirmation"
        return f"Would load {counts}. Nothing was saved." if self.dry_run else f"Loaded {counts}."


def import_prices(
    data: bytes,
    name: str,
    now: datetime,
    options: ReadOptions,
    dry_run: bool = False,
    confirm: bool = False,
) -> ImportReport:
    """A price far from the one before it is held, unless `confirm` vouches for it."""
    faults = Faults()
    file = read_prices(data, options, faults)
    by_future, trading = _check(file, now, faults), total_trading(file, now, faults)
    faults.raise_any()
    report = ImportReport(dry_run, notes=[*file.notes, *_closed_days(by_future)])
    reason = current_reason() or f"Imported from {name}"
    with transaction.atomic(), because(reason):
        # One import of a future at a time, so that two cannot both add the same price.
        ids = {future.pk for future in by_future} | {product.future_id for product in trading}
        for future in Future.objects.filter(pk__in=ids).select_for_update(no_key=True):
            if future in by_future:
                _sort_out(future, by_future[future], file.source, confirm, report)
        changed = [correction.price for correction in report.corrected]
        save_prices(report.added, changed, reason)
        new_holds = [held for held in report.held if held.pk is None]
        save_all(new_holds)
        report.trading_figures = save_trading(trading, file.source, reason)
        # A month's own price also corrects one that stood for all months.
        shadowing = _beside_all_months(report.added)
        report.unsupported = no_longer_supported([*changed, *shadowing])
        # A dry run does all of it and takes it back, so its report is the real one's.
        transaction.set_rollback(dry_run)
    return report


def _check(file: PriceFile, now: datetime, faults: Faults) -> dict[Future, Rows]:
    by_future: defaultdict[Future, Rows] = defaultdict(dict)
    for future, row in file.prices:
        first = by_future[future].setdefault((row.date, row.month), row)
        assert row.settlement is not None and first.settlement is not None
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
    return dict(by_future)


def _closed_days(by_future: dict[Future, Rows]) -> Iterable[str]:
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


def _sort_out(future: Future, rows: Rows, source: str, confirm: bool, report: ImportReport) -> None:
    """Add each row to the report as new, corrected, unchanged or held."""
    span = {"date__range": (min(rows)[0], max(rows)[0])}
    stored = {(price.date, price.month): price for price in future.prices.filter(**span)}
    holds = {(held.date, held.month): held for held in future.heldprices.filter(**span)}
    offered = [
        Price(future=future, date=day, month=month, settlement=row.settlement, source=source)
        for (day, month), row in rows.items()
        if (day, month) not in stored or stored[day, month].settlement != row.settlement
    ]
    report.unchanged += len(rows) - len(offered)
    far = {} if confirm else far_prices(future, offered)
    for index, price in enumerate(offered):
        key = (price.date, price.month)
        if index in far:
            report.held.append(_hold(price, far[index], holds.pop(key, None)))
        elif old := stored.get(key):
            report.corrected.append(Correction(old, old.settlement))
            old.settlement, old.source = price.settlement, source
        else:
            report.added.append(price)
    for key in holds.keys() & rows.keys():
        holds[key].delete()  # this file settles what it was waiting on


def _hold(price: Price, why: str, earlier: HeldPrice | None) -> HeldPrice:
    held = earlier or HeldPrice(future=price.future, date=price.date, month=price.month)
    differs = held.settlement != price.settlement
    held.settlement, held.source, held.why = price.settlement, price.source, why
    if earlier and differs:
        held.save()
    return held


def _beside_all_months(prices: list[Price]) -> list[Price]:
    futures = {price.future_id for price in prices}
    standing = Price.objects.filter(future__in=futures, month=ALL_MONTHS)
    days = set(standing.values_list("future", "date"))
    return [price for price in prices if price.month and (price.future_id, price.date) in days]
