"""The two steps that freeze a filing, so that it governs from its trade date.

Users read each step's docstring on its page and in the API.
"""

from dataclasses import replace

from django.db.models import Max

from audit.live.guard import require_second_person
from engine.business_days import DAY
from engine.text import join_words
from filings.checks import missing_contents, run_checks
from filings.drafting.merging import overtaken_by
from filings.lifecycle.consequences import change
from filings.lifecycle.history import history_warnings
from filings.lifecycle.request import StepRefused, StepRequest
from filings.models import Filing, Status
from filings.papers.package import keep_package
from filings.part40.calendar import WASHINGTON, washington_date
from rules.models import Exchange, RuleVersion


def file(filing: Filing, request: StepRequest) -> None:
    """Date the filing today, close it to edits and store its package, for you to send to the CFTC.

    The filing then governs from its trade date with no further step. A change under 40.6(d) is
    adopted in the same way, and is reported later in the weekly notice. For a change under 40.6(e),
    nothing is sent. The parts of a joint filing are filed together, once each is approved.
    """
    parts = _lock_parts(filing)
    if waiting := [part for part in parts if part.status != Status.APPROVED]:
        raise StepRefused(
            "The parts of a joint filing are filed together, and approval is still needed for "
            f"{join_words(waiting)}."
        )
    now = request.now.astimezone(WASHINGTON).replace(second=0, microsecond=0)
    request.on = now.date()
    for part in parts:
        part.advance(filed_on=request.on, received_at=request.received_at or now.time())
    # Each part has its own step, whose report names nothing of another exchange.
    steps = {part: request if part == filing else replace(request, report=[]) for part in parts}
    for part in parts:
        findings = run_checks(part, request.on)
        if found := [finding for finding in findings if finding.is_open]:
            lead = f"{part} cannot be filed until its errors are fixed and its warnings accepted."
            raise StepRefused("\n".join([lead, *map(str, found)]))
        if missing := [finding.place.lower() for finding in missing_contents(findings)]:
            steps[part].report.append(
                f"{part} was filed without contents that are required: {join_words(missing)}."
            )
    for part in parts:
        _freeze(part, steps[part])
    for part in parts:
        keep_package(part, request.now)
        if part != filing:
            steps[part].record(part, "file")


def record(filing: Filing, request: StepRequest) -> None:
    """Enter a filing that was sent to the CFTC before today, outside Strikebook.

    The filing is closed to edits with no review or checks, is marked as history, and governs from
    its trade date.
    """
    lock_exchange(filing.exchange_id)
    amendments = list(filing.amendments.all())
    require_past(filing, request, bool(amendments))
    for amendment in amendments:
        if version := overtaken_by(amendment):
            raise StepRefused(
                f"{amendment.rule.reference} has changed since this amendment was drafted: it now "
                f"follows {version.origin}. Merge the two first."
            )
    require_second_person(filing)
    request.on = filing.filed_on
    request.report += history_warnings(filing, request.today, is_bulk_load=request.by is None)
    filing.unsettle_other_parts()  # their letter no longer covers it
    filing.advance(is_history=True)
    _freeze(filing, request)


def require_past(filing: Filing, request: StepRequest, amends: bool) -> None:
    """Refuse to enter as history a filing that lacks its number or dates, or is not yet sent."""
    needed = {"a number": filing.number, "a filing date": filing.filed_on}
    if amends or filing.product_change:
        needed["a trade date"] = filing.trade_date
    if missing := [name for name, value in needed.items() if not value]:
        raise StepRefused(f"{filing} needs {join_words(missing)} before it is entered.")
    # A rulebook file has no user, and may have been written out on the day of filing.
    latest = request.today - DAY if request.by else max(request.today, washington_date(request.now))
    if filing.filed_on and filing.filed_on > latest:
        raise StepRefused(
            f"Only a filing dated before today is history, and {filing} is dated "
            f"{filing.filed_on}. Correct the date, or keep it as a draft and send it for review."
        )


def _lock_parts(filing: Filing) -> list[Filing]:
    """Lock and return the filings that go out together, with their exchanges."""
    parts = filing.sent_together()
    for part in sorted(parts, key=lambda part: part.exchange_id):
        lock_exchange(part.exchange_id)
        part.lock_row()
    return parts


def lock_exchange(exchange_id: int) -> None:
    """Lock the exchange, so that its filings are filed one at a time and each sees the last."""
    Exchange.objects.select_for_update(no_key=True).get(pk=exchange_id)


def _freeze(filing: Filing, request: StepRequest) -> None:
    """Mark the filing as filed, order its versions last, and set aside any filing it replaces."""
    if (old := filing.replaces) and old.status != Status.REPLACED:
        old.lock_row()
        ended = StepRequest(request.by, request.now, request.today, f"By {filing}.", on=request.on)
        change(old, ended, status=Status.REPLACED)
        ended.record(old, "replaced")
        request.report += [f"It replaces {old}.", *ended.report]
    chapters = filing.amendments.values("rule__chapter")
    versions = RuleVersion.objects.filter(rule__chapter__in=chapters)
    sequence = (versions.aggregate(last=Max("sequence"))["last"] or 0) + 1
    for version in versions.filter(amendment__filing=filing):
        version.advance(sequence=sequence)
    change(filing, request, status=Status.FILED)
