import hashlib
from dataclasses import dataclass
from functools import partial
from typing import Literal

from filings.models import Acceptance


@dataclass(frozen=True, slots=True)
class Finding:
    severity: Literal["error", "warning"]
    code: str
    place: str
    message: str
    fix: str
    acceptance: Acceptance | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.message} {self.fix}"

    @property
    def key(self) -> str:
        return hashlib.sha256(f"{self.code}|{self.place}|{self.message}".encode()).hexdigest()[:16]

    @property
    def is_open(self) -> bool:
        return self.acceptance is None


error, warning = partial(Finding, "error"), partial(Finding, "warning")
