"""Writing the change feed's events, and numbering them.

Ids cannot serve as cursors: an id is taken when a row is written, so a slow transaction can commit
a lower one after a reader has passed it. A position is given only to committed rows, under a lock,
so a cursor misses none.
"""

from collections.abc import Iterable
from typing import Any
from uuid import uuid4

from django.db import connection, transaction
from django.utils import timezone
from pydantic_core import to_json

from audit.bulk import insert_rows
from audit.models import Counter
from feeds.models import Event

FEED = "feed"


def publish(kind: str, exchange: object, /, **data: Any) -> None:
    """Add an event to the change feed.

    Call this in the transaction that makes the change, so that both commit or neither does.
    """
    Event.objects.create(type=kind, exchange=str(exchange), data=data)


def publish_all(kind: str, events: Iterable[tuple[str, dict[str, Any]]]) -> None:
    """Add many events of one kind, each given as its exchange's code and its data."""
    at = connection.ops.adapt_datetimefield_value(timezone.now())
    rows = [(uuid4().hex, kind, at, code, to_json(data).decode()) for code, data in events]
    insert_rows(Event, ("uuid", "type", "at", "exchange", "data"), rows)


def number_events() -> int:
    """Give new events their positions, and return the last position in the feed."""
    fresh = Event._base_manager.filter(position=None).order_by("pk").values_list("pk", flat=True)
    if fresh.exists():
        with transaction.atomic(), connection.cursor() as cursor:
            end = Counter.lock_row(FEED)
            rows = list(enumerate(fresh, end.position + 1))
            cursor.executemany(
                f"UPDATE {Event._meta.db_table} SET position = %s WHERE id = %s", rows
            )
            end.position += len(rows)
            end.save()
    return Counter.objects.filter(name=FEED).values_list("position", flat=True).first() or 0
