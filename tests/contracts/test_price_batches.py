"""Files with many futures, whose prices on record are read together."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audit.models import Change
from contracts.models import Future, Price
from contracts.prices import stored
from rules.models import Exchange
from tests.contracts.test_prices import load
from tests.helpers import table

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _futures():
    exchange = Exchange.objects.get(code="COMEX")
    for code in "ABCDEF":
        Future.objects.create(exchange=exchange, code=code, name=code)


def test_more_futures_take_no_more_queries():
    def queries(day, codes):
        with CaptureQueriesContext(connection) as captured:
            load(table(*(f"{day},{code},2011-12,35.7" for code in codes)))
        return len(captured)

    queries("2011-06-14", "ABCDEF")

    assert queries("2011-06-15", "ABCDEF") == queries("2011-06-16", "A")


@pytest.mark.parametrize("days_at_once", [1, 500])
def test_each_future_is_compared_with_its_own_nearest_price(monkeypatch, days_at_once):
    monkeypatch.setattr(stored, "_DAYS_AT_ONCE", days_at_once)
    on_record = ["06-01,A,1", "06-14,A,2", "06-20,A,2.5", "06-03,B,3", "06-20,C,4", "06-21,C,5"]
    offered = ["06-15,A,100", "06-15,B,100", "06-15,C,100", "06-15,D,100", "06-16,D,1000"]

    def rows(short):
        return table(*("2011-{},{},2011-12,{}".format(*row.split(",")) for row in short))

    load(rows(on_record))

    assert [held.why for held in load(rows(offered)).held] == [
        "100 is far from 2, the price of 2011-12 on 2011-06-14.",
        "100 is far from 3, the price of 2011-12 on 2011-06-03.",
        "100 is far from 4, the price of 2011-12 on 2011-06-20.",
        "1000 is far from 100, the price of 2011-12 on 2011-06-15.",
    ]


def test_an_imported_price_is_recorded_as_a_typed_one_is():
    [imported] = load(table("2011-06-17,A,2011-12,35.70")).added
    key = {"future": imported.future, "date": imported.date, "month": imported.month}
    imported.delete()
    Price.objects.create(**key, settlement=imported.settlement, source=imported.source)

    added = Change.objects.filter(kind="contracts.price", action="+")
    first, second = added.values_list("record", "exchange", "state")
    assert first == second
    assert first[0] == "COMEX A 2011-12 on 2011-06-17"
