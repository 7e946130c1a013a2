"""A long PDF reads the same whether or not a second process helps."""

import subprocess
import sys
import threading

import pytest

from blackline.read import read
from blackline.read.options import Options
from blackline.read.pdf_objects import helper
from tests.blackline.documents import pdf


@pytest.fixture(scope="module")
def marked():
    pages = (f"#lorem({n}0) #strike[Five] #underline[Ten] cents." for n in (3, 4, 5))
    data = pdf("\n#pagebreak()\n".join(pages))
    return data, read(data, "rule.pdf")


@pytest.fixture
def started(monkeypatch):
    """Have any PDF start a helper, and return the list of the processes that were started."""
    processes, start = [], subprocess.Popen

    def noted(*arguments, **options):
        processes.append(start(*arguments, **options))
        return processes[-1]

    monkeypatch.setattr(helper, "LEAST_PAGES", 1)
    monkeypatch.setattr(helper, "_cores", lambda: 2)
    monkeypatch.setattr(subprocess, "Popen", noted)
    return processes


def wait_for_helper(done, total):
    for thread in threading.enumerate():
        if thread.name == helper.__name__:
            thread.join(60)


def test_pages_from_the_helper_read_as_the_callers_own_do(marked, started, monkeypatch):
    data, alone = marked

    def after_the_first_page(done, total):
        wait_for_helper(done, total)
        monkeypatch.setattr("blackline.read.pdf.read_page", None)

    assert read(data, "rule.pdf", Options(progress=after_the_first_page)) == alone
    assert alone.before.count("Five cents.") == alone.after.count("Ten cents.") == 3


@pytest.mark.parametrize("program", ["raise SystemExit(1)", "print('no page')"])
def test_a_helper_that_fails_changes_nothing(marked, started, monkeypatch, program):
    data, alone = marked
    monkeypatch.setattr(helper, "_PROGRAM", program)

    assert read(data, "rule.pdf", Options(progress=wait_for_helper)) == alone
    assert len(started) == 1


@pytest.mark.parametrize("executable", ["/missing/python", "/usr/bin/uwsgi", None])
def test_a_pdf_is_read_where_python_cannot_be_started(marked, started, monkeypatch, executable):
    data, alone = marked
    monkeypatch.setattr(sys, "executable", executable)

    assert read(data, "rule.pdf") == alone
    assert not started


def test_cancelling_ends_a_helper_that_is_stuck(marked, started, monkeypatch):
    monkeypatch.setattr(helper, "_PROGRAM", "import time; time.sleep(60)")

    def cancel(done, total):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        read(marked[0], "rule.pdf", Options(progress=cancel))

    assert started[0].poll() is not None
