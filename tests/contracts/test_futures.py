"""A future's page and routes. Its months end two London days before the third Wednesday."""

from datetime import timedelta

import pytest

from contracts.models import Future
from rules.models import NamedCalendar
from tests.filings.live import WHY, approved, live
from tests.helpers import answer, settle, words

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("market")]
MONTHS = "/api/v1/futures/DEMO-N/months/"


def page(browser, key, **query):
    return words(browser.get(Future.objects.get(key=key).get_absolute_url(), query))


def last_days(api, **query):
    return [month["last_trade_date"] for month in answer(api.get(MONTHS, query))["months"]]


def test_months_come_with_codes_and_last_trading_days(api_as):
    months = answer(api_as("integration").get(MONTHS, {"on": "2020-03-17"}))["months"]

    assert [(m["month"], m["code"], m["last_trade_date"]) for m in months] == [
        ("2020-06", "NM20", "2020-06-15"),
        ("2020-09", "NU20", "2020-09-14"),
        ("2020-12", "NZ20", "2020-12-14"),
        ("2021-03", "NH21", "2021-03-15"),
    ]


def test_the_page_shows_and_accepts_32nds(browser):
    trade = {"trade-month": "2020-06", "trade-price": "124'135"}

    shown = page(browser, "DEMO-N", **trade)

    assert "Jun 2020 NM20 Mon 2020-06-15 124'135 Fri 2020-03-13" in shown
    assert "This price is valid" in shown
    assert "DEMO NW Weekly note options" in shown
    assert "not a price in 32nds" in page(browser, "DEMO-N", **trade | {"trade-price": "124'33"})


def test_a_future_with_only_prices_says_what_it_lacks(api, browser):
    settle("2020-03-13", "SI", "14.5", ["2020-05"])

    shown = page(browser, "COMEX-SI")

    assert "This future has only prices" in shown and "14.5 Fri 2020-03-13" in shown
    assert "has only prices" in answer(api.get("/api/v1/futures/COMEX-SI/months/"), 404)["detail"]


@pytest.mark.parametrize(
    ("trade", "valid"),
    [
        ({"price": "124.015625"}, True),
        ({"price": "124.0078125"}, False),
        ({"price": "124.0078125", "cleared_only": True}, True),
        ({"price": "0"}, False),
    ],
)
def test_a_price_is_checked_against_its_tier(api_as, trade, valid):
    url = "/api/v1/futures/DEMO-N/tick-check/"
    assert answer(api_as("integration").post(url, trade | {"month": "2020-06"}))["valid"] is valid


def test_a_closed_day_reads_back_unchanged(api, clock):
    live("DEMO")
    clock.shift(timedelta(days=1))
    london = NamedCalendar.objects.get().pk
    closure = {"calendar": london, "date": "2020-06-16", "name": "A funeral"}

    approved(api.post("/api/v1/calendar-dates/", closure | WHY))

    assert last_days(api, on="2020-03-16")[1] == "2020-06-15"
    assert last_days(api, on="2020-03-17")[0] == "2020-06-12"
    assert last_days(api, on="2020-03-17", known_at="2020-03-16")[0] == "2020-06-15"
