import os
import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured

import strikebook.settings


@pytest.fixture
def load(monkeypatch):
    def settings(**variables):
        monkeypatch.setattr(os, "environ", {**os.environ, **variables})
        monkeypatch.setattr("environ.Env.ENVIRON", os.environ)
        return runpy.run_path(strikebook.settings.__file__)

    return settings


def test_an_empty_variable_takes_its_default(load):
    names = ["RECONCILE_SECONDS", "API_REQUESTS_A_MINUTE", "URL", "FROM_EMAIL"]
    found = load(EMAIL_URL=" ", **{f"STRIKEBOOK_{name}": "" for name in names})
    assert (found["RECONCILE_SECONDS"], found["API_REQUESTS_A_MINUTE"]) == (15, 6000)
    assert (found["SITE_URL"], found["SENDS_EMAIL"]) == ("http://127.0.0.1:8000", False)
    assert found["DEFAULT_FROM_EMAIL"] == "strikebook@localhost"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("STRIKEBOOK_RECONCILE_SECONDS", "15s"),
        ("STRIKEBOOK_RECONCILE_SECONDS", "0"),
        ("STRIKEBOOK_API_REQUESTS_A_MINUTE", "-1"),
        ("STRIKEBOOK_URL", "strikebook.example.com"),
        ("STRIKEBOOK_URL", "https://[::1"),
        ("STRIKEBOOK_PUBLIC_FOLDER", "ftp://site"),
        ("DATABASE_URL", "postgres://user:secret@127.0.0.1:port/name"),
        ("REDIS_URL", "127.0.0.1:6379"),
        ("EMAIL_URL", "mail://user:secret@127.0.0.1"),
    ],
)
def test_a_bad_value_is_named_without_its_password(load, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        load(**{name: value})
    assert "secret" not in str(refusal.value)
