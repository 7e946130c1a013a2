"""Every admin page and every REST collection opens, and none opens without a login."""

import pytest
from django.contrib import admin
from django.contrib.auth.models import Permission, User
from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from audit.models import Change
from filings.models import Filing
from strikebook.urls import router
from tests.helpers import answer, command, words

MODELS = [model for model in admin.site._registry if model is not Change]
COLLECTIONS = [prefix for prefix, view, _ in router.registry if hasattr(view, "retrieve")]


def test_every_models_admin_pages_open(admin_client, records):
    for url in (url for model in MODELS for url in pages_of(model)):
        assert "object (" not in words(admin_client.get(url)), url


def pages_of(model):
    name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
    urls = [reverse(f"{name}_changelist"), reverse(f"{name}_changelist") + "?q=116"]
    pages = ("change", "history") if hasattr(model, "history") else ("change",)
    for record in {model.objects.order_by("pk").first(), model.objects.order_by("pk").last()}:
        urls += [reverse(f"{name}_{page}", args=[record.pk]) for page in pages]
        urls += [record.get_absolute_url()] if hasattr(record, "get_absolute_url") else []

    return urls


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.__name__)
def test_an_empty_form_is_refused_without_a_crash(admin_client, model):
    url = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_add")
    count = model.objects.count()

    assert admin_client.post(url, {"number": "1"}).status_code in {200, 403}
    assert model.objects.count() == count


def test_the_home_page_leads_to_filings_and_products(browser):
    page = words(browser.get("/", follow=True))

    assert "COMEX 11-200 More strike prices for silver options" in page
    assert "COMEX SO Silver options" in page


@pytest.mark.parametrize("collection", COLLECTIONS)
def test_a_collection_is_paged_and_behind_login(admin_client, client, collection):
    url = f"/api/v1/{collection}/"

    assert answer(admin_client.get(url)).keys() >= {"results", "next"}
    assert answer(client.get(url), 401).keys() == {"code", "detail"}
    assert admin_client.post(url, {}, "application/json").status_code in {400, 405}
    assert admin_client.get(f"{url}nothing/").status_code == 404


def test_following_next_gives_each_row_once(api):
    keys, url = [], "/api/v1/products/?page_size=3"
    while url:
        page = answer(api.get(url))
        keys, url = keys + [row["key"] for row in page["results"]], page["next"]

    assert len(keys) == len(set(keys)) == 8


@pytest.mark.parametrize(
    ("query", "status", "cause"),
    [
        ("on=2011-02-30&month=2011-12", 400, "on: Date has wrong format"),
        ("on=2011-06-20", 400, "month: This field is required"),
        ("on=2011-06-20&month=DEC11", 400, "is not a contract month"),
        ("on=2011-06-20&month=2011-12&price=1e3", 400, "is not a number"),
        ("on=2011-06-20&month=2011-12", 422, "no settlement price of COMEX SI 2011-12"),
        ("on=2011-06-20&month=2012-01&price=35", 422, "2012-01 is not listed"),
        ("on=2009-06-19&month=2009-12&price=35", 404, "No rule version in force"),
        ("on=0001-01-01&month=2009-12&price=35", 404, "No rule version in force"),
        ("on=9999-12-31&month=2009-12&price=35", 422, "holidays are on record"),
    ],
)
def test_a_refusal_names_its_cause(api, query, status, cause):
    assert cause in answer(api.get(f"/api/v1/products/COMEX-SO/ladder/?{query}"), status)["detail"]


def test_the_schema_is_valid_and_has_no_guesswork(db, tmp_path):
    command("spectacular", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    schema = SchemaGenerator().get_schema(public=True)

    validate_schema(schema)
    assert "/api/v1/products/{key}/tick-check/" in schema["paths"]


def test_only_the_health_check_needs_no_login(client, browser):
    assert client.get("/healthz").status_code == 200
    assert client.get("/api/v1/schema/").status_code == 401
    assert client.get("/api/v1/docs/").status_code == 302
    assert browser.get("/api/v1/docs/").status_code == 200


@pytest.mark.parametrize(
    ("permission", "page", "status"),
    [
        ("view_filing", "filings/filing", 302),
        ("view_change", "audit/change", 302),
        ("view_webhook", "feeds/webhook", 200),
    ],
)
def test_a_permission_given_with_no_role_opens_no_draft(db, client, permission, page, status):
    user = User.objects.create(username="direct", is_staff=True)
    user.user_permissions.add(Permission.objects.get(codename=permission))
    client.force_login(user)
    assert client.get(f"/admin/{page}/").status_code == status


def test_a_page_that_deletes_names_no_row_that_only_joins_two_records(admin_client):
    draft = Filing.objects.get(number="EXAMPLE-1")

    page = admin_client.get(f"/admin/filings/filing/{draft.pk}/delete/").text

    assert draft.products.exists() and "117.02" in page
    assert "relationship" not in page and "object (" not in page
