from decimal import Decimal

import pytest

from contracts.models import ExchangeAction
from rules.models import Rule
from tests.contracts.silver import ask, month_on, silver
from tests.helpers import answer, form_values, listed, product, run, words

pytestmark = pytest.mark.usefixtures("amended")

WIDE = {"strikes": {"schedules": [{"band": {"step": "5", "each_side": 2}}]}}
WHY = "by approver-1 under COMEX 116.03(d): Members asked."


@pytest.fixture
def take(api):
    def take(kind, status=201, starts_on="2011-06-21", **details):
        action = {"product": "COMEX-SO", "kind": kind, "starts_on": starts_on, "month": "2011-12"}
        why = {"rule": "COMEX-116.03", "paragraph": "(d)", "reason": "Members asked"}
        return answer(api.post("/api/v1/actions/", action | why | details), status)

    return take


def carry_on(through, price="35.739"):
    for on in ("2011-06-20", "2011-06-21", "2011-06-22", "2011-06-23"):
        if on < through:
            silver(on, price)
    run("COMEX-SO", through)


def december(on):
    return listed("COMEX-SO", on)["2011-12"]


def months(api, on):
    return {month["month"]: month for month in ask(api, "months", on=on)["months"]}


def test_an_extra_strike_is_listed_from_its_day_even_with_no_price(api, take):
    action = take("extra_strike", strikes=["50.00"])
    run("COMEX-SO", "2011-06-21")

    top = month_on(api, "2011-06-21", "2011-12")["strikes"][-1]
    why = ask(api, "why", on="2011-06-21", month="2011-12", strike="50")

    assert 50 not in december("2011-06-20")
    assert (top["strike"], top["action"], top["price"]) == ("50.00", action["id"], None)
    assert WHY in why["explanation"]


def test_an_extra_month_gets_its_expiry_and_strikes(api, take):
    take("extra_month", month="2012-01")
    carry_on("2011-06-21")

    assert "2012-01" not in months(api, "2011-06-20")
    assert months(api, "2011-06-21")["2012-01"]["last_trade_date"] == "2011-12-27"
    assert WHY in months(api, "2011-06-21")["2012-01"]["explanation"]
    assert len(listed("COMEX-SO", "2011-06-21")["2012-01"]) == 61


def test_a_month_is_not_listed_for_the_period_of_the_action(api, take):
    take("month_not_listed", ends_on="2011-06-22")
    carry_on("2011-06-23")

    days = ("2011-06-20", "2011-06-21", "2011-06-22", "2011-06-23")
    assert ["2011-12" in months(api, on) for on in days] == [True, False, False, True]
    assert ["2011-12" in listed("COMEX-SO", on) for on in days] == [True, False, False, True]
    assert WHY in ask(api, "listing", on="2011-06-21")["explanation"]
    assert WHY in ask(api, "ladder", 422, on="2011-06-21", month="2011-12")["detail"]


def test_a_month_not_listed_does_not_count_among_the_first_three(api, take):
    take("month_not_listed", month="2011-08")

    found = ask(api, "ladder", on="2011-06-21", month="2011-10", price="35.739")

    assert {band["paragraph"] for band in found["bands"]} == {"(a)"}


@pytest.mark.parametrize(
    ("new", "last_day", "gone_on"),
    [("2011-06-22", "2011-06-22", "2011-06-23"), ("2011-06-29", "2011-06-29", "2011-06-30")],
)
@pytest.mark.parametrize("listed_first", [False, True])
def test_a_moved_expiry(api, take, new, last_day, gone_on, listed_first):
    if listed_first:
        run("COMEX-SO", "2011-07-01")
    take("moved_expiry", month="2011-07", last_trade_date=new)
    run("COMEX-SO", "2011-07-01")

    assert month_on(api, "2011-06-20", "2011-07")["last_trade_date"] == "2011-06-27"
    assert month_on(api, last_day, "2011-07")["last_trade_date"] == new
    assert WHY in months(api, last_day)["2011-07"]["explanation"]
    assert "2011-07" not in {*listed("COMEX-SO", gone_on), *months(api, gone_on)}


def test_a_resolution_sets_the_ladder_for_its_period_only(api, take):
    take("resolution", month="", terms=WIDE, paragraph="(c)", ends_on="2011-06-22")
    carry_on("2011-06-23")

    def ladder(on):
        return ask(api, "ladder", on=on, month="2011-12")

    assert [len(ladder(f"2011-06-{n}")["strikes"]) for n in (20, 21, 22, 23)] == [61, 5, 5, 61]
    assert "COMEX 116.03(c), resolution of 2011-06-21" in ladder("2011-06-21")["explanation"]
    assert december("2011-06-23")[Decimal(45)] == "2011-06-21"


def test_ending_a_resolution_cannot_reach_into_days_already_listed(api, take):
    url = f"/api/v1/actions/{take('resolution', terms=WIDE)['id']}/end/"
    carry_on("2011-06-22")

    assert (
        "through 2011-06-22 at least"
        in answer(api.post(url, {"ends_on": "2011-06-21"}), 422)["detail"]
    )
    answer(api.post(url, {"ends_on": "2011-06-22"}))
    assert (
        len(ask(api, "ladder", on="2011-06-23", month="2011-12", price="35.739")["strikes"]) == 61
    )


def test_a_removed_strike_stays_off_until_the_rules_call_for_it_again(api, take):
    silver("2011-06-20", "35.20")
    take("removed_strike", strikes=["40.00"])
    silver("2011-06-21", "35.20")
    silver("2011-06-22", "35.739")
    run("COMEX-SO", "2011-06-23")

    assert [december(f"2011-06-{n}").get(40) for n in (20, 21, 22, 23)] == [
        *["2011-06-20", None, None, "2011-06-23"]
    ]
    assert WHY in ask(api, "why", on="2011-06-22", month="2011-12", strike="40")["explanation"]


def test_a_strike_that_the_rules_call_for_comes_off_only_for_a_period(take):
    carry_on("2011-06-21")
    assert "still call for 40.00" in take("removed_strike", 400, strikes=["40.00"])["detail"]

    take("removed_strike", strikes=["40.00"], ends_on="2011-06-22")
    carry_on("2011-06-23")

    assert [40 in december(f"2011-06-{n}") for n in (20, 21, 22, 23)] == [True, False, False, True]


def test_the_last_day_of_all_stands_for_no_end(take):
    take("removed_strike", strikes=["40.00"], ends_on="9999-12-31")

    carry_on("2011-06-23")

    assert 40 not in december("2011-06-23")


def test_an_extra_strike_that_is_removed_stays_removed(take):
    take("extra_strike", strikes=["50"])
    carry_on("2011-06-21")
    take("removed_strike", strikes=["50"], starts_on="2011-06-22")
    carry_on("2011-06-24")
    before = listed("COMEX-SO", "2011-06-24")

    run("COMEX-SO", "2011-06-24", since="2011-06-17")

    assert 50 not in december("2011-06-24")
    assert listed("COMEX-SO", "2011-06-24") == before


def test_an_action_is_frozen_once_it_is_in_the_listing(api, take):
    url = f"/api/v1/actions/{take('extra_strike', strikes=['50'])['id']}/"
    answer(api.patch(url, {"strikes": ["51"]}))

    run("COMEX-SO", "2011-06-21")

    assert api.patch(url, {"strikes": ["52"]}).status_code == api.delete(url).status_code == 409


@pytest.mark.parametrize(
    ("kind", "details", "cause"),
    [
        ("extra_strike", {}, "strikes: This is required"),
        ("extra_strike", {"strikes": ["-1"]}, "above zero"),
        ("extra_strike", {"strikes": ["35.70"]}, "Already listed on 2011-06-21: 35.70"),
        ("extra_strike", {"strikes": ["50"], "month": "2012-01"}, "2012-01 is not listed"),
        ("extra_strike", {"strikes": ["50"], "reason": ""}, "reason:"),
        ("extra_strike", {"strikes": ["50"], "paragraph": "(z)"}, "has no paragraph (z)"),
        ("extra_strike", {"strikes": ["50"], "rule": "IFUS-33.2"}, "not a rule of COMEX"),
        ("extra_strike", {"strikes": ["50"], "starts_on": "2011-06-25"}, "not a business day"),
        ("extra_month", {}, "already listed"),
        ("extra_month", {"month": "2011-06"}, "expires on 2011-05-25"),
        ("extra_month", {"month": "2012-01", "strikes": ["5"]}, "does not take this"),
        ("moved_expiry", {"last_trade_date": "2011-11-24"}, "not a business day"),
        ("moved_expiry", {"last_trade_date": "2012-02-01"}, "beyond the end of Jan 2012"),
        ("resolution", {"terms": {"ticks": {"tick": "1", "multiplier": "1"}}}, "no others"),
        ("resolution", {"terms": WIDE, "ends_on": "2011-06-20"}, "before the start"),
        ("removed_strike", {"strikes": ["50"]}, "Not listed on 2011-06-21: 50"),
        ("delisting", {}, "not a valid choice"),
    ],
)
def test_an_action_that_cannot_be_taken_says_why(take, kind, details, cause):
    assert cause in take(kind, 400, **details)["detail"]


@pytest.mark.parametrize(
    ("kind", "details", "summary"),
    [
        ("extra_strike", {"strikes": "50, 55 60"}, "Extra strikes in Dec 2011: 50 to 60 by 5"),
        ("month_not_listed", {}, "Dec 2011 not listed"),
        ("moved_expiry", {"last_trade_date": "2011-11-21"}, "moved to 2011-11-21"),
        ("resolution", {"terms.strikes.schedules.0.band.step": "0.02"}, "each side, 0.02 apart"),
    ],
)
def test_taking_an_action_in_the_admin(browser, kind, details, summary):
    url = f"/admin/contracts/exchangeaction/add/?product={product('COMEX-SO').pk}&kind={kind}"
    form = form_values(browser.get(url)) | {"month": "2011-12", "starts_on": "2011-06-21"}
    form |= {"rule": Rule.objects.get(key="COMEX-116.03").pk, "paragraph": "(c)", "reason": "Asked"}

    page = words(browser.post(url, form | details, follow=True))

    assert summary in page
    assert "Allowed by COMEX 116.03(c) Author approver-2 Asked" in page
    action = ExchangeAction.objects.get()
    change = f"/admin/contracts/exchangeaction/{action.pk}/change/"
    assert "Edited" in words(
        browser.post(change, form | details | {"reason": "Edited"}, follow=True)
    )
