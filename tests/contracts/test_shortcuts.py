"""Products that name others, or have had strikes removed, keep the daily run's shortcuts."""

import gc
import json
from datetime import timedelta

import pytest
from django.utils import timezone

from contracts.contract_loader import ContractLoader, contract_of
from contracts.listings import working_out
from contracts.listings.regenerate import regenerate_all
from contracts.models import Checkpoint, ExchangeAction, Product
from tests.filings.drafts import person
from tests.helpers import day, listed, product, run, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("market")]


def test_the_options_that_terms_name_are_read_together(django_assert_num_queries):
    weekly, monthly = product("DEMO-NW"), contract_of(product("DEMO-NM"))
    loader = ContractLoader([weekly, product("COMEX-SO")])
    links = loader.links(weekly.exchange, weekly.future)
    expected, found = monthly.months(day("2020-03-16")), links.option("NM")

    with django_assert_num_queries(0):
        assert links.option("NS").name == "DEMO NS"
    assert found.months(day("2020-03-16")) == expected


def test_a_checkpoint_leaves_out_only_the_month_with_a_removal(clock):
    clock.shift(timedelta(days=2))
    monthly = product("DEMO-NM")
    month, strikes = next(iter(listed("DEMO-NM", "2020-03-16").items()))
    removed, why = min(strikes), {"rule": monthly.chapter.rules.first(), "reason": "A mistake"}
    ExchangeAction.objects.create(
        product=monthly,
        kind="removed_strike",
        month=month,
        strikes=[str(removed)],
        starts_on=day("2020-03-17"),
        author=person(),
        **why,
    )
    for eve, today in (("2020-03-16", "2020-03-17"), ("2020-03-17", "2020-03-18")):
        settle(eve, "N", "124.421875", ["2020-06", "2020-09"])
        run("DEMO-NM", today)

    rows = json.loads(Checkpoint.objects.get(listing=monthly.pk).months)
    assert len(rows) > 1 and [row[0] for row in rows if row[-1] is None] == [month]
    assert removed not in listed("DEMO-NM", "2020-03-17")[month]
    assert listed("DEMO-NM", "2020-03-18")[month] == strikes | {removed: "2020-03-18"}


def test_many_products_together_are_saved_after_fewer_days(monkeypatch, clock):
    clock.shift(timedelta(days=50))
    monkeypatch.setattr(working_out, "_FULL_STRETCH_UP_TO", 1)
    settle("2020-03-16", "N", "124.5", ["2020-06"])
    products, saved = Product.objects.filter(key__in=["DEMO-NM", "DEMO-NS"]), set()

    def note(outcome, through):
        saved.add(str(outcome.last))

    list(regenerate_all(products, timezone.now(), None, day("2020-04-30"), note))

    assert saved == {"2020-04-15", "2020-04-30"}  # two products get 30 days, not 60
    assert gc.isenabled()
