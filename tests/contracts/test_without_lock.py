"""On SQLite a stretch is worked out before the lock is taken, and saved only if it still holds."""

import pytest
from django.utils import timezone

from contracts.listings.batch import _list_without_lock
from contracts.listings.outcome import Outcome
from contracts.listings.working_out import ListingRequest
from contracts.models import StrikeRun
from tests.helpers import day, product, run, settle

pytestmark = pytest.mark.django_db


@pytest.fixture
def request_for_silver():
    settle("2020-03-13", "SI", "14.5", ["2020-05"])
    return ListingRequest(Outcome(product("COMEX-SO")), None, day("2020-03-16"))


def meanwhile(change):
    """A clock that also does what another writer might. It is read while the work is under way."""
    return lambda: (change(), timezone.now())[1]


def test_with_no_other_writer_it_is_saved(request_for_silver):
    outcome = request_for_silver.outcome

    assert _list_without_lock([request_for_silver], timezone.now) == [request_for_silver]

    assert request_for_silver.finished
    assert outcome.strikes_added == sum(StrikeRun.objects.values_list("count", flat=True)) > 0


def test_a_price_that_comes_meanwhile_discards_it(request_for_silver):
    clock = meanwhile(lambda: settle("2020-03-13", "SI", "15", ["2020-07"]))

    assert _list_without_lock([request_for_silver], clock) is None

    assert not StrikeRun.objects.exists()
    assert not request_for_silver.finished and not request_for_silver.outcome.strikes_added


def test_another_run_that_lists_it_meanwhile_is_not_repeated(request_for_silver):
    theirs = []

    def list_it():
        run("COMEX-SO", "2020-03-16")
        theirs.append(StrikeRun.objects.count())

    assert _list_without_lock([request_for_silver], meanwhile(list_it)) is None

    assert [StrikeRun.objects.count()] == theirs != [0]
