"""How far the active webhooks are behind the feed."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Min, Q

from feeds.models import Delivery, Event, Outbox


@dataclass(frozen=True, slots=True)
class Backlog:
    waiting: int
    retrying: int
    failed: int
    # When the oldest delivery that has not been tried fell due.
    untried_since: datetime | None


def backlog() -> Backlog:
    """Return what active webhooks are owed, within the exchange limit, in up to three queries."""
    waiting = Q(state=Delivery.State.WAITING)
    owed = Delivery.objects.filter(webhook__active=True).exclude(state=Delivery.State.DELIVERED)
    queued = owed.aggregate(
        waiting=Count("pk", filter=waiting),
        retrying=Count("pk", filter=waiting & Q(attempts__gt=0)),
        failed=Count("pk", filter=Q(state=Delivery.State.FAILED)),
        since=Min("next_attempt_at", filter=waiting & Q(attempts=0)),
    )
    unqueued, oldest = _unqueued()
    since = min(filter(None, (queued["since"], oldest)), default=None)
    return Backlog(queued["waiting"] + unqueued, queued["retrying"], queued["failed"], since)


def _unqueued() -> tuple[int, datetime | None]:
    """Return how many deliveries no worker has created yet, and the time of their oldest event."""
    outboxes = list(Outbox.objects.filter(webhook__active=True).select_related("webhook"))
    if not outboxes:
        return 0, None
    wanted = [_after(outbox.position) & outbox.webhook.wanted_events for outbox in outboxes]
    events = Event.objects.filter(_after(min(outbox.position for outbox in outboxes)))
    counts = {f"count_{n}": Count("pk", filter=each) for n, each in enumerate(wanted)}
    times = {f"since_{n}": Min("at", filter=each) for n, each in enumerate(wanted)}
    found = events.aggregate(**counts, **times)
    oldest = min(filter(None, map(found.get, times)), default=None)
    return sum(found[name] for name in counts), oldest


def _after(position: int) -> Q:
    return Q(position__gt=position) | Q(position=None)  # a stalled worker numbers none
