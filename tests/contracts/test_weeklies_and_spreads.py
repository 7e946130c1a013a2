"""What works for a month works for a weekly, a daily and a spread. See market.yaml."""

from datetime import timedelta

import pytest

from contracts.listings.seals import broken_seals
from contracts.models import Checkpoint, Price
from contracts.reports.baselines import effect_of
from tests.filings.live import baseline, live
from tests.helpers import answer, listed, product, run, settle, words

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("market")]
WEEKLY = "2020-04-03"


def ask(api, code, route, status=200, **query):
    return answer(api.get(f"/api/v1/products/DEMO-{code}/{route}/", query), status)


def page(browser, code, tab="", **query):
    return words(browser.get(product(f"DEMO-{code}").get_absolute_url() + tab, query))


def act(api, code, kind, month, **more):
    why = {"starts_on": "2020-03-17", "rule": "DEMO-201", "reason": "Asked for"}
    action = {"product": f"DEMO-{code}", "kind": kind, "month": month}
    return api.post("/api/v1/actions/", action | why | more)


@pytest.mark.parametrize(
    ("code", "month"), [("NW", WEEKLY), ("ND", "2020-03-18"), ("NS", "2020-09")]
)
def test_every_tab_and_route_takes_the_expiry(api, browser, code, month):
    for tab in ("", "strikes/", "chart/", "changes/", "exercise/", "actions/"):
        assert "is not listed on 2020-03-16" not in page(browser, code, tab, month=month)
    for route in ("ladder", "chart", "timetable"):
        ask(api, code, route, month=month)
    assert ask(api, code, "listing", month=month)["months"][0]["strikes"]


def test_a_weeklys_page_has_codes_32nds_and_the_weeks_passed_over(browser):
    shown = page(browser, "NW", month=WEEKLY, price="125'16")

    assert "3 expiries listed" in shown
    assert "Fri 3 Apr 2020 N1J20 Jun 2020 Fri 2020-04-03 124'135" in shown
    assert "Price 125'16 (125.5)" in shown
    assert "Fri 10 Apr 2020 is not listed. It is passed over, since the exchange is closed" in shown
    assert "301 Table of Strikes" in shown and "consecutive months" not in shown


def test_a_premium_is_typed_in_64ths(browser):
    leg = {"side": "buy", "quantity": 1, "type": "call", "month": WEEKLY, "strike": "124'16"}
    legs = {f"leg-0-{name}": value for name, value in (leg | {"price": "0'335"}).items()}
    legs |= {"leg-TOTAL_FORMS": 1, "leg-INITIAL_FORMS": 0}

    assert "124.5 call at 0.5234375: not a multiple" in page(browser, "NW", **legs)
    assert "This outright is valid" in page(browser, "NW", cleared_only="on", **legs)


def test_a_spread_is_priced_from_two_settlements_through_zero(api, browser):
    level, inverted = (ask(api, "NS", "ladder", month=month) for month in ("2020-06", "2020-09"))

    assert level["strikes"] == ["-0.50", "-0.25", "0.00", "0.25", "0.50"]
    assert (inverted["underlying"], inverted["at_the_money"]) == ("2020-09/2020-12", "-0.75")
    assert "That is 124'135 less 125'055." in inverted["explanation"]
    assert "Jun 2020/Sep 2020 Fri 2020-06-12 0'00 5 5" in page(browser, "NS")
    assert ask(api, "NS", "why", month="2020-06", strike="0")["listed"]
    series = {"month": "2020-09", "type": "put", "strike": "-0.5", "price": "-0.75"}
    assert ask(api, "NS", "exercise", **series)["in_the_money"]


def test_a_spread_names_the_leg_that_has_no_price(api):
    Price.objects.get(month="2020-12").delete()

    assert "DEMO N 2020-12 for" in ask(api, "NS", "ladder", 422, month="2020-09")["detail"]
    [lost] = ask(api, "NS", "unsupported")["unsupported"]
    assert lost["month"] == "2020-09" and "was deleted" in lost["cause"]


def test_the_export_ends_with_the_code(api):
    head, first, *_ = api.get("/api/v1/products/DEMO-NW/export/").text.splitlines()

    assert head.endswith(",listed_under,code")
    assert first.startswith("DEMO-NW-2020-03-20-C-123.5,") and first.endswith(",N3H20")


@pytest.mark.parametrize(
    ("month", "strike", "cause"),
    [
        ("2020-03-27", "124", "DEMO NM Apr 2020 ends on 2020-03-27"),
        (WEEKLY, "124.25", "may be listed on request"),
        (WEEKLY, "99", "No strike is listed below 100"),
    ],
)
def test_why_a_strike_is_not_listed(api, month, strike, cause):
    assert cause in ask(api, "NW", "why", month=month, strike=strike)["explanation"]


@pytest.mark.parametrize(
    ("month", "strike", "cause"),
    [
        (WEEKLY, "99", "No strike is listed below 100"),
        (WEEKLY, "124.1", "a multiple of 0.25"),
        ("2020-04", "130", "named for days"),
        ("2020-04-02", "130", "no expiry named for Thu 2 Apr 2020"),
    ],
)
def test_an_extra_strike_keeps_to_the_rule(api, month, strike, cause):
    assert cause in answer(act(api, "NW", "extra_strike", month, strikes=[strike]), 400)["detail"]


def test_actions_list_negative_strikes_and_move_weeklies(api):
    answer(act(api, "NS", "extra_strike", "2020-06", strikes=["-5"]), 201)
    answer(act(api, "NS", "removed_strike", "2020-06", strikes=["0"]), 201)
    answer(act(api, "NW", "moved_expiry", WEEKLY, last_trade_date="2020-04-06"), 201)
    for code in ("NS", "NW"):
        run(f"DEMO-{code}", "2020-03-17")

    assert list(listed("DEMO-NS", "2020-03-17")["2020-06"]) == [-5, -0.5, -0.25, 0.25, 0.5]
    [moved] = ask(api, "NW", "listing", on="2020-03-17", month=WEEKLY)["months"]
    assert (moved["code"], moved["last_trade_date"]) == ("N1J20", "2020-04-06")


def test_a_late_price_on_a_live_exchange_is_listed_sealed_and_fed(api, clock):
    live("DEMO")
    clock.shift(timedelta(days=2))
    run("DEMO-NS", "2020-03-18")
    closed = ask(api, "NS", "listing", on="2020-03-17")
    settle("2020-03-16", "N", "124", ["2020-06"])
    settle("2020-03-16", "N", "124.5", ["2020-09"])

    run("DEMO-NS", "2020-03-18")

    assert listed("DEMO-NS", "2020-03-18")["2020-06"][-1] == "2020-03-18"
    assert ask(api, "NS", "listing", on="2020-03-17") == closed
    assert not list(broken_seals()) and Checkpoint.objects.filter(listing=product("DEMO-NS").pk)
    events = answer(api.get("/api/v1/events/"))["results"]
    assert {"month": "2020-06", "first": "-1.00", "step": "0.25", "count": 2} in [
        added for event in events for added in event["data"].get("runs", ())
    ]


def test_a_copy_has_the_weeklys_own_terms_and_codes_of_its_own(api):
    new = {"code": "X", "name": "Copy", "future": "DEMO-N", "chapter": "9"}

    answer(api.post("/api/v1/products/DEMO-NW/copy/", new | {"trade_date": "2020-03-02"}), 201)

    assert [month["code"] for month in ask(api, "X", "months")["months"]] == [
        "X3H20",
        "X1J20",
        "X3J20",
    ]
    assert ask(api, "X", "ladder", month=WEEKLY)["at_the_money"] == "124.5"


def test_an_option_into_an_expired_future_is_plain_to_see(api, browser):
    version = baseline("DEMO-202")
    version.terms["for_products"][1]["underlying"] = {"cycle": ["Mar", "Jun"]}
    version.save()
    run("DEMO-ND", "2020-03-16")

    fault = "Tue 17 Mar 2020 exercises into DEMO N Mar 2020, which expires on 2020-03-16"
    assert fault in page(browser, "ND")
    assert fault in words(browser.get("/admin/"))
    assert fault in ask(api, "ND", "months")["months"][1]["underlying_fault"]


def test_correcting_a_future_first_shows_what_moves_in_its_options():
    version = baseline("DEMO-101")
    version.terms["termination"]["cases"][0]["nth"] = 2

    moved = list(map(str, effect_of(version)[1]))

    assert "DEMO NS Jun 2020: Fri 2020-06-12 becomes Fri 2020-06-05" in moved
    assert "DEMO N future Jun 2020: Mon 2020-06-15 becomes Mon 2020-06-08" in moved
