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
    """Who takes a step and with what details, and the report that the step adds to."""

    by: Any
    now: datetime
    today: date
    reason: str = ""
    # The revision that they have read.
    revision: int | None = None
    on: date | None = None
    received_at: time | None = None
    effective_on: date | None = None
    trade_date: date | None = None
    report: list[str] = field(default_factory=list)

    def record(self, filing: Filing, kind: str) -> Step:
        return filing.steps.create(
            kind=kind,
            by=current_user(),
            at=self.now,
            on=self.on,
            reason=self.reason,
            revision=filing.revision,
            report="\n".join(self.report),
        )
