"""The listing job, its baseline, and the check of both. These run inside an installation."""

import sqlite3
import time
from contextlib import closing
from datetime import date
from io import StringIO

from django.conf import settings
from django.core.management import call_command

from benchmarks import market
from contracts.listings.reading import read_listing
from contracts.models import Product

Row = tuple[int, int, int, int]


def run(day: date) -> None:
    call_command("run_listings", "--through", str(day), stdout=StringIO())


def insert_every_strike(products: int, days: list[date]) -> float:
    """The baseline. Its rows are small integers, made beforehand and in the order of the index."""
    rows = [row for option in market.options(products) for row in _expected(option, days)]
    path = settings.HOME / "baseline.sqlite3"
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE TABLE strike (product, month, strike, listed_on)")
        database.execute("CREATE UNIQUE INDEX listed_once ON strike (product, month, strike)")
        start = time.perf_counter()
        with database:
            database.executemany("INSERT INTO strike VALUES (?, ?, ?, ?)", rows)
        seconds = time.perf_counter() - start
        assert database.execute("SELECT count(*) FROM strike").fetchone() == (len(rows),)
    path.unlink()
    return seconds


def check(products: int, days: list[date]) -> int:
    """Hold each live strike and its date to the market's own arithmetic, and count them."""
    total = 0
    for option in market.options(products):
        product = Product.objects.get(key=f"{market.CODE}-{option.code}")
        stored = [
            (listed.entry.month, strike.strike, strike.run.listed_on)
            for listed in read_listing(product, days[-1]).months
            for strike in listed.strikes
        ]
        expected = [
            (market.month_name(month), option.step * steps, date.fromordinal(day))
            for _, month, steps, day in _expected(option, days)
        ]
        assert stored == expected, f"{product.key} is listed wrongly on {days[-1]}."
        total += len(stored)
    return total


def _expected(option: market.Option, days: list[date]) -> list[Row]:
    live = option.months(days[-1])
    return sorted(
        (option.number, month, strike, day.toordinal())
        for (month, strike), day in option.strikes(days).items()
        if month in live
    )
