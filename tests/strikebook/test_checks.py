import os
import subprocess
import sys
import zipfile

import pytest
from django.core.cache import caches
from django.core.management import CommandError, call_command

from audit.files import document_store
from filings.files import attach
from filings.models import Filing
from strikebook.checks import NO_REDIS, check_stores, compare_with_others
from strikebook.settings.broker import EMBEDDED
from tests.filings.drafts import empty

pytestmark = pytest.mark.django_db


@pytest.fixture
def documents():
    """The paths of an older and a newer document."""
    filing = empty()
    files = [attach(filing, name.encode(), name) for name in ("old.txt", "new.txt")]
    return [document_store.folder() / file.sha256 for file in files]


def test_a_store_that_lacks_the_database_s_documents_is_an_error(
    documents, api, settings, tmp_path
):
    assert check_stores() == []
    documents[1].unlink()
    assert f"lacks the document {documents[1].name}" in check_stores()[0].msg
    settings.HOME = tmp_path
    attach(Filing.objects.latest("pk"), b"Saved in the wrong store", "newest.txt")
    assert check_stores()[0].is_serious()
    assert "strikebook_document_store_up 0" in api.get("/metrics").text


def test_a_backup_names_lost_documents_and_fails(documents, tmp_path, capsys):
    documents[0].unlink()
    documents[1].write_bytes(b"Other")
    with pytest.raises(CommandError, match="no sound copy of 2 documents"):
        call_command("backup", tmp_path / "b.zip")
    said = capsys.readouterr().err
    assert f"old.txt (documents/{documents[0].name}) is missing" in said
    assert f"new.txt (documents/{documents[1].name}) was altered" in said
    with zipfile.ZipFile(tmp_path / "b.zip") as archive:
        assert "manifest.json" in archive.namelist()


def test_a_public_folder_that_cannot_be_written_is_an_error(settings, tmp_path):
    (tmp_path / "file").touch()
    settings.PUBLIC_FOLDER = str(tmp_path / "file/site")
    assert "is not a writable folder" in check_stores()[0].msg


def test_a_process_with_another_secret_key_says_so(settings, caplog):
    caches["shared"].clear()
    for key, warnings in [("one", 0), ("one", 0), ("other", 1), ("other", 1)]:
        settings.SECRET_KEY = key
        compare_with_others()
        assert caplog.text.count("had another secret key") == warnings


def test_machines_that_share_no_disk_are_told_to_share_redis(settings):
    assert check_stores() == []
    settings.SHARES_NO_DISK, settings.CELERY_BROKER_URL = True, EMBEDDED
    assert [message.msg for message in check_stores()] == [NO_REDIS]


def test_a_wsgi_process_starts_before_its_database_is_migrated(tmp_path):
    script = "from strikebook.wsgi import application; print(type(application).__name__)"
    variables = {"STRIKEBOOK_HOME": str(tmp_path), "DATABASE_URL": "", "REDIS_URL": ""}
    variables["DJANGO_SETTINGS_MODULE"] = "strikebook.settings"
    said = subprocess.check_output([sys.executable, "-c", script], env=os.environ | variables)
    assert said.strip() == b"WSGIHandler"
