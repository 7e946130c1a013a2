"""Uploading years of prices to a real server, while someone keeps logging in."""

import random
import re
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import Future as Pending
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import date
from itertools import islice
from pathlib import Path

import requests
from django.core.management import call_command

from benchmarks import market
from benchmarks.installation import Installation
from benchmarks.results import timed

_FUTURES = [f"F{number}" for number in range(10)]


@dataclass(frozen=True)
class Upload:
    answer: requests.Response
    seconds: float
    longest_lock: float
    # The HTTP status and the seconds taken, for each login made during the upload.
    logins: list[tuple[int, float]]
    megabytes: float


def build() -> str:
    """Create an exchange with ten futures, and return an API token that may upload prices.

    The futures have no options, so no listing competes for the write lock.
    """
    from audit.access.tokens import issue_token
    from contracts.models import Future
    from rules.models import Exchange

    call_command("migrate", verbosity=0)
    exchange = Exchange.objects.create(code=market.CODE, name="Seeded Exchange", time_zone="UTC")
    for code in _FUTURES:
        Future.objects.create(exchange=exchange, code=code, name=code)
    return issue_token("feed", "approver")


def table(rows: int, seed: int = 1) -> bytes:
    """Return a CSV file of `rows` prices: 24 months of ten futures each weekday, going back."""
    chance = random.Random(seed)
    lines = (
        f"{day},{code},{day.year + 1 + month // 12}-{month % 12 + 1:02},"
        f"{chance.randrange(30_000, 40_000) / 1000}\n"
        for day in (date(2025, 12, 31) - back * market.DAY for back in range(40_000))
        if day.weekday() < 5
        for code in _FUTURES
        for month in range(market.MONTHS)
    )
    return "".join(["date,product,month,settlement\n", *islice(lines, rows)]).encode()


def upload(site: Installation, token: str, data: bytes, **options: str) -> Upload:
    """Upload a price file to a new server, and measure its write lock and logins meanwhile."""
    with _serving(site) as (url, password, pid), ThreadPoolExecutor() as threads:
        sending = threads.submit(
            timed,
            lambda: requests.post(
                f"{url}api/v1/prices/import/",
                options,
                files={"file": ("prices.csv", data)},
                headers={"Authorization": f"Token {token}"},
            ),
        )
        lock = threads.submit(_longest_lock, site.home / "strikebook.sqlite3", sending)
        logins = []
        while not sending.done():
            logins.append(timed(lambda: _log_in(url, password)))
            time.sleep(0.5)
        return Upload(*sending.result(), lock.result(), logins, _peak_megabytes(pid))


@contextmanager
def _serving(site: Installation) -> Iterator[tuple[str, str, int]]:
    """Run `strikebook serve`, and yield its URL, the first user's password and its process id."""
    command = [sys.executable, "-P", "-m", "strikebook", "serve", "--port", "0"]
    with subprocess.Popen(
        command, env=site.environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            assert server.stdout
            said = "".join(islice(server.stdout, 4))
            found = re.search(r"(http://\S+).*Password: (\w+)", said, re.DOTALL)
            assert found, said
            yield found[1], found[2], server.pid
        finally:
            server.terminate()
            server.communicate()


def _log_in(url: str, password: str) -> int:
    with requests.Session() as browser:
        browser.get(page := f"{url}admin/login/")
        form = {"username": "admin", "password": password}
        form["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
        return browser.post(page, form, allow_redirects=False).status_code


def _longest_lock(path: Path, sending: Pending[tuple[requests.Response, float]]) -> float:
    """Return the longest time that the database stays locked, trying it 100 times a second."""
    longest, free_at = 0.0, time.perf_counter()
    with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as database:
        while not sending.done():
            try:
                database.executescript("BEGIN IMMEDIATE; ROLLBACK")
                free_at = time.perf_counter()
            except sqlite3.OperationalError:
                longest = max(longest, time.perf_counter() - free_at)
            time.sleep(0.01)
    return longest


def _peak_megabytes(pid: int) -> float:
    """Return a process's peak memory, or 0 on a system that has no /proc."""
    status = Path(f"/proc/{pid}/status")
    found = status.exists() and re.search(r"VmHWM:\s*(\d+)", status.read_text())
    return int(found[1]) / 1e3 if found else 0
