import os

import pytest
from django.core.exceptions import ImproperlyConfigured

from strikebook.settings import stores


@pytest.fixture
def given(monkeypatch):
    for name in [name for name in os.environ if name.startswith("STRIKEBOOK_S3_")]:
        monkeypatch.delenv(name)

    def set_variables(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"STRIKEBOOK_S3_{name}", value)

    return set_variables


def test_documents_and_uploads_each_have_a_part_of_the_bucket(given):
    given(BUCKET="filings", PREFIX="/live/", REGION="us-east-2")
    assert [entry["OPTIONS"] for entry in stores.private_stores().values()] == [
        {"region_name": "us-east-2", "bucket_name": "filings", "location": f"live/{name}"}
        for name in ("documents", "uploads")
    ]


@pytest.mark.parametrize(
    ("variables", "said"),
    [
        ({"BUCKET": "s3://filings"}, "a bucket's name alone"),
        ({"BUKET": "filings"}, "STRIKEBOOK_S3_BUKET is not a setting"),
        ({"PREFIX": "live"}, "needs STRIKEBOOK_S3_BUCKET"),
        ({"BUCKET": "filings", "PREFIX": "../live"}, "takes a path"),
        ({"ENDPOINT": "127.0.0.1:9000"}, "takes an address"),
        ({"ENDPOINT": "http://127.0.0.1:port"}, "takes an address"),
        ({"ENDPOINT": "http://key:secret@127.0.0.1"}, "with no keys in it"),
        ({"REGION": "US East"}, "takes a name"),
        ({"ACCESS_KEY_ID": "key"}, "Set both"),
    ],
)
def test_a_bad_setting_is_named(given, variables, said):
    given(**variables)
    with pytest.raises(ImproperlyConfigured, match=said):
        stores.private_stores()


def test_a_bucket_needs_the_extra(given, monkeypatch):
    given(BUCKET="filings")
    monkeypatch.setattr(stores, "find_spec", lambda name: None)
    with pytest.raises(ImproperlyConfigured, match=r"strikebook\[s3\]"):
        stores.private_stores()


def test_a_public_site_never_shares_a_prefix_with_the_documents(given):
    given(BUCKET="filings", PREFIX="live")
    for address in ("s3://filings", "s3://filings/live/", "s3://filings/live/documents/a"):
        with pytest.raises(ImproperlyConfigured, match="overlaps the confidential"):
            stores.public_folder(address)
    for address in ("s3://rules", "s3://filings/live-site"):
        assert stores.public_folder(f"{address}/") == address
    with pytest.raises(ImproperlyConfigured, match="is neither"):
        stores.public_folder("ftp://rules")
