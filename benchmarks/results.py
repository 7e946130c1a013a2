import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")
HEADING = """\
| Job | Measured | Baseline | Ratio | Target | Peak memory |
|---|---|---|---|---|---|"""


@dataclass(frozen=True)
class Result:
    """`target` is the highest ratio allowed."""

    job: str
    ours: float
    baseline: float
    baseline_name: str
    target: float | None
    megabytes: float | None = None
    unit: str = "s"
    # Another condition of the target, if it was not met.
    fault: str = ""

    @property
    def met(self) -> bool:
        return not self.fault and (self.target is None or self.ours <= self.target * self.baseline)

    def __str__(self) -> str:
        target = f"{self.target:g}" if self.target else ""
        cells = (
            self.job,
            f"{self.ours:.3g} {self.unit}",
            f"{self.baseline:.3g} {self.unit}, {self.baseline_name}",
            f"{self.ours / self.baseline:.2f}",
            target if self.met else f"{target}, **missed** {self.fault}".strip(),
            f"{self.megabytes:.0f} MB" if self.megabytes else "",
        )
        return f"| {' | '.join(cells)} |"


def timed(function: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    return function(), time.perf_counter() - start
