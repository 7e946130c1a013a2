"""Loading a price file: all of it, or none of it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from django.db import transaction

from audit.context import because, current_reason
from audit.database.busy import Busy
from audit.database.snapshot import snapshot
from audit.errors import Faults
from contracts.listings.unsupported import Unsupported
from contracts.models import Future, HeldPrice, Price
from contracts.models.price import impossible_settlement
from contracts.prices.activity import total_trading
from contracts.prices.matching import PriceFile, read_prices
from contracts.prices.plan import Checked, Plan
from contracts.prices.plan import Rows as Rows
from contracts.prices.quotes import OnDemand, Quote
from contracts.prices.rows import ReadOptions
from contracts.prices.saving import not_yet_settled
from contracts.prices.writing import PriceWriter
from engine.numbers import plain
from engine.text import counted
from rules.models import Holiday

# How many times to plan an import without the lock, if others keep changing the same prices.
_ATTEMPTS = 2


@dataclass(frozen=True, slots=True)
class Correction:
    """A price that an import changes, with its old settlement."""

    price: Price
    old: Decimal

    def __str__(self) -> str:
        return f"{self.price}: {self.old_as_written} becomes {self.price.as_written}."

    @property
    def old_as_written(self) -> str:
        return self.price.future.price_notation.format(self.old)


@dataclass
class ImportReport:
    """A summary of what an import loaded, or of what a dry run would load."""

    dry_run: bool
    added: Sequence[Price] = field(default_factory=list)
    corrected: Sequence[Correction] = field(default_factory=list)
    unchanged: int = 0
    held: Sequence[HeldPrice] = field(default_factory=list)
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
    before_commit: Callable[[ImportReport], None] = lambda report: None,
) -> ImportReport:
    """Load a price file, whole or not at all, and return a report of what changed.

    A price far from the previous one is held, unless `confirm` is true.

    The write lock is taken only to save, so call this outside any transaction. Use `before_commit`
    to save something in the same transaction as the prices. A dry run does not call it.
    """
    file = _read(data, now, options)
    if dry_run:
        with snapshot():
            return _report(Plan(file, confirm), dry_run=True)

    def attempt() -> ImportReport | None:
        with PriceWriter(file) as writer:
            with snapshot():
                writer.stage(plan := Plan(file, confirm))
            report = _report(plan, dry_run=False)
            with transaction.atomic():
                if not writer.save():
                    return None
                before_commit(report)
        return report

    with because(current_reason() or f"Imported from {name}"):
        for _ in range(_ATTEMPTS):
            if report := attempt():
                return report
        with transaction.atomic():  # the last attempt locks out other writers from the start
            if report := attempt():
                return report
    raise Busy


def _report(plan: Plan, dry_run: bool) -> ImportReport:
    return ImportReport(
        dry_run,
        added=OnDemand(plan.added, Quote.price),
        corrected=OnDemand(plan.corrected, lambda pair: Correction(pair[0].price(), pair[1])),
        unchanged=plan.unchanged,
        held=OnDemand(plan.held, Quote.held_price),
        unsupported=plan.unsupported(),
        trading_figures=len(plan.trading),
        notes=list(plan.notes()),
    )


def _read(data: bytes, now: datetime, options: ReadOptions) -> Checked:
    """Read and check a file, and refuse it with the faults that were found."""
    faults = Faults()
    file = read_prices(data, options, faults)
    by_future, trading = _check(file, now, faults), total_trading(file, now, faults)
    faults.raise_any()
    return Checked(
        file.source, by_future, trading, [*file.notes, *_closed_days(by_future)], file.day
    )


def _check(file: PriceFile, now: datetime, faults: Faults) -> dict[Future, Rows]:
    """Group the prices by future. Add a fault for a conflicting, impossible or future-dated one."""
    by_future: defaultdict[Future, Rows] = defaultdict(dict)
    for future, row in file.prices:
        first = by_future[future].setdefault((row.date, row.month), row)
        assert row.settlement is not None and first.settlement is not None
        if first is not row and first.settlement != row.settlement:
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
    """Yield a note if any price is dated on a weekend or holiday."""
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
