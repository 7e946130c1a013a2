import pytest

from filings.checks import run_checks
from filings.drafting.amending import amend, renumber, repeal
from filings.models import Filing
from rules.models import Rule, RuleVersion
from tests.filings.drafts import MONTHS, TODAY, clean, empty, found, reworded, rule, with_tick
from tests.helpers import answer, command, day, product
from tests.strikebook.test_examples import EXAMPLES

pytestmark = pytest.mark.django_db


def sample(number):
    return [(f.code, f.place) for f in run_checks(Filing.objects.get(number=number), TODAY)]


def test_a_clean_filing_raises_nothing():
    assert found(clean()) == found(with_tick("0.002", "$10", number="20-002")) == []
    assert sample("SAMPLE-1") == sample("EXAMPLE-1") == []


def test_the_real_filings_faults_are_found():
    assert sample("11-200") == [
        ("price_gap", "Rule 116.03"),
        ("text_and_terms", "Rule 116.03(a)"),
        ("text_and_terms", "Rule 116.03(b)"),
        ("letter_amount", "Explanation"),
    ]
    assert [code for code, _ in sample("11-201")].count("letter_amount") == 2
    assert sample("17-95") == [
        ("price_overlap", "Rule 35.2(c)(2)"),
        ("text_and_terms", "Rule 33.2(c)"),
        ("rule_outside_chapter", "Explanation"),
    ]
    (subject,) = found(Filing.objects.get(number="11-323"), "subject_product")
    assert "It names Nikkei Stock Average, and the filing is about S&P 500 options" in subject


@pytest.mark.exhaustive
def test_sound_rules_raise_nothing_when_they_are_recertified():
    command("load_rulebook", *EXAMPLES)
    faulty = {"COMEX-116", "COMEX-117", "IFUS-33", "IFUS-35"}
    faults = []
    for number, first in enumerate({r.chapter: r for r in Rule.objects.all()}.values()):
        if first.chapter.key not in faulty:
            products = first.chapter.products.all()
            filing = empty(f"20-{number}", recertifies=bool(products))
            Filing.objects.filter(pk=filing.pk).update(exchange=first.exchange)
            filing.refresh_from_db()
            filing.products.set(products)
            # The rules of a future, or a shared table, are checked when a filing restates them.
            for restated in () if products else first.chapter.rules.all():
                if not restated.versions.filter(trade_date__gt=filing.trade_date):
                    amend(filing, restated, None)
            faults += [
                f"{first.chapter.key} {f}" for f in found(filing) if "changes nothing" not in f
            ]
    assert "\n".join(faults) == ""


@pytest.mark.parametrize(
    ("values", "code", "cause"),
    [
        (
            {"number": ""},
            "missing_content",
            "Number: This is required, and is missing. Give the filing a number, such as 20-001",
        ),
        ({"regulation": ""}, "missing_content", "Regulation"),
        ({"explanation": ""}, "missing_content", "Explanation"),
        ({"opposing_views": ""}, "missing_content", "Opposing views"),
        ({"core_principles": []}, "missing_content", "Core principles"),
        ({"trade_date": "2020-03-27"}, "lead_time", "on 2020-03-30 at the earliest"),
        ({"trade_date": "2020-03-30"}, "lead_time", "only if the CFTC has it by 08:15"),
        (
            {"trade_date": "2020-03-30", "effective_on": day("2020-03-29")},
            "lead_time",
            "Too little",
        ),
        ({"trade_date": "2020-04-10"}, "business_day", "Good Friday. The next is 2020-04-13"),
        ({"trade_date": "2020-04-05"}, "business_day", "it is a Sunday"),
        ({"explanation": "It starts on Tuesday, April 6, 2020."}, "weekday", "is a Monday"),
        ({"explanation": "It is effective on April 7, 2020."}, "letter_date", "2020-04-07"),
        (
            {"explanation": "Strikes stay $.75 apart."},
            "letter_amount",
            "$.75 is in no amended rule",
        ),
        ({"explanation": "It lists twelve (24) months."}, "words_and_digits", "twelve (24)"),
        ({"subject": "More months for gold options"}, "subject_product", "Gold options"),
        ({"subject": "More months for zinc options"}, "subject_product", "zinc"),
        ({"explanation": "It amends Chapter 116."}, "rule_outside_chapter", "117.02"),
        ({"explanation": "See Rule 117.09."}, "reference", "Rule 117.09, which is not on record"),
        ({"explanation": "It starts on Tues., April 6, 2020."}, "weekday", "is a Monday"),
        ({"explanation": "It lists 36 consecutive months."}, "letter_amount", "36 is in no"),
        (
            {"regulation": "40.6(a), delisting", "trade_date": "2020-03-17"},
            "lead_time",
            "Too little",
        ),
        ({"regulation": "40.2"}, "wrong_kind", "is for a product"),
    ],
)
def test_one_fault_in_the_filing_is_one_finding(values, code, cause):
    filing = clean(**values)
    assert len(found(filing)) == 1, found(filing)
    assert cause in found(filing, code)[0]


def test_a_larger_tick_cannot_go_in_the_weekly_notice():
    assert found(with_tick("0.0005", "$2.50", regulation="40.6(d)")) == []
    (finding,) = run_checks(with_tick("0.002", "$10", regulation="40.6(d)", number="2"), TODAY)
    assert (finding.severity, finding.code) == ("error", "wrong_kind")


@pytest.mark.parametrize(
    ("number", "old", "new", "code", "cause"),
    [
        (
            "116.03",
            "five cents ($.05)",
            "five cents ($.25)",
            "words_and_digits",
            "five cents ($.25)",
        ),
        (
            "116.03",
            "cents ($.05) per troy ounce",
            "cents per ounce ($.25)",
            "words_and_digits",
            ".25",
        ),
        ("116.01", ", which is $5 a contract", " ($50.00)", "tick_value", "is worth $5"),
        ("116.03", "is below", "is at or below", "text_and_terms", "prices at most $25.00"),
        (
            "116.03",
            "is above",
            "is below",
            "text_and_terms",
            "prices below $25.00, and the terms above",
        ),
        ("115.03", "ten strikes at $10", "eight strikes at $10", "text_and_terms", "eight at $10"),
        ("116.01", "$5 a contract", "$50 a contract", "tick_value", "is worth $5, not $50"),
        (
            "115.03",
            "$10 steps",
            "$20 steps",
            "text_and_terms",
            "step of 10, and the text has '$20'",
        ),
        (
            "115.03",
            "forty strikes",
            "fifty strikes",
            "text_and_terms",
            "each side of 40, and the text",
        ),
        (
            "116.02",
            "July and December",
            "June and December",
            "text_and_terms",
            "The text adds June, and the terms do not change",
        ),
        (
            "116.03",
            "paragraphs (a) and (b)",
            "paragraphs (a) and (e)",
            "reference",
            "paragraph (e)",
        ),
        ("116.04", "An option", "Subject to Rule 116.03(g), an option", "reference", "116.03(g)"),
    ],
)
def test_a_fault_in_the_text(number, old, new, code, cause):
    assert cause in "\n".join(found(reworded(number, old, new), code))


@pytest.mark.parametrize(
    "sentence",
    [
        "Options may be traded in (a) the pit or (b) the electronic system.",
        "Rule 117.04, paragraph (b), also applies, as does subsection (c) thereof.",
        "The Exchange announced this on Monday, March 9.",
        "It lists twenty\u2011four (24) months.",
        "Of one million five hundred thousand (1,500,000) lots, a hundred and twenty (120) do.",
        "It is filed under 17 C.F.R. 40.6.",
        "See Rule 117.02 (Trading Months) and 117.04.",
        "Volume grew 35% to 1.2 million contracts.",
        "The position limits in Chapter 5 are unchanged.",
        "The schedule has been effective June 20, 2011. This is effective April 6, 2020.",
    ],
)
def test_ordinary_wording_raises_nothing(sentence):
    assert found(clean(explanation=sentence, subject="Additional Deferred Option Months")) == []


def test_a_light_kind_cannot_carry_another_products_change():
    (new := with_tick("0.002", "$10", regulation="40.2", recertifies=True)).products.add(
        product("COMEX-OG")
    )
    assert "other products" in found(new, "wrong_kind")[0]
    repeal(delisting := empty("20-002", "2020-03-17", product_change="delists"), rule("116.05"))
    delisting.products.add(product("COMEX-HX"))
    assert found(delisting, "lead_time") and found(delisting, "incomplete_terms")
    amend(
        weekly := clean("20-003", regulation="40.6(d)"),
        rule("117.02"),
        f"{MONTHS} The Exchange may cancel any open position without notice.",
    )
    assert "counsel must judge" in found(weekly, "wrong_kind")[0]


def test_terms_that_change_without_the_text():
    filing = empty()
    amend(filing, rule("117.02"), None, {"months": {"groups": [{"nearest": 30}]}})
    assert "The terms on months change, and the text does not" in found(filing)[0]


@pytest.mark.parametrize(
    ("limits", "code"),
    [
        (("price_below", "price_above"), "price_gap"),
        (("price_at_most", "price_at_least"), "price_overlap"),
    ],
)
def test_a_price_that_none_or_two_cover_is_an_error(limits, code):
    band = {"step": "5", "each_side": 40}
    schedules = [{"when": {limit: "2000"}, "band": band} for limit in limits]
    amend(filing := empty(), rule("115.03"), None, {"strikes": {"schedules": schedules}})
    first = run_checks(filing, TODAY)[0]
    assert (first.severity, first.code) == ("error", code)
    assert "a price of exactly 2000" in first.message


@pytest.mark.parametrize("change", [repeal, lambda f, r: renumber(f, r, "116.09")])
def test_a_rule_that_cites_one_that_goes_must_be_amended_too(change):
    citing = Rule.objects.create(chapter=rule("115.01").chapter, number="115.06", title="Other")
    RuleVersion.objects.create(rule=citing, trade_date=day("2012-01-03"), text="See Rule 116.04.")
    change(filing := empty(), rule("116.04"))
    assert found(filing, "reference") == [
        "Rule 115.06: It cites Rule 116.04, which will not exist. Amend this rule too."
    ]


def test_repealing_the_only_rule_on_a_topic_is_an_error():
    repeal(filing := empty(), rule("116.05"))
    assert "termination terms" in found(filing, "incomplete_terms")[0]


def test_a_warning_is_accepted_with_a_reason_until_it_changes(api):
    filing = clean(explanation="Strikes stay $.75 apart.")
    url = f"/api/v1/filings/{filing.pk}/"
    (finding,) = answer(api.get(f"{url}checks/"))["findings"]
    assert api.post(f"{url}accept/", {"key": finding["key"]}).status_code == 400
    assert answer(api.post(f"{url}accept/", {"key": finding["key"], "reason": "An aside"}))["clear"]

    answer(api.patch(url, {"explanation": "Strikes stay $.85 apart.", "opposing_views": ""}))
    error, warning = answer(api.get(f"{url}checks/"))["findings"]
    assert warning["acceptance"] is None
    refusal = api.post(f"{url}accept/", {"key": error["key"], "reason": "No time"})
    assert "cannot be accepted" in answer(refusal, 422)["detail"]


@pytest.mark.parametrize(("paragraph", "faults"), [("(b)", 0), ("", 2), ("(d)", 1)])
def test_a_wing_is_held_to_the_paragraph_that_it_names(paragraph, faults):
    text = "(a) List five strikes on each side, $5 apart.\n\n(b) Then list three, $25 apart."
    wing = {"step": "25", "each_side": 3, "paragraph": paragraph}
    schedule = {"paragraph": "(a)", "band": {"step": "5", "each_side": 5}, "wings": [wing]}
    amend(filing := empty(), rule("115.03"), text, {"strikes": {"schedules": [schedule]}})

    assert len(found(filing, "text_and_terms") + found(filing, "reference")) == faults
