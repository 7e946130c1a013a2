"""A real Chromium against a live server, with the clock fixed and Celery's tasks run in place."""

import shutil

import pytest
from django.contrib.auth.models import Group
from django.utils import timezone

from audit.roles import Role
from strikebook import celery_app
from strikebook.sample import load_sample
from tests.filings.drafts import person

PASSWORD = "a test password"


@pytest.fixture
def chromium(monkeypatch):
    from playwright.sync_api import sync_playwright

    # Playwright keeps an event loop in this thread, which Django takes for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    path = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def log_in(live_server, transactional_db, chromium, monkeypatch):
    monkeypatch.setitem(celery_app.conf, "CELERY_TASK_ALWAYS_EAGER", True)
    for role in Role.values:  # each test of a live server leaves the database empty
        Group.objects.get_or_create(name=role)
    load_sample(timezone.now(), with_prices=False)

    def page_of(role, **options):
        user = person(role)
        user.set_password(PASSWORD)
        user.save()
        size = {"width": 1280, "height": 800}
        page = chromium.new_context(base_url=live_server.url, viewport=size, **options).new_page()
        page.goto("/")
        page.get_by_label("Username").fill(user.username)
        page.locator("[name=password]").fill(PASSWORD)
        page.keyboard.press("Enter")
        page.wait_for_url("/admin/")
        return page

    return page_of
