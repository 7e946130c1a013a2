"""Sending events to webhooks: at least once, signed to the Standard Webhooks specification."""

import logging
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from audit.context import Channel, because, through
from audit.models.leases import Lease
from feeds.events import number_events
from feeds.models import Delivery, Event, Outbox, Webhook, new_secret
from feeds.posting import Answer, post

logger = logging.getLogger(__name__)

# The waits between attempts, in seconds: a little over three days in all.
RETRIES = (5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400)
TIMEOUT_SECONDS = 10
# While an attempt is in flight nobody else calls that webhook. If its worker dies, another does.
_LEASE = timedelta(seconds=6 * TIMEOUT_SECONDS)
# How long one run keeps sending, so that a worker that also lists strikes soon gets back to that.
_TURN = timedelta(seconds=10)


def issue_secret(webhook: Webhook) -> str:
    """Give a webhook its first signing secret or a replacement, and return the secret.

    The first also starts the webhook at the end of the feed, so it gets only later events.
    """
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
    """Queue deliveries again with a fresh count of attempts, and return how many there are.

    This also ends any pause of their webhooks.
    """
    now = timezone.now()
    for webhook_id in set(deliveries.values_list("webhook", flat=True)):
        Lease.release(_lease_name(webhook_id), now)
    return deliveries.update(state=Delivery.State.WAITING, attempts=0, next_attempt_at=now)


def deliver_due() -> None:
    """Send the deliveries that are due.

    Webhooks are called in parallel, and each is sent one event at a time.
    """
    last, stop = number_events(), timezone.now() + _TURN
    webhooks = list(Webhook.objects.filter(active=True, outbox__isnull=False))
    in_flight: dict[Future[Answer], Delivery] = {}

    with ThreadPoolExecutor(len(webhooks) or 1) as pool:

        def send_next(webhook: Webhook) -> None:
            if delivery := _claim(webhook, timezone.now()):
                target, secret = delivery.webhook.target, delivery.webhook.outbox.secret
                attempt = pool.submit(post, delivery.event.message, target, secret, TIMEOUT_SECONDS)
                in_flight[attempt] = delivery

        for webhook in webhooks:
            _queue(webhook, last)
            send_next(webhook)
        while in_flight:
            for attempt in wait(in_flight, return_when=FIRST_COMPLETED).done:
                delivery, answer, now = in_flight.pop(attempt), attempt.result(), timezone.now()
                _record(delivery, answer, now)
                # A target that has just failed is left until the next run.
                if answer.delivered and now < stop:
                    send_next(delivery.webhook)


@transaction.atomic
def _queue(webhook: Webhook, last: int) -> None:
    """Create a webhook's deliveries for the new events that it wants, up to position `last`."""
    outbox = Outbox.objects.select_for_update().filter(webhook=webhook).first()
    if outbox is None or outbox.position >= last:
        return
    events = Event.objects.filter(position__gt=outbox.position, position__lte=last)
    events = events.filter(webhook.wanted_events)
    ids, now = events.order_by("position").values_list("pk", flat=True), timezone.now()
    Delivery.objects.bulk_create(
        Delivery(webhook=webhook, event_id=pk, next_attempt_at=now) for pk in ids
    )
    outbox.position = last
    outbox.save(update_fields=["position"])


def _lease_name(webhook_id: int) -> str:
    return f"webhook {webhook_id}"


def _claim(webhook: Webhook, now: datetime) -> Delivery | None:
    """Take a webhook's lease and return its oldest due delivery.

    Return None if nothing is due, or if the webhook is paused or in use by another worker.
    """
    due = Delivery.objects.filter(
        webhook=webhook,
        webhook__active=True,
        state=Delivery.State.WAITING,
        next_attempt_at__lte=now,
    )
    if not (due.exists() and Lease.take(_lease_name(webhook.pk), now, _LEASE)):
        return None
    # Read after taking the lease: another worker may have sent it, or the webhook may have changed.
    delivery = due.select_related("event", "webhook__outbox").order_by("pk").first()
    if delivery is None:
        Lease.release(_lease_name(webhook.pk), now)
    return delivery


@transaction.atomic
def _record(delivery: Delivery, answer: Answer, now: datetime) -> None:
    """Log an attempt, schedule any retry, and release the webhook's lease."""
    outcome = answer.outcome
    if answer.gone and _turn_off(delivery.webhook):
        outcome += ", so the webhook was turned off"
    if answer.delivered:
        delivery.state = Delivery.State.DELIVERED
    elif delivery.attempts >= len(RETRIES):
        delivery.state = Delivery.State.FAILED
    else:
        backoff = timedelta(seconds=RETRIES[delivery.attempts])
        delivery.next_attempt_at = now + max(backoff, answer.pause)
    # Not `save`, which would recreate the delivery if its webhook was deleted meanwhile.
    Delivery.objects.filter(pk=delivery.pk).update(
        state=delivery.state,
        attempts=delivery.attempts + 1,
        next_attempt_at=delivery.next_attempt_at,
        log=f"{delivery.log}{now:%Y-%m-%d %H:%M:%S} UTC: {outcome}\n",
    )
    Lease.release(_lease_name(delivery.webhook_id), now + answer.pause)


def _turn_off(called: Webhook) -> bool:
    """Turn a webhook off, unless it has been given another target since it was called."""
    same = Webhook.objects.filter(pk=called.pk, target=called.target, active=True)
    if webhook := same.select_for_update().first():
        webhook.active = False
        with through(Channel.TASK), because("Its receiver answered 410 Gone"):
            webhook.save()
        logger.warning("The webhook %s was turned off: its receiver answered 410 Gone.", webhook)
    return webhook is not None
