"""Reading a record's history back as old and new values."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from engine.numbers import plain

_ACTIONS = {"+": "created", "~": "changed", "-": "deleted"}


@dataclass(frozen=True, slots=True)
class Entry:
    at: datetime
    user: str | None
    channel: str
    reason: str
    action: str
    changes: list[dict[str, Any]]


def describe(row: Any) -> Entry:
    """One history row, compared with the row before it."""
    # By id: the library's `prev_record` goes by time, and clocks can be set back.
    earlier = type(row).objects.filter(id=row.id, history_id__lt=row.history_id)
    previous = earlier.order_by("history_id").last()
    if previous is None:
        values = [(f.name, None, getattr(row, f.attname)) for f in row.tracked_fields]
    else:
        values = [(c.field, c.old, c.new) for c in row.diff_against(previous).changes]
    return Entry(
        at=row.history_date,
        user=row.history_user and row.history_user.get_username(),
        channel=row.history_channel,
        reason=row.history_change_reason or "",
        action=_ACTIONS[row.history_type],
        changes=[{"field": f, "old": _exact(old), "new": _exact(new)} for f, old, new in values],
    )


def _exact(value: object) -> object:
    return plain(value) if isinstance(value, Decimal) else value
