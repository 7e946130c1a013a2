"""The real process tree: web server, worker and beat, in a scratch installation."""

import os
import re
import signal
import socket

import pytest
import requests

from tests.feeds.slow_servers import dripping
from tests.installed.installation import Installation, wait_until

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and sessions")


def test_serve_lists_on_the_embedded_queue_and_ctrl_c_stops_everything(tmp_path):
    site = Installation(tmp_path)

    with site.serving(stop_with=signal.SIGINT) as announcement:
        site.load_silver()
        site.wait_for_the_amendment()

        assert re.search(r"Username: admin\nPassword: \w{20}\n", announcement)
        assert len(site.july_strikes("2011-06-17")) == 41


@pytest.mark.exhaustive
def test_serve_calls_a_webhook_and_hangs_up_when_it_has_the_answer(tmp_path):
    with dripping(b"HTTP/1.1 200 OK\r\n\r\n") as receiver:
        site = Installation(tmp_path, STRIKEBOOK_RECONCILE_SECONDS="3")
        site.allow_webhooks_to(receiver.port)
        with site.serving(stop_with=signal.SIGINT):
            site.owe_a_webhook(receiver.port)
            wait_until(receiver.hung_up.is_set)


@pytest.mark.exhaustive
def test_behind_a_named_proxy_typos_lock_out_one_client_only(tmp_path):
    site = Installation(
        tmp_path, STRIKEBOOK_URL="https://strikebook.example.com", STRIKEBOOK_PROXIES="127.0.0.1"
    )

    def log_in(password, forwarded_for):
        token = "t" * 32
        headers = {
            "Origin": "https://strikebook.example.com",
            "Cookie": f"csrftoken={token}",
            "X-Forwarded-For": forwarded_for,
            "X-Forwarded-Proto": "http",  # as from a second proxy, behind the one that ends TLS
        }
        form = {"username": "admin", "password": password, "csrfmiddlewaretoken": token}
        with requests.Session() as proxy:
            proxy.trust_env = False
            url = f"{site.url}admin/login/"
            return proxy.post(url, form, headers=headers, allow_redirects=False).status_code

    with site.serving(stop_with=signal.SIGINT) as announcement:
        password = re.search(r"Password: (\w+)", announcement)[1]
        for _ in range(5):
            log_in("wrong", "192.0.2.1")

        assert log_in(password, "192.0.2.2, 192.0.2.1") == 429
        assert log_in(password, "192.0.2.2") == 302


def test_a_port_in_use_is_refused_in_plain_words(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        process = Installation(tmp_path).start("serve", "--port", taken.getsockname()[1])
        _, error = process.communicate(timeout=60)

    assert process.returncode == 1
    assert re.fullmatch(r"CommandError: Cannot listen on 127.0.0.1 port .*\n", error)


def test_the_production_settings_pass_djangos_deployment_checks(tmp_path):
    site = Installation(tmp_path, STRIKEBOOK_URL="https://strikebook.example.com")
    assert "no issues" in site.run("check", "--deploy", "--fail-level", "WARNING")
