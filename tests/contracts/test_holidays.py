import pytest

from rules.models import Exchange, Holiday
from tests.helpers import answer, form_values, words

pytestmark = pytest.mark.django_db
ADD = "/admin/rules/holiday/add/"


def holiday(on):
    return {"exchange": Exchange.objects.get(code="COMEX").pk, "date": on, "name": "Mourning"}


def test_the_preview_names_each_expiry_that_would_move(api_as):
    change = {"exchange": "COMEX", "close": ["2020-07-30"]}

    found = answer(api_as("auditor").post("/api/v1/holidays/preview/", change))

    # Four business days before Saturday 1 August is Tuesday the 28th; without Thursday, Monday.
    assert found["moved"] == [
        {"product": key, "month": "2020-08", "before": "2020-07-28", "after": "2020-07-27"}
        for key in ("COMEX-HX", "COMEX-OG", "COMEX-SO")
    ]


def test_a_holiday_that_moves_an_expiry_is_saved_only_after_it_is_shown(browser):
    shown = browser.post(ADD, holiday("2020-07-30"))
    assert "Gold options Aug 2020 Tue 2020-07-28 Mon 2020-07-27" in words(shown)

    other = browser.post(ADD, form_values(shown) | {"date": "2020-08-28"})
    assert "Not saved yet" in words(other)
    assert not Holiday.objects.filter(name="Mourning").exists()

    browser.post(ADD, form_values(other))
    assert str(Holiday.objects.get(name="Mourning").date) == "2020-08-28"


def test_a_holiday_that_moves_nothing_is_saved_at_once(browser):
    assert "It moves no expiry." in words(browser.post(ADD, holiday("2020-07-08"), follow=True))


def test_deleting_a_holiday_shows_what_moves_first(browser):
    thanksgiving = Holiday.objects.get(exchange__code="COMEX", date="2022-11-24")

    page = words(browser.get(f"/admin/rules/holiday/{thanksgiving.pk}/delete/"))

    assert "COMEX OG Dec 2022: Tue 2022-11-22 becomes Thu 2022-11-24" in page
