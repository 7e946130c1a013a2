"""A filing's blackline as a document, and an edited rule as an amendment."""

from datetime import date

from django.db import transaction
from django.utils.text import slugify

from audit.errors import BadFile
from blackline.lines import Line
from blackline.sections import Heading, Section, heading_of
from engine.errors import Refusal
from filings.amending import amend, base_version, displaced_by
from filings.files import keep_original
from filings.importing.amendments import ProposedAmendment, propose_edit
from filings.models import Amendment, Filing, ProductChange
from rules.documents import Blackline, read_document, rule_lines
from rules.models import Rule, RuleVersion
from rules.models.rule import in_order
from rules.timeline import in_force


def shown_amendments(filing: Filing) -> list[Amendment]:
    """In the rulebook's order. The vacating half of a renumbering shows in its other half."""
    found = filing.amendments.select_related("rule__chapter", "before__rule", "after__rule")
    return sorted((a for a in found if a.effect != "vacate"), key=lambda a: in_order(a.rule.number))


def summaries(filing: Filing) -> list[str]:
    """What it does to each rule, as a letter says it."""
    found = []
    for amendment in shown_amendments(filing):
        if gone := displaced_by(amendment):
            found.append(f"repeals Rule {gone.rule.number} ({gone.heading})")
        found.append(amendment.summary)
    return found


def certified_versions(filing: Filing, on: date) -> list[RuleVersion]:
    """Its rules as they will read, with every rule of a product that it lists or recertifies."""
    found = {}
    if filing.recertifies or filing.product_change == ProductChange.LISTS:
        chapters = {product.chapter for product in filing.products.all()}
        found = {v.rule_id: v for chapter in chapters for v in in_force(chapter, on)}
    own = RuleVersion.objects.filter(amendment__filing=filing).select_related("rule__chapter")
    found |= {version.rule_id: version for version in own}
    return sorted(
        (v for v in found.values() if not v.repealed), key=lambda v: in_order(v.rule.number)
    )


def blackline_lines(filing: Filing) -> list[Line]:
    lines = []
    for amendment in shown_amendments(filing):
        # A rule that is repealed to make way for another goes as well.
        if amendment.effect == "renumber" and (gone := displaced_by(amendment)):
            lines += rule_lines(gone, None)
        lines += rule_lines(amendment.before, amendment.after)
    return lines


def filing_blackline(filing: Filing) -> Blackline:
    lines = blackline_lines(filing)
    if not lines:
        raise Refusal(f"{filing} amends no rule, so it has no blackline.")
    return Blackline(lines, f"{slugify(str(filing))}-blackline", str(filing), filing.exchange)


def read_edited_rule(filing: Filing, rule: Rule, data: bytes, name: str) -> ProposedAmendment:
    """The document is the whole rule, with or without its heading."""
    document = read_document(data, name)
    lines = document.lines
    heading = heading_of(lines[0].text, lines[0].heading) if lines else None
    if heading and heading.length == len(lines[0].text):
        if heading.number != rule.number:
            raise BadFile(f"This document is headed Rule {heading.number}, not {rule.number}.")
        lines = lines[1:]
    if not any(line.after for line in lines):
        raise BadFile(" ".join(document.warnings) or "The document has no text.")
    base = base_version(filing, rule)
    if base is None or base.repealed:
        raise Refusal(f"{rule.reference} has no text in force to edit. Use Amend to write it.")
    section = Section(Heading(rule.number, rule.title, 0), lines[0], lines=lines)
    proposed = propose_edit(section, base)
    proposed.warnings[:0] = document.warnings
    if filing.amendments.filter(rule=rule).exists():
        proposed.warnings.append(f"This replaces the text that {filing} has for the rule.")
    return proposed


@transaction.atomic
def save_edited_rule(filing: Filing, rule: Rule, data: bytes, name: str) -> Amendment:
    proposed = read_edited_rule(filing, rule, data, name)
    amendment = amend(filing, rule, proposed.text, before=proposed.base)
    keep_original(filing, data, name, proposed.warnings)
    return amendment
