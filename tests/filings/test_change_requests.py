"""Today is Monday 2020-03-16, and COMEX is live."""

import io
from datetime import timedelta

import pytest
from django.core import mail
from django.core.management import CommandError
from django.utils import timezone

from audit.live.guard import SecondPersonNeeded
from audit.models import Change
from audit.trail.verifying import verify
from contracts.models import Listing
from feeds.models import Event
from filings.live.lapsing import lapse_outdated
from filings.models import ChangeRequest
from filings.reminders import send_reminders
from rules.models import Exchange, Holiday
from tests.filings.drafts import clean, person, sent
from tests.filings.live import (
    WHY,
    approved,
    baseline,
    client,
    correct,
    decide,
    gold_band,
    live,
)
from tests.helpers import answer, command, day, form_values, listed, run, settle, words

pytestmark = pytest.mark.django_db
HOLIDAY = {"exchange": "COMEX", "date": "2020-04-28", "name": "A day of mourning"}


@pytest.fixture
def drafter(api_as):
    settle("2020-03-13", "GC", "1500", ["2020-06"])
    run("COMEX-OG", "2020-03-16")
    live()
    return api_as("drafter")


def shown(api, request):
    return answer(api.get(f"/api/v1/change-requests/{request['id']}/"))


def test_a_correction_waits_and_shows_its_blackline_and_impact(drafter):
    text = baseline("COMEX-115.03").text.replace("forty", "sixty")
    request = answer(correct(drafter, "COMEX-115.03", text=text, terms=gold_band(60)), 202)

    assert "forty" in baseline("COMEX-115.03").text
    [rule] = request["blackline"]
    marked = [(c["op"], c["text"].strip()) for c in rule["changes"] if c["op"] != "keep"]
    assert marked == [("delete", "forty"), ("add", "sixty")]
    [gold] = request["impact"]["products"]
    june = next(month for month in gold["listed"] if month["month"] == "2020-06")
    # The band grows from 1300-1700 to 1200-1800, where the $10 wings had every other strike.
    assert {"1205", "1295", "1705", "1795"} <= set(june["strikes_added"])
    assert "1210" not in june["strikes_added"]

    had = set(listed("COMEX-OG", "2020-03-16")["2020-06"])
    assert decide(request)["status"] == "applied"
    run("COMEX-OG", "2020-03-16")
    gained = set(listed("COMEX-OG", "2020-03-16")["2020-06"]) - had
    assert sorted(map(str, gained)) == sorted(june["strikes_added"])
    change = Change.objects.filter(kind="rules.ruleversion").last()
    assert change.user == "drafter-1"
    assert change.reason.endswith(f"(Change request {request['id']}, approved by second)")
    assert verify().intact


def test_a_change_with_no_reason_is_refused(drafter):
    refusal = answer(drafter.post("/api/v1/holidays/", HOLIDAY), 400)
    assert "COMEX is live" in refusal["fields"]["change_reason"][0]
    assert not ChangeRequest.objects.exists()


def test_only_another_approver_approves(drafter):
    request = answer(client("first").post("/api/v1/holidays/", HOLIDAY | WHY), 202)
    url = f"/api/v1/change-requests/{request['id']}/"

    assert "needs a second person" in decide(request, by="first", status=422)["detail"]
    assert drafter.post(f"{url}approve/").status_code == 403
    assert (
        "approver or the request's author" in answer(drafter.post(f"{url}reject/"), 422)["detail"]
    )
    assert client("desk", "integration").get(url).status_code == 403
    assert not Holiday.objects.filter(date="2020-04-28").exists()


def test_its_author_can_withdraw_it_and_it_is_then_over(drafter):
    request = answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY), 202)
    ended = answer(drafter.post(f"/api/v1/change-requests/{request['id']}/reject/"))
    assert ended["status"] == "rejected"
    assert "is rejected" in decide(request, status=422)["detail"]


def test_a_holiday_shows_the_expiries_that_it_moves(drafter):
    request = answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY), 202)
    # Four business days before 1 May is now Friday 24 April, and a Friday steps back.
    moved = {
        "product": "COMEX-OG",
        "month": "2020-05",
        "before": "2020-04-27",
        "after": "2020-04-23",
    }
    assert moved | {"is_future": False, "result": ""} in request["impact"]["moved_expiries"]


def test_unrelated_requests_do_not_lapse_one_another(drafter):
    requests = [
        drafter.post("/api/v1/holidays/", HOLIDAY | WHY),
        correct(drafter, "COMEX-115.03", terms=gold_band(41)),
        correct(drafter, "COMEX-115.01", text="Reworded."),
        drafter.patch("/api/v1/products/COMEX-OG/", {"name": "Gold"} | WHY),
    ]
    assert [approved(request)["status"] for request in requests] == ["applied"] * 4


def test_it_lapses_when_another_request_changes_its_rule(drafter):
    first, second = (answer(correct(drafter, "COMEX-115.01", text=t), 202) for t in "AB")
    decide(first)

    assert ChangeRequest.objects.get(pk=second["id"]).status == "lapsed"
    assert decide(second, status=409)["code"] == "lapsed"
    assert baseline("COMEX-115.01").text == "A"


def test_it_lapses_when_a_filing_amends_its_rule(drafter):
    request = answer(correct(drafter, "COMEX-117.02", text="Corrected."), 202)
    filing = clean()
    assert shown(drafter, request)["status"] == "pending"  # a draft changes nothing
    sent(filing)

    assert shown(drafter, request)["status"] == "lapsed"
    lapse_outdated(timezone.now())
    assert "COMEX 117.02" in ChangeRequest.objects.get(status="lapsed").decision_reason


def test_it_lapses_when_it_would_move_other_expiries_than_it_showed(drafter):
    request = answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY), 202)
    approved(drafter.post("/api/v1/holidays/", HOLIDAY | WHY | {"date": "2020-04-29"}))
    assert "would now do something else" in decide(request, status=409)["detail"]
    assert shown(drafter, request)["status"] == "lapsed"


def test_a_twin_lapses_with_the_cause(drafter):
    first, twin = (answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY), 202) for _ in "12")
    decide(first)
    assert "already exists" in decide(twin, status=409)["detail"]


def test_a_retry_opens_no_second_request(drafter):
    ids = {
        answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY, HTTP_IDEMPOTENCY_KEY="k"), 202)[
            "id"
        ]
        for _ in "12"
    }
    assert len(ids) == ChangeRequest.objects.count() == 1


def test_an_emergency_is_loud_until_a_second_person_ratifies_it(drafter, browser):
    request = answer(client("first").post("/api/v1/holidays/", HOLIDAY | WHY), 202)
    assert drafter.post(f"/api/v1/change-requests/{request['id']}/emergency/").status_code == 403
    assert decide(request, "emergency", 422, "first")["detail"] == "Give the reason."
    decide(request, "emergency", by="first", change_reason="Nobody else is in")

    assert Holiday.objects.filter(date="2020-04-28").exists()
    assert "Emergency change awaiting ratification" in words(browser.get("/admin/rules/rule/"))
    assert answer(drafter.get("/api/v1/status/"))["emergencies_unratified"] == 1
    assert Event.objects.filter(type="change_request.emergency").count() == 1
    auditor = person("auditor")
    auditor.email = "audit@example.com"
    auditor.save()
    send_reminders(timezone.now())
    assert "Nobody else is in" in mail.outbox[0].body

    decide(request, "ratify", 422, "first")
    assert decide(request, "ratify")["status"] == "ratified"
    assert "Emergency change" not in words(browser.get("/admin/rules/rule/"))


def test_an_emergency_that_is_not_ratified_stays_on_the_home_page(drafter, browser):
    request = answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY), 202)
    decide(request, "emergency", by="first", change_reason="Nobody else is in")
    decide(request, "decline", 422, "first", change_reason="No")
    decide(request, "decline", change_reason="We were open")
    assert "second declined to ratify it" in words(browser.get("/admin/"))


def test_the_admin_asks_for_the_reason_and_keeps_what_was_typed(drafter, browser, browser_as):
    url = f"/admin/rules/ruleversion/{baseline('COMEX-115.03').pk}/change/"
    edit = {"terms.strikes.schedules.0.band.each_side": "60"}
    asked = browser.post(url, form_values(browser.get(url)) | edit)
    assert "The terms change, and the text does not" in words(asked)
    assert not ChangeRequest.objects.exists()

    propose = "/admin/filings/changerequest/propose/"
    answered = form_values(asked) | {"reason": "Mistyped"}
    assert browser_as("drafter").post(propose, answered).status_code == 403
    assert "awaits a second person" in words(browser.post(propose, answered, follow=True))
    decide({"id": ChangeRequest.objects.get().pk})
    assert baseline("COMEX-115.03").parsed_terms.strikes.schedules[0].band.each_side == 60


def test_a_command_needs_an_author_and_a_reason(drafter, tmp_path):
    file = tmp_path / "rules.txt"
    file.write_text("Rule 900.01. Conduct\n\nMembers shall behave.")
    arguments = ("import_rules", file, "--exchange", "COMEX", "--trade-date", "2020-01-02")
    assert "1 added. Nothing was saved" in command(*arguments, "--dry-run")
    with pytest.raises(CommandError, match="give --author and --reason"):
        command(*arguments)

    said = command(*arguments, "--author", "drafter-1", "--reason", "Left out")
    assert "awaits an approver other than drafter-1" in said
    file.unlink()
    decide({"id": ChangeRequest.objects.get().pk})
    assert baseline("COMEX-900.01").text == "Members shall behave."
    assert verify().intact


def test_a_fault_further_down_a_file_is_reported_and_opens_nothing(drafter, api):
    text = "format: 1\nexchange: {code: COMEX, name: X, time_zone: UTC}\nchapters:\n"
    text += "  - {number: 9, title: A, products: [{code: A, name: A, future: NONE}]}"
    file = io.BytesIO(text.encode())
    refusal = answer(api.post("/api/v1/exchanges/load/", {"file": file} | WHY, "multipart"), 400)
    assert "Line 4: COMEX has no future NONE" in refusal["detail"]


def test_one_request_cannot_reach_into_another_exchange(drafter, browser):
    holidays = Holiday.objects.filter(date="2020-04-10").values_list("pk", flat=True)
    chosen = {"action": "delete_selected", "_selected_action": list(holidays), "post": "yes"}
    page = browser.post("/admin/rules/holiday/", chosen)
    assert "one exchange at a time" in page.text
    assert Holiday.objects.filter(date="2020-04-10").count() == 3


def test_code_that_forgets_the_guard_is_stopped_all_the_same(drafter):
    with pytest.raises(SecondPersonNeeded):
        Holiday.objects.create(exchange=Exchange.by_code("COMEX"), date=day("2020-04-28"), name="X")


def test_filings_prices_and_other_exchanges_need_no_change_request(drafter):
    assert sent(clean()).status == "filed"
    assert len(settle("2020-03-16", "GC", "1510", ["2020-06"]).added) == 1
    answer(drafter.post("/api/v1/holidays/", HOLIDAY | {"exchange": "CME"}), 201)
    answer(drafter.patch("/api/v1/exchanges/COMEX/", {"address": "A street"}))
    assert not ChangeRequest.objects.exists()


def test_a_pending_filing_is_held_back_at_once_and_brought_forward_by_two(drafter, api):
    url = f"/api/v1/filings/{sent(clean()).pk}/"
    answer(api.post(f"{url}move/", {"trade_date": "2020-04-20"} | WHY))
    sooner = answer(api.post(f"{url}move/", {"trade_date": "2020-04-13"} | WHY), 202)
    answer(api.post(f"{url}stay/", WHY))
    assert shown(api, sooner)["status"] == "lapsed"


def test_the_sample_loads_again_without_undoing_what_two_people_did(drafter):
    version = baseline("COMEX-115.01")
    approved(drafter.delete(f"/api/v1/versions/{version.pk}/", WHY))
    assert "0 new records" in command("load_sample", "--no-prices")


def test_withdrawing_a_filing_that_is_listed_ahead_takes_two(drafter, api):
    filing = sent(clean())
    product = filing.affected_products().get()
    Listing.objects.filter(product=product).update(listed_through=filing.trade_date)
    answer(api.post(f"/api/v1/filings/{filing.pk}/withdraw/", WHY), 202)


def test_whoever_wrote_a_draft_cannot_approve_entering_it_as_history(drafter, api, browser):
    url = f"/api/v1/filings/{clean().pk}/"
    answer(client("writer").patch(url, {"filed_on": "2020-03-02", "subject": "Rewritten"}))
    request = answer(api.post(f"{url}record/", WHY), 202)
    assert "needs a second person" in decide(request, status=422, by="writer")["detail"]
    page = words(browser.get(f"/admin/filings/changerequest/{request['id']}/"))
    assert ", who wrote this request." in page
    assert "That cannot be writer, who worked on the draft of COMEX 20-001, which" in page
    assert decide(request)["status"] == "applied"


def test_a_declined_emergency_stops_being_flagged_once_it_is_undone(drafter, browser):
    request = answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY), 202)
    decide(request, "emergency", by="first", change_reason="Closed by the governor")
    decide(request, "decline", change_reason="We were open")
    page = f"/admin/filings/changerequest/{request['id']}/"
    assert "The change still stands" in words(browser.get(page))

    holiday = Holiday.objects.get(exchange__code="COMEX", date=HOLIDAY["date"])
    undoing = approved(drafter.delete(f"/api/v1/holidays/{holiday.pk}/", WHY))
    assert f"(Change request {undoing['id']}, approved by second)" in words(browser.get(page))
    assert "declined to ratify" not in words(browser.get("/admin/"))


def test_the_approver_is_told_what_stays_listed_and_that_a_holiday_has_passed(drafter):
    narrower = answer(correct(drafter, "COMEX-115.03", terms=gold_band(5)), 202)
    assert "stays listed until it expires" in " ".join(narrower["impact"]["products"][0]["notes"])
    past = answer(drafter.post("/api/v1/holidays/", HOLIDAY | WHY | {"date": "2020-03-12"}), 202)
    assert past["impact"]["warnings"][0].startswith("2020-03-12 has passed")


def test_a_new_rule_is_noted_as_added_and_only_from_when_that_was_known(drafter, clock):
    rule = {"chapter": "COMEX-115", "number": "115.10", "title": "New"}
    answer(drafter.post("/api/v1/rules/", rule), 201)
    text = {"rule": "COMEX-115.10", "trade_date": "2019-01-02", "text": "A text."}
    approved(drafter.post("/api/v1/versions/", text | WHY))
    clock.shift(timedelta(hours=1))
    known_at = timezone.now().isoformat()
    clock.shift(timedelta(hours=1))
    approved(correct(drafter, "COMEX-115.10", text="Another text."))

    def notes(**query):
        found = answer(drafter.get("/api/v1/rules/COMEX-115.10/", query))["corrections"]
        return [correction["note"].split()[0] for correction in found]

    assert notes() == ["Added", "Corrected"]
    assert notes(known_at=known_at) == ["Added"]
