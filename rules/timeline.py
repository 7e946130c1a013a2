"""Stored rule versions as the engine takes them, and as people compare them."""

from datetime import date

from blackline import Change, compare
from engine.versions import PriceReading, Version
from rules.models import Chapter, Rule, RuleVersion, Standing


def governing_versions(chapter: Chapter) -> list[Version]:
    rows = (
        RuleVersion.objects.governing()
        .filter(rule__chapter=chapter)
        .select_related("rule")
        .defer("text")
        .prefetch_related("readings")
    )
    return [_for_engine(row) for row in rows]


def _for_engine(row: RuleVersion) -> Version:
    assert row.trade_date  # a constraint holds this for governing versions
    readings = tuple(
        PriceReading(r.price, r.highest_price, r.use_paragraph, r.reason, r.pk)
        for r in row.readings.all()
        if r.price is not None
    )
    return Version(
        row.rule.reference, row.trade_date, row.parsed_terms, row.filing_number, readings, row.pk
    )


def in_force(chapter: Chapter, on: date) -> list[RuleVersion]:
    """The version of each of the chapter's rules that governs on a day."""
    versions = RuleVersion.objects.governing().filter(rule__chapter=chapter, trade_date__lte=on)
    latest = {v.rule.key: v for v in versions.select_related("rule").prefetch_related("readings")}
    return [latest[key] for key in sorted(latest)]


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
            return "In force"
        return "Coming" if version.trade_date and version.trade_date > today else "Replaced"

    return [(version, stage(version)) for version in versions]
