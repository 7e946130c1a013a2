import pytest
from django.utils import timezone

from audit.context import acting
from contracts.models import Listing
from filings.reminders import send_reminders
from filings.tasks import remind
from tests.filings.drafts import clean, person, sent, with_tick
from tests.helpers import run, step, words

pytestmark = pytest.mark.django_db


def with_email(role, name):
    user = person(role, name)
    user.email = f"{name}@example.com"
    user.save()
    return user


def test_the_home_page_shows_what_needs_attention(browser_as):
    sent(with_tick("0.002", "$10", number="20-002", subject="A tick"))
    step("submit", clean(subject="Months"))
    run("COMEX-SO", "2020-03-16")
    page = words(browser_as("approver").get("/admin/"))
    for part in (
        "My reviews COMEX 20-001: Months It awaits approval.",
        "File by Mon 2020-03-23 to take effect on 2020-04-06.",
        "Review periods ending COMEX 20-002: A tick Its review ends on Mon 2020-03-30.",
        "About to take effect COMEX 20-002: A tick Effective Mon 2020-04-06.",
        "Listing problems COMEX SO",
        "EXAMPLE-1: Example draft",
    ):
        assert part in page
    assert "My reviews" not in words(browser_as("drafter").get("/admin/"))


def test_each_matter_is_emailed_once_to_those_it_is_for(mailoutbox, clock, settings):
    author = with_email("approver", "author")
    with_email("approver", "second")
    with_email("auditor", "auditor")
    with acting(lambda: author):
        step("submit", clean(subject="Months\nBcc: x@example.com"), author)
    settings.SENDS_EMAIL = True
    remind()
    remind()
    (mail,) = mailoutbox
    assert mail.to == ["second@example.com"]
    assert mail.subject == "Strikebook: COMEX 20-001: Months Bcc: x@example.com"

    clock.move_to("2020-03-19T15:00Z")
    assert (send_reminders(timezone.now()), send_reminders(timezone.now())) == (2, 0)
    assert "File by Mon 2020-03-23" in mailoutbox[-1].body
    assert "awaits approval" not in mailoutbox[-1].body


def test_an_email_that_fails_is_tried_again(mailoutbox, monkeypatch):
    with_email("approver", "second")
    step("submit", clean())

    def refuse(*args):
        raise ConnectionRefusedError

    with monkeypatch.context() as broken:
        broken.setattr("filings.reminders.send_mail", refuse)
        assert send_reminders(timezone.now()) == 0
    assert send_reminders(timezone.now()) == len(mailoutbox) == 1


def test_an_email_whose_worker_died_is_sent_by_another(mailoutbox, monkeypatch, clock):
    with_email("approver", "second")
    step("submit", clean())

    def die(*args):
        raise SystemExit

    with monkeypatch.context() as broken, pytest.raises(SystemExit):
        broken.setattr("filings.reminders.send_mail", die)
        send_reminders(timezone.now())
    assert send_reminders(timezone.now()) == 0  # it may still be on its way
    for sent_now in (1, 0):
        clock.shift(360)
        assert send_reminders(timezone.now()) == sent_now


def test_a_section_that_is_cut_short_counts_and_links_the_rest(browser, monkeypatch):
    monkeypatch.setattr("strikebook.site.SHOWN", 1)
    rest = Listing.objects.update(problem="It is stuck.") - 1
    assert rest > 1

    page = browser.get("/admin/").text
    assert f'<a href="?all=listing#listing">And {rest} more.</a>' in page
    assert f'<a href="/admin/contracts/listing/">And {rest} more.</a>' in page
    *_, (_, _, rows, more) = browser.get("/admin/?all=listing").context["sections"]
    assert (len(rows), more) == (rest + 1, 0)
