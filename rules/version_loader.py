"""Loading stored rule versions in the form that the engine takes."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import TextField
from django.db.models.functions import Cast
from pydantic_core import from_json

from audit.database.columns import read
from engine.terms import Terms
from engine.versions import PriceReading, Version
from rules.models import Chapter, Reading, RuleVersion
from rules.models.rule import reference_of


class _Row(NamedTuple):
    """The columns of a version that the engine needs.

    Building model instances would take longer than the engine's work on them.
    """

    id: int
    rule_id: int
    rule_key: str
    trade_date: date | None
    sequence: int
    renumbered_from_id: int | None
    filing_number: str
    terms: str


_COLUMNS: tuple[Any, ...] = (
    *("rule__chapter", "pk", "rule", "rule__key", "trade_date", "sequence", "renumbered_from"),
    *("filing_number", Cast("terms", TextField())),
)


class VersionLoader:
    """The versions that govern some chapters, read in two queries.

    With `terms_only`, it leaves out the rules that have never had terms, as most have not.
    """

    def __init__(self, chapter_ids: Collection[int], terms_only: bool = False) -> None:
        self._rows: defaultdict[int, list[_Row]] = defaultdict(list)
        self._built: dict[int, list[Version]] = {}
        versions = RuleVersion.objects.governing().filter(rule__chapter__in=chapter_ids)
        chapters, *columns = read(versions, _COLUMNS)
        rows = list(map(_Row._make, zip(*columns, strict=True)))
        # A renumbering, even of a text alone, can end the terms under either number.
        needed = {row.rule_id for row in rows if row.terms != "{}" or row.renumbered_from_id}
        needed.update(row.renumbered_from_id for row in rows if row.renumbered_from_id)
        for chapter_id, row in zip(chapters, rows, strict=True):
            if row.rule_id in needed or not terms_only:
                self._rows[chapter_id].append(row)
        self._readings: defaultdict[int, list[Reading]] = defaultdict(list)
        for reading in Reading.objects.filter(version__rule__chapter__in=chapter_ids):
            self._readings[reading.version_id].append(reading)

    def of(self, chapter_id: int) -> list[Version]:
        if chapter_id in self._rows:
            self._built[chapter_id] = _in_lines(self._rows.pop(chapter_id), self._readings)
        return list(self._built.get(chapter_id, ()))


def governing_versions(chapter: Chapter) -> list[Version]:
    return VersionLoader([chapter.pk]).of(chapter.pk)


def for_engine(versions: Iterable[RuleVersion]) -> list[Version]:
    """Convert one chapter's versions, given in order, for the engine.

    Use this for what `VersionLoader` does not read: drafts, and versions as recorded in the past.
    """
    rows, readings = [], {}
    for v in versions:
        place = (v.rule_id, v.rule.key, v.trade_date, v.sequence, v.renumbered_from_id)
        rows.append(_Row(v.pk, *place, v.filing_number, json.dumps(v.terms)))
        readings[v.pk] = v.known_readings
    return _in_lines(rows, readings)


def _in_lines(rows: Iterable[_Row], readings: dict[int, list[Reading]]) -> list[Version]:
    """Build the engine's versions, giving those of one provision the same `line`.

    A renumbered rule keeps the line of its old number.
    """
    lines: dict[int, int] = {}
    versions = []
    for _, group in groupby(rows, lambda row: (row.trade_date, row.sequence)):
        together, earlier = list(group), dict(lines)
        vacated = {row.renumbered_from_id for row in together}
        for row in together:
            if row.renumbered_from_id:
                lines[row.rule_id] = earlier.get(row.renumbered_from_id, row.id)
            elif row.rule_id in vacated or row.rule_id not in lines:
                lines[row.rule_id] = row.id
            versions.append(_version(row, readings.get(row.id, []), lines[row.rule_id]))
    return versions


def _version(row: _Row, readings: list[Reading], line: int) -> Version:
    assert row.trade_date  # a database constraint ensures this for governing versions
    on_prices = _on_prices(readings) if readings else ()
    rule, terms = reference_of(row.rule_key), _parsed(row.terms)
    return Version(rule, row.trade_date, terms, row.filing_number, on_prices, row.id, line)


def _on_prices(readings: list[Reading]) -> tuple[PriceReading, ...]:
    return tuple(
        PriceReading(r.price, r.highest_price, r.use_paragraph, r.reason, r.pk)
        for r in readings
        if r.price is not None
    )


@lru_cache(maxsize=2048)
def _parsed(terms: str) -> Terms:
    return Terms.load(from_json(terms))
