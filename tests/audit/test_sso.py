"""Single sign-on, against a provider that the test starts on loopback."""

from urllib.parse import urlsplit

import pytest
import requests
from django.contrib.auth.models import User
from oidc_provider_mock import run_server_in_thread

from tests.helpers import words

pytestmark = [pytest.mark.django_db, pytest.mark.filterwarnings("ignore::DeprecationWarning")]


@pytest.fixture
def sign_on(client, settings, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    monkeypatch.setenv("NO_PROXY", "localhost")
    with run_server_in_thread(require_nonce=True) as server:
        issuer = f"http://localhost:{server.server_port}"
        settings.OIDC = {
            "issuer": issuer,
            "client_id": "a",
            "client_secret": "b",
            "roles_claim": "roles",
        }

        def as_subject(subject, tamper=str, **claims):
            requests.put(f"{issuer}/users/{subject}", json=claims, timeout=10).raise_for_status()
            at_provider = client.get("/sso/")["Location"]
            back = requests.post(at_provider, {"sub": subject}, allow_redirects=False, timeout=10)
            query = tamper(urlsplit(back.headers["Location"]).query)
            return words(client.get(f"/sso/return/?{query}", follow=True))

        yield as_subject


def test_a_user_signs_on_with_the_providers_roles(sign_on, client):
    assert "Log in with single sign-on" in words(client.get("/admin/login/"))
    assert "Latest filings" in sign_on("s1", preferred_username="counsel", roles=["drafter", "x"])
    sign_on("s1", preferred_username="renamed", roles=["auditor"])
    user = User.objects.get()
    assert (user.username, [group.name for group in user.groups.all()]) == ("counsel", ["auditor"])
    assert not user.has_usable_password()


def test_a_name_does_not_open_an_existing_account(sign_on, admin_user):
    assert "There is already a user admin" in sign_on("s2", preferred_username="admin")


def test_an_answer_to_another_request_is_refused(sign_on):
    page = sign_on("s3", lambda query: query.replace("state=", "state=x"))
    assert ("did not vouch for you" in page, User.objects.count()) == (True, 0)


def test_it_is_off_unless_it_is_set(client):
    assert client.get("/sso/").status_code == 404
    assert "single sign-on" not in words(client.get("/admin/login/"))
