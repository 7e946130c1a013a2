"""Every write route and admin action, on a live exchange.

A route is either shown to need a second person, with a request that does change the market in
set-up, or is listed as unable to change it. A new route fails here until it is one or the other.
"""

import io
import re

import pytest
from django.contrib import admin
from django.contrib.auth.models import User
from django.db import transaction
from django.test import RequestFactory

from audit.access.roles import READING, verb_of
from audit.records import Record
from audit.trail.serialization import tracked_models
from contracts.models import ExchangeAction, Future, Product, ProductTurn
from filings.models import ChangeRequest
from rules.models import (
    CalendarDate,
    Chapter,
    Exchange,
    Holiday,
    NamedCalendar,
    Reading,
    RuleVersion,
)
from tests.filings.drafts import clean, sent
from tests.filings.live import WHY, decide, live
from tests.helpers import answer, form_values
from tests.marks import exhaustive
from tests.routes import patterns, routes
from tests.strikebook.market_changes import in_the_admin, make_targets, over_rest

pytestmark = pytest.mark.django_db

# What these write is a price, a draft, a paper, a person's access or a decision on a request.
CANNOT_CHANGE_THE_MARKET = re.compile(
    r"""(?x)
      (price|heldprice|activity|amendment|comment|storedfile|notice|weeklynotice|calendarlink
        |federalclosure|publishing_posting|notification|wordtemplate|standardparagraphs
        |webhook|delivery|user|token|listing|changerequest|change)[-_].*
    | filing[-_](list|detail|add|change|delete|changelist|accept|repeal|renumber|upload|import
        |comment|resolve|(ask|finish).review|withdraw.request|read_news
        |joint|join|leave|add-part|share-letter
        |attach|(submit|approve|file|send.back|replace)(-step)?)
    | (exchange|chapter|rule|future)(-list|_add) | exchange-(logo|go-live)
    # Nothing but an empty chapter, rule or future can be deleted, and no live exchange.
    | (exchange|chapter|rule|future)_(delete|changelist)
    # These only read, whatever is posted to them.
    | .*_(page|history) | rule_(rulebook|compare|picture) | exchange_coverage
    | ruleversion_(preview|word|document)
    | ruleversion_follow
    | product_(strikes|chart|changes|exercise|actions|csv|xlsx|expiries)
    | filing_(changes|checks|impact|deadlines|documents|package|examiner|blackline|dormancy
        |calculator|register|confidential_request)
    | index|login|logout|status|app_list|autocomplete|jsi18n|search|view_on_site|password_change.*
    | rulebook-download | search-(page|suggestions)
    """
)


def market():
    """All that decides rule text, terms and listings, read with no help from the guard."""
    governing = RuleVersion.objects.exclude(standing="draft")
    tables = {
        Exchange.objects.all(): "code time_zone holidays_from holidays_through lists_next_day_at",
        Holiday.objects.all(): "exchange__code date name",
        NamedCalendar.objects.all(): "exchange__code name complete_from complete_through",
        CalendarDate.objects.all(): "calendar__name date name",
        Chapter.objects.filter(rules__versions__in=governing).distinct(): "key title",
        governing: "rule__key rule__title trade_date standing title text terms",
        Reading.objects.filter(version__in=governing): "version__rule__key place choice price",
        Future.objects.all(): "key chapter__key notation hold_factor negative_prices",
        Product.objects.all(): "key name awaits_filing agricultural",
        ProductTurn.objects.all(): "product__key trade_date lists",
        ExchangeAction.objects.all(): "product__key kind month strikes starts_on ends_on reason",
    }
    return [sorted(map(str, rows.values_list(*fields.split()))) for rows, fields in tables.items()]


@pytest.fixture
def ids(api):
    return make_targets(api)


def upload(data, name):
    file = io.BytesIO(data)
    file.name = name
    return file


def with_files(body):
    return {name: upload(*value) if name == "file" else value for name, value in body.items()}


def assert_needs_second_person(label, change):
    """In set-up it changes the market. Live, it does the same only once it is approved."""
    before = market()
    with transaction.atomic():
        change()
        in_set_up = market()
        transaction.set_rollback(True)
    assert in_set_up != before, label
    with transaction.atomic():
        live()
        change()
        assert market() == before, label
        assert ChangeRequest.objects.count() == 1, label
        decide({"id": ChangeRequest.objects.get().pk})
        assert market() == in_set_up, label
        transaction.set_rollback(True)


@pytest.mark.parametrize("quarter", [0, *exhaustive(1, 2, 3)])
def test_each_change_over_rest_needs_a_second_person(api, ids, quarter):
    for _, method, path, body in list(over_rest(ids))[quarter::4]:
        url = f"/api/v1/{path}/"
        if method == "put":
            body = {k: v for k, v in answer(api.get(url)).items() if v is not None} | body

        def change(method=method, url=url, body=body):
            style = "multipart" if "file" in body else "json"
            response = getattr(api, method)(url, with_files(body) | WHY, style)
            assert response.status_code < 300, (method, url, response.content)

        assert_needs_second_person((method, url), change)


@pytest.mark.exhaustive
def test_each_change_in_the_admin_needs_a_second_person(browser, ids):
    for name, url, typed in in_the_admin(ids):

        def change(name=name, url=url, typed=typed):
            opening = {} if "action" in typed else form_values(browser.get(url))
            page = browser.post(url, opening | with_files(typed))
            if name == "rule_import":
                page = browser.post(url, form_values(page) | {"save": "on", "reason": "Why"})
            if "change" in form_values(page):
                reason = form_values(page) | {"reason": "Why"}
                page = browser.post("/admin/filings/changerequest/propose/", reason)
            assert page.status_code == 302, url

        assert_needs_second_person(url, change)


def test_no_write_route_is_left_out(ids):
    tried = {name for name, *_ in (*over_rest(ids), *in_the_admin(ids))}
    found = set()
    for path, entry in patterns():
        methods = set(getattr(entry.callback, "actions", ())) - {"get", "head"}
        permission = getattr(entry.callback, "initkwargs", {}).get("permission")
        permission = permission or getattr(getattr(entry.callback, "cls", None), "permission", "")
        if path.startswith("admin/") or (methods and verb_of(permission or "") not in READING):
            found.add(re.sub("^(auth|audit|feeds|rules|contracts|filings)_", "", entry.name))
    assert tried <= found
    assert {n for n in found - tried if not CANNOT_CHANGE_THE_MARKET.fullmatch(n)} == set()


@pytest.mark.exhaustive
def test_no_other_route_or_admin_action_changes_a_live_market(admin_client, records):
    sent(clean("20-009"))
    for code in ("COMEX", "CME", "IFUS", "DEMO"):
        live(code)
    before = market()
    request = RequestFactory().get("/")
    request.user = User.objects.get(username="admin")
    posts = [
        (method, url, {"post": "yes", "reason": "Why"})
        for url, entry in routes()
        for method in set(getattr(entry.callback, "actions", ["post"])) - {"get", "head"}
        if not re.search(r"change-?requests?/\d+/(approve|emergency)", url)
    ]
    for model, pages in admin.site._registry.items():
        url = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        for pk in model.objects.order_by("-pk").values_list("pk", flat=True)[:1]:
            chosen = {"_selected_action": pk, "post": "yes"}
            posts += [
                ("post", url, chosen | {"action": name}) for name in pages.get_actions(request)
            ]
    assert len(posts) > 250
    for method, url, body in posts:
        with transaction.atomic():
            style = {"content_type": "application/json"} if url.startswith("/api/") else {}
            response = getattr(admin_client, method)(url, body | WHY, **style)
            # A filing that has yet to take effect may be held back by one approver.
            holds_back = re.search(r"filings?/\d+/(stay|object|withdraw)/", url)
            unchanged = response.status_code >= 400 or holds_back or market() == before
            assert unchanged, (method, url)
            transaction.set_rollback(True)


def test_every_kind_of_record_that_the_engine_reads_is_guarded():
    guarded = {
        model.__name__
        for model in tracked_models()
        if issubclass(model, Record) and model.bears_on_market is not Record.bears_on_market
    }
    rulebook = {m.__name__ for m in tracked_models() if m._meta.app_label in {"rules", "contracts"}}
    written_by_prices_steps_and_runs = {"Price", "HeldPrice", "Activity", "ProductTurn"}
    notes = {"Confirmation", "Correction", "ListingSeal"}
    assert rulebook - guarded == written_by_prices_steps_and_runs | notes
