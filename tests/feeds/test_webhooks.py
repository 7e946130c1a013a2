import base64
import hmac
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from feeds.events import publish
from feeds.models import Delivery
from feeds.targets import why_not_allowed
from feeds.tasks import deliver
from tests.helpers import answer

pytestmark = pytest.mark.django_db


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.received.append((self.path, self.headers, body))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *args):
        pass


@pytest.fixture
def receiver(settings, admin_client, monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.received, server.status = [], 204
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        settings.WEBHOOK_HOSTS = [host := f"127.0.0.1:{server.server_port}"]
        new = {"name": "Desk", "target": f"http://{host}/hook", "exchanges": ["COMEX"]}
        server.secret = answer(
            admin_client.post("/api/v1/webhooks/", new, "application/json"), 201
        )["secret"]
        publish("filing.filed", "CME", number="Not ours")
        publish("filing.filed", "COMEX", number="20-001")
        yield server
        server.shutdown()


def test_an_event_is_sent_once_and_signed_to_the_specification(receiver, admin_client):
    deliver()
    deliver()
    ((_, headers, body),) = receiver.received
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    key = base64.b64decode(receiver.secret.removeprefix("whsec_"))
    assert (
        headers["webhook-signature"]
        == f"v1,{base64.b64encode(hmac.digest(key, signed, 'sha256')).decode()}"
    )
    assert json.loads(body) == answer(admin_client.get("/api/v1/events/"))["results"][-1]
    assert (
        receiver.secret
        not in admin_client.get("/api/v1/webhooks/").text
        + admin_client.get("/api/v1/audit/?q=Desk").text
    )


def test_a_failure_is_retried_with_the_same_id_and_logged(receiver, clock):
    receiver.status = 500
    deliver()
    deliver()
    receiver.status = 200
    clock.shift(6)
    deliver()
    assert len({headers["webhook-id"] for _, headers, _ in receiver.received}) == 1
    log = Delivery.objects.get(state="delivered").log
    assert [line.split(": ")[-1] for line in log.splitlines()] == ["HTTP 500", "HTTP 200"]


def test_a_redirect_is_not_followed_and_in_the_end_it_gives_up(receiver, clock, api):
    receiver.status = 307
    for _ in range(12):
        deliver()
        clock.shift(25 * 3600)
    assert [path for path, _, _ in receiver.received] == ["/hook"] * 10
    assert answer(api.get("/api/v1/status/"))["webhooks_failed"] == 1


def test_a_host_that_is_no_longer_allowed_is_not_called(receiver, settings):
    settings.WEBHOOK_HOSTS = []
    deliver()
    assert (receiver.received, "has not allowed" in Delivery.objects.get().log) == ([], True)


@pytest.mark.parametrize(
    ("target", "allowed"),
    [
        ("https://HOOKS.example.com/a", True),
        ("https://hooks.example.com:443/a", True),
        ("https://hooks.example.com:8443/a", False),
        ("http://hooks.example.com/a", False),
        ("https://hooks.example.com.example.org/", False),
        ("https://hooks.example.com@example.org/", False),
        ("file:///hooks.example.com", False),
    ],
)
def test_only_the_operators_hosts_are_allowed(settings, target, allowed):
    settings.WEBHOOK_HOSTS = ["hooks.example.com"]
    assert (why_not_allowed(target) is None) == allowed
