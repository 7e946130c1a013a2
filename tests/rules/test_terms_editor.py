from types import SimpleNamespace

import pytest
from django.http import QueryDict
from django.utils import timezone
from django.utils.http import urlencode

from rules.admin.terms_editor import TermsField
from rules.models import Rule, RuleVersion
from tests.contracts.market import load_market
from tests.contracts.silver import ask
from tests.helpers import answer, form_values, product, words

pytestmark = pytest.mark.django_db
PREVIEW = "/admin/rules/ruleversion/preview/"
SCHEDULES = "terms.strikes.schedules"


@pytest.fixture
def silver_form(browser):
    rule = Rule.objects.get(key="COMEX-116.03")
    form = form_values(browser.get(f"/admin/filings/amendment/add/?rule={rule.pk}"))
    return form | {"preview-rule": rule.pk, "preview-on": "2011-06-20"}


def preview_of(browser, number, **asked):
    version = RuleVersion.objects.get(rule__key=f"DEMO-{number}")
    form = form_values(browser.get(f"/admin/rules/ruleversion/{version.pk}/change/"))
    return words(browser.post(PREVIEW, form | asked))


@pytest.fixture
def market(db):
    load_market(timezone.now())


@pytest.mark.parametrize(
    ("number", "asked", "shown"),
    [
        ("101", {}, "Jun 2020 NM20 Mon 2020-06-15"),
        ("202", {"preview-product": "DEMO-NW"}, "Fri 3 Apr 2020 N1J20 Jun 2020 Fri 2020-04-03"),
        ("202", {"preview-product": "DEMO-NS", "preview-price": "-0'08"}, "Price -0'08"),
        ("301", {"preview-product": "DEMO-NM", "preview-price": "124'135"}, "money 124.5"),
        ("301", {"preview-price": "124'33"}, "is not a price in 32nds"),
        ("201", {"terms.elsewhere.0.rule": "999"}, "name the rule 999, and DEMO has none"),
        (
            "201",
            {"terms.months.skips": "0", "terms.months.skips.0.option": "NW"},
            "go round in a circle",
        ),
    ],
)
def test_the_preview_resolves_what_the_terms_name(browser, market, number, asked, shown):
    assert shown in preview_of(browser, number, **asked)


def test_the_order_of_ticked_months_is_kept():
    field, terms = TermsField(), {"format": 1, "underlying": {"cycle": ["Dec", "Jun"]}}
    page = SimpleNamespace(text=field.widget.render("terms", terms))
    posted = QueryDict(urlencode(form_values(page), doseq=True))

    assert field.clean(field.widget.value_from_datadict(posted, {}, "terms")) == terms


@pytest.mark.exhaustive
def test_every_sample_version_passes_through_the_editor_unchanged(market):
    class Page:
        text = ""

    field = TermsField()
    for version in {str(v.terms): v for v in RuleVersion.objects.all()}.values():
        Page.text = field.widget.render("terms", version.terms)
        posted = QueryDict(urlencode(form_values(Page), doseq=True))

        assert field.clean(field.widget.value_from_datadict(posted, {}, "terms")) == version.terms


def test_the_preview_restates_the_terms_and_draws_them_at_a_chosen_price(browser, silver_form):
    edited = {f"{SCHEDULES}.0.band.each_side": "5", "preview-price": "35.739"}

    page = words(browser.post(PREVIEW, silver_form | edited))

    assert "list the strike at the money and 5 on each side, 0.05 apart" in page
    assert "Jul 2011: 31 strikes" in page
    assert "Aug 2011 Sep 2011 Tue 2011-07-26" in page


def test_the_preview_points_out_a_gap_and_then_an_overlap(browser, silver_form):
    assert "Gap. For months after the first 3" in words(browser.post(PREVIEW, silver_form))

    page = words(browser.post(PREVIEW, silver_form | {f"{SCHEDULES}.1.when.price_below": "30"}))

    assert "Gap." not in page
    assert "each claim prices above 25.00 and below 30" in page


def test_a_mistake_is_named_by_its_labels_and_nothing_typed_is_lost(browser):
    version = RuleVersion.objects.get(rule__key="COMEX-115.03")
    url = f"/admin/rules/ruleversion/{version.pk}/change/"
    form = form_values(browser.get(url)) | {f"{SCHEDULES}.0.wings.1.step": "a quarter"}

    refused = browser.post(url, form)
    assert (
        "Strikes, schedule 1, set of outer strikes 2, step: 'a quarter' is not an amount"
        in words(refused)
    )

    browser.post(url, form_values(refused) | {f"{SCHEDULES}.0.wings.1.step": "50"})
    version.refresh_from_db()
    assert version.terms["strikes"]["schedules"][0]["wings"][1] == {"step": "50", "each_side": 8}


def test_a_new_product_starts_as_a_copy(api):
    new = {
        "code": "SOM",
        "name": "Mini",
        "future": "COMEX-SI",
        "chapter": "216",
        "trade_date": "2020-04-01",
    }
    question = {"on": "2020-04-01", "month": "2020-12", "price": "25.00"}

    answer(api.post("/api/v1/products/COMEX-SO/copy/", new), 201)

    copy = ask(api, "ladder", key="COMEX-SOM", **question)
    assert copy["strikes"] == ask(api, "ladder", **question)["strikes"]
    assert "COMEX 216.03(a), baseline of 2020-04-01, assumed" in copy["explanation"]


def test_a_copy_that_is_refused_leaves_nothing_behind(browser):
    url = f"{product('COMEX-SO').get_absolute_url()}copy/"
    form = form_values(browser.get(url)) | {"code": "OG", "name": "Twin", "chapter": "216"}

    assert "There is already a product COMEX-OG" in words(browser.post(url, form))
    assert not Rule.objects.filter(number="216.03").exists()
