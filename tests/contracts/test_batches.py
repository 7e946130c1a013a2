"""Batches and checkpoints are shortcuts, so each must give what the long way gives."""

import random
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from contracts.listings.regenerate import regenerate, regenerate_all
from contracts.models import Checkpoint, ExchangeAction, MonthEntry, Product, StrikeRun
from rules.models import Exchange
from tests.contracts.silver import silver
from tests.filings.drafts import person, rule
from tests.helpers import day, product, run, settle
from tests.marks import exhaustive

pytestmark = pytest.mark.django_db
WEEKDAYS = [d for n in range(19) if (d := day("2011-06-13") + timedelta(n)).weekday() < 5]


def stored_by(work):
    with transaction.atomic():
        work()
        months = MonthEntry.objects.values_list("product", "month", "since", "flag")
        runs = StrikeRun.objects.values_list("product", "month", "listed_on", "first", "count")
        found = sorted(months), sorted(runs)
        transaction.set_rollback(True)
    return found


def eventful_weeks(seed, checkpoints):
    """Across an amendment and an expiry, with late and corrected prices and actions."""
    chance = random.Random(seed)
    for index, today in enumerate(WEEKDAYS[1:]):
        for priced in (WEEKDAYS[index], chance.choice(WEEKDAYS[: index + 1])):
            if chance.random() < 0.6:
                silver(priced, chance.randrange(3300, 3900) / 100, ["2011-07", "2011-12"])
        if chance.random() < 0.15:
            ExchangeAction.objects.create(
                product=product("COMEX-SO"),
                kind=chance.choice(["extra_strike", "removed_strike"]),
                month="2011-07",
                strikes=["36.00", "44.00"],
                starts_on=today,
                rule=rule("116.03"),
                reason="A test",
                author=person(),
            )
        run("COMEX-SO", str(today), since="2011-06-14" if index == 0 else None)
        if not checkpoints:
            Checkpoint.objects.all().delete()


@pytest.mark.parametrize("seed", [0, *exhaustive(1, 2, 3)])
def test_a_checkpoint_changes_nothing_that_is_listed(seed):
    months, runs = stored_by(lambda: eventful_weeks(seed, checkpoints=False))

    assert len(runs) > 20
    assert stored_by(lambda: eventful_weeks(seed, checkpoints=True)) == (months, runs)


def test_products_that_begin_on_different_days_list_together_as_they_do_alone():
    silver("2011-06-16")
    settle("2011-03-01", "GC", "1430", ["2011-06"])
    settle("2011-06-16", "HG", "4.10", ["2011-07"])
    products, span = list(Product.objects.all()), (timezone.now(), None, day("2011-06-20"))

    alone = stored_by(lambda: [regenerate(each, *span) for each in products])

    assert len({listed[0] for listed in alone[1]}) == 3
    assert stored_by(lambda: list(regenerate_all(products, *span))) == alone


def test_an_exchange_with_no_holidays_stops_its_own_products_alone():
    Exchange.objects.filter(code="CME").update(holidays_from=None, holidays_through=None)

    outcomes = list(regenerate_all(Product.objects.all(), timezone.now()))

    assert [outcome.product.key for outcome in outcomes if not outcome.first] == ["CME-SP"]
    assert "no holidays on record" in product("CME-SP").listing.problem


def test_a_daily_run_of_more_products_takes_no_more_queries():
    comex = list(
        Product.objects.filter(key__startswith="COMEX").select_related("chapter__exchange")
    )
    for code, price in (("SI", "14.5"), ("GC", "1500"), ("HG", "2.4")):
        for on in ("2020-03-12", "2020-03-13"):
            settle(
                on,
                code,
                price,
                [f"{year}-{n:02}" for year in range(2020, 2027) for n in range(1, 13)],
            )
    list(regenerate_all(comex, timezone.now(), through=day("2020-03-13")))

    def queries(products):
        with CaptureQueriesContext(connection) as captured:
            assert all(o.first for o in regenerate_all(products, timezone.now()))
        return sum(query["sql"].startswith("SELECT") for query in captured)

    assert queries(comex[:1]) == queries(comex[1:])
