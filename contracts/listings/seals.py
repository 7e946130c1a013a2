"""Sealing a live exchange's listed months and strikes into the audit chain, and checking them.

Rows are sealed in the transaction that writes them, so a row without a seal was not written by
Strikebook.
"""

import hashlib
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from django.db.models import Max, OuterRef, Subquery

from audit.bulk import save_all
from audit.database.columns import converted, read_batches
from contracts.models import ListingSeal, MonthEntry, Product, StrikeRun
from engine.numbers import plain

# Stored seals were made from exactly these columns, so a column added later is left out.
SEALED_COLUMNS: dict[Any, tuple[str, ...]] = {
    MonthEntry: (
        *("month", "since", "underlying", "last_trade_date", "flag", "detail", "version"),
        "recorded_at",
    ),
    StrikeRun: (
        *("month", "listed_on", "first", "step", "count", "version", "paragraph", "part"),
        *("reading", "action", "price", "priced_on", "recorded_at"),
    ),
}
_LAST_ID: dict[Any, str] = {MonthEntry: "last_month_id", StrikeRun: "last_strike_id"}

_LISTED_ON: dict[Any, str] = {MonthEntry: "since", StrikeRun: "listed_on"}
# A broken seal cannot say which of its rows changed, so each covers few enough to look through.
_ROWS_PER_SEAL = 200

# The highest id in each table, by its model.
Ends = dict[Any, int]
# A row's id, its product's id, and its values as they are hashed.
Line = tuple[int, int, str]


def table_ends() -> Ends:
    """Return the highest id in each table, so that rows written afterwards can be sealed."""
    return {model: model.objects.aggregate(last=Max("pk"))["last"] or 0 for model in _LAST_ID}


def seal_listings(through: Mapping[Product, date]) -> None:
    """Seal all the stored rows of each product. The caller must have locked its listing."""
    ids = [product.pk for product in through]
    _seal(through, {model: _lines(model, product__in=ids) for model in _LAST_ID})


def seal_written(
    through: Mapping[Product, date],
    rows: Mapping[Any, Sequence[tuple[Any, ...]]],
    after: Ends,
    recorded_at: datetime,
) -> None:
    """Seal the rows that were just inserted for some products, beyond the ids in `after`.

    A row holds its product's id and then the sealed columns, with dates and decimals as text. Only
    the ids are read back, since reading whole rows would take longer than listing them.
    """
    products = {product.pk for product in through}

    def lines(model: Any) -> Iterator[Line]:
        # With the products in the query, SQLite would go through all that they have ever listed.
        new = model.objects.filter(pk__gt=after[model]).order_by("pk").values_list("pk", "product")
        ids = [pk for pk, product_id in new if product_id in products]
        ours = [row for row in rows[model] if row[0] in products]
        # The id, the product and each sealed column but the last, which is the time.
        line = "%s\x1f" * (len(SEALED_COLUMNS[model]) + 1) + _text(recorded_at) + "\x1e"
        for pk, row in zip(ids, ours, strict=True):
            yield pk, row[0], line % (pk, *row[:-1])

    _seal(through, {model: lines(model) for model in _LAST_ID})


def _seal(through: Mapping[Product, date], lines: Mapping[Any, Iterable[Line]]) -> None:
    """Save seals for each model's lines, and for each product that is sealed through a new day."""
    newest = ListingSeal.objects.filter(product=OuterRef("pk")).order_by("-through", "-pk")
    products = Product.objects.filter(pk__in=[product.pk for product in through])
    last_ids = products.annotate(last=Subquery(newest.values("pk")[:1])).values("last")
    earlier = {seal.product_id: seal for seal in ListingSeal.objects.filter(pk__in=last_ids)}
    seals = {}
    hashes: defaultdict[int, Any] = defaultdict(hashlib.sha256)
    counts: Counter[int] = Counter()
    full = []
    for product, day in through.items():
        last = earlier.get(product.pk)
        ids = {name: getattr(last, name, 0) for name in _LAST_ID.values()}
        latest = max(day, last.through) if last else day
        seals[product.pk] = ListingSeal(product=product, through=latest, **ids)
    for model, last_id in _LAST_ID.items():
        for product_id, group in groupby(lines[model], itemgetter(1)):
            seal = seals[product_id]
            while some := list(islice(group, _ROWS_PER_SEAL - counts[product_id] % _ROWS_PER_SEAL)):
                hashes[product_id].update("".join([line for _, _, line in some]).encode())
                setattr(seal, last_id, some[-1][0])
                counts[product_id] += len(some)
                if counts[product_id] % _ROWS_PER_SEAL == 0:
                    full.append(copy(seal))
                    full[-1].sha256 = hashes.pop(product_id).hexdigest()
    new = [
        seal
        for pk, seal in seals.items()
        if pk in hashes or pk not in earlier or seal.through > earlier[pk].through
    ]
    for seal in new:
        seal.sha256 = hashes[seal.product_id].hexdigest()
    save_all([*full, *new])


def broken_seals() -> Iterator[str]:
    """Yield a message for each seal whose rows have changed, and for rows that have no seal."""
    for product in Product._base_manager.filter(chapter__exchange__live_since__isnull=False):
        seals = list(product.seals.order_by("pk"))
        hashes = [hashlib.sha256() for _ in seals]
        for model, last_id in _LAST_ID.items():
            ends = [getattr(seal, last_id) for seal in seals]
            for pk, _, line in _lines(model, product=product):
                if (index := bisect_left(ends, pk)) < len(seals):
                    hashes[index].update(line.encode())
                else:
                    table = model._meta.db_table
                    yield f"Row {pk} of {table} was added to {product.reference} with no seal."
        for index, (seal, found) in enumerate(zip(seals, hashes, strict=True)):
            if found.hexdigest() != seal.sha256:
                yield (
                    f"The listing of {product.reference}, sealed at "
                    f"{seal.sealed_at:%Y-%m-%d %H:%M} UTC, was altered: a month or strike was "
                    "edited, added or removed."
                ) + _days_sealed(seal, seals[index - 1] if index else None)


def _days_sealed(seal: ListingSeal, previous: ListingSeal | None) -> str:
    """Return a sentence that names the days of the rows that a seal now covers."""
    days: list[date] = []
    for model, last_id in _LAST_ID.items():
        ids = (getattr(previous, last_id, 0) + 1, getattr(seal, last_id))
        rows = model.objects.filter(product=seal.product_id, pk__range=ids)
        days += rows.values_list(_LISTED_ON[model], flat=True)
    if not days:
        return f" None of its rows is left. They were listed on or before {seal.through}."
    return f" Look at what was listed from {min(days)} through {max(days)}."


def _lines(model: Any, **which: Any) -> Iterator[Line]:
    """Yield the lines of stored rows, in the order of their ids."""
    rows = model.objects.filter(**which).order_by("pk")
    for columns in read_batches(rows, ("pk", "product", *SEALED_COLUMNS[model])):
        texts = zip(*(converted(_text, column) for column in columns), strict=True)
        lines = ("\x1f".join(row) + "\x1e" for row in texts)
        yield from zip(columns[0], columns[1], lines, strict=True)


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    return plain(value) if isinstance(value, Decimal) else str(value)
