"""Loading the options' volume and open interest that come with a price file."""

from collections import defaultdict
from datetime import date, datetime

from audit.bulk import save_all
from audit.context import because
from audit.errors import Faults
from contracts.models import Activity, Product
from contracts.prices.matching import PriceFile
from contracts.prices.saving import not_yet_settled
from contracts.prices.spellings import read_count

Totals = dict[Product, dict[tuple[date, str], tuple[int, int]]]


def total_trading(file: PriceFile, now: datetime, faults: Faults) -> Totals:
    """Rows for one month and day, such as its calls and its puts, are added together."""
    totals: Totals = defaultdict(dict)
    for product, row in file.trading:
        try:
            volume, interest = map(read_count, row.trading or ())
        except ValueError as error:
            faults.add(row.line, error)
            continue
        if problem := not_yet_settled(product.future, row.date, now):
            faults.add(row.line, problem)
        so_far = totals[product].get((row.date, row.month), (0, 0))
        totals[product][row.date, row.month] = so_far[0] + volume, so_far[1] + interest
    return totals


def save_trading(totals: Totals, source: str, reason: str) -> int:
    """Returns how many figures were new or different."""
    new: list[Activity] = []
    changed: list[Activity] = []
    for product, figures in totals.items():
        span = min(figures)[0], max(figures)[0]
        stored = {(a.date, a.month): a for a in product.activity.filter(date__range=span)}
        for (day, month), values in figures.items():
            row = stored.get((day, month)) or Activity(product=product, date=day, month=month)
            if (row.volume, row.open_interest) != values:
                (row.volume, row.open_interest), row.source = values, source
                (changed if row.pk else new).append(row)
    with because(reason):
        save_all(new, changed, ["volume", "open_interest", "source"])
    return len(new) + len(changed)
