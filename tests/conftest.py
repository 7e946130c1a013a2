"""Every database test starts from the sample rulebook, with no prices, on a fixed date."""

import gc
import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import time_machine
from django.contrib.auth.models import Group, User
from django.db import transaction
from django.test import Client
from django.utils import timezone
from hypothesis import settings
from rest_framework.test import APIClient

from audit.access.roles import Role
from audit.access.tokens import issue_token
from feeds.models import Delivery, Event, Webhook
from feeds.webhooks import issue_secret
from filings.models import FederalClosure, Filing
from filings.papers.word_templates import starter_file, use_own_layout, use_template
from publishing.models import Posting
from rules.models import Exchange
from strikebook.sample import load_sample
from tests.contracts.market import load_market
from tests.filings.drafts import weekly_notice
from tests.filings.live import corrected_on_a_live_exchange
from tests.helpers import answer, draft, run, settle

NOW = datetime(2020, 3, 16, 15, tzinfo=UTC)
SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")
# Django makes many short-lived objects, and collecting as often as Python does slows every test.
gc.set_threshold(50_000, 20, 20)


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    # Earlier than any test, so that the sample was on record at every moment of one.
    with django_db_blocker.unblock(), time_machine.travel(NOW - timedelta(minutes=10)):
        load_sample(NOW, with_prices=False)
    gc.freeze()  # as `strikebook.cli.start` does: what is loaded by now is never freed


@pytest.fixture(scope="module")
def module_db(django_db_setup, django_db_blocker):
    """As `db`, for a fixture that makes its records once for a module.

    Each test still rolls its own changes back. Every test of the module must ask for that fixture,
    since those that come after it would see its records in any case.
    """
    earlier = time_machine.travel(NOW - timedelta(minutes=5))
    with django_db_blocker.unblock(), earlier, transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(NOW) as traveller:
        yield traveller


@pytest.fixture
def shared_data():
    """Real files that belong to others, and so are kept beside the checkout."""
    if not SHARED_DATA.is_dir():
        missing = pytest.fail if os.environ.get("CI") else pytest.skip
        missing("The real data is not in ../shared/data.")
    return SHARED_DATA


@pytest.fixture
def api_as(db):
    def client(role):
        api = APIClient()
        api.credentials(HTTP_AUTHORIZATION=f"Token {issue_token(f'{role}-1', Role(role))}")
        return api

    return client


@pytest.fixture
def api(api_as):
    return api_as("approver")


@pytest.fixture
def browser_as(db):
    def client(role):
        user = User.objects.create(username=f"{role}-2", is_staff=True)
        user.groups.add(Group.objects.get(name=role))
        browser = Client()
        browser.force_login(user)
        return browser

    return client


@pytest.fixture
def browser(browser_as):
    return browser_as("approver")


@pytest.fixture
def records(api, settings):
    """At least one record of every kind."""
    load_market(NOW)
    settle("2020-03-13", "SI", "14.5", ["2020-05"])
    run("COMEX-SO", "2020-03-16")
    settle("2020-03-16", "SI", "1450", ["2020-05"])
    draft("COMEX-116.02", "2021-01-04", "New.")
    trading = {"product": "COMEX-SO", "date": "2020-03-13", "volume": 1, "open_interest": 1}
    answer(api.post("/api/v1/activity/", trading), 201)
    answer(api.post("/api/v1/calendar-links/", {"name": "Desk"}), 201)
    action = {"product": "COMEX-SO", "kind": "extra_strike", "month": "2020-05", "strikes": ["99"]}
    why = {"starts_on": "2020-03-16", "rule": "COMEX-116.03", "reason": "Asked for"}
    answer(api.post("/api/v1/actions/", action | why), 201)
    weekly_notice()
    posted = {"posted_at": NOW, "path": "filings/11-200/index.html", "sha256": "0" * 64}
    Posting.objects.create(filing=Filing.objects.get(number="11-200"), **posted)
    corrected_on_a_live_exchange(api)
    london = {"exchange": "COMEX", "name": "London"}
    span = {"complete_from": "2020-01-01", "complete_through": "2020-12-31"}
    calendar = answer(api.post("/api/v1/calendars/", london | span), 201)
    easter = {"calendar": calendar["id"], "date": "2020-04-13", "name": "Easter Monday"}
    answer(api.post("/api/v1/calendar-dates/", easter), 201)
    wording = {"exchange": "COMEX", "closing": "Yours truly,"}
    answer(api.post("/api/v1/standard-paragraphs/", wording), 201)
    comex = Exchange.objects.get(code="COMEX")
    use_template(comex, starter_file(comex).data, "letterhead.docx", NOW)
    use_own_layout(comex, NOW)  # so that no test waits for LibreOffice
    FederalClosure.objects.create(date="2020-12-24", name="Christmas Eve")
    settings.WEBHOOK_HOSTS = ["localhost"]
    issue_secret(webhook := Webhook.objects.create(name="Desk", target="http://localhost/"))
    Delivery.objects.create(
        webhook=webhook, event=Event.objects.first(), next_attempt_at=timezone.now()
    )
