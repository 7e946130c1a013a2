"""Reading a record's history back as old and new values.

django-simple-history's own comparison skips fields that no form edits, such as a filing's status.
"""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from engine.numbers import plain

_ACTIONS = {"+": "created", "~": "changed", "-": "deleted"}


@dataclass(frozen=True, slots=True)
class FieldChange:
    """For a relation, `old` and `new` are ids."""

    model_field: Any
    old: Any
    new: Any

    @property
    def field(self) -> str:
        return str(self.model_field.name)


@dataclass(frozen=True, slots=True)
class Entry:
    at: datetime
    user: str | None
    channel: str
    reason: str
    action: str
    changes: list[FieldChange]


def describe(row: Any) -> Entry:
    """One history row, compared with the row before it."""
    # By id, not by time: clocks can be set back.
    earlier = type(row).objects.filter(id=row.id, history_id__lt=row.history_id)
    previous = earlier.order_by("history_id").last()
    old = _values(previous) if previous else {}
    return Entry(
        at=row.history_date,
        user=row.history_user and row.history_user.get_username(),
        channel=row.history_channel,
        reason=row.history_change_reason or "",
        action=_ACTIONS[row.history_type],
        changes=[
            FieldChange(field, old.get(field), new)
            for field, new in _values(row).items()
            if (new != old[field] if previous else new not in (None, "", [], {}))
        ],
    )


def _values(row: Any) -> dict[Any, Any]:
    values = {}
    for field in row.instance_type._meta.concrete_fields:
        if not field.primary_key and hasattr(row, field.attname):
            value = getattr(row, field.attname)
            values[field] = plain(value) if isinstance(value, Decimal) else value
    for field in row._history_m2m_fields:
        links = getattr(row, field.name).values_list(field.m2m_reverse_name(), flat=True)
        values[field] = sorted(links)
    return values
