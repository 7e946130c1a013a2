"""Documents and public sites in the buckets of a real S3 server."""

import hashlib
import shutil
import signal
import socket
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.db import connection

from audit.files import document_store, pending_uploads
from audit.files.storage import StoreUnavailable
from engine.errors import Refusal
from filings.files import attach
from publishing.models import Posting, SiteState
from publishing.tasks import publish_sites
from strikebook.checks import NO_POSTGRESQL, check_stores
from strikebook.settings.stores import private_stores
from tests.filings.drafts import empty
from tests.helpers import answer, command
from tests.installed.installation import Installation
from tests.installed.services import database
from tests.installed.test_backup import RELEASED, unpack
from tests.publishing.test_folder import write

pytestmark = pytest.mark.services


@pytest.fixture
def use(s3, settings, monkeypatch, tmp_path):
    """A function that gives this process a new bucket, with any of its settings changed."""
    settings.HOME, variables = tmp_path, s3.variables()

    def change(**changed):
        for name, value in variables.items():
            monkeypatch.setenv(name, changed.get(name.removeprefix("STRIKEBOOK_S3_"), value))
        settings.STORAGES = settings.STORAGES | private_stores()
        return variables["STRIKEBOOK_S3_BUCKET"]

    return change


@pytest.fixture(autouse=True)
def clock():
    """The real time, since the server refuses a request that is signed on another day."""


def test_documents_and_uploads_are_kept_under_the_prefix(s3, use, monkeypatch, tmp_path):
    monkeypatch.setenv("STRIKEBOOK_S3_PREFIX", "live")
    bucket, data = use(), bytes(range(256)) * 40_000
    digest, ticket = document_store.keep(data), pending_uploads.stash(b"")
    assert (
        s3.get(bucket, f"live/documents/{digest}")[0] == data == document_store.fetch(digest, "a")
    )
    assert s3.get(bucket, f"live/uploads/{ticket}")[0] == b"" == pending_uploads.fetch(ticket)
    assert list(tmp_path.iterdir()) == []

    s3.client.put_object(Bucket=bucket, Key=f"live/documents/{digest}", Body=b"Other")
    for name, said in {digest: "was altered", "0" * 64: "is missing"}.items():
        with pytest.raises(document_store.DamagedFile, match=said):
            document_store.fetch(name, "a.pdf")


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"BUCKET": "no-such-bucket"}, "there is no such bucket"),
        ({"ACCESS_KEY_ID": "other"}, "does not know STRIKEBOOK_S3_ACCESS_KEY_ID"),
        ({"SECRET_ACCESS_KEY": "other"}, "STRIKEBOOK_S3_SECRET_ACCESS_KEY is wrong"),
    ],
)
@pytest.mark.django_db
def test_a_wrong_setting_is_named_and_no_document_is_called_missing(use, wrong, said):
    use()
    digest = document_store.keep(b"Zinc")
    use(**wrong)
    with pytest.raises(StoreUnavailable, match=said):
        document_store.fetch(digest, "a.txt")
    assert said in check_stores()[0].msg


@pytest.mark.django_db
def test_the_check_finds_a_wrong_prefix_a_missing_site_and_keys_that_cannot_write(
    use, settings, monkeypatch
):
    def said():
        return " ".join(message.msg for message in check_stores())

    def deny(store, name, data):
        raise StoreUnavailable("Access is denied.")

    use()
    attach(empty(), b"Zinc", "a.txt")
    assert said() == (NO_POSTGRESQL if connection.vendor == "sqlite" else "")
    monkeypatch.setenv("STRIKEBOOK_S3_PREFIX", "typo")
    use()
    settings.PUBLIC_FOLDER = "s3://nope/x"
    assert "typo/documents lacks the document" in said()
    assert "s3://nope/x: there is no such bucket" in said()
    monkeypatch.setattr("audit.files.storage.write", deny)
    assert "Access is denied." in said()


def test_a_server_that_is_down_is_a_503_and_loses_nothing(s3, use, api, tmp_path):
    use()
    filing = empty()
    url = f"/api/v1/files/{attach(filing, b'Zinc', 'a.txt').pk}/content/"
    with socket.socket() as refusing:  # bound, and not listening
        refusing.bind(("127.0.0.1", 0))
        use(ENDPOINT=f"http://127.0.0.1:{refusing.getsockname()[1]}")
        form = {"filing": filing.pk, "file": SimpleUploadedFile("b.txt", b"Tin")}
        for response in (api.get(url), api.post("/api/v1/files/", form, format="multipart")):
            assert answer(response, 503)["code"] == "store_unavailable"
        with pytest.raises(CommandError, match="the server gave no answer"):
            command("verify_audit")
    use()
    s3.process.send_signal(signal.SIGSTOP)
    try:
        assert "strikebook_document_store_up 0" in api.get("/metrics").text
    finally:
        s3.process.send_signal(signal.SIGCONT)
    assert api.get(url).content == b"Zinc" and filing.files.count() == 1


def test_an_altered_document_is_not_copied_and_an_altered_copy_is_replaced(s3, use):
    good, bad = document_store.keep(b"Good"), document_store.keep(b"Bad")
    (document_store.folder() / bad).write_bytes(b"Altered")
    s3.client.put_object(Bucket=use(), Key=f"documents/{good}", Body=b"Altered")
    with pytest.raises(CommandError, match=f"{bad} was altered, and is not copied"):
        command("copy_documents")
    assert document_store.hashes_in(document_store.store()) == [good]
    assert document_store.fetch(good, "a.txt") == b"Good"


def test_the_release_moves_to_a_bucket_and_its_backup_restores_into_either_store(s3, tmp_path):
    site = unpack(RELEASED, tmp_path / "old")
    site.run("migrate")
    documents = {path.name for path in (site.home / "documents").iterdir()}
    site.env |= s3.variables()
    assert "Run `strikebook copy_documents`" in site.start("verify_audit").communicate()[1]
    assert documents and f"Copied {len(documents)} document" in site.run("copy_documents")
    assert "Copied 0 documents" in site.run("copy_documents")
    shutil.rmtree(site.home / "documents")
    site.run("backup", backup := tmp_path / "backup.zip")
    assert {f"documents/{name}" for name in documents} < set(zipfile.ZipFile(backup).namelist())

    assert "intact" in Installation(tmp_path / "folder").run("restore", backup)
    with database() as url:
        new = Installation(tmp_path / "bucket", DATABASE_URL=url, **s3.variables())
        assert "set STRIKEBOOK_SECRET_KEY" in new.start("migrate").communicate()[1]
        new.env["STRIKEBOOK_SECRET_KEY"] = "shared"
        assert "intact" in new.run("restore", site.home / "backup.zip")
        assert not (new.home / "documents").exists()


@pytest.mark.django_db
def test_a_site_in_a_bucket_touches_only_its_own_files_and_mends_them(s3, use):
    use()
    root = f"s3://{(bucket := s3.new_bucket())}/comex"
    write(root, {"a/old.html": "Old", "b.css": "B", "c.bin": "C", "index.html": "One"})
    for key in ("comex/theirs.txt", "comex/b.css", "comex-2/index.html"):
        s3.client.put_object(Bucket=bucket, Key=key, Body=b"Theirs")
    outcome = write(root, {"b.css": "B", "c.bin": "C", "index.html": "Two"})
    assert (outcome.written, outcome.removed) == (2, 1)
    assert [s3.get(bucket, f"comex/{name}") for name in ("b.css", "c.bin", "index.html")] == [
        (b"B", "text/css; charset=utf-8"),
        (b"C", "application/octet-stream"),
        (b"Two", "text/html; charset=utf-8"),
    ]
    assert s3.get(bucket, "comex/theirs.txt")[0] == b"Theirs"
    with pytest.raises(Refusal, match=r"theirs\.txt is not Strikebook's"):
        write(root, {"theirs.txt": "Ours"})
    with pytest.raises(Refusal, match=r"did not write, such as index\.html"):
        write(f"{root}-2", {})


@pytest.mark.django_db
def test_a_bucket_that_is_missing_is_a_site_s_problem_until_it_is_made(s3, use, settings):
    bucket = f"{use()}-public"
    settings.PUBLIC_FOLDER = f"s3://{bucket}"
    publish_sites()
    assert "no such bucket" in SiteState.objects.first().problem and not Posting.objects.exists()

    s3.client.create_bucket(Bucket=bucket)
    assert "No posting" not in command("publish", "COMEX", f"s3://{bucket}/comex/")
    posting = Posting.objects.get(filing__number="11-200")
    assert hashlib.sha256(s3.get(bucket, f"comex/{posting.path}")[0]).hexdigest() == posting.sha256
