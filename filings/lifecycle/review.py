"""The steps before filing. A step's docstring is what its page and its route say of it."""

from filings.checks import run_checks
from filings.lifecycle.request import StepRefused, StepRequest
from filings.models import Filing, Status


def submit(filing: Filing, request: StepRequest) -> None:
    """Approvers who have not edited it are asked to review it. It can still be edited."""
    filing.advance(status=Status.IN_REVIEW)


def send_back(filing: Filing, request: StepRequest) -> None:
    """It becomes a draft again, and loses any approval."""
    filing.advance(status=Status.DRAFT)


def approve(filing: Filing, request: StepRequest) -> None:
    """This approves it as it now stands. Any later edit cancels the approval."""
    if errors := [f for f in run_checks(filing, request.today) if f.severity == "error"]:
        raise StepRefused("\n".join([f"{filing} has errors to fix first.", *map(str, errors)]))
    filing.advance(status=Status.APPROVED)
