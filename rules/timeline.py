"""A rule's versions as people read and compare them."""

from datetime import date

from blackline import Change, compare
from rules.models import Chapter, Rule, RuleVersion, Standing
from rules.models.rule import in_order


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
