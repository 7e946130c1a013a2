"""The jobs of a trading day: prices in, and expiries and strikes out."""

from collections.abc import Iterator
from contextlib import closing
from datetime import date

from audit.database.busy import WAIT_SECONDS
from benchmarks import market
from benchmarks.bench import ROUNDS, Bench, best, say, trade_dates
from benchmarks.installation import Installation, Measured
from benchmarks.prices import table, upload
from benchmarks.results import Result
from benchmarks.row_a_strike import RowAStrike

_MOST_MEGABYTES = 300


def day(bench: Bench) -> Iterator[Result]:
    """Time a day's prices in and its listing out, against inserting a row for each strike."""
    return _two_days(bench, bench.built, whole_line=False)


def weeklies(bench: Bench) -> Iterator[Result]:
    """Time the same where futures have terms, and a fifth of the options have weeklies."""
    built = bench.build("whole line", bench.products, whole_line=True)
    return _two_days(bench, built, whole_line=True)


def _two_days(bench: Bench, built: Installation, whole_line: bool) -> Iterator[Result]:
    days, baselines, firsts, nexts = trade_dates(2), [], [], []
    with closing(RowAStrike(bench.folder, bench.products, days[0], whole_line)) as baseline:
        for _ in range(ROUNDS):
            site = built.copy("day")
            firsts.append(whole_day(site, bench.products, days, 0, whole_line))
            baselines.append(baseline.seconds())
            nexts.append(whole_day(site, bench.products, days, 1, whole_line))
    strikes = site.call("listings.check", bench.products, days, whole_line).value
    site.call("exchange.check_prices", bench.products, days, whole_line)
    site.call("exchange.verify")
    say(f"Checked {strikes:,} strikes, every price and the audit chain")
    which = " with futures and weeklies" if whole_line else ""
    for name, runs in (("The first day's", firsts), ("A day's", nexts)):
        _, seconds, peak = best(runs)
        importing = min(runs, key=lambda run: run.seconds).value
        job = f"{name} prices in ({importing:.2f} s) and listing out{which}"
        yield Result(job, seconds, min(baselines), "a row a strike", 1, peak, fault=_fault(peak))


def whole_day(
    site: Installation, products: int, days: list[date], index: int, whole_line: bool = False
) -> Measured:
    """Import the prices for `days[index]` and list that day, each in a process of its own.

    The value is the import's part of the seconds.
    """
    prices = site.call("exchange.import_prices", products, days, index, whole_line)
    listing = site.call("listings.run", days[index])
    peak = max(prices.megabytes, listing.megabytes)
    return Measured(prices.value, prices.value + listing.seconds, peak)


def _fault(megabytes: float) -> str:
    return f"over {_MOST_MEGABYTES} MB" if megabytes >= _MOST_MEGABYTES else ""


def listing(bench: Bench) -> Iterator[Result]:
    """Time the listing alone, against a row a strike and against the least that a row can be."""
    days, firsts, nexts, whole, least = trade_dates(2), [], [], [], []
    which = bench.folder, bench.products, days[0], False
    with closing(RowAStrike(*which)) as rows, closing(RowAStrike(*which, True)) as integers:
        for _ in range(ROUNDS):
            site = bench.priced.copy("listing")
            whole.append(rows.seconds())
            firsts.append(site.call("listings.run", days[0]))
            nexts.append(site.call("listings.run", days[1]))
            least.append(integers.seconds())
    strikes = site.call("listings.check", bench.products, days[:1]).value
    site.call("listings.check", bench.products, days)
    for job, (_, seconds, peak) in (
        (f"First listing of {strikes:,} strikes", best(firsts)),
        ("Listing the next trade date", best(nexts)),
    ):
        yield Result(job, seconds, min(whole), "a row a strike", 1, peak, fault=_fault(peak))
        yield Result(job, seconds, min(least), "rows of four integers", None, peak)


def expiries(bench: Bench) -> Iterator[Result]:
    site = Installation(bench.folder / "plain")
    runs = [site.call("expiries.both", bench.products) for _ in range(ROUNDS)]
    ours, theirs = (min(run.value[side] for run in runs) for side in (0, 1))
    job = f"{bench.products * market.MONTHS:,} last trading days"
    yield Result(job, ours, theirs, "QuantLib", 0.35, best(runs).megabytes)


def prices(bench: Bench) -> Iterator[Result]:
    """Measure the longest write lock during a price upload, against a request's patience."""
    empty = Installation(bench.folder / "futures")
    token = empty.call("prices.build").value
    for rows, target in ((24_000, 0.1), (350_000, 1), (999_999, None)):
        say(f"Uploading {rows:,} prices")
        done = upload(site := empty.copy("prices"), token, table(rows))
        assert done.answer.json()["added"] == rows
        site.call("exchange.verify")
        failed = sum(status not in {302, 503} for status, _ in done.logins)
        yield Result(
            f"The write lock, uploading {rows:,} prices in {done.seconds:.1f} s",
            *(done.longest_lock, WAIT_SECONDS, "a request's wait", target, done.megabytes),
            fault=f"({failed} logins failed)" if failed else "",
        )
