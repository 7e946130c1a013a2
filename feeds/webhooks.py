"""Sending events to webhooks: at least once, signed to the Standard Webhooks specification."""

import json
from datetime import datetime, timedelta

import requests
import standardwebhooks
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from audit.context import because
from feeds.events import number_events
from feeds.models import Delivery, Event, Outbox, Webhook, new_secret
from feeds.targets import why_not_allowed

# The waits between attempts, in seconds: a little over three days in all.
RETRIES = (5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400)
TIMEOUT_SECONDS = 10
# While an attempt is in flight no other worker makes one. If its worker dies, another does.
_LEASE = timedelta(seconds=6 * TIMEOUT_SECONDS)
# So that one worker that also lists is never kept from that for long.
_TURN = timedelta(seconds=10)


def issue_secret(webhook: Webhook) -> str:
    """A new webhook hears of what happens from now on."""
    outbox, is_new = Outbox.objects.get_or_create(
        webhook=webhook, defaults={"position": number_events()}
    )
    if not is_new:
        outbox.secret = new_secret()
        outbox.save(update_fields=["secret"])
        with because("Its signing secret was replaced"):
            webhook.save()
    return outbox.secret


def send_again(deliveries: QuerySet[Delivery]) -> int:
    return deliveries.update(
        state=Delivery.State.WAITING, attempts=0, next_attempt_at=timezone.now()
    )


def deliver_due() -> None:
    last = number_events()
    for webhook in Webhook.objects.filter(active=True, outbox__isnull=False).select_related(
        "outbox"
    ):
        _queue(webhook, last)
        stop = timezone.now() + _TURN
        # A target that has just failed is left until the next run.
        while (now := timezone.now()) < stop and (delivery := _claim(webhook, now)):
            if not _attempt(delivery, webhook, now):
                break


@transaction.atomic
def _queue(webhook: Webhook, last: int) -> None:
    outbox = Outbox.objects.select_for_update().get(webhook=webhook)
    if outbox.position >= last:
        return
    events = Event.objects.filter(position__gt=outbox.position, position__lte=last)
    events = events.filter(type__in=webhook.types) if webhook.types else events
    events = events.filter(exchange__in=webhook.exchanges) if webhook.exchanges else events
    ids, now = events.order_by("position").values_list("pk", flat=True), timezone.now()
    Delivery.objects.bulk_create(
        Delivery(webhook=webhook, event_id=pk, next_attempt_at=now) for pk in ids
    )
    outbox.position = last
    outbox.save(update_fields=["position"])


def _claim(webhook: Webhook, now: datetime) -> Delivery | None:
    due = webhook.deliveries.filter(state=Delivery.State.WAITING, next_attempt_at__lte=now)
    for delivery in due.order_by("pk")[:5]:
        if due.filter(pk=delivery.pk).update(next_attempt_at=now + _LEASE):
            return delivery
    return None


def _attempt(delivery: Delivery, webhook: Webhook, now: datetime) -> bool:
    delivered, outcome = _post(delivery.event, webhook, now)
    if delivered:
        delivery.state = Delivery.State.DELIVERED
    elif delivery.attempts >= len(RETRIES):
        delivery.state = Delivery.State.FAILED
    else:
        delivery.next_attempt_at = now + timedelta(seconds=RETRIES[delivery.attempts])
    delivery.attempts += 1
    delivery.log += f"{now:%Y-%m-%d %H:%M:%S} UTC: {outcome}\n"
    delivery.save()
    return delivered


def _post(event: Event, webhook: Webhook, now: datetime) -> tuple[bool, str]:
    if why := why_not_allowed(webhook.target):
        return False, why
    body, name = json.dumps(event.message), event.message["id"]
    headers = {
        "content-type": "application/json",
        "webhook-id": name,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": standardwebhooks.Webhook(webhook.outbox.secret).sign(name, now, body),
    }
    try:
        # Streamed, so that its body is never read.
        with requests.post(
            webhook.target,
            body.encode(),
            headers=headers,
            timeout=TIMEOUT_SECONDS,
            allow_redirects=False,
            stream=True,
        ) as response:
            redirect = ", a redirect, which is not followed" if response.is_redirect else ""
            return 200 <= response.status_code < 300, f"HTTP {response.status_code}{redirect}"
    except requests.RequestException as error:
        return False, f"No answer ({type(error).__name__})"
