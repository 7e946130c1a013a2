"""The jobs that compare texts, and read documents and rules."""

from collections.abc import Iterator

from benchmarks.bench import ROUNDS, Bench, best, say
from benchmarks.installation import Installation
from benchmarks.repetition import SHAPES, USES
from benchmarks.repetition import seconds as seconds_of
from benchmarks.results import Result


def documents(bench: Bench) -> Iterator[Result]:
    site = Installation(bench.folder / "plain")
    for shape in ("paragraphs", "one paragraph"):
        ours, theirs = [], []
        for _ in range(ROUNDS):
            ours.append(site.call("documents.compare_ours", shape))
            theirs.append(site.call("documents.compare_natively", shape).value)
        job, seconds = f"Comparing 100,000 words in {shape}", min(run.value for run in ours)
        yield Result(job, seconds, min(theirs), "fast-diff-match-patch", 1, best(ours).megabytes)
    site.call("documents.write_pdf")
    read = site.call("documents.read_pdf_ours")
    baseline, pages = site.call("documents.read_pdf_with_pdfplumber").value
    job = f"Reading the marks in a {pages}-page PDF"
    yield Result(job, read.value, baseline, "pdfplumber", 0.25, read.megabytes)


def terms(bench: Bench) -> Iterator[Result]:
    """Time proposing the terms of ten rules for each product, against importing their text."""
    count, site = bench.products * 10, Installation(bench.folder / "terms")
    say(f"Importing {count:,} rules")
    run = site.call("rulebook.import_and_propose", count)
    ours, baseline = run.value
    job = f"Proposing terms for {count:,} rules"
    yield Result(job, ours, baseline, "importing their text", 1, run.megabytes)


def scans(bench: Bench) -> Iterator[Result]:
    """Time reading a scanned page with its marks, against recognising its words alone."""
    site = Installation(bench.folder / "plain")
    site.call("scans.write_scans")
    runs = [site.call(f"scans.read_{side}") for side in ["ours", "bare"] * ROUNDS]
    ours, bare = (min(run.value for run in runs[side::2]) for side in (0, 1))
    peak = best(runs[::2]).megabytes
    fault = "over 1 GB" if peak >= 1000 else ""
    yield Result("Reading a scanned page", ours, bare, "RapidOCR", 1.5, peak, fault=fault)


def repetition(bench: Bench) -> Iterator[Result]:
    """Time repetitive texts of 100,000 words, against texts of 10,000.

    For each use, report the shape whose time grows the most, and the one that takes the
    longest.
    """
    for use in USES:
        results = []
        for shape in SHAPES:
            small, large = (seconds_of(use, shape, n, 2) for n in (10_000, 100_000))
            job = f"{use} 100,000 words: {shape}"
            results.append(Result(job, large, small, "10,000 words", 20))
        steepest = max(results, key=lambda result: result.ours / result.baseline)
        yield from dict.fromkeys([steepest, max(results, key=lambda result: result.ours)])
