"""Filings and change requests on the made-up exchange of tests/contracts/market.yaml."""

from copy import deepcopy

import pytest
from django.utils import timezone
from icalendar import Calendar

from contracts.models import Future, Product
from filings.drafting.amending import amend, renumber
from filings.lifecycle.history import history_warnings
from filings.live.going_live import unfinished
from filings.models import Filing
from filings.papers.package import package
from filings.regulation.lightest_kind import lightest_kind
from filings.reports.reach import reach_of
from rules.models import Chapter, Exchange, NamedCalendar, Rule
from tests.contracts.market import load_market
from tests.filings.drafts import LETTER, TODAY, found
from tests.filings.live import WHY, baseline, correct, live
from tests.helpers import answer, day, words


@pytest.fixture(autouse=True, scope="module")
def market(module_db):
    load_market(timezone.now())


@pytest.fixture(autouse=True)
def demo(db):
    return Exchange.by_code("DEMO")


def rule(number):
    return Rule.objects.get(key=f"DEMO-{number}")


def empty(**values):
    values = {**LETTER, "subject": "An amendment", "trade_date": day("2020-04-06"), **values}
    return Filing.objects.create(exchange=Exchange.by_code("DEMO"), number="20-001", **values)


def edited(number, path, value):
    """A rule's terms with one value replaced, at a path such as 'ticks.tiers.0.tick'."""
    part = terms = deepcopy(baseline(f"DEMO-{number}").terms)
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        part = part[step]
    part[last] = value
    return terms


def amending(number, path, value, text=None):
    amend(filing := empty(), rule(number), text, edited(number, path, value))
    return filing


def impact(api, filing, query=""):
    return answer(api.get(f"/api/v1/filings/{filing.pk}/impact/?{query}"))


def reached(filing):
    return [one.code for one in reach_of(filing, TODAY)]


def days(months, month):
    (row,) = (row for row in months if row["month"] == month)
    return [row[side]["last_trade_date"] for side in ("before", "after")]


COUNT = "termination.cases.0.steps.0.count"


def test_a_futures_new_last_day_moves_the_options_that_count_from_it(api, browser):
    filing = amending("101", COUNT, 3)

    result = impact(api, filing)

    # June 2020's third Wednesday is the 17th. A daily of the 12th then goes into September.
    assert days(result["futures"][0]["months"], "2020-06") == ["2020-06-15", "2020-06-12"]
    assert [one["product"] for one in result["products"]] == ["DEMO-ND", "DEMO-NS"]
    assert days(result["products"][1]["months"], "2020-06") == ["2020-06-12", "2020-06-11"]
    page = words(browser.get(f"/admin/filings/filing/{filing.pk}/impact/"))
    assert "Jun 2020 NM20 Mon 2020-06-15 Fri 2020-06-12" in page
    paper = str(package(filing, TODAY, public=False))
    assert "Note futures (N); Daily note options (ND); Note spread options (NS)" in paper
    assert "It affects Note futures (code N), Daily" in paper


def test_options_follow_their_futures_multiplier(api):
    result = impact(api, amending("101", "ticks.multiplier", "2000"), "product=DEMO-NM")
    assert "worth $31.25 a contract" in result["products"][0]["ticks_after"][0]


def test_only_the_product_whose_terms_change_is_named(api):
    filing = amending("202", "for_products.0.months.groups.0.nearest", 4)
    filing.products.set(rule("202").chapter.products.all())

    (weekly,) = impact(api, filing)["products"]

    # Good Friday is not listed, and the 24th is the monthly's last day.
    assert [row["code"] for row in weekly["months"]] == ["N3J20", "N1K20", "N2K20", "N3K20"]
    assert (weekly["product"], weekly["months_gained"]) == ("DEMO-NW", ["2020-05-15"])
    assert lightest_kind(filing, TODAY).kind.code == "no_notice"


def test_a_table_reaches_all_that_it_serves_and_no_other():
    assert reached(amending("301", "strikes.schedules.0.band.each_side", 3)) == ["ND", "NM", "NW"]


def test_a_spread_is_compared_at_a_negative_price(api):
    filing = amending("202", "for_products.2.strikes.schedules.0.band.each_side", 3)
    (spread,) = impact(api, filing, "price=-0.25")["products"]
    assert spread["months"][0]["gained"] == ["-1.00", "0.50"]


@pytest.mark.parametrize(
    ("number", "path", "value"),
    [
        ("202", "for_products.0.months.groups.0.weekdays", ["Thursday"]),
        ("202", "for_products.0.months.skips", []),
        ("202", "for_products.1.months.groups.0.within_business_days", 4),
        ("101", "ticks.tiers", []),
        ("101", "ticks.tiers.0.up_to", "5"),
    ],
)
def test_a_change_to_a_new_term_is_not_called_light(number, path, value):
    assert lightest_kind(amending(number, path, value), TODAY).kind.code == "certification"


@pytest.mark.parametrize(
    ("number", "path", "value", "fault"),
    [
        ("101", "termination.cases.0.months_before", 1, "which expires on 2020-05-18, before"),
        ("201", "underlying.cycle", ["Jan", "Jul"], "that the future's rules never list"),
    ],
)
def test_an_option_without_its_future_is_found_from_either_side(number, path, value, fault):
    filing = amending(number, path, value)
    assert any(fault in finding for finding in found(filing, "expired_future"))
    assert any(fault in warning for warning in history_warnings(filing, TODAY))


def test_a_circle_that_two_amendments_close_between_them_is_found():
    filing = amending("202", "for_products.1.months.skips", [{"option": "NM"}])
    amend(filing, rule("201"), None, edited("201", "underlying.follows_option", "ND"))
    assert "go round in a circle" in found(filing, "impossible_terms")[0]


def test_a_table_cannot_be_renumbered_from_under_its_users():
    renumber(filing := empty(), rule("301"), "302")
    assert found(filing, "reference") == [
        "Rule 201: It leaves its strikes terms to Rule 301, which will not exist. "
        "Amend this rule too."
    ]


NEW_FUTURE = (
    "Contracts are listed for this year and the next five. Trading ends on the third-last "
    "business day of the month. The unit has a face value of $100,000. The tick is one-half of one "
    "thirty-second (1/32) of one point ({} a contract)."
)


@pytest.mark.parametrize("change", ["", "lists"])
def test_a_new_products_filing_brings_in_a_future(demo, change):
    chapter = Chapter.objects.create(exchange=demo, number="4", title="Bond Futures")
    Future.objects.create(exchange=demo, code="B", name="Bond", chapter=chapter)
    new = Rule.objects.create(chapter=chapter, number="401", title="Terms")
    terms = {
        "months": {"groups": [{"years": 2}]},
        "termination": {"cases": [{"business_day": 3, "from_month_end": True}]},
        "ticks": {"tick": "0.015625", "multiplier": "1000"},
    }
    filing = empty(regulation="40.2", product_change=change, subject="Listing of Bond Futures")

    amend(filing, new, NEW_FUTURE.replace("next five", "next").format("$15.625"), terms)
    assert found(filing) == []
    assert "lists Bond futures (code B)" in str(package(filing, TODAY, public=False))

    amend(filing, new, NEW_FUTURE.format("$31.25"), terms)
    assert "is worth $15.625, not $31.25" in found(filing, "tick_value")[0]


def test_a_new_weekly_is_listed_in_its_monthlys_chapter():
    chapter, future = rule("201").chapter, Future.objects.get(key="DEMO-N")
    weekly = Product.objects.create(
        chapter=chapter, code="NT", name="Tuesday options", future=future, awaits_filing=True
    )
    terms = edited("202", "for_products.0.products", ["NT"])["for_products"][0]
    terms["months"]["groups"] = [{"weekdays": ["Tuesday"], "nearest": 2}]
    filing = empty(regulation="40.2", product_change="lists")
    filing.products.add(weekly)
    new = Rule.objects.create(chapter=chapter, number="203", title="Tuesdays")

    amend(filing, new, "The nearest three Tuesdays are listed.", {"for_products": [terms]})

    assert (reached(filing), found(filing, "wrong_kind")) == (["NT"], [])
    assert found(filing, "text_and_terms")[0] == (
        "Rule 203: The terms for NT have a count of expiries of 2, and the text has 'three'. "
        "Correct the text or the terms."
    )


def test_an_options_tick_is_valued_with_its_futures_multiplier():
    amend(filing := empty(), rule("201"), "The tick is 1/64 of a point, or $31.25 a contract.")
    assert "is worth $15.625, not $31.25" in found(filing, "tick_value")[0]


def test_the_go_live_list_knows_futures_calendars_and_named_products(demo):
    version = baseline("DEMO-202")
    version.terms = edited("202", "for_products.0.months.basis", "assumed")
    version.save()
    NamedCalendar.objects.update(complete_through=day("2020-08-31"))

    messages = " ".join(one.message for one in unfinished(demo, TODAY))

    assert "DEMO 202 has assumed terms for months." in messages
    assert "The dates of the calendar London end on 2020-08-31." in messages
    assert "DEMO N has no months." in messages


def test_a_request_on_a_futures_baseline_shows_the_options_that_count_from_it(api, browser):
    live("DEMO")
    request = answer(correct(api, "DEMO-101", terms=edited("101", COUNT, 3)), 202)

    (future,) = request["impact"]["futures"]
    spread = next(one for one in request["impact"]["products"] if one["product"] == "DEMO-NS")
    # March would have ended on Friday the 13th, so it gives way to March 2021.
    assert "3 last trading days moved" in future["summary"]
    assert spread["called_for"][0]["moved_from"] == "2020-06-12"
    page = words(browser.get(f"/admin/filings/changerequest/{request['id']}/"))
    assert "DEMO-N futures: Under the rules: 1 month gained" in page


@pytest.mark.parametrize(
    ("number", "path", "value", "changed"),
    [
        ("301", "strikes.schedules.0.band.each_side", 3, {"DEMO-NM", "DEMO-NW", "DEMO-ND"}),
        ("201", "termination.cases.0.nth", 2, {"DEMO-NM", "DEMO-NW"}),
    ],
)
def test_a_request_shows_all_that_follow_a_table_or_a_monthly(api, number, path, value, changed):
    live("DEMO")
    request = answer(correct(api, f"DEMO-{number}", terms=edited(number, path, value)), 202)
    assert {one["product"] for one in request["impact"]["products"]} == changed


def test_a_request_for_a_london_holiday_shows_what_it_moves(api):
    live("DEMO")
    calendar = NamedCalendar.objects.get(name="London")
    holiday = {"calendar": calendar.pk, "date": "2020-06-15", "name": "A jubilee"}

    result = answer(api.post("/api/v1/calendar-dates/", WHY | holiday), 202)["impact"]

    assert "1 last trading day moved" in result["futures"][0]["summary"]
    moved = {(move["product"], move["after"]) for move in result["moved_expiries"]}
    assert moved == {("DEMO-N", "2020-06-12"), ("DEMO-NS", "2020-06-11")}


def test_a_calendar_link_has_weeklies_spreads_and_futures(api, client):
    link = answer(api.post("/api/v1/calendar-links/", {"name": "All", "exchange": "DEMO"}), 201)

    events = {e["uid"]: e for e in Calendar.from_ical(client.get(link["url"]).content).events}

    assert "Fri 3 Apr 2020 options (N1J20)" in events["DEMO-NW-2020-04-03@strikebook"]["summary"]
    assert "Jun 2020/Sep 2020 spread" in events["DEMO-NS-2020-06@strikebook"]["description"]
    assert events["DEMO-N-future-2020-06@strikebook"].start == day("2020-06-15")
