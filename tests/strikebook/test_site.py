"""Every admin page and every REST collection opens, and none opens without a login."""

import pytest
from django.contrib import admin
from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from strikebook.urls import router
from tests.filings.drafts import weekly_notice
from tests.helpers import answer, command, draft, run, settle, words

COLLECTIONS = [prefix for prefix, view, _ in router.registry if hasattr(view, "retrieve")]


@pytest.fixture
def records(api):
    settle("2020-03-13", "SI", "14.5", ["2020-05"])
    run("COMEX-SO", "2020-03-16")
    settle("2020-03-16", "SI", "1450", ["2020-05"])
    draft("COMEX-116.02", "2021-01-04", "New.")
    trading = {"product": "COMEX-SO", "date": "2020-03-13", "volume": 1, "open_interest": 1}
    answer(api.post("/api/v1/activity/", trading), 201)
    answer(api.post("/api/v1/calendar-links/", {"name": "Desk"}), 201)
    action = {"product": "COMEX-SO", "kind": "extra_strike", "month": "2020-05", "strikes": ["99"]}
    why = {"starts_on": "2020-03-16", "rule": "COMEX-116.03", "reason": "Asked for"}
    answer(api.post("/api/v1/actions/", action | why), 201)
    weekly_notice()


@pytest.mark.parametrize("model", admin.site._registry, ids=lambda model: model.__name__)
def test_a_models_admin_pages_open(admin_client, client, records, model):
    name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
    urls = [reverse(f"{name}_changelist"), reverse(f"{name}_changelist") + "?q=116"]
    for record in {model.objects.order_by("pk").first(), model.objects.order_by("pk").last()}:
        urls += [reverse(f"{name}_{page}", args=[record.pk]) for page in ("change", "history")]
        urls += [record.get_absolute_url()] if hasattr(record, "get_absolute_url") else []

    for url in urls:
        assert "object (" not in words(admin_client.get(url)), url
        assert client.get(url).status_code == 302, url


@pytest.mark.parametrize("model", admin.site._registry, ids=lambda model: model.__name__)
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
def test_a_collection_is_paged_and_behind_login(api, client, records, collection):
    url = f"/api/v1/{collection}/"

    assert answer(api.get(url)).keys() >= {"results", "next"}
    assert answer(client.get(url), 401).keys() == {"code", "detail"}
    assert api.post(url, {}).status_code in {400, 405}
    assert api.get(f"{url}nothing/").status_code == 404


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
