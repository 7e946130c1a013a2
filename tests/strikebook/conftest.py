import pytest
from django.utils import timezone

from feeds.models import Delivery, Event, Webhook
from feeds.webhooks import issue_secret
from tests.filings.drafts import weekly_notice
from tests.helpers import answer, draft, run, settle


@pytest.fixture
def records(api, settings):
    """At least one record of every kind."""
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
    settings.WEBHOOK_HOSTS = ["localhost"]
    issue_secret(webhook := Webhook.objects.create(name="Desk", target="http://localhost/"))
    Delivery.objects.create(
        webhook=webhook, event=Event.objects.first(), next_attempt_at=timezone.now()
    )
