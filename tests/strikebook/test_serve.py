"""The real process tree: web server, worker and beat, in a scratch installation."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.helpers import table

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and sessions")


class Installation:
    def __init__(self, home, **variables):
        self.home = home
        inherited = {k: v for k, v in os.environ.items() if k not in {"DATABASE_URL", "REDIS_URL"}}
        self.env = inherited | {"STRIKEBOOK_HOME": str(home), **variables}

    def start(self, *arguments):
        return subprocess.Popen(
            [sys.executable, "-m", "strikebook", *map(str, arguments)],
            env=self.env,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def run(self, *arguments):
        out, error = (process := self.start(*arguments)).communicate(timeout=120)
        assert process.returncode == 0, error
        return out

    @contextmanager
    def serving(self, stop_with):
        process = self.start("serve", "--port", 0)
        try:
            announcement = ""
            while "Ctrl-C" not in announcement:
                announcement += (line := process.stdout.readline())
                assert line, process.stderr.read()
            self.url = re.search(r"http://\S+", announcement)[0]
            yield announcement
        finally:
            process.send_signal(stop_with)
            # The children hold these pipes, so this returns only once all of them have gone.
            _, error = process.communicate(timeout=30)
        assert "Traceback" not in error

    def load_silver(self):
        self.run("load_sample", "--no-prices")
        self.token = self.run("create_token", "feed", "--role", "integration").strip()
        prices = table("2011-06-16,SI,2011-07,35.739", "2011-06-17,SI,2011-07,35.739")
        (self.home / "prices.csv").write_bytes(prices)
        self.run("import_prices", self.home / "prices.csv")

    def july_strikes(self, on):
        request = Request(
            f"{self.url}api/v1/products/COMEX-SO/listing/?on={on}&month=2011-07",
            headers={"Authorization": f"Token {self.token}"},
        )
        with build_opener(ProxyHandler({})).open(request) as response:
            return [s for month in json.load(response)["months"] for s in month["strikes"]]

    def wait_for_the_amendment(self):
        deadline = time.monotonic() + 90
        while len(self.july_strikes("2011-06-20")) != 61:
            assert time.monotonic() < deadline, "The worker never listed 2011-06-20."
            time.sleep(0.2)


def test_serve_lists_on_the_embedded_queue_and_ctrl_c_stops_everything(tmp_path):
    site = Installation(tmp_path)

    with site.serving(stop_with=signal.SIGINT) as announcement:
        site.load_silver()
        site.wait_for_the_amendment()

        assert re.search(r"Username: admin\nPassword: \w{20}\n", announcement)
        assert len(site.july_strikes("2011-06-17")) == 41


def test_a_port_in_use_is_refused_in_plain_words(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        process = Installation(tmp_path).start("serve", "--port", taken.getsockname()[1])
        _, error = process.communicate(timeout=60)

    assert process.returncode == 1
    assert re.fullmatch(r"CommandError: Cannot listen on 127.0.0.1 port .*\n", error)


@pytest.fixture
def redis_url(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    arguments = ["--port", str(port), "--bind", "127.0.0.1", "--save", "", "--dir", tmp_path]
    with subprocess.Popen(["redis-server", *arguments], stdout=subprocess.PIPE, text=True) as redis:
        assert any("Ready to accept" in line for line in redis.stdout)
        yield f"redis://127.0.0.1:{port}/0"
        redis.terminate()


@pytest.mark.services
def test_a_real_worker_on_redis_lists_an_effective_date(tmp_path, redis_url):
    site = Installation(tmp_path, REDIS_URL=redis_url)
    site.run("migrate")
    site.load_silver()
    site.run("run_listings", "--through", "2011-06-17", "--product", "COMEX-SO")

    with site.serving(stop_with=signal.SIGKILL):
        site.wait_for_the_amendment()
        added = [s for s in site.july_strikes("2011-06-20") if s["listed_on"] == "2011-06-20"]

    assert [strike["filing"] for strike in added] == ["11-200"] * 20
    assert not list((tmp_path / "queue" / "messages").iterdir())
