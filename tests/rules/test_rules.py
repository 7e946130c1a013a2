import pytest

from rules.calendars import calendar_of
from rules.models import Exchange, Rule, RuleVersion
from rules.yaml_text import parse_yaml, write_yaml
from tests.helpers import answer, day, words

pytestmark = pytest.mark.django_db


def rule_on(api, on, key="COMEX-116.03", status=200):
    return answer(api.get(f"/api/v1/rules/{key}/", {"on": on}), status)


def test_the_trade_date_decides_which_version_governs(api):
    sunday, monday = rule_on(api, "2011-06-19"), rule_on(api, "2011-06-20")

    assert (sunday["filing"], sunday["trade_date"]) == (None, "2010-02-08")
    assert (monday["filing"], monday["effective_on"]) == ("11-200", "2011-06-19")
    assert "$.25" in monday["text"]
    assert "$.25" not in sunday["text"]


def test_a_key_may_end_in_a_letter(api):
    assert rule_on(api, "2011-09-06", "CME-351A01.C")["terms"]["ticks"]["box_tick"] == "0.05"


def test_before_its_first_version_a_rule_has_no_text(api):
    refusal = rule_on(api, "2010-02-05", status=404)

    assert refusal["code"] == "not_in_force"
    assert "governs from 2010-02-08" in refusal["detail"]


def test_the_blackline_between_two_dates_gives_both_texts(api):
    url = "/api/v1/rules/COMEX-116.03/blackline/?before=2011-06-17&after=2011-06-20"
    changes = answer(api.get(url))["changes"]

    for on, left_out in (("2011-06-17", "add"), ("2011-06-20", "delete")):
        assert (
            "".join(c["text"] for c in changes if c["op"] != left_out) == rule_on(api, on)["text"]
        )


def test_the_rule_page_shows_the_timeline_the_blackline_and_any_days_text(browser):
    url = Rule.objects.get(key="COMEX-116.03").get_absolute_url()

    assert "Mon 2011-06-20 Sun 2011-06-19 Filing 11-200 In force" in words(browser.get(url))
    assert "<ins>" in browser.get(url).text
    assert "$.25" not in words(browser.get(url, {"on": "2011-06-17"}))


def test_a_baseline_is_frozen_once_a_filing_builds_on_it(api):
    def edit(key):
        version = RuleVersion.objects.get(rule__key=key, standing="baseline")
        return api.patch(f"/api/v1/versions/{version.pk}/", {"text": "New."})

    assert edit("COMEX-116.02").status_code == 200
    assert "Filing 11-200 builds on" in answer(edit("COMEX-116.03"), 409)["detail"]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"trade_date": None}, "trade_date: This field"),
        ({"trade_date": "2010-02-08"}, "has a version from this date"),
        ({"terms": {"ticks": {"tick": "1"}}}, "multiplier: this is required"),
        ({"terms": [1]}, "expected named fields"),
    ],
)
def test_a_bad_baseline_is_refused(api, given, cause):
    version = {"rule": "COMEX-116.02", "trade_date": "2012-01-03", "text": "New.", **given}

    assert cause in answer(api.post("/api/v1/versions/", version), 400)["detail"]


def test_a_new_exchange_takes_its_holidays_from_a_public_calendar(api):
    answer(api.post("/api/v1/exchanges/", {"code": "NEW", "name": "N", "time_zone": "UTC"}), 201)
    years = {"market": "XNYS", "first_year": 2012, "last_year": 2012, "open_on": ["2012-10-29"]}

    answer(api.post("/api/v1/exchanges/NEW/fill-holidays/", years))

    calendar = calendar_of(Exchange.objects.get(code="NEW"))
    assert not calendar.is_open(day("2012-05-28"))
    assert calendar.is_open(day("2012-10-29"))


def test_yaml_keeps_numbers_and_times_as_written():
    data = {"rule": "116.10", "close": "13:30", "text": "One.\n\n  Two: 'x' \n", "n": ["null", ""]}

    assert parse_yaml("rule: 116.10\nclose: 13:30")[0] == {"rule": "116.10", "close": "13:30"}
    assert parse_yaml(write_yaml(data))[0] == data
