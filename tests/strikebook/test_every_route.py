"""Every route, with every role and with none. New routes are found, and need no entry here."""

import io
import re
import zipfile

import pytest
from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client
from rest_framework.test import APIClient

from audit.access.roles import READING, verb_of
from audit.access.tokens import issue_token
from audit.models import Change
from filings.drafting.amending import amend
from filings.files import attach
from filings.models import Comment, Notice
from rules.models import Exchange
from tests.filings.drafts import clean, rule, sent
from tests.filings.live import client
from tests.marks import exhaustive
from tests.records import make_records
from tests.routes import routes

pytestmark = pytest.mark.django_db
SECRET = "Hush"
OPEN = {"/", "/healthz", "/admin/login/"}
QUERY = {"exchange": "COMEX", "month": "2020-05", "price": "15", "type": "docx"}


@pytest.fixture(scope="module")
def secrets(module_db):
    make_records(client("approver-1"))
    filed = clean("20-002", confidential_text=SECRET)
    attach(filed, SECRET.encode(), f"{SECRET}.txt", SECRET, confidential=True)
    sent(filed)
    draft = clean("20-003", "2020-05-04", subject=SECRET)
    amend(draft, rule("116.03"), SECRET)
    attach(draft, SECRET.encode(), "draft.txt")
    Comment.objects.create(filing=filed, text=SECRET)
    Notice.objects.create(
        exchange=draft.exchange, number="2", issued_on="2020-03-16", subject=SECRET
    ).filings.add(draft)


def clients(role, exchanges=()):
    api, browser = APIClient(), Client()
    if role:
        api.credentials(HTTP_AUTHORIZATION=f"Token {issue_token('walker', role, exchanges)}")
        User.objects.filter(username="walker").update(is_staff=True)
        browser.force_login(User.objects.get(username="walker"))
    return api, browser


def walk(role, exchanges=()):
    """(method, url, whether it is meant to write, response, whether anything changed)"""
    api, browser = clients(role, exchanges)
    last = Change.objects.last().pk
    for url, entry in list(routes()):
        actions = getattr(entry.callback, "actions", None)
        permission = getattr(entry.callback, "initkwargs", {}).get("permission")
        permission = permission or getattr(getattr(entry.callback, "cls", None), "permission", None)
        for method in set(actions or ["get", "post"]) - {"head"}:
            caller = api if url.startswith("/api/") and "docs" not in url else browser
            with transaction.atomic():
                asks = (
                    QUERY
                    if re.search("api/v1/(rulebook|products)/|package|blackline|document", url)
                    else {}
                )
                response = getattr(caller, method)(
                    url, asks if method == "get" else {"post": "yes"}
                )
                changed = Change.objects.filter(pk__gt=last).exists()
                transaction.set_rollback(True)
            writes = actions and method != "get" and verb_of(permission or "") not in READING
            yield method, url, bool(writes), response, changed


def content(response):
    def unpacked(data):
        if not data.startswith(b"PK"):
            return data
        archive = zipfile.ZipFile(io.BytesIO(data))
        return b"".join(unpacked(archive.read(name)) for name in archive.namelist())

    return unpacked(response.content).decode(errors="replace")


def test_with_no_login_nothing_opens(secrets):
    found = list(walk(None))
    assert len(found) > 450
    for method, url, _, response, changed in found:
        denied = response.status_code == 401 or "/admin/login/" in response.get("Location", "")
        assert (denied or url in OPEN) and not changed, (method, url)


@pytest.mark.parametrize("role", ["integration", *exhaustive("auditor")])
def test_a_reading_role_changes_nothing(secrets, role):
    saw_secrets = set()
    for method, url, writes, response, changed in walk(role):
        assert not changed and (not writes or response.status_code == 403), (method, url)
        saw_secrets |= {url} if SECRET in content(response) else set()
        if role == "integration" and url.startswith("/admin/") and url not in OPEN:
            assert response.status_code == 302, url
    assert len(saw_secrets) > 20 if role == "auditor" else not saw_secrets, saw_secrets


@pytest.mark.parametrize("role", ["drafter", "approver"])
@pytest.mark.exhaustive
def test_only_an_approver_files_and_neither_administers(secrets, role):
    for method, url, _, response, _ in walk(role):
        administers = re.search(r"/(users?|tokens?|webhooks?|deliver\w+|verify)/", url)
        files = re.search(r"/(approve|file|record|move|stay|lift|extend|withdraw|load|send)/$", url)
        if administers or (files and role == "drafter"):
            assert response.status_code in {403, 404}, (method, url)
        elif files:
            assert response.status_code != 403, (method, url)


@pytest.mark.parametrize("role", ["auditor", "approver"])
@pytest.mark.exhaustive
def test_a_limited_role_neither_sees_nor_changes_another_exchange(secrets, role):
    Exchange.objects.create(code="CFE", name="Another", time_zone="UTC")
    Exchange.objects.create(code="LAST", name="The newest", time_zone="UTC")
    for method, url, _, response, changed in walk(role, ["CFE"]):
        shown = re.findall(
            f"{SECRET}|Commodity Exchange, Inc|Silver options|20-00[23]", content(response)
        )
        assert not shown, (method, url)
        assert not changed, (method, url)
