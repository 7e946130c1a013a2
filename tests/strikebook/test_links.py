"""Following every kind of link in the admin, from the home page, under each role."""

import re
from collections import deque
from functools import cache
from html import unescape
from urllib.parse import parse_qsl, urljoin, urlsplit

import pytest
from django.urls import resolve

from tests.filings.live import approved, correct, gold_band, live
from tests.helpers import product, run, settle

pytestmark = [pytest.mark.django_db, pytest.mark.exhaustive]
LINK = re.compile(r"""<a\b[^>]*?\shref=["']([^"'#][^"']*)["']""")
# How a page shows that a value in its own address was refused.
FIELD_ERROR = re.compile(
    r'<(?:small class="sb-wrong"|div class="sb-note sb-bad") role="alert">.{80}'
)


@cache
def kind_of(url):
    """Links that differ only in their ids and values are of one kind."""
    parts = urlsplit(url)
    return resolve(parts.path).view_name, *sorted(name for name, _ in parse_qsl(parts.query))


def crawl(browser, *starts):
    waiting, seen, pages = deque((url, "") for url in starts), set(), {}
    while waiting:
        url, source = waiting.popleft()
        pages[url] = page = browser.get(url, follow=True)
        assert page.status_code == 200, f"{url}, linked from {source}"
        if not page["Content-Type"].startswith("text/html") or "Content-Disposition" in page:
            continue
        assert not FIELD_ERROR.findall(page.text), f"{url}, linked from {source}"
        here = page.redirect_chain[-1][0] if page.redirect_chain else url
        for link in (urljoin(here, unescape(href)) for href in LINK.findall(page.text)):
            assert len(query := parse_qsl(urlsplit(link).query)) == len(dict(query)), link
            # Sorting by each column is one kind of link, and so is each of a page's own tabs.
            if link.startswith("/admin/") and (kind := kind_of(link)) not in seen:
                seen.add(kind)
                waiting.append((link, url))
    return {kind_of(url)[0].removeprefix("admin:") for url in pages}


@pytest.mark.parametrize("role", ["drafter", "approver", "auditor", "administrator"])
def test_every_kind_of_link_opens_without_an_error(records, api, browser_as, admin_client, role):
    settle("2020-03-13", "GC", "1500", ["2020-04", "2020-06"])
    run("COMEX-OG", "2020-03-16")
    live()
    approved(correct(api, "COMEX-115.03", terms=gold_band(30)))
    browser = admin_client if role == "administrator" else browser_as(role)

    reached = crawl(browser, product("COMEX-OG").get_absolute_url(), "/admin/")

    tabs = {f"contracts_product_{tab}" for tab in ("strikes", "chart", "changes", "exercise")}
    tabs |= {"contracts_future_page", "contracts_product_expiries", "rules_namedcalendar_page"}
    assert tabs | {"filings_filing_impact", "filings_changerequest_page"} <= reached
