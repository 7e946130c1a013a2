import pytest
from django.core.management import CommandError
from rest_framework.test import APIClient

from audit.models import Token
from tests.helpers import answer, command, draft

pytestmark = pytest.mark.django_db


def test_a_token_is_printed_alone_and_stored_hashed():
    (secret,) = command("create_token", "feed", "--role", "integration").splitlines()

    assert (
        APIClient().get("/api/v1/rules/", HTTP_AUTHORIZATION=f"Token {secret}").status_code == 200
    )
    assert secret not in str(Token.objects.values().get())


def test_an_unknown_role_is_refused():
    with pytest.raises(CommandError, match="invalid choice"):
        command("create_token", "feed", "--role", "owner")


def test_a_wrong_token_is_refused():
    refusal = APIClient().get("/api/v1/rules/", HTTP_AUTHORIZATION="Token wrong")

    assert answer(refusal, 401)["detail"] == "This token is not valid."


@pytest.mark.parametrize(
    ("role", "edits", "files"),
    [
        ("integration", 403, 403),
        ("auditor", 403, 403),
        ("drafter", 200, 403),
        ("approver", 200, 200),
    ],
)
def test_who_may_edit_and_who_may_file(api_as, role, edits, files):
    api, filing = api_as(role), draft("COMEX-116.02", "2012-01-03", "New.")

    assert api.patch(f"/api/v1/filings/{filing.pk}/", {"subject": "X"}).status_code == edits
    assert api.post(f"/api/v1/filings/{filing.pk}/record/").status_code == files


@pytest.mark.parametrize("collection", ["filings", "amendments", "versions"])
def test_integration_sees_no_draft(api_as, collection):
    draft("COMEX-116.02", "2012-01-03", "A secret.")

    assert "A secret." in api_as("auditor").get(f"/api/v1/{collection}/").text
    assert "A secret." not in api_as("integration").get(f"/api/v1/{collection}/").text


def test_integration_may_check_ticks_but_not_enter_the_admin(api_as, browser_as):
    leg = {"side": "buy", "type": "put", "month": "2020-12", "strike": "15", "price": "0.25"}

    check = api_as("integration").post("/api/v1/products/COMEX-SO/tick-check/", {"legs": [leg]})

    assert answer(check)["valid"]
    assert browser_as("integration").get("/admin/").status_code == 302


def test_guessing_passwords_locks_the_login(client, admin_user):
    def log_in(password):
        return client.post("/admin/login/", {"username": "admin", "password": password})

    for _ in range(5):
        log_in("wrong")

    assert log_in("password").status_code == 429
