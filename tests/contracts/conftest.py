import pytest

from tests.contracts.silver import silver
from tests.helpers import run


@pytest.fixture
def amended(db):
    """Silver, listed on the last day of the old rule and the first of the new."""
    silver("2011-06-16")
    silver("2011-06-17")
    run("COMEX-SO", "2011-06-20")
