"""The jobs that load a rulebook file into an empty installation."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from benchmarks.bench import ROUNDS, Bench, best, trade_dates
from benchmarks.results import Result
from benchmarks.row_a_strike import RowAStrike


def loading(bench: Bench) -> Iterator[Result]:
    """Time loading the products and their rules, against inserting a row for each strike."""
    file = bench.folder / "products.yaml"
    bench.empty.call("rulebook_file.write_products", file, bench.products)
    yield _load(bench, file, f"Loading a rulebook file of {bench.products:,} products", 2)


def dump(bench: Bench) -> Iterator[Result]:
    """Time loading the whole seeded exchange, with ten rules and five filings for each product."""
    file = bench.folder / "dump.yaml"
    bench.built.call("rulebook_file.write_dump", file)
    yield _load(bench, file, f"Loading the same with {bench.products * 5:,} filings", None)


def _load(bench: Bench, file: Path, job: str, target: float | None) -> Result:
    days, runs, baselines = trade_dates(1), [], []
    with closing(RowAStrike(bench.folder, bench.products, days[0], False)) as baseline:
        for _ in range(ROUNDS):
            runs.append((site := bench.empty.copy("loaded")).call("rulebook_file.load", file))
            baselines.append(baseline.seconds())
    site.call("rulebook_file.check", file)
    _, seconds, peak = best(runs)
    return Result(job, seconds, min(baselines), "a row a strike", target, peak)
