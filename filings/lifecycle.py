"""The steps of a filing. The admin, the API and rulebook files all take them here."""

from django.db import transaction
from django.db.models import Max

from audit.context import because
from engine.errors import Refusal
from engine.prose import listed
from filings.models import Amendment, Filing, Status
from rules.models import Rule
from rules.timeline import predecessor


class StepRefused(Refusal):
    code = "step_refused"


@transaction.atomic
def file(filing: Filing) -> Filing:
    """Record a draft as filed: it is frozen, and governs from its trade date."""
    filing = Filing.objects.select_for_update().get(pk=filing.pk)
    if not filing.is_draft:
        raise StepRefused(f"{filing} is {filing.status}, and only a draft can be filed.")
    amendments = list(filing.amendments.select_related("rule", "before", "after"))
    needed = {"a number": filing.number, "a filing date": filing.filed_on}
    if amendments:
        needed["a trade date"] = filing.trade_date
    if missing := [name for name, value in needed.items() if not value]:
        raise StepRefused(f"{filing} needs {listed(missing)} before it is filed.")
    for amendment in amendments:
        # Two filings on one rule take turns, so that the second sees the first.
        rule = Rule.objects.select_for_update().get(pk=amendment.rule_id)
        _require_current(amendment, filing)
        amendment.after.sequence = rule.versions.aggregate(last=Max("sequence"))["last"] + 1
        amendment.after.save()
    filing.status = Status.FILED
    filing.save()
    return filing


@transaction.atomic
def withdraw(filing: Filing, reason: str) -> Filing:
    """Its versions then govern on no date. Anything already listed under them stays listed."""
    filing = Filing.objects.select_for_update().get(pk=filing.pk)
    if filing.status != Status.FILED:
        raise StepRefused(f"{filing} is {filing.status}, and only a filed one can be withdrawn.")
    if not reason.strip():
        raise StepRefused("Give the reason for withdrawing it.")
    later = Amendment.objects.filter(before__amendment__filing=filing, filing__status=Status.FILED)
    if built_on := later.first():
        raise StepRefused(
            f"{built_on.filing} builds on this filing's {built_on.rule.reference} and would "
            "carry its changes into effect. Withdraw that filing first."
        )
    filing.status = Status.WITHDRAWN
    with because(reason):
        filing.save()
    return filing


def _require_current(amendment: Amendment, filing: Filing) -> None:
    """A version holds the whole rule, so filing out of turn would silently undo another change."""
    rule = amendment.rule
    latest = predecessor(rule, None)
    if latest != predecessor(rule, filing.trade_date):
        assert latest
        raise StepRefused(
            f"{latest} governs from {latest.trade_date} and would undo this amendment. "
            "Choose a trade date on or after that."
        )
    if amendment.before != latest:
        raise StepRefused(
            f"{rule.reference} has changed since this amendment was drafted: it now follows "
            f"{latest.origin if latest else 'no version'}. Bring the amendment into line and "
            "save it again."
        )
