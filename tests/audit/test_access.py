import pytest
from django.contrib.auth.models import Group, User
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from rest_framework.test import APIClient

from audit.models import Token
from tests.helpers import answer, command, draft, form_values, table, words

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


def with_token(secret):
    return APIClient(headers={"Authorization": f"Token {secret.strip()}"})


def test_a_token_expires_and_can_be_revoked(clock):
    brief = command("create_token", "feed", "--role", "integration", "--days", "1")
    lasting = command("create_token", "feed", "--role", "integration")
    answer(with_token(brief).get("/api/v1/rules/"))
    clock.shift(25 * 3600)
    assert (
        answer(with_token(brief).get("/api/v1/rules/"), 401)["detail"] == "This token is expired."
    )
    answer(with_token(lasting).get("/api/v1/rules/"))
    command("revoke_token", lasting[:8])
    assert (
        answer(with_token(lasting).get("/api/v1/rules/"), 401)["detail"] == "This token is revoked."
    )


def test_a_limited_token_works_within_its_exchange_alone():
    api = with_token(command("create_token", "desk", "--role", "approver", "--exchange", "cme"))
    assert [p["key"] for p in answer(api.get("/api/v1/products/"))["results"]] == ["CME-SP"]
    assert {e["exchange"] for e in answer(api.get("/api/v1/events/"))["results"]} == {"CME"}
    answer(api.patch("/api/v1/products/CME-SP/", {"name": "Ours"}))
    answer(api.post("/api/v1/filings/", {"exchange": "COMEX", "subject": "X"}), 400)
    new = {"code": "NEW", "name": "New", "time_zone": "UTC"}
    assert "limited to CME" in answer(api.post("/api/v1/exchanges/", new), 403)["detail"]
    answer(api.post("/api/v1/calendar-links/", {"name": "Every exchange"}), 403)
    prices = {"file": SimpleUploadedFile("p.csv", table("2020-03-13,SI,2020-05,14.5"))}
    answer(api.post("/api/v1/prices/import/", prices, format="multipart"), 400)
    with pytest.raises(CommandError, match="no exchange LME"):
        command("create_token", "desk", "--role", "auditor", "--exchange", "LME")


def test_an_administrator_sets_roles_and_limits_and_that_is_on_record(admin_client, api_as):
    user = User.objects.create(username="counsel", is_staff=True)
    url = f"/admin/auth/user/{user.pk}/"
    values = form_values(admin_client.get(f"{url}change/"))
    change = {"groups": Group.objects.get(name="drafter").pk, "exchanges": "cme, IFUS"}
    assert admin_client.post(f"{url}change/", values | change).status_code == 302
    admin_client.post(
        f"{url}password/", dict.fromkeys(["password1", "password2"], "a long new one")
    )
    page = words(admin_client.get("/admin/audit/change/?q=counsel"))
    assert all(
        p in page for p in ("Groups: drafter", "Exchanges: CME, IFUS", "password was changed")
    )
    assert "md5$" not in page
    assert "counsel" not in api_as("drafter").get("/api/v1/audit/?q=counsel").text


def test_an_administrator_issues_and_revokes_over_rest(admin_client):
    def post(url, data):
        return admin_client.post(f"/api/v1/{url}", data, "application/json")

    user = answer(
        post("users/", {"username": "desk", "roles": ["auditor"], "exchanges": ["CME"]}), 201
    )
    assert (user["roles"], user["exchanges"]) == (["auditor"], ["CME"])
    api = with_token(
        answer(post("tokens/", {"username": "desk", "role": "auditor"}), 201)["secret"]
    )
    assert len(answer(api.get("/api/v1/exchanges/"))["results"]) == 1
    answer(post(f"tokens/{Token.objects.get().pk}/revoke/", {}))
    answer(api.get("/api/v1/exchanges/"), 401)


def test_the_api_is_rate_limited_by_user(api_as, settings):
    cache.clear()
    settings.API_REQUESTS_A_MINUTE, api = 2, api_as("auditor")
    responses = [api.get("/api/v1/exchanges/") for _ in range(3)]
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert (responses[2].json()["code"], "Retry-After" in responses[2]) == ("throttled", True)
    answer(api_as("drafter").get("/api/v1/exchanges/"))


@pytest.mark.parametrize(
    ("first", "refusal"),
    [((), "make desk approver on every exchange"), (("--exchange", "IFUS"), "limited to IFUS")],
)
def test_a_limited_token_is_refused_where_its_limit_would_mislead(first, refusal):
    command("create_token", "desk", "--role", "drafter", *first)

    with pytest.raises(CommandError, match=refusal):
        command("create_token", "desk", "--role", "approver", "--exchange", "CME")


def test_a_user_is_changed_with_a_reason_and_only_as_last_read(admin_client):
    user = User.objects.create(username="desk")
    url, change = f"/api/v1/users/{user.pk}/", {"is_active": False, "change_reason": "Left"}
    seen = {"If-Match": admin_client.get(url)["ETag"]}

    answer(admin_client.patch(url, change, "application/json", headers=seen))
    answer(admin_client.patch(url, change, "application/json", headers=seen), 412)

    assert user.history.latest().history_change_reason == "Left"
