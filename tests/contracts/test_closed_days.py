"""Gold is listed from Wednesday 2020-03-11 through today, Monday the 16th, and COMEX is live."""

from datetime import UTC, datetime

import pytest
from django.db import connection

from audit.trail.verifying import verify
from contracts.models import MonthEntry, StrikeRun
from tests.contracts.silver import ask
from tests.filings.drafts import empty
from tests.filings.live import WHY, approved, baseline, correct, gold_band, live
from tests.helpers import answer, command, draft, listed, product, run, settle, words
from tests.marks import exhaustive

pytestmark = pytest.mark.django_db
PAST = ("2020-03-10", "2020-03-11", "2020-03-12", "2020-03-13", "2020-03-14")
ACTION = {"product": "COMEX-OG", "rule": "COMEX-115.03", "reason": "Asked for", "month": "2020-06"}


@pytest.fixture(autouse=True, scope="module")
def gold(module_db):
    for on in ("2020-03-10", "2020-03-12", "2020-03-13"):  # the 11th has no price
        settle(on, "GC", "1500", ["2020-04", "2020-06"])
    run("COMEX-OG", "2020-03-16")
    live()


def record(api, days=PAST):
    listings = [ask(api, "listing", key="COMEX-OG", on=on) for on in days]
    months = [ask(api, "months", key="COMEX-OG", on=on)["months"] for on in days[1:]]
    files = [api.get(f"/api/v1/products/COMEX-OG/export/?on={on}").content for on in days[1:]]
    return listings, [[(m["month"], m["last_trade_date"]) for m in day] for day in months], files


def june(on):
    return listed("COMEX-OG", on)["2020-06"]


def late_price(api):
    settle("2020-03-11", "GC", "1700", ["2020-06"])


def corrected_price(api):
    settle("2020-03-12", "GC", "1700", ["2020-06"])


def earlier_price(api):
    settle("2020-03-02", "GC", "1700", ["2020-06"])


def corrected_strikes(api):
    approved(correct(api, "COMEX-115.03", terms=gold_band(60)))


def back_dated_months(api):
    filing = draft("COMEX-115.02", "2020-03-02", "More.", {"months": {"groups": [{"nearest": 20}]}})
    approved(api.post(f"/api/v1/filings/{filing.pk}/record/", WHY))


def holiday(api):
    closure = {"exchange": "COMEX", "date": "2020-04-28", "name": "A closure"}
    approved(api.post("/api/v1/holidays/", closure | WHY))


def past_holiday(api):
    closure = {"exchange": "COMEX", "date": "2020-03-12", "name": "A closure"}
    approved(api.post("/api/v1/holidays/", closure | WHY))


def back_dated(**details):
    def act(api):
        approved(api.post("/api/v1/actions/", ACTION | {"starts_on": "2020-03-12"} | details))

    act.__name__ = details["kind"]
    return act


def back_dated_delisting(api):
    filing = empty(trade_date="2020-03-12", filed_on="2020-03-11", product_change="delists")
    filing.products.add(product("COMEX-OG"))
    approved(api.post(f"/api/v1/filings/{filing.pk}/record/", WHY))


def listing_from_earlier(api):
    command("run_listings", "--product", "COMEX-OG", "--from", "2020-03-02")


@pytest.mark.parametrize(
    "change",
    [
        corrected_price,
        corrected_strikes,
        holiday,
        back_dated(kind="removed_strike", strikes=["1500"], ends_on="2020-03-20"),
        *exhaustive(
            late_price,
            earlier_price,
            back_dated_months,
            past_holiday,
            back_dated(kind="extra_strike", strikes=["3000"]),
            back_dated(kind="month_not_listed"),
            back_dated(kind="moved_expiry", last_trade_date="2020-05-20"),
            back_dated_delisting,
            listing_from_earlier,
        ),
    ],
)
def test_closed_days_read_back_unchanged(api, change):
    before = record(api)
    change(api)
    assert record(api) == before
    run("COMEX-OG", "2020-03-16")
    assert record(api) == before
    assert ask(api, "listing", key="COMEX-OG", on="2020-03-16")["complete"]
    assert verify().intact


def test_a_late_price_lists_its_strikes_under_the_first_open_day(api):
    late_price(api)
    run("COMEX-OG", "2020-03-16")

    # At 1700 the $5 band reaches 1900; at 1500 only the $25 wing passed 1800.
    assert june("2020-03-16")[1895] == "2020-03-16"
    assert 1895 not in june("2020-03-13")
    why = ask(api, "why", key="COMEX-OG", on="2020-03-16", month="2020-06", strike="1895")
    assert "added on 2020-03-16" in why["explanation"]
    assert "settled at 1700 on 2020-03-11" in why["explanation"]
    assert ask(api, "unsupported", key="COMEX-OG", on="2020-03-16") == {"unsupported": []}


def test_today_closes_when_the_next_trade_date_is_due(api, clock):
    clock.move_to(datetime(2020, 3, 16, 21, 31, tzinfo=UTC))  # 17:31 in New York
    before = record(api, ("2020-03-13", "2020-03-16"))
    assert before[0][1]["closed"]
    corrected_strikes(api)
    run("COMEX-OG", "2020-03-17")

    assert record(api, ("2020-03-13", "2020-03-16")) == before
    assert june("2020-03-17")[1705] == "2020-03-17"


def test_a_price_that_comes_on_saturday_waits_for_monday(api, clock):
    clock.move_to(datetime(2020, 3, 21, 15, tzinfo=UTC))
    run("COMEX-OG", "2020-03-21")
    settle("2020-03-18", "GC", "1700", ["2020-06"])
    assert "Days through 2020-03-20 are closed" in str(run("COMEX-OG", "2020-03-21"))
    assert ask(api, "listing", key="COMEX-OG", on="2020-03-21")["complete"]

    run("COMEX-OG", "2020-03-23")
    assert june("2020-03-23")[1895] == "2020-03-23"


def test_days_missed_by_the_worker_are_listed_under_their_own_dates(clock):
    clock.move_to(datetime(2020, 3, 19, 15, tzinfo=UTC))
    settle("2020-03-16", "GC", "1700", ["2020-06"])
    run("COMEX-OG", "2020-03-19")
    assert june("2020-03-19")[1895] == "2020-03-17"


def test_a_late_strike_is_not_added_once_the_rule_stops_new_ones(api):
    terms = gold_band(40)
    terms["strikes"]["none_new_within_days"] = 11  # April expires on 26 March
    approved(correct(api, "COMEX-115.03", terms=terms))
    settle("2020-03-11", "GC", "1700", ["2020-04", "2020-06"])
    run("COMEX-OG", "2020-03-16")
    months = listed("COMEX-OG", "2020-03-16")
    assert (1895 in months["2020-04"], 1895 in months["2020-06"]) == (False, True)


def test_a_back_dated_action_starts_on_the_first_open_day(api):
    extra = {"kind": "extra_strike", "strikes": ["3000"], "starts_on": "2020-03-12"}
    approved(api.post("/api/v1/actions/", ACTION | extra))
    run("COMEX-OG", "2020-03-16")
    assert answer(api.get("/api/v1/actions/"))["results"][0]["starts_on"] == "2020-03-16"
    assert june("2020-03-16")[3000] == "2020-03-16"


def test_ending_an_action_leaves_closed_days_as_they_read(api, clock):
    withheld = {"kind": "month_not_listed", "starts_on": "2020-03-16"}
    approved(api.post("/api/v1/actions/", ACTION | withheld))
    run("COMEX-OG", "2020-03-16")
    clock.move_to(datetime(2020, 3, 17, 15, tzinfo=UTC))
    before = ask(api, "listing", key="COMEX-OG", on="2020-03-16")
    action = before["withheld"][0]["id"]
    approved(api.post(f"/api/v1/actions/{action}/end/", {"ends_on": "2020-03-18"} | WHY))
    assert ask(api, "listing", key="COMEX-OG", on="2020-03-16") == before


def test_a_corrected_rule_has_a_note_and_appears_in_comparisons(api, browser):
    approved(
        correct(api, "COMEX-115.03", text=baseline("COMEX-115.03").text.replace("forty", "40"))
    )
    note = "Corrected on 2020-03-16 by change request"
    rule = answer(api.get("/api/v1/rules/COMEX-115.03/?on=2015-01-02"))
    assert rule["corrections"][0]["note"].startswith(note)
    assert note in words(browser.get(baseline("COMEX-115.03").rule.get_absolute_url()))

    days = {"before": "2020-03-13", "after": "2020-03-16"}
    [changed] = answer(api.get("/api/v1/rulebook/changes/", days | {"exchange": "COMEX"}))["rules"]
    assert {"op": "delete", "text": "forty"} in changed["changes"]
    assert (
        "<del>forty</del>" in answer(api.get("/api/v1/rules/COMEX-115.03/blackline/", days))["html"]
    )
    assert ask(api, "changes", key="COMEX-OG", **days)["corrections"][0]["rule"] == "COMEX-115.03"
    page = browser.get("/admin/rules/rule/rulebook/?exchange=COMEX&since=2020-03-13")
    assert "1 rule changed" in words(page) and note in words(page)

    earlier = {"exchange": "COMEX", "before": "2020-03-12", "after": "2020-03-13"}
    assert answer(api.get("/api/v1/rulebook/changes/", earlier))["rules"] == []


def test_a_correction_of_terms_alone_appears_too(api):
    corrected_strikes(api)
    days = {"exchange": "COMEX", "before": "2020-03-13", "after": "2020-03-16"}
    [changed] = answer(api.get("/api/v1/rulebook/changes/", days))["rules"]
    assert changed["corrections"][0]["reason"] == "Mistyped at set-up"


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE contracts_strikerun SET count = count + 1 WHERE id = {first_run}",
        "UPDATE contracts_strikerun SET first = '1501' WHERE id = {last_run}",
        "UPDATE contracts_strikerun SET listed_on = '2020-03-13' WHERE id = {last_run}",
        "DELETE FROM contracts_strikerun WHERE id = {last_run}",
        "UPDATE contracts_monthentry SET last_trade_date = '2020-03-25' WHERE id = {month}",
    ],
)
def test_the_check_of_the_record_notices_an_edited_listing(api, statement):
    late_price(api)
    run("COMEX-OG", "2020-03-16")
    runs, month = StrikeRun.objects.order_by("pk"), MonthEntry.objects.first()
    ids = {"first_run": runs.first().pk, "last_run": runs.last().pk, "month": month.pk}
    connection.cursor().execute(statement.format(**ids))
    [problem] = verify().problems
    assert "The listing of COMEX OG, sealed at" in problem


def test_it_notices_an_added_strike():
    forged = StrikeRun.objects.last()
    forged.pk = None
    forged.save()
    assert "added to COMEX OG with no seal" in verify().problems[0]


def test_a_long_listing_is_sealed_in_parts_that_place_an_edit(api, monkeypatch):
    monkeypatch.setattr("contracts.listings.seals._ROWS_PER_SEAL", 7)
    late_price(api)
    run("COMEX-OG", "2020-03-16")
    assert verify().problems == []
    edited = StrikeRun.objects.order_by("pk").last()
    StrikeRun.objects.filter(pk=edited.pk).update(count=edited.count + 1)
    [problem] = verify().problems
    assert problem.endswith("Look at what was listed from 2020-03-16 through 2020-03-16.")
