"""Saving what was read from a document, with the document itself."""

from collections.abc import Collection

from django.db import transaction

from audit.context import because, current_reason
from audit.records import save_valid
from blackline.sections import chapter_of
from engine.errors import Refusal
from filings.amending import amend
from filings.importing.exchanges import KNOWN
from filings.importing.proposal import Proposal
from filings.models import Filing, Notice, Status
from filings.originals import keep_original
from rules.importing import find_or_add_rule
from rules.models import Exchange


@transaction.atomic
def save_proposal(proposal: Proposal, leave_out: Collection[str] = ()) -> Filing | Notice:
    """A filing is saved as a draft. `leave_out` are the numbers of rules not to amend."""
    with because(current_reason() or f"Imported from {proposal.name}"):
        exchange = _exchange(proposal.value("exchange"))
        common = {
            "exchange": exchange,
            "number": proposal.value("number") or "",
            "subject": proposal.value("subject") or f"Imported from {proposal.name}"[:400],
        }
        record: Filing | Notice
        if proposal.kind == "notice":
            record = _save_notice(proposal, Notice(**common))
        else:
            record = _save_filing(proposal, Filing(**common), leave_out)
        keep_original(record, proposal.data, proposal.name, proposal.warnings)
    return record


def _exchange(code: str | None) -> Exchange:
    if code is None:
        raise Refusal("The document names no exchange. Say which it is (--exchange).")
    if code in KNOWN and not Exchange.objects.filter(code=code).exists():
        time_zone, name, *_ = KNOWN[code]
        return save_valid(Exchange(code=code, name=name, time_zone=time_zone))
    return Exchange.by_code(code)


def _save_filing(proposal: Proposal, filing: Filing, leave_out: Collection[str]) -> Filing:
    for name in ("filed_on", "effective_on", "trade_date"):
        setattr(filing, name, proposal.value(name))
    filing.regulation, filing.explanation = proposal.value("regulation") or "", proposal.explanation
    filing.recertifies = bool(proposal.value("recertifies"))
    save_valid(filing)
    if proposal.products:
        filing.products.add(*proposal.products)
    for amendment in proposal.amendments:
        if amendment.number not in leave_out:
            section = amendment.section
            rule = find_or_add_rule(
                filing.exchange, section, section.chapter or chapter_of(section.number)
            )
            amend(filing, rule, amendment.text, amendment.base.terms if amendment.base else None)
    return filing


def _save_notice(proposal: Proposal, notice: Notice) -> Notice:
    """It covers the filings on record that amend its rules for the same day."""
    notice.issued_on, notice.text = proposal.value("filed_on"), proposal.explanation
    save_valid(notice)
    covered = notice.exchange.filings.filter(
        amendments__rule__number__in=proposal.rules,
        trade_date__in=[proposal.value("trade_date") or proposal.value("effective_on")],
    ).exclude(status=Status.WITHDRAWN)
    if covered:
        notice.filings.add(*covered)
    return notice
