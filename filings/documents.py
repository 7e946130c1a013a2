"""A filing's blackline as a document, and an edited rule as an amendment."""

from django.db import transaction
from django.utils.text import slugify

from audit.errors import BadFile
from blackline.sections import Heading, Section, heading_of
from engine.errors import Refusal
from filings.amending import amend
from filings.importing.amendments import ProposedAmendment, propose_edit
from filings.models import Amendment, Filing
from filings.originals import keep_original
from rules.documents import Blackline, read_document, rule_lines
from rules.models import Rule
from rules.timeline import predecessor


def filing_blackline(filing: Filing) -> Blackline:
    amendments = filing.amendments.select_related("before", "after__rule")
    lines = [line for a in amendments for line in rule_lines(a.before, a.after)]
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
    base = predecessor(rule, filing.trade_date)
    if base is None:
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
    amendment = amend(filing, rule, proposed.text)
    keep_original(filing, data, name, proposed.warnings)
    return amendment
