"""At least one record of every kind, for the tests that walk every route."""

from django.test import override_settings
from django.utils import timezone

from feeds.models import Delivery, Event, Webhook
from feeds.webhooks import issue_secret
from filings.models import FederalClosure, Filing
from filings.papers.word_templates import starter_file, use_own_layout, use_template
from publishing.models import Posting
from rules.models import Exchange
from tests.contracts.market import load_market
from tests.filings.drafts import weekly_notice
from tests.filings.live import corrected_on_a_live_exchange
from tests.helpers import answer, draft, run, settle

WEBHOOK_HOSTS = ["localhost"]


@override_settings(WEBHOOK_HOSTS=WEBHOOK_HOSTS)
def make_records(api):
    now = timezone.now()
    load_market(now)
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
    posted = {"posted_at": now, "path": "filings/11-200/index.html", "sha256": "0" * 64}
    Posting.objects.create(filing=Filing.objects.get(number="11-200"), **posted)
    corrected_on_a_live_exchange(api)
    london = {"exchange": "COMEX", "name": "London"}
    span = {"complete_from": "2020-01-01", "complete_through": "2020-12-31"}
    calendar = answer(api.post("/api/v1/calendars/", london | span), 201)
    easter = {"calendar": calendar["id"], "date": "2020-04-13", "name": "Easter Monday"}
    answer(api.post("/api/v1/calendar-dates/", easter), 201)
    wording = {"exchange": "COMEX", "closing": "Yours truly,"}
    answer(api.post("/api/v1/standard-paragraphs/", wording), 201)
    comex = Exchange.objects.get(code="COMEX")
    use_template(comex, starter_file(comex).data, "letterhead.docx", now)
    use_own_layout(comex, now)  # so that no test waits for LibreOffice
    FederalClosure.objects.create(date="2020-12-24", name="Christmas Eve")
    issue_secret(webhook := Webhook.objects.create(name="Desk", target="http://localhost/"))
    Delivery.objects.create(
        webhook=webhook, event=Event.objects.first(), next_attempt_at=timezone.now()
    )
