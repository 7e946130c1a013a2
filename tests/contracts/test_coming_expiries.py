"""The calendar of coming expiries. See market.yaml."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from contracts.models import Product
from tests.helpers import answer, product, words

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("market")]
URL = "/api/v1/expiries/"


def codes(api, **query):
    found = answer(api.get(URL, {"exchange": "DEMO", **query}))["results"]
    return [(row["last_trade_date"], row["code"]) for row in found]


def test_options_and_futures_come_by_date_even_if_not_yet_listed(api):
    assert codes(api, on="2020-06-12", through="2020-06-15") == [
        ("2020-06-12", "ND12M20"),
        ("2020-06-12", "NSM20"),
        ("2020-06-12", "N2M20"),
        ("2020-06-15", "NM20"),
        ("2020-06-15", "ND15M20"),
    ]
    assert codes(api, type="future") == [("2020-03-16", "NH20")]


def test_an_expiry_that_an_action_moves_comes_once_on_its_new_day(api):
    action = {"product": "DEMO-NW", "kind": "moved_expiry", "month": "2020-03-20"}
    why = {"starts_on": "2020-03-17", "rule": "DEMO-201", "reason": "A storm"}
    answer(api.post("/api/v1/actions/", action | why | {"last_trade_date": "2020-03-24"}), 201)

    assert [day for day, code in codes(api) if code == "N3H20"] == ["2020-03-24"]


def test_following_next_gives_each_expiry_once(api):
    rows, url = [], f"{URL}?exchange=DEMO&page_size=10"
    while url:
        page = answer(api.get(url))
        rows, url = rows + page["results"], page["next"]

    assert [(row["last_trade_date"], row["code"]) for row in rows] == codes(api)


def test_a_product_that_awaits_its_filing_is_not_named(api_as):
    Product.objects.filter(code="ND").update(awaits_filing=True)
    assert "ND" not in api_as("integration").get(URL, {"on": "2023-12-20"}).text


def test_what_cannot_be_counted_is_named_and_a_bad_span_refused(api, browser):
    assert "holidays are on record" in answer(api.get(URL, {"on": "2024-01-02"}))["problems"][0]
    assert "at most 366" in answer(api.get(URL, {"through": "2030-01-01"}), 422)["detail"]
    shown = words(browser.get("/admin/contracts/product/expiries/", {"through": "2020-01-01"}))
    assert "is after the last" in shown


def test_more_products_take_no_more_queries(browser):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert "Fri 2020-03-27 NMJ20" in words(
                browser.get("/admin/contracts/product/expiries/")
            )
        return len(made)

    few, source = queries(), product("DEMO-NM")
    for number in range(10):
        Product.objects.create(chapter=source.chapter, code=f"M{number}", future=source.future)

    assert queries() <= few


def test_the_last_expiries_before_a_calendar_ends_are_still_shown(api):
    assert ("2023-12-18", "NZ23") in codes(api, on="2023-12-01", through="2023-12-29")
