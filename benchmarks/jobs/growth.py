"""The jobs that show how the work grows with products and days, and shrinks with workers."""

from collections.abc import Iterator

from benchmarks.bench import ROUNDS, Bench, best, say, trade_dates
from benchmarks.installation import Installation, Measured
from benchmarks.jobs.day import whole_day
from benchmarks.results import Result
from benchmarks.workers import database, list_everything


def scale(bench: Bench) -> Iterator[Result]:
    """Compare a day's work, `verify_audit` and loading with those for ten times the products."""
    days, few, many = trade_dates(2), bench.products, bench.products * 10
    large = bench.build("large", many)
    # A long run averages out changes in the machine's speed, so average the short runs too.
    sites = (bench.built.copy("before"), few), (large, many), (bench.built.copy("after"), few)
    for index, name in enumerate(("the first day", "the next day")):
        yield _tenfold(name, few, *(whole_day(*site, days, index) for site in sites))
    yield _tenfold("verify_audit", few, *(site.call("exchange.verify") for site, _ in sites))
    large.call("listings.check", many, days)
    large.call("exchange.check_prices", many, days)
    # A file of ten times the usual products would be over the limit of an upload.
    fewer = max(few // 2, 1)
    yield _tenfold("loading", fewer, *(_load(bench, n) for n in (fewer, fewer * 10, fewer)))


def _load(bench: Bench, products: int) -> Measured:
    site, file = bench.empty.copy("loaded"), bench.folder / "products.yaml"
    site.call("rulebook_file.write_products", file, products)
    run = site.call("rulebook_file.load", file)
    site.call("rulebook_file.check", file)
    return run


def _tenfold(
    name: str, products: int, before: Measured, large: Measured, after: Measured
) -> Result:
    job, small = f"Ten times the products, {name}", f"{products:,} products"
    seconds = (before.seconds + after.seconds) / 2
    return Result(job, large.seconds, seconds, small, 12, large.megabytes)


def ageing(bench: Bench) -> Iterator[Result]:
    """Time a day's prices in and listing out after 250 trade dates, against the second day's."""
    say("Listing 250 trade dates")
    days, young, aged = trade_dates(251), bench.built.copy("young"), bench.built.copy("aged")
    for site, past in ((young, 1), (aged, 250)):
        site.call("exchange.insert_prices", bench.products, days, 0, past)
        site.call("listings.run", days[past - 1])
    seconds, lasts = [], []
    for _ in range(ROUNDS):
        seconds.append(whole_day(young.copy("second"), bench.products, days, 1))
        lasts.append(whole_day(site := aged.copy("last"), bench.products, days, 250))
    site.call("listings.check", bench.products, days)
    last, job = best(lasts), "A day after 250 trade dates"
    yield Result(job, last.seconds, best(seconds).seconds, "the second day", 1.5, last.megabytes)


def workers(bench: Bench) -> Iterator[Result]:
    """Time the first listing with two Celery workers, against one."""
    say("Building on PostgreSQL")
    days, home = trade_dates(1), bench.folder / "workers"
    took: dict[int, list[float]] = {1: [], 2: []}
    with database() as template:
        site = Installation(home, {"DATABASE_URL": template})
        site.call("exchange.build", bench.products, False)
        site.call("exchange.insert_prices", bench.products, days, 0, 1)
        for count in [1, 2] * ROUNDS:
            with database(template) as url:
                took[count].append(list_everything(home, url, count))
                if len(took[count]) == 1:
                    listed = Installation(home, {"DATABASE_URL": url})
                    listed.call("listings.check", bench.products, days)
    job = "First listing on PostgreSQL and Redis, two workers"
    yield Result(job, min(took[2]), min(took[1]), "one worker", 0.71)
