import pytest
from django.utils import timezone

from tests.contracts.market import load_market
from tests.contracts.silver import silver
from tests.helpers import run, settle


@pytest.fixture
def amended(db):
    """Silver, listed on the last day of the old rule and the first of the new."""
    silver("2011-06-16")
    silver("2011-06-17")
    run("COMEX-SO", "2011-06-20")


@pytest.fixture(scope="module")
def market(module_db):
    """The made-up exchange, listed on 2020-03-16. June and September are both at 124'135."""
    load_market(timezone.now())
    settle("2020-03-13", "N", "124.421875", ["2020-06", "2020-09"])
    settle("2020-03-13", "N", "125.171875", ["2020-12"])
    for code in ("NM", "NW", "ND", "NS"):
        run(f"DEMO-{code}", "2020-03-16")
