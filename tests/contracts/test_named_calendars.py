"""Named calendars, and what a date in one, or a holiday, does to futures and weeklies."""

import pytest

from rules.models import Holiday, NamedCalendar
from tests.helpers import answer, form_values, run, words

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("market")]


@pytest.fixture
def london(market):
    return NamedCalendar.objects.get()


def test_a_date_moves_the_future_and_the_option_that_counts_from_it(api_as, london):
    url = f"/api/v1/calendars/{london.pk}/preview/"

    found = answer(api_as("auditor").post(url, {"add": ["2020-06-16"]}))

    assert found["futures_moved"] == [
        {"future": "DEMO-N", "month": "2020-06", "before": "2020-06-15", "after": "2020-06-12"}
    ]
    assert found["moved"] == [
        {"product": "DEMO-NS", "month": "2020-06", "before": "2020-06-12", "after": "2020-06-11"}
    ]


def test_a_date_is_saved_only_after_its_effect_is_shown(browser, london):
    url, closure = "/admin/rules/calendardate/add/", {"date": "2020-06-16", "name": "A funeral"}

    shown = browser.post(url, closure | {"calendar": london.pk})
    assert "Note futures Jun 2020 Mon 2020-06-15 Fri 2020-06-12" in words(shown)
    assert london.dates.count() == 1

    browser.post(url, form_values(shown))
    assert london.dates.count() == 2


def test_shortening_a_calendar_shows_what_could_not_be_counted(browser, london):
    url = f"/admin/rules/namedcalendar/{london.pk}/change/"

    shown = browser.post(url, form_values(browser.get(url)) | {"complete_through": "2020-10-30"})

    assert "Dec 2020 Mon 2020-12-14 No last trading day." in words(shown)


def test_filling_shows_that_the_queens_funeral_moves_september_2022(browser, london):
    url = f"/admin/rules/namedcalendar/{london.pk}/fill/"

    shown = browser.post(url, {"place": "GB-ENG", "first_year": 2022, "last_year": 2024})
    assert "Note futures Sep 2022 Mon 2022-09-19 Fri 2022-09-16" in words(shown)

    browser.post(url, form_values(shown))
    london.refresh_from_db()
    assert london.dates.filter(date="2022-09-19").exists()
    assert str(london.complete_through) == "2024-12-31"


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"place": "Narnia"}, "no public holidays for 'Narnia'"),
        ({"first_year": 2026, "last_year": 2026}, "leave no gap"),
        ({"last_year": 99999}, "Give the years in order"),
    ],
)
def test_a_bad_fill_names_its_cause(api, london, asked, cause):
    asked = {"place": "GB-ENG", "first_year": 2020, "last_year": 2020} | asked
    assert cause in answer(api.post(f"/api/v1/calendars/{london.pk}/fill/", asked), 422)["detail"]


def test_a_holiday_preview_names_weeklies_that_go_and_come_back(api):
    change = {"exchange": "DEMO", "close": ["2020-04-03"], "reopen": ["2020-04-10"]}

    found = answer(api.post("/api/v1/holidays/preview/", change))

    def names(group):
        return {(row["key"], row["month"]) for row in found[group]}

    assert names("no_longer_listed") == {("DEMO-NW", "2020-04-03"), ("DEMO-ND", "2020-04-03")}
    assert names("newly_listed") == {("DEMO-NW", "2020-04-10"), ("DEMO-ND", "2020-04-10")}
    assert found["moved"] == []


def test_a_listed_weekly_that_a_new_holiday_passes_over_is_reported(api, london):
    Holiday.objects.create(exchange=london.exchange, date="2020-04-03", name="Mourning")
    run("DEMO-NW", "2020-03-16")

    [lost] = answer(api.get("/api/v1/products/DEMO-NW/unsupported/"))["unsupported"]

    assert (lost["month"], lost["whole_month"]) == ("2020-04-03", True)
    assert "closed for Mourning" in lost["cause"]
