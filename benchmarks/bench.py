"""What the jobs of one run share."""

import sys
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cached_property
from itertools import islice
from pathlib import Path

from benchmarks import market
from benchmarks.installation import Installation, Measured

ROUNDS = 3


@dataclass
class Bench:
    """The size of the seeded exchange, and installations of it that are each built once."""

    folder: Path
    products: int

    @cached_property
    def empty(self) -> Installation:
        """An installation with tables and no exchange."""
        site = Installation(self.folder / "empty")
        site.call("exchange.migrate")
        return site

    @cached_property
    def built(self) -> Installation:
        """An installation that has the seeded exchange, and no prices."""
        return self.build("built", self.products)

    @cached_property
    def priced(self) -> Installation:
        """A copy of `built` with the settlements for two trade dates, and nothing listed."""
        site = self.built.copy("priced")
        for index in range(2):
            site.call("exchange.import_prices", self.products, trade_dates(2), index)
        return site

    def build(self, name: str, products: int, whole_line: bool = False) -> Installation:
        say(f"Building {products:,} products, with their rules, filings and history")
        site = self.empty.copy(name)
        site.call("exchange.build", products, True, whole_line)
        return site


def trade_dates(count: int) -> list[date]:
    """Return the last `count` trade dates up to today, oldest first.

    The dates must be current, since workers and pages go by the real clock.
    """
    back = market.business_days(datetime.now(UTC).date() + market.DAY, -market.DAY)
    return sorted(islice(back, count))


def say(step: str) -> None:
    print(f"{step}…", file=sys.stderr, flush=True)


def best(runs: list[Measured]) -> Measured:
    """Return the shortest time and the highest peak memory of several runs."""
    return Measured(None, min(run.seconds for run in runs), max(run.megabytes for run in runs))
