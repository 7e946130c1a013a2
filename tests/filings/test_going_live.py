import pytest

from contracts.models import ListingSeal
from rules.models import Exchange, RuleVersion
from tests.filings.drafts import person
from tests.filings.live import correct, gold_band
from tests.helpers import answer, command, listed, run, settle, words

pytestmark = pytest.mark.django_db


def is_live(code="COMEX"):
    return Exchange.by_code(code).live_since is not None


def test_the_command_shows_what_is_unfinished_first():
    said = command("go_live", "comex", "--dry-run")
    assert "Fewer than two people" in said
    assert "COMEX 116.04 has assumed terms for underlying." in said
    assert "COMEX OG has not been listed yet." in said
    assert not is_live()

    assert command("go_live", "COMEX").endswith("Changes to its market now need a second person.\n")
    assert (is_live(), is_live("CME")) == (True, False)
    assert command("go_live", "COMEX") == "COMEX has been live since 2020-03-16.\n"


def test_two_approvers_are_enough_people():
    person("drafter"), person("approver")
    assert "approver is the only approver" in command("go_live", "COMEX", "--dry-run")
    person("approver", "another")
    assert "approve" not in command("go_live", "COMEX", "--dry-run")


def test_a_price_that_no_paragraph_covers_is_a_gap(api):
    band = {"when": {"price_above": "1000"}, "band": {"step": "5", "each_side": 4}}
    answer(correct(api, "COMEX-115.03", terms={"strikes": {"schedules": [band]}}))
    found = answer(api.get("/api/v1/exchanges/COMEX/unfinished/"))["unfinished"]
    assert any(item["kind"] == "gap" and "115.03" in item["message"] for item in found)


def test_only_an_approver_goes_live_and_nobody_goes_back(api_as):
    url, api = "/api/v1/exchanges/COMEX/", api_as("approver")
    assert api_as("drafter").post(f"{url}go-live/").status_code == 403
    assert answer(api.post(f"{url}go-live/", {"dry_run": True}))["live_since"] is None
    assert answer(api.post(f"{url}go-live/"))["live_since"]

    assert answer(api.patch(url, {"live_since": None}))["live_since"]
    assert "never deleted" in answer(api.delete(url), 409)["detail"]


def test_the_home_page_says_what_going_live_would_protect(browser):
    settle("2020-03-13", "GC", "1500", ["2020-06"])
    run("COMEX-OG", "2020-03-16")
    assert "In set-up: CME, COMEX, IFUS." in words(browser.get("/admin/"))

    url = f"/admin/filings/changerequest/go-live/{Exchange.by_code('COMEX').pk}/"
    assert "This field is required" in words(browser.post(url))
    assert "Live since 2020-03-16" in words(browser.post(url, {"understood": "on"}, follow=True))
    assert "In set-up: CME, IFUS." in words(browser.get("/admin/"))
    assert str(ListingSeal.objects.get()) == "COMEX OG through 2020-03-16"


def test_a_correction_from_set_up_is_listed_under_its_own_days_before_they_close(api):
    settle("2020-03-11", "GC", "1500", ["2020-06"])
    run("COMEX-OG", "2020-03-13")
    answer(correct(api, "COMEX-115.03", terms=gold_band(41)))
    command("go_live", "COMEX")
    assert listed("COMEX-OG", "2020-03-12")["2020-06"][1705] == "2020-03-12"


def test_terms_that_nobody_has_confirmed_are_unfinished():
    RuleVersion.objects.filter(rule__key="COMEX-115.03").update(terms_proposed=True)

    shown = command("go_live", "COMEX", "--dry-run")

    assert "115.03 has proposed terms that nobody has confirmed" in shown


def test_an_exchange_is_live_since_its_own_date(browser, clock):
    clock.move_to("2020-03-17T01:00Z")
    command("go_live", "COMEX")
    exchange = Exchange.by_code("COMEX")
    for url in (
        exchange.get_absolute_url(),
        f"/admin/filings/changerequest/go-live/{exchange.pk}/",
    ):
        assert "live since 2020-03-16" in words(browser.get(url)).lower()
