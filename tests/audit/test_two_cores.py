import os
import sys

import pytest

from audit.jobs import two_cores
from audit.jobs.two_cores import on_two_cores

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="forks")


@pytest.fixture(autouse=True)
def forking(monkeypatch):
    monkeypatch.setattr(two_cores, "_may_fork", lambda: True)


def test_results_and_words_come_in_order_from_two_processes():
    def work(batch, say):
        say(f"batch {batch}")
        return batch, os.getpid() == first

    first, said = os.getpid(), []

    results = list(on_two_cores(work, range(5), said.append))

    assert results == [(0, True), (1, False), (2, True), (3, False), (4, True)]
    assert said == [f"batch {n}" for n in range(5)]


def test_the_batches_of_a_copy_that_dies_are_still_done():
    def work(batch, say):
        if batch == 3 and os.getpid() != first:
            os._exit(9)
        return batch

    first = os.getpid()
    assert list(on_two_cores(work, range(6), print)) == [0, 1, 2, 3, 4, 5]


def test_an_error_in_the_copys_batch_is_raised_here():
    with pytest.raises(ZeroDivisionError):
        list(on_two_cores(lambda batch, say: 1 / batch, [1, 0], print))
