"""Loading the options' volume and open interest that come with a price file."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime

from audit.bulk import save_all
from audit.context import because
from audit.errors import Faults
from contracts.models import Activity, Product
from contracts.prices.matching import PriceFile
from contracts.prices.parsing import read_count
from contracts.prices.saving import not_yet_settled
from contracts.prices.stored import in_batches, rows_within

Totals = dict[Product, dict[tuple[date, str], tuple[int, int]]]


@dataclass(slots=True)
class Figure:
    """The values of an `Activity`, in a fraction of the memory that the record takes."""

    product: Product
    date: date
    month: str
    volume: int
    open_interest: int
    source: str
    id: int | None = None

    def activity(self) -> Activity:
        return Activity(**{name: getattr(self, name) for name in self.__slots__})


def total_trading(file: PriceFile, now: datetime, faults: Faults) -> Totals:
    """Total the file's volume and open interest by product, day and month.

    Rows for the same month and day, such as its calls and its puts, are added together.
    """
    totals: Totals = defaultdict(dict)
    for product, row in file.trading:
        try:
            volume, interest = map(read_count, row.trading or ())
        except ValueError as error:
            faults.add(row.line, error)
            continue
        if problem := not_yet_settled(product.future, row.date, now):
            faults.add(row.line, problem)
        figures, key = totals[product], (row.date, row.month)
        so_far = figures.get(key, (0, 0))
        figures[key] = so_far[0] + volume, so_far[1] + interest
    return totals


def save_trading(totals: Totals, source: str, reason: str) -> int:
    """Save the figures that are new or different, and return how many there were."""
    figures = [figure.activity() for figure in differing_figures(totals, source)]
    new, changed = [a for a in figures if not a.pk], [a for a in figures if a.pk]
    with because(reason):
        save_all(new, changed, ["volume", "open_interest", "source"])
    return len(figures)


def differing_figures(
    totals: Totals, source: str, keeps: Callable[[str], bool] = lambda source: False
) -> Iterator[Figure]:
    """Yield the figures that are new, and those that are on record with other values.

    A figure on record is left as it is if `keeps` is true of its source.
    """
    names = ("id", "date", "month", "volume", "open_interest", "source")
    for spans in in_batches({p: (min(days)[0], max(days)[0]) for p, days in totals.items()}):
        stored = rows_within(Activity, "product", {p.pk: spans[p] for p in spans}, names)
        for product in spans:
            new = dict(totals[product])
            for pk, day, month, volume, interest, old_source in stored[product.pk]:
                values = new.pop((day, month), None)
                if values and values != (volume, interest) and not keeps(old_source):
                    yield Figure(product, day, month, *values, source, pk)
            yield from (Figure(product, *key, *values, source) for key, values in new.items())
