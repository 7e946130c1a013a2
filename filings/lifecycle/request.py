from dataclasses import dataclass, field
from datetime import date, datetime, time
from typing import Any

from audit.context import current_user
from engine.errors import Refusal
from filings.models import Filing, Step


class StepRefused(Refusal):
    code = "step_refused"


@dataclass
class StepRequest:
    """A request to take a step: who asks, with what details, and the report the step adds to."""

    by: Any
    now: datetime
    today: date
    reason: str = ""
    # The revision of the filing that the user read. The step is refused if there is a newer one.
    revision: int | None = None
    # The day on which the event happened, such as the day of a stay.
    on: date | None = None
    received_at: time | None = None
    effective_on: date | None = None
    trade_date: date | None = None
    report: list[str] = field(default_factory=list)
    # The usernames of those who are asked to review the filing.
    reviewers: list[str] = field(default_factory=list)

    def record(self, filing: Filing, kind: str) -> Step:
        """Save the step, with its report, among the filing's steps."""
        step = self.step(filing, kind)
        step.save()
        return step

    def step(self, filing: Filing, kind: str) -> Step:
        """Return the step with its report, unsaved."""
        return Step(
            filing=filing,
            kind=kind,
            by=current_user(),
            at=self.now,
            on=self.on,
            reason=self.reason,
            revision=filing.revision,
            report="\n".join(self.report),
        )
