"""The baseline of the jobs that write: one row for each strike, into a bare SQLite table."""

import sqlite3
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from datetime import date
from functools import cache
from multiprocessing import get_context
from pathlib import Path

from benchmarks import market

Row = tuple[int | str, ...]
_COLUMNS = ("product", "month", "strike", "listed_on", "version", "price")


class RowAStrike:
    """Times the insert of an exchange's strikes of one day, as often as it is asked.

    The rows are made once, in the order of the index. Each has the values that a listed strike
    keeps or, with `integers`, four small integers, the least that a row can be. They stay in a
    process of their own, since a child's peak memory starts from its parent's.
    """

    def __init__(
        self, folder: Path, products: int, day: date, whole_line: bool, integers: bool = False
    ) -> None:
        self._path = folder / "baseline.sqlite3"
        self._which = products, day, whole_line, integers
        self._process = ProcessPoolExecutor(1, get_context("spawn"))

    def seconds(self) -> float:
        return self._process.submit(_insert, self._path, *self._which).result()

    def close(self) -> None:
        self._process.shutdown()


def _insert(path: Path, products: int, day: date, whole_line: bool, integers: bool) -> float:
    rows = _rows(products, day, whole_line, integers)
    columns = _COLUMNS[: len(rows[0])]
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"CREATE TABLE strike ({', '.join(columns)})")
        database.execute("CREATE UNIQUE INDEX listed_once ON strike (product, month, strike)")
        insert = f"INSERT INTO strike VALUES ({', '.join('?' * len(columns))})"
        start = time.perf_counter()
        with database:
            database.executemany(insert, rows)
        seconds = time.perf_counter() - start
        assert database.execute("SELECT count(*) FROM strike").fetchone() == (len(rows),)
    path.unlink()
    return seconds


@cache
def _rows(products: int, day: date, whole_line: bool, integers: bool) -> list[Row]:
    options = market.options(products, whole_line)
    listed = ((option, code) for option in options for code in option.product_codes)
    return [
        row
        for number, (option, code) in enumerate(listed, 1)
        for row in sorted(_product_rows(number, option, code, day, integers))
    ]


def _product_rows(
    number: int, option: market.Option, code: str, day: date, integers: bool
) -> Iterator[Row]:
    [(_, prices)] = option.prices([day])
    strikes, on = option.strikes(code, [day]), str(day)
    for place, (name, expiry) in enumerate(option.expiries(code, day).items()):
        price = str(option.step * prices[expiry.future] / 100)
        for steps in strikes[name]:
            if integers:
                yield number, place, steps, day.toordinal()
            else:
                yield number, name, str(option.step * steps), on, number, price
