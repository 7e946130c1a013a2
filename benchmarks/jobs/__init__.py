"""The benchmark jobs, each timed against its baseline.

A job that takes only seconds is run in turn with its baseline, and the best time of each is kept.
"""

from benchmarks.jobs import day, growth, loading, pages, reading

# Those that `make bench` runs if none is named. Keep them within five minutes together.
USUAL = {
    "day": day.day,
    "loading": loading.loading,
    "expiries": day.expiries,
    "documents": reading.documents,
}
LONG = {
    "weeklies": day.weeklies,
    "listing": day.listing,
    "dump": loading.dump,
    "prices": day.prices,
    "terms": reading.terms,
    "scans": reading.scans,
    "repetition": reading.repetition,
    "pages": pages.pages,
    "search": pages.search,
    "publishing": pages.publishing,
    "workers": growth.workers,
    "scale": growth.scale,
    "ageing": growth.ageing,
}
