"""Search shows nobody what the rest of Strikebook hides from them."""

import pytest
from django.contrib.auth.models import Permission, User
from django.test import Client
from rest_framework.test import APIClient

from audit.access.tokens import issue_token
from contracts.copying import copy_product
from filings.drafting.amending import amend
from filings.files import attach, keep_original
from rules.models import Rule
from tests.filings.drafts import empty, rule
from tests.helpers import answer, day, product, step, words
from tests.search.asking import notice, results

pytestmark = pytest.mark.django_db


def client(name, role, exchanges=()):
    api = APIClient()
    api.credentials(HTTP_AUTHORIZATION=f"Token {issue_token(name, role, exchanges)}")
    return api


def unrecorded(number, **values):
    return empty(number, "2020-02-03", filed_on=day("2020-01-15"), **values)


def add_secrets():
    """Every kind of hidden record. Each says "hush", beside words that public ones have too."""
    secret = "Hush silver strike"
    gold = product("COMEX-OG")
    new = copy_product(gold, "Z999", secret, gold.future, "Z999", day("2020-01-02"), True)
    filing = unrecorded("20-001", confidential_text=secret)
    attach(filing, secret.encode(), "a.txt", confidential=True)
    keep_original(filing, secret.encode(), "b.txt", [])
    step("record", filing)
    attach(filing, secret.encode(), "letter.txt")
    step("record", unrecorded("20-002", confidential_grounds=secret))
    draft = empty("20-003", subject=secret)
    attach(draft, secret.encode(), "c.txt")
    amend(draft, rule("116.03"), secret)
    chapter = rule("116.03").chapter
    amend(draft, Rule.objects.create(chapter=chapter, number="116.99", title=secret), "New.")
    notice(secret, "N-1", issued_on="2020-03-17")
    notice(secret, "N-2").filings.add(draft)
    return new


def test_hidden_text_changes_nothing_that_an_integration_is_told(api_as):
    feed, auditor = api_as("integration"), api_as("auditor")

    def told():
        asked = ("hush", "hus", "silver", "silver strike", "116.03", "116.99", "Z999", "20-003")
        return [answer(feed.get("/api/v1/search/", {"q": q, "page_size": 8})) for q in asked]

    before = told()
    new = add_secrets()

    assert told() == before
    seen = [hit["type"] for hit in results(auditor, "hush", page_size=100)]
    counts = {"product": 1, "filing": 3, "document": 4, "notice": 2}
    assert {kind: seen.count(kind) for kind in counts} == counts
    assert seen.count("rule") == 2 + new.chapter.rules.count()


def test_a_filed_filing_is_found_by_its_public_words_alone(api_as):
    step("record", unrecorded("20-001", explanation="Zinc.", confidential_text="Hush."))
    feed, auditor = api_as("integration"), api_as("auditor")

    [hit] = results(feed, "zinc")
    assert "Hush" not in str(hit) and not results(feed, "zinc hush")
    assert results(auditor, "zinc hush")
    assert "<mark>Hush</mark>" in results(auditor, "hush")[0]["excerpt"]


def test_a_filed_filing_does_not_give_away_the_name_of_a_new_product(api_as):
    new, filing = add_secrets(), unrecorded("20-004")
    filing.products.add(new)
    step("record", filing)

    assert not results(api_as("integration"), "hush")


def test_every_result_of_an_integration_opens_for_it(api_as):
    add_secrets()
    feed = api_as("integration")

    found = results(feed, "COMEX", page_size=1000)

    assert len(found) > 25
    assert [hit["url"] for hit in found if feed.get(hit["url"]).status_code != 200] == []


def test_a_record_is_found_once_it_is_public_with_no_write_to_it(api_as, clock):
    feed, new = api_as("integration"), add_secrets()
    assert not results(feed, "hush")

    listing = unrecorded("20-004", product_change="lists")
    listing.products.add(new)
    step("record", listing)
    clock.move_to("2020-03-17T15:00Z")

    found = {hit["title"] for hit in results(feed, "hush", page_size=100)}
    assert {"COMEX Z999 Hush silver strike", "COMEX N-1 Test"} < found
    assert "COMEX N-2 Test" not in found


def test_a_token_sees_no_more_than_its_own_role_and_exchanges():
    empty(subject="Hush")
    User.objects.create_superuser("root")

    assert results(client("root", "auditor"), "hush")
    assert not results(client("root", "integration"), "hush")
    limited = client("root", "auditor", ["IFUS"])
    assert {hit["exchange"] for hit in results(limited, "gold", page_size=100)} == {"IFUS"}


def test_a_limited_users_search_indexes_every_exchange_and_shows_only_theirs(api):
    issue_token("local", "drafter", ["CME"])
    (browser := Client()).force_login(User.objects.get(username="local"))

    page = words(browser.get("/admin/search/", {"q": "option"}))

    assert "CME" in page and "COMEX" not in page and "IFUS" not in page
    assert results(api, "11-200")


def test_a_user_with_a_permission_and_no_role_cannot_search():
    user = User.objects.create(username="clerk", is_staff=True)
    user.user_permissions.add(Permission.objects.get(codename="view_filing"))
    (browser := Client()).force_login(user)

    assert browser.get("/api/v1/search/", {"q": "silver"}).status_code == 403
    assert browser.get("/admin/search/", {"q": "silver"}).status_code == 302
