"""Stored rule versions as the engine takes them, and as people compare them."""

from collections.abc import Iterable
from datetime import date
from itertools import groupby

from blackline import Change, compare
from engine.versions import PriceReading, Version
from rules.models import Chapter, Rule, RuleVersion, Standing
from rules.models.rule import in_order
from rules.models.version import RuleVersionQuerySet


def governing_versions(chapter: Chapter) -> list[Version]:
    return for_engine(governing_rows().filter(rule__chapter=chapter))


def governing_rows() -> RuleVersionQuerySet:
    rows = RuleVersion.objects.governing().select_related("rule").defer("text")
    return rows.prefetch_related("readings")


def for_engine(rows: Iterable[RuleVersion]) -> list[Version]:
    """One chapter's versions, in order. A renumbered rule carries on the line of its old number."""
    lines: dict[int, int] = {}
    versions = []
    for _, group in groupby(rows, lambda row: (row.trade_date, row.sequence)):
        together, earlier = list(group), dict(lines)
        vacated = {row.renumbered_from_id for row in together}
        for row in together:
            if row.renumbered_from_id:
                lines[row.rule_id] = earlier.get(row.renumbered_from_id, row.pk)
            elif row.rule_id in vacated or row.rule_id not in lines:
                lines[row.rule_id] = row.pk
            versions.append(_for_engine(row, lines[row.rule_id]))
    return versions


def _for_engine(row: RuleVersion, line: int) -> Version:
    assert row.trade_date  # a constraint holds this for governing versions
    readings = tuple(
        PriceReading(r.price, r.highest_price, r.use_paragraph, r.reason, r.pk)
        for r in row.known_readings
        if r.price is not None
    )
    terms = row.parsed_terms
    return Version(
        row.rule.reference, row.trade_date, terms, row.filing_number, readings, row.pk, line
    )


def in_force(chapter: Chapter, on: date) -> list[RuleVersion]:
    """The version of each of the chapter's rules that governs on a day."""
    versions = RuleVersion.objects.filter(rule__chapter=chapter).in_force(on)
    found = versions.select_related("rule").prefetch_related("readings")
    return sorted(found, key=lambda version: in_order(version.rule.number))


def predecessor(rule: Rule, trade_date: date | None) -> RuleVersion | None:
    """The version that an amendment for `trade_date` would replace; undated, the latest."""
    versions = rule.versions.governing()
    return (versions.filter(trade_date__lte=trade_date) if trade_date else versions).last()


def blackline(before: RuleVersion | None, after: RuleVersion) -> list[Change]:
    return compare(before.text if before else "", after.text)


def timeline(rule: Rule, today: date) -> list[tuple[RuleVersion, str]]:
    """Every version, newest first, with a word for where it stands today."""
    current = predecessor(rule, today)
    versions = sorted(
        rule.versions.all(), key=lambda v: (v.trade_date or date.max, v.sequence), reverse=True
    )

    def stage(version: RuleVersion) -> str:
        if version.standing in {Standing.DRAFT, Standing.SET_ASIDE}:
            return version.get_standing_display()
        if version == current:
            return "Repealed" if version.repealed else "In force"
        return "Coming" if version.trade_date and version.trade_date > today else "Replaced"

    return [(version, stage(version)) for version in versions]
