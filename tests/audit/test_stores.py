"""The stores of documents and uploads, in folders. tests/installed/test_bucket.py has buckets."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.files.storage import storages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.db import connection
from django.test import override_settings

from audit.database.turns import turn
from audit.errors import BadFile
from audit.files import document_store, pending_uploads, storage
from audit.models import Job
from audit.tasks import run_jobs
from blackline import read
from filings.files import attach
from rules.models import Exchange
from search import tasks
from tests.filings.drafts import empty
from tests.helpers import answer, command
from tests.search.asking import titles


@pytest.fixture
def outage(settings, tmp_path):
    """A block in which neither store can be used, since a file stands where its folder should."""
    (blocked := tmp_path / "blocked").touch()
    entry = {"BACKEND": "audit.files.storage.FolderStorage", "OPTIONS": {"folder": blocked}}
    stores = settings.STORAGES | {"documents": entry, "uploads": entry}
    return lambda: override_settings(STORAGES=stores)


def test_a_document_is_replaced_in_one_step_and_only_its_owner_reads_it(settings, tmp_path):
    settings.HOME = tmp_path
    path = tmp_path / "documents" / document_store.keep(b"Whole")
    path.write_bytes(b"Damaged")
    with path.open("rb") as reader:
        document_store.keep(b"Whole")
        assert (reader.read(), path.read_bytes()) == (b"Damaged", b"Whole")
    assert list(path.parent.iterdir()) == [path] and path.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("digest", ["0" * 64, "", "../secret_key"])
def test_what_the_store_does_not_hold_is_missing(digest):
    with pytest.raises(document_store.DamagedFile, match=r"is missing\. Restore it"):
        document_store.fetch(digest, "a.pdf")


def test_an_upload_is_kept_for_a_day_and_other_files_are_left(settings, tmp_path, clock):
    settings.HOME = tmp_path
    old = pending_uploads.stash(b"Old")
    (tmp_path / "uploads/1-theirs").touch()
    clock.shift(timedelta(hours=25))
    new = pending_uploads.stash(b"New")
    assert storage.names(storages["uploads"]) == ["1-theirs", new]
    assert pending_uploads.fetch(new) == b"New"
    with pytest.raises(BadFile, match="no longer here"):
        pending_uploads.fetch(old)


def test_an_outage_is_a_503_that_saves_nothing_and_blames_no_document(api, browser, outage):
    filing = empty()
    url = f"/api/v1/files/{attach(filing, b'Zinc', 'a.txt').pk}/content/"

    def upload():
        form = {"filing": filing.pk, "file": SimpleUploadedFile("b.txt", b"Tin")}
        return api.post("/api/v1/files/", form, format="multipart", HTTP_IDEMPOTENCY_KEY="once")

    with outage():
        for response in (api.get(url), upload()):
            assert answer(response, 503)["code"] == "store_unavailable"
            assert response["Retry-After"] == "5"
        prices = {"file": SimpleUploadedFile("p.csv", b"1")}
        page = browser.post("/admin/contracts/price/upload/", prices)
        assert page.status_code == 503 and "Documents are out of reach" in page.text
        with pytest.raises(CommandError, match=r"^Cannot use .*blocked"):
            command("verify_audit")
    assert filing.files.count() == 1 and api.get(url).content == b"Zinc"
    answer(upload(), 201)


def test_a_document_is_indexed_once_its_store_is_back(api, outage):
    attach(empty(), b"Zinc", "a.txt")
    with outage():
        assert not answer(api.get("/api/v1/search/?q=zinc"))["complete"]
    tasks.index()
    assert titles("zinc") == ["COMEX 20-001: a.txt"]


def test_a_job_waits_out_an_outage(browser, outage, monkeypatch):
    monkeypatch.setattr(read, "QUICK_BYTES", 0)
    book = SimpleUploadedFile("a.txt", b"Rule 900.01. Conduct\n\nMembers shall behave.")
    form = {"exchange": Exchange.by_code("COMEX").pk, "trade_date": "2016-01-04", "file": book}
    url = browser.post("/admin/rules/rule/import/", form).url
    with outage():
        run_jobs()
        assert browser.post(url, {"run_here": ""}).status_code == 503
    assert list(Job.objects.values_list("state", "attempts")) == [("waiting", 0)]
    run_jobs()
    assert "Found 1 rule" in Job.objects.get().result["summary"]


def test_copying_needs_a_bucket():
    with pytest.raises(CommandError, match="No bucket is set"):
        command("copy_documents")


@pytest.mark.django_db
def test_a_turn_is_one_process_s_at_a_time():
    def is_free(name):
        try:
            with turn(name, wait=False) as is_held:
                return is_held
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as other:
        with turn("a"):
            assert list(other.map(is_free, "ab")) == [False, True]
        assert other.submit(is_free, "a").result()
