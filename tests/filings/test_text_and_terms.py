"""The check of text against terms, in filings and on baselines."""

from copy import deepcopy
from html import unescape
from re import search

import pytest
from django.utils import timezone

from clauses.differences.rule import faults
from filings.checks import run_checks
from filings.checks.finding import warning
from filings.drafting.amending import amend
from filings.live.going_live import unfinished
from filings.models import Filing
from filings.reports import faulty_rules
from filings.reports.faulty_rules import Survey
from rules.models import Exchange
from rules.proposals import confirm
from rules.timeline import version_on
from tests.filings.drafts import MONTHS, TODAY, empty, found, reworded, rule
from tests.filings.live import baseline, correct
from tests.helpers import answer, form_values, product, words

pytestmark = pytest.mark.django_db

THIRTY = "The terms have a count on each side of 20, and the text has 'thirty'."
WRONG_STEP = "The terms have a step of 2.5, and the text has '$25'."


def with_thirty_in(schedule):
    terms = deepcopy(version_on(rule("116.03"), TODAY).terms)
    terms["strikes"]["schedules"][schedule]["band"]["each_side"] = 30
    return terms


def mislist_gold(api):
    """Gold's outermost strikes are $25 apart in its baseline's words. List them at 2.5."""
    terms = deepcopy(baseline("COMEX-115.03").terms)
    terms["strikes"]["schedules"][0]["wings"][1]["step"] = "2.5"
    answer(correct(api, "COMEX-115.03", terms=terms))


def attention(api):
    items = answer(api.get("/api/v1/attention/"))["items"]
    return [item["detail"] for item in items if item["section"] == "text_and_terms"]


def severities(filing, code):
    filing = Filing.objects.get(pk=filing.pk)
    return [(f.severity, f.is_open) for f in run_checks(filing, TODAY) if f.code == code]


def go_live():
    Exchange.objects.filter(code="COMEX").update(live_since=timezone.now())


@pytest.mark.parametrize(("schedule", "left_behind"), [(0, "(b)"), (2, "(a)")])
def test_a_count_changed_in_two_paragraphs_and_one_schedule_is_found(schedule, left_behind):
    text = version_on(rule("116.03"), TODAY).text.replace("twenty", "thirty")
    amend(filing := empty(), rule("116.03"), text, with_thirty_in(schedule))
    assert [f.place for f in run_checks(filing, TODAY) if f.message == THIRTY] == [
        f"Rule 116.03{left_behind}"
    ]


def test_the_same_is_found_in_the_exchanges_own_wording(shared_data):
    letter = (shared_data / "filings" / "COMEX-11-200.md").read_text().replace("\\$", "$")
    text = letter[letter.index("(a) For the first") : letter.index("(a) and (b) Notwith")]
    filed = version_on(rule("116.03"), TODAY).parsed_terms
    assert {one.kind for one in faults(text, filed)} == {"announced"}

    changed = faults(text.replace("twenty", "thirty"), filed.load(with_thirty_in(0)))

    assert [(one.paragraph, one.message) for one in changed if one.kind == "differs"] == [
        ("(b)", THIRTY)
    ]


def test_a_total_that_counts_the_band_alone_is_no_fault():
    # 11-201 announces forty-one strikes in (a), which is its band, and twenty in (b).
    assert [text[:50] for text in found(Filing.objects.get(number="11-201"), "text_and_terms")] == [
        "Rule 117.04(b): The text announces twenty strikes,"
    ]


def test_a_fraction_in_words_is_held_to_its_digits():
    filing = reworded("116.03", "five cents ($.05)", "two and one-half cents ($.25)")
    assert found(filing, "words_and_digits") == [
        "Rule 116.03(a): The words and digits differ in 'two and one-half cents ($.25)'. "
        "Make them say the same."
    ]


def test_words_that_cannot_be_checked_are_a_note_in_set_up_and_a_warning_once_live():
    terms = {"termination": {"cases": [{"day": 1}]}}
    amend(filing := empty(), rule("116.05"), "Expiry is as the almanac has it.", terms)
    assert severities(filing, "text_and_terms") == [("note", False)]
    go_live()
    assert severities(filing, "text_and_terms") == [("warning", True)]


def test_unconfirmed_terms_are_a_note_in_set_up_and_an_error_once_live(api):
    terms = {"months": {"groups": [{"nearest": 24}]}}
    draft = amend(filing := empty(), rule("117.02"), MONTHS, terms, proposed=True).after
    checks = answer(api.get(f"/api/v1/filings/{filing.pk}/checks/"))
    assert checks["clear"]
    assert [(f["severity"], f["code"]) for f in checks["findings"]] == [
        ("note", "unconfirmed_terms")
    ]
    go_live()
    assert severities(filing, "unconfirmed_terms") == [("error", True)]
    confirm(draft)
    assert found(filing) == []


def test_a_warning_accepted_in_the_first_releases_words_stays_accepted():
    filing = reworded("115.03", "forty strikes", "fifty strikes")
    for message in (
        "The text has fifty, and the terms do not.",
        "The terms have a count on each side of 40, and the text does not.",
    ):
        (finding,) = (f for f in run_checks(filing, TODAY) if "'fifty'" in f.message)
        assert finding.is_open
        old = warning("text_and_terms", "Rule 115.03", message, "")
        filing.acceptances.create(key=old.key, finding=str(old), reason="As intended")
    assert [f.is_open for f in run_checks(filing, TODAY) if "'fifty'" in f.message] == [False]


def test_a_baseline_that_lists_other_than_it_says_needs_attention(api, browser):
    assert attention(api) == []

    mislist_gold(api)

    assert attention(api) == [f"Rule 115.03: {WRONG_STEP}"]
    pages = ("/admin/", rule("115.03").get_absolute_url(), product("COMEX-OG").get_absolute_url())
    assert [WRONG_STEP in words(browser.get(page)) for page in pages] == [True] * 3
    listed = unfinished(Exchange.by_code("COMEX"), TODAY)
    assert [one.message for one in listed if one.kind == "text_and_terms"] == [
        f"Rule 115.03, baseline of 2010-02-08: {WRONG_STEP}"
    ]


def test_a_reading_settles_the_fault_that_it_quotes(api, browser):
    mislist_gold(api)
    page = browser.get(rule("115.03").get_absolute_url()).text
    url = unescape(search(r'href="([^"]+)">Settle with a reading', page)[1])
    chosen = {"choice": "The step is $2.50.", "reason": "A misprint."}
    assert Survey(Exchange.by_code("COMEX"), TODAY).count_faulty() == 1

    browser.post(
        url, form_values(browser.get(url)) | chosen | {"version": baseline("COMEX-115.03").pk}
    )

    assert attention(api) == []
    assert Survey(Exchange.by_code("COMEX"), TODAY).count_faulty() == 0


def test_only_what_has_changed_is_read_again(api, monkeypatch, django_assert_max_num_queries):
    comex, read_texts = Exchange.by_code("COMEX"), []
    Survey(comex, TODAY)
    monkeypatch.setattr(faulty_rules, "faults", lambda text, _: read_texts.append(text) or [])
    with django_assert_max_num_queries(2):
        Survey(comex, TODAY)
    for key in ("COMEX-115.04", "COMEX-116.04"):
        answer(correct(api, key, text=f"The text of {key}, as corrected."))

    assert [Survey(comex, TODAY, most=1).pending for _ in range(2)] == [1, 0]
    assert read_texts == [f"The text of COMEX-{n}, as corrected." for n in ("115.04", "116.04")]
