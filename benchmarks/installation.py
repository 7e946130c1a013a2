"""A Strikebook installation in a scratch folder.

Each call runs in a new process, so that its peak memory is measured alone.
"""

import os
import pkgutil
import re
import resource
import shutil
import sys
import time
from concurrent.futures import ProcessPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

from strikebook.cli import start

_OURS = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE")


class Measured(NamedTuple):
    value: Any
    seconds: float
    megabytes: float


@dataclass
class Installation:
    home: Path
    variables: dict[str, str] = field(default_factory=dict)

    @property
    def environment(self) -> dict[str, str]:
        inherited = {name: value for name, value in os.environ.items() if name not in _OURS}
        ours = {"STRIKEBOOK_HOME": str(self.home), "DJANGO_SETTINGS_MODULE": "strikebook.settings"}
        return inherited | ours | self.variables

    def call(self, function: str, *arguments: object) -> Measured:
        """Run a benchmark function, such as "exchange.build", in a new process, and measure it.

        Starting Python and Django is not timed. The memory includes that of any process it starts.
        """
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            pid, assistants = process.submit(os.getpid).result(), 0.0
            running = process.submit(_run, self.environment, function, arguments)
            while wait([running], timeout=0.25).not_done:
                assistants = max(assistants, _childrens_megabytes(pid))
            value, seconds, megabytes = running.result()
            return Measured(value, seconds, megabytes + assistants)

    def copy(self, name: str) -> "Installation":
        """Copy this installation to the sibling folder `name`, replacing any that is there."""
        shutil.rmtree(self.home.with_name(name), ignore_errors=True)
        return Installation(Path(shutil.copytree(self.home, self.home.with_name(name))))


def _run(environment: dict[str, str], name: str, arguments: tuple[object, ...]) -> Measured:
    os.environ.clear()
    os.environ.update(environment)
    start()
    function = pkgutil.resolve_name(f"benchmarks.{name}")
    began = time.perf_counter()
    value = function(*arguments)
    return Measured(value, time.perf_counter() - began, peak_megabytes())


def _childrens_megabytes(pid: int) -> float:
    """Return the memory that a process's children do not share with it, or 0 without /proc."""
    kilobytes = 0
    with suppress(OSError):
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            usage = Path(f"/proc/{child}/smaps_rollup").read_text()
            kilobytes += sum(map(int, re.findall(r"Private_(?:Clean|Dirty): +(\d+)", usage)))
    return kilobytes / 1e3


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)
