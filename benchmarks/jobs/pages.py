"""The jobs that answer readers: pages, searches and the public site."""

from collections.abc import Iterator

from benchmarks.bench import ROUNDS, Bench, say, trade_dates
from benchmarks.installation import Installation
from benchmarks.results import Result
from benchmarks.workers import database


def pages(bench: Bench) -> Iterator[Result]:
    """Time each page in a large installation, against one that has only the sample."""
    small, large = Installation(bench.folder / "sample"), bench.priced.copy("pages")
    large.call("listings.run", trade_dates(1)[0])
    for site in (small, large):
        site.call("pages.load_sample")
    runs = [site.call("pages.measure") for site in [small, large] * ROUNDS]
    for name in runs[0].value:
        (baseline, few), (seconds, many) = (
            min(run.value[name] for run in runs[side::2]) for side in (0, 1)
        )
        yield Result(
            f"{name}, {many} queries",
            *(seconds * 1000, baseline * 1000, "the sample", 1.5, runs[1].megabytes, "ms"),
            fault="" if few == many else f"({few} queries with the sample)",
        )


def search(bench: Bench) -> Iterator[Result]:
    """Time searches of ten rules for each product against the home page, on both databases."""
    with database() as url:
        on_server = Installation(bench.folder / "server", {"DATABASE_URL": url})
        on_server.call("exchange.build", bench.products, False)
        for engine, site in (
            ("SQLite", bench.built.copy("search")),
            ("PostgreSQL", on_server),
        ):
            site.call("pages.load_sample")
            say(f"Indexed on {engine} in {site.call('search.index').seconds:.0f} s")
            run = site.call("search.measure")
            for name, (ours, home) in run.value.items():
                job = f"Searching {bench.products * 10:,} rules on {engine} for {name}"
                yield Result(job, ours * 1000, home * 1000, "home", 2, run.megabytes, "ms")


def publishing(bench: Bench) -> Iterator[Result]:
    """Time the worker's upkeep of the public site, against writing the site afresh."""
    site = bench.built.copy("publishing")
    site.variables["STRIKEBOOK_PUBLIC_FOLDER"] = str(site.home / "public")
    first = site.call("public_site.tick")
    site.call("public_site.issue_notice")
    changed, idle = site.call("public_site.tick"), site.call("public_site.tick")
    afresh = f"writing all {site.call('public_site.count_files').value:,} files"
    for job, run, target in (("after a change", changed, 0.5), ("with no change", idle, 0.02)):
        job = f"Updating the public site {job}, in {run.value} queries"
        yield Result(job, run.seconds, first.seconds, afresh, target, run.megabytes)
