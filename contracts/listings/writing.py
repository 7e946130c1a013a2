"""Saving what the engine listed: months, strikes, feed events, and each listing's progress."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import Any

from django.db import connection

from audit.bulk import insert_rows
from audit.database.columns import prepared
from contracts.listings import checkpoints
from contracts.listings.checkpoints import iso
from contracts.listings.seals import SEALED_COLUMNS, seal_written, table_ends
from contracts.models import Checkpoint, ExchangeAction, Listing, MonthEntry, Product, StrikeRun
from engine.actions import Actions
from engine.ledger import ExtraStrikes, Ledger, MonthState, NewStrikes
from engine.numbers import plain
from feeds.events import publish_all
from rules.timeline import version_on

# A row has the values that a seal hashes, in their order, after its product's id.
_MONTH, _RUN = (("product", *SEALED_COLUMNS[model]) for model in (MonthEntry, StrikeRun))
_PROGRESS = [field for field in Listing._meta.concrete_fields if not field.primary_key]

Row = tuple[Any, ...]


class ListingWriter:
    """A writer that collects several products' ledgers, and then writes to each table once."""

    def __init__(self, recorded_at: datetime) -> None:
        self._recorded_at = recorded_at
        self._now = connection.ops.adapt_datetimefield_value(recorded_at)
        self._months: list[Row] = []
        self._runs: list[Row] = []
        self._events: list[tuple[str, dict[str, Any]]] = []
        self._listings: list[Listing] = []
        self._to_seal: dict[Product, date] = {}
        self._checkpoints: list[Row] = []

    def add(self, listing: Listing, ledger: Ledger, actions: Actions, last: date) -> None:
        """Collect the new months and strikes in a product's ledger, listed through `last`."""
        pk, now = listing.pk, self._now
        runs = _called_for(pk, ledger.new_strikes, now)
        runs += [_ordered(pk, extra, now) for extra in ledger.extra_strikes]
        self._runs += runs
        self._months += [_month(pk, state, now) for state in ledger.new_states]
        self._events += _events(listing.product, runs)
        self._listings.append(listing)
        if last == listing.listed_through:
            text = checkpoints.dump(ledger, last, checkpoints.months_with_removals(actions, last))
            self._checkpoints.append((pk, iso(last), text))

    def seal(self, product: Product, through: date) -> None:
        """Mark a product's new rows to be sealed into the audit chain when they are saved."""
        self._to_seal[product] = through

    def save(self) -> None:
        ends = table_ends() if self._to_seal else None
        insert_rows(MonthEntry, _MONTH, self._months)
        insert_rows(StrikeRun, _RUN, self._runs)
        publish_all("strikes.added", self._events)
        _save_progress(self._listings)
        Checkpoint.objects.filter(listing__in=self._listings).delete()
        insert_rows(Checkpoint, ("listing", "through", "months"), self._checkpoints)
        if ends:
            rows = {MonthEntry: self._months, StrikeRun: self._runs}
            seal_written(self._to_seal, rows, ends, self._recorded_at)


def _save_progress(listings: list[Listing]) -> None:
    """Update the listings' own rows. Django's bulk writes take four times as long."""
    columns = [prepared(f, [getattr(one, f.name) for one in listings]) for f in _PROGRESS]
    changes = ", ".join(f"{field.column} = %s" for field in _PROGRESS)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {Listing._meta.db_table} SET {changes} WHERE product_id = %s",
            list(zip(*columns, (listing.pk for listing in listings), strict=True)),
        )


def _month(product_id: int, state: MonthState, now: object) -> Row:
    month, underlying, last_trade_date = state.option
    when = str(month), iso(state.since), str(underlying), iso(last_trade_date)
    return product_id, *when, str(state.flag or ""), state.detail, state.version_id, now


def _called_for(product_id: int, strikes: Iterable[NewStrikes], now: object) -> list[Row]:
    """Return the rows for strikes that ladders called for."""
    rows, latest = [], None
    for month, listed_on, run, rung, ladder, priced_on in strikes:
        if ladder is not latest:  # a ladder's runs come together, and have most values in common
            latest, rule, reading = ladder, ladder.rule, ladder.choice.reading
            name, price, priced = str(month), plain(ladder.price), iso(priced_on)
            reading_id, action_id = reading and reading.id, rule.action and rule.action.id
            version_id, paragraph = rule.version.id, rule.terms.paragraph
        rows.append((
            product_id, name, iso(listed_on), plain(run.first), plain(run.step), run.count,
            version_id, rung.paragraph or paragraph, rung.part, reading_id, action_id,
            price, priced, now,
        ))  # fmt: skip
    return rows


def _ordered(product_id: int, extra: ExtraStrikes, now: object) -> Row:
    """Return the row for extra strikes that an exchange action listed."""
    action, run = ExchangeAction.objects.get(pk=extra.action.id or 0), extra.run
    strikes = str(extra.month), iso(extra.listed_on), plain(run.first), plain(run.step), run.count
    source = version_on(action.rule, action.starts_on).pk, action.paragraph, "extra"
    return product_id, *strikes, *source, None, action.pk, None, None, now


def _events(product: Product, runs: list[Row]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the exchange's code and the data of a feed event for each day that has new runs."""
    by_day = defaultdict(list)
    for run in runs:
        by_day[run[2]].append({"month": run[1], "first": run[3], "step": run[4], "count": run[5]})
    for day in sorted(by_day):
        yield product.exchange.code, {"product": product.key, "listed_on": day, "runs": by_day[day]}
