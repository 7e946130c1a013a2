"""Prices that would list wrong strikes: holding them beforehand, and reporting on them after."""

from decimal import Decimal

import pytest

from contracts.models import Future, HeldPrice, Price
from tests.contracts.silver import ask, month_on, silver
from tests.helpers import answer, command, listed, run, strikes, table, words

pytestmark = pytest.mark.django_db
JULY = ["2011-07"]


def held():
    return [f"{price.date} {price.settlement}" for price in HeldPrice.objects.order_by("date")]


@pytest.mark.parametrize(
    ("price", "is_held"),
    [("3573.9", True), ("107.217", True), ("107.2", False), ("11.92", False), ("11.913", True)],
)
def test_a_price_three_times_the_last_or_a_third_of_it_is_held(price, is_held):
    silver("2011-06-16", months=JULY)

    assert bool(silver("2011-06-17", price, JULY).held) is is_held
    assert Price.objects.count() == 2 - is_held


def test_beside_an_old_price_only_a_misplaced_point_is_held():
    silver("2003-06-16", "4.50", JULY)

    assert silver("2011-06-16", "357.39", JULY).held
    assert not silver("2011-06-17", "35.739", JULY).held


def test_a_future_can_hold_nothing():
    Future.objects.filter(code="SI").update(hold_factor=None)
    silver("2011-06-16", months=JULY)

    assert not silver("2011-06-17", "3573.9", JULY).held


@pytest.mark.parametrize("bad_day", [13, 14, 15])
def test_one_bad_day_in_a_file_is_held_and_its_neighbours_are_not(tmp_path, bad_day):
    rows = [f"2011-06-{n},SI,2011-07,{'3573.9' if n == bad_day else '35.7'}" for n in (13, 14, 15)]
    (path := tmp_path / "prices.csv").write_bytes(table(*rows))

    assert "3573.9 is far from 35.7" in command("import_prices", path)
    assert held() == [f"2011-06-{bad_day} 3573.9"]

    command("import_prices", path, "--confirm")
    assert (held(), Price.objects.count()) == ([], 3)


class TestAHeldPrice:
    @pytest.fixture(autouse=True)
    def cents(self):
        silver("2011-06-16", months=JULY)
        silver("2011-06-17", "3573.9", JULY)
        run("COMEX-SO", "2011-06-20")

    def test_lists_nothing(self, api, browser):
        assert month_on(api, "2011-06-20", "2011-07")["flag"] == "stale_price"
        assert "COMEX: 1 price held" in words(browser.get("/admin/"))

    def test_lists_once_confirmed(self, api):
        answer(api.post(f"/api/v1/held-prices/{HeldPrice.objects.get().pk}/confirm/"))
        run("COMEX-SO", "2011-06-20")

        assert Decimal("3573.90") in listed("COMEX-SO", "2011-06-20")["2011-07"]
        assert held() == []

    def test_is_confirmed_in_the_admin(self, browser):
        form = {"action": "confirm", "_selected_action": HeldPrice.objects.get().pk}

        page = browser.post("/admin/contracts/heldprice/", form, follow=True)

        assert "Confirmed 1 price." in words(page)

    def test_gives_way_to_the_right_price(self):
        silver("2011-06-17", "35.739", JULY)

        assert held() == []


def test_a_far_price_that_is_typed_in_needs_confirming(api, browser):
    silver("2011-06-16", months=JULY)
    price = {"date": "2011-06-17", "month": "2011-07", "settlement": "3573.9"}
    future = Future.objects.get(code="SI")

    page = browser.post("/admin/contracts/price/add/", {**price, "future": future.pk})
    assert "3573.9 is far from 35.739" in words(page)
    assert (
        "is far from"
        in answer(api.post("/api/v1/prices/", {**price, "future": future.key}), 400)["detail"]
    )
    answer(api.post("/api/v1/prices/", {**price, "future": future.key, "confirm": True}), 201)


class TestACorrectedPrice:
    """35.00 gave 34.00 to 36.00. It should have been 35.20, which gives 34.20 to 36.20."""

    @pytest.fixture(autouse=True)
    def mistyped(self):
        silver("2011-06-13", "35.00", JULY)
        run("COMEX-SO", "2011-06-14")

    def test_adds_what_is_due_and_reports_the_rest_without_removing_it(self, api):
        (lost,) = silver("2011-06-13", "35.20", JULY).unsupported
        run("COMEX-SO", "2011-06-14")

        assert lost.strikes == strikes("34.00 to 34.15 by 0.05")
        assert lost.cause == "The price 35.00 of 2011-06-13 was corrected to 35.20."
        assert sorted(listed("COMEX-SO", "2011-06-14")["2011-07"]) == strikes(
            "34.00 to 36.20 by 0.05"
        )
        assert len(ask(api, "unsupported", on="2011-06-14")["unsupported"][0]["strikes"]) == 4

    def test_a_strike_that_a_later_price_calls_for_is_still_supported(self):
        silver("2011-06-14", "35.10", JULY)
        run("COMEX-SO", "2011-06-15")

        (lost,) = silver("2011-06-13", "35.20", JULY).unsupported

        assert lost.strikes == strikes("34.00 to 34.05 by 0.05")

    def test_a_dry_run_reports_the_same_and_saves_nothing(self, tmp_path):
        (path := tmp_path / "p.csv").write_bytes(table("2011-06-13,SI,2011-07,35.20"))

        out = command("import_prices", path, "--dry-run")

        assert "COMEX-SO 2011-07: 34.00 to 34.15 by 0.05 no longer supported" in out
        assert Price.objects.get().settlement == 35

    def test_editing_it_by_hand_reports_too(self, api, browser):
        pk = Price.objects.get().pk

        page = browser.post(
            f"/admin/contracts/price/{pk}/change/", {"settlement": "35.2"}, follow=True
        )
        edited = answer(api.patch(f"/api/v1/prices/{pk}/", {"settlement": "35.05"}))

        assert "34.00 to 34.15 by 0.05 no longer supported" in words(page)
        assert edited["unsupported"][0]["strikes"] == ["34.00"]
