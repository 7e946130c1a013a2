from decimal import Decimal

import pytest

from contracts.models import Listing, Price, Product
from filings.models import Filing, Notice
from rules.models import Reading, Rule
from tests.helpers import command, listed, settle

pytestmark = pytest.mark.django_db


def test_it_holds_every_product_filing_and_notice():
    assert Product.objects.count() == 8
    assert set(Filing.objects.values_list("number", flat=True)) == {
        *["SAMPLE-1", "11-200", "11-201", "11-323", "17-95", "EXAMPLE-1"]
    }
    assert Notice.objects.get(number="SER 5734").filings.count() == 3
    assert Reading.objects.count() == 11


def test_loading_it_again_leaves_staffs_changes_alone():
    rule = Rule.objects.get(key="COMEX-116.02")
    rule.title = "Ours"
    rule.save()

    assert command("load_sample", "--no-prices") == "Sample loaded: 0 new records.\n"
    assert Rule.objects.get(pk=rule.pk).title == "Ours"


def test_its_prices_pass_through_the_real_closes_and_keep_today_alive():
    settle("2020-03-13", "YG", "1500", ["2020-06"])

    command("load_sample")

    closes = Price.objects.filter(date="2011-06-17", future__exchange__code="COMEX")
    assert {(p.future.code, p.settlement, p.source) for p in closes} == {
        ("GC", Decimal("1538.6"), "sample"),
        ("SI", Decimal("35.739"), "sample"),
        ("HG", Decimal("4.1030"), "sample"),
    }
    assert all(listed("COMEX-SO", "2020-03-16").values())
    assert not Listing.objects.filter(flagged__gt=0).exists()
    # Made-up prices are never mixed with real ones.
    assert Price.objects.filter(future__code="YG").count() == 1
