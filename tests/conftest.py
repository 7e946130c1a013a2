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
from hypothesis import settings
from rest_framework.test import APIClient

from audit.access.roles import Role
from audit.access.tokens import issue_token
from strikebook.sample import load_sample
from tests.records import WEBHOOK_HOSTS, make_records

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
    settings.WEBHOOK_HOSTS = WEBHOOK_HOSTS
    make_records(api)
