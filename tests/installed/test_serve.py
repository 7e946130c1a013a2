"""The real process tree: web server, worker and beat, in a scratch installation."""

import os
import re
import signal
import socket

import pytest

from tests.installed.installation import Installation

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and sessions")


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


def test_the_production_settings_pass_djangos_deployment_checks(tmp_path):
    site = Installation(tmp_path, STRIKEBOOK_URL="https://strikebook.example.com")
    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING")
