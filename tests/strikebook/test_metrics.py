import socket

import pytest
from celery import Celery
from django.contrib.auth.models import User
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from audit.access.tokens import issue_token
from contracts.models import Listing
from contracts.tasks import list_due_products
from feeds.events import number_events, publish
from feeds.models import Delivery, Event, Webhook
from feeds.webhooks import issue_secret
from filings.reminders import send_reminders
from rules.models import Exchange
from strikebook import metrics
from strikebook.settings.broker import EMBEDDED, shared_cache
from tests.filings.drafts import clean, person
from tests.helpers import answer, run, step

pytestmark = pytest.mark.django_db


def figures_in(text):
    """Each figure by its name and any label's value, as Prometheus reads them."""
    return {
        " ".join([sample.name.removeprefix("strikebook_"), *sample.labels.values()]): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


@pytest.fixture
def scrape(client):
    def figures(*exchanges):
        token = issue_token(f"prometheus{len(exchanges)}", "integration", exchanges)
        accept = "application/openmetrics-text;version=1.0.0,text/plain;version=0.0.4;q=0.5"
        headers = {"Authorization": f"Bearer {token}", "Accept": accept}
        response = client.get("/metrics", headers=headers)
        assert response["Content-Type"] == "text/plain; version=0.0.4; charset=utf-8"
        return figures_in(response.text)

    return figures


def use_broker(monkeypatch, url, **options):
    app = Celery(broker=url, set_as_current=False, broker_transport_options=options)
    monkeypatch.setattr(metrics, "current_app", app)
    return app


def test_it_needs_a_token_or_a_login_with_a_role(client, api, browser):
    assert client.get("/metrics").status_code == 401
    assert client.get("/metrics", headers={"Authorization": "Bearer wrong"}).status_code == 401
    assert api.get("/metrics").status_code == browser.get("/metrics").status_code == 200
    client.force_login(User.objects.create(username="new"))
    assert client.get("/metrics").status_code == 403


def test_the_lag_runs_from_when_the_oldest_unlisted_day_fell_due(scrape, clock):
    assert scrape()["worker_up"] == 0
    run("COMEX-SO", "2020-03-16")
    Exchange.objects.filter(code="COMEX").update(lists_next_day_at="17:00")
    Listing.objects.filter(product__key="COMEX-SO").update(problem="No strikes.")
    assert scrape()["listing_lag_seconds COMEX"] == 0

    clock.move_to("2020-03-16T23:00Z", tick=False)  # 19:00 in New York
    list_due_products()
    figures = scrape()
    assert (figures["listing_lag_seconds COMEX"], figures["listing_lag_seconds CME"]) == (7200, 0)
    assert (figures["listing_problems COMEX"], figures["listing_problems CME"]) == (1, 0)
    assert sum(n for name, n in figures.items() if name.startswith("listings_behind")) == 8
    assert figures["worker_heartbeat_timestamp_seconds"] == timezone.now().timestamp()
    assert (figures["worker_up"], figures["document_store_up"]) == (1, 1)


def test_failed_deliveries_are_counted_within_the_token_s_exchanges(scrape, monkeypatch):
    webhook = Webhook.objects.create(name="Desk", target="")
    for code, state in [("COMEX", "failed"), ("CME", "failed"), ("CME", "waiting")]:
        publish("filing.filed", code)
        values = {"state": state, "attempts": 1, "next_attempt_at": timezone.now()}
        Delivery.objects.create(webhook=webhook, event=Event.objects.last(), **values)
    User.objects.filter(pk=person().pk).update(email="counsel@example.com")
    step("submit", clean())

    def refuse(*args):
        raise ConnectionRefusedError

    with monkeypatch.context() as broken:
        broken.setattr("filings.reminders.send_mail", refuse)
        send_reminders(timezone.now())
    names = ["deliveries_failed webhook", "webhooks_retrying", "deliveries_failed email"]
    assert list(map(scrape().get, names)) == [2, 1, 1]
    limited = scrape("COMEX")
    assert list(map(limited.get, names)) == [1, 0, None]
    assert {name.partition(" ")[2] for name in limited if "listing" in name} == {"COMEX"}

    send_reminders(timezone.now())
    assert scrape()["deliveries_failed email"] == 0

    Webhook.objects.update(active=False)
    assert list(map(scrape("CME", "COMEX").get, [*names[:2], "webhooks_waiting"])) == [0, 0, 0]


def test_events_that_no_worker_has_seen_are_waiting(scrape, clock):
    clock.move_to(timezone.now(), tick=False)
    publish("filing.filed", "CME")  # before any webhook
    for options in ({}, {"types": ["filing.moved"]}, {"exchanges": ["CME"]}, {"active": False}):
        issue_secret(Webhook.objects.create(name="Desk", target="", **options))
    publish("filing.filed", "CME")
    number_events()
    clock.shift(60)
    publish("filing.moved", "COMEX")
    clock.shift(30)
    names = ["webhooks_waiting", "webhook_lag_seconds"]
    assert list(map(scrape().get, names)) == [4, 90]
    assert list(map(scrape("COMEX").get, names)) == [2, 30]


def test_the_embedded_queue_s_depth_is_given_by_queue(scrape, monkeypatch, tmp_path):
    folders = dict.fromkeys(["data_folder_in", "data_folder_out"], str(tmp_path))
    app = use_broker(monkeypatch, EMBEDDED, control_folder=str(tmp_path / "control"), **folders)
    for queue in ("celery", "imports", "imports"):
        app.send_task("any", queue=queue)
    figures = scrape()
    assert [figures[f"queue_depth {q}"] for q in ("celery", "deliveries", "imports")] == [1, 0, 2]


def test_with_redis_down_it_answers_and_the_rate_limit_holds(api, scrape, monkeypatch, settings):
    with socket.socket() as refusing:  # bound, and not listening
        refusing.bind(("127.0.0.1", 0))
        url = f"redis://127.0.0.1:{refusing.getsockname()[1]}/0"
        use_broker(monkeypatch, url)
        settings.CACHES = settings.CACHES | {"shared": shared_cache(url, None)}
        settings.API_REQUESTS_A_MINUTE = 1
        cache.clear()
        figures = scrape()
        answer(api.get("/api/v1/exchanges/"))
        answer(api.get("/api/v1/exchanges/"), 429)
    assert (figures["queue_up"], "queue_depth celery" in figures) == (0, False)
    assert figures["listings_behind COMEX"] > 0


def test_another_exchange_adds_no_query(api, settings, tmp_path):
    def queries():
        with CaptureQueriesContext(connection) as made:
            api.get("/metrics")
        return len(made)

    settings.PUBLIC_FOLDER = str(tmp_path)
    before = queries()
    Exchange.objects.create(code="NEW", name="New", time_zone="UTC")
    assert queries() == before
