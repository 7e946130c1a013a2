"""The hash chain over every history row.

A change is written with its history row, in the same transaction, and takes no shared lock. It
is sealed into the chain just after the commit. So writers never wait for one another, and the
order of the chain is the order in which changes became visible.
"""

import hashlib
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, transaction

from audit.models import Change, Counter
from audit.scope import exchange_code
from audit.state import canonical, encode, state_of

CHAIN = "audit"
_BATCH = 2000
_HASHED = [f for f in Change._meta.concrete_fields if f.name not in {"id", "hash"}]


def link_hash(previous: str, change: Change) -> str:
    return hashlib.sha256(f"{previous}\n{encode(_link(change))}".encode()).hexdigest()


def with_links(changes: Iterable[Change]) -> list[dict[str, Any]]:
    """All that is needed to work out each one's hash again elsewhere."""
    found = list(changes)
    before = Change._base_manager.filter(position__in=[(c.position or 0) - 1 for c in found])
    hashes = dict(before.values_list("position", "hash"))
    return [
        {"previous_hash": hashes.get((c.position or 0) - 1, ""), "link": _link(c), "hash": c.hash}
        for c in found
    ]


def _link(change: Change) -> dict[str, Any]:
    return {field.name: canonical(field, getattr(change, field.name)) for field in _HASHED}


def note(pairs: Iterable[tuple[Any, Any]]) -> None:
    """Write a change for each record and its new history row."""
    Change.objects.bulk_create((_change(record, row) for record, row in pairs), _BATCH)
    if not any(callback is seal for _, callback, _ in connection.run_on_commit):
        # If this is lost, the next writer or the worker seals them.
        transaction.on_commit(seal, robust=True)


def seal() -> None:
    unsealed = Change._base_manager.filter(position=None).order_by("pk")
    while unsealed.exists():
        with transaction.atomic():
            end, rows = Counter.hold(CHAIN), []
            for change in unsealed[:_BATCH]:
                change.position = end.position = end.position + 1
                end.hash = link_hash(end.hash, change)
                rows.append((end.position, end.hash, change.pk))
            with connection.cursor() as cursor:  # bulk_update is some twenty times slower
                cursor.executemany(
                    f"UPDATE {Change._meta.db_table} SET position = %s, hash = %s WHERE id = %s",
                    rows,
                )
            end.save()


def digest() -> str:
    """The end of the chain, which stands for all of it."""
    seal()
    end = Counter.objects.filter(name=CHAIN).first() or Counter()
    return f"{end.position}:{end.hash}"


def _change(record: Any, row: Any) -> Change:
    model = row.instance_type
    kind = model._meta.label_lower
    try:
        name, exchange = str(record)[:300], exchange_code(record)
    except ObjectDoesNotExist:
        name = exchange = ""
    if row.history_type == "-":  # what it belonged to may have gone first
        last = (
            Change._base_manager.filter(kind=kind, record_id=row.id).order_by("history_id").last()
        )
        name, exchange = (last.record, last.exchange) if last else (name, exchange)
    return Change(
        at=row.history_date,
        user_id=row.history_user_id,
        user=row.history_user.get_username() if row.history_user_id else "",
        channel=row.history_channel,
        request_id=row.history_request_id,
        reason=row.history_change_reason or "",
        action=row.history_type,
        kind=kind,
        record_id=row.id,
        history_id=row.history_id,
        record=name,
        exchange=exchange,
        state=encode(state_of(model, row)),
    )
