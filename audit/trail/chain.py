"""The hash chain over every history row.

A change is written with its history row, in the same transaction, and takes no shared lock. Just
after the commit it is sealed: given its position and hash in the chain. So writers never wait for
one another, and the order of the chain is the order in which changes became visible.
"""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db import connection, transaction

from audit.access.exchange_limits import exchange_code
from audit.database.columns import Column, read
from audit.models import Change, Counter
from audit.trail.serialization import as_json, canonical, encode, json_objects, state_of

CHAIN = "audit"
_BATCH = 5000
_HASHED = [f for f in Change._meta.concrete_fields if f.name not in {"id", "hash"}]
HASHED = [field.name for field in _HASHED]


def link_hash(previous: str, change: Change) -> str:
    """Return a change's hash, which covers its own fields and the previous change's hash."""
    return hash_after(previous, encode(_link(change)))


def hash_after(previous: str, link: str) -> str:
    """Return the hash of a link, which is a change as JSON, after the previous change's hash."""
    return hashlib.sha256(f"{previous}\n{link}".encode()).hexdigest()


def links(columns: Mapping[str, Column]) -> list[str]:
    """Return the links of many changes, from the values of their `HASHED` fields by name."""
    return json_objects({field.name: as_json(field, columns[field.name]) for field in _HASHED})


def with_links(changes: Iterable[Change]) -> list[dict[str, Any]]:
    """Return, for each change, all that is needed to recompute its hash outside Strikebook."""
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
    """Write an unsealed `Change` for each pair of a record and its new history row."""
    changes = Change.objects.bulk_create((_change(record, row) for record, row in pairs), _BATCH)
    seal_on_commit(len(changes))


class _Share:
    """One transaction's share of the work of sealing.

    A writer seals about as much as it wrote, so that a login does not take on an import's backlog.
    """

    changes = 0

    def seal(self) -> None:
        for _ in range(self.changes // _BATCH + 1):
            if not _seal_batch():
                break


def seal_on_commit(changes: int) -> None:
    """Arrange to seal about this many changes when the current transaction commits.

    Any that are left over, or missed through a failure, are sealed by the next writer or the
    worker.
    """
    owners = (getattr(callback, "__self__", None) for _, callback, _ in connection.run_on_commit)
    waiting = next((owner for owner in owners if isinstance(owner, _Share)), None)
    share = waiting or _Share()
    share.changes += changes
    if not waiting:
        transaction.on_commit(share.seal, robust=True)


def seal() -> None:
    """Give every committed, unsealed change its position and hash in the chain."""
    while _seal_batch():
        pass


def _seal_batch() -> bool:
    """Seal one batch of changes, and tell whether more may be waiting.

    The hashes are computed before the lock is taken, so others can write meanwhile.
    """
    unsealed = Change._base_manager.filter(position=None).order_by("pk")
    names = ["id", *(name for name in HASHED if name != "position")]
    while unsealed.exists():
        start = _end()
        changes = dict(zip(names, read(unsealed[:_BATCH], names), strict=True))
        ids = changes["id"]
        changes["position"] = range(start.position + 1, start.position + len(ids) + 1)
        hashes = list(accumulate(links(changes), hash_after, initial=start.hash))
        with transaction.atomic():
            end = Counter.lock_row(CHAIN)
            if first_here := end.position == start.position:
                _store(ids, changes["position"], hashes[1:])
                end.position, end.hash = start.position + len(ids), hashes[-1]
                end.save()
        # If another writer sealed first and this batch was small, try again, since ours may not be
        # among those sealed. A full batch means a backlog, which that writer is working through.
        if first_here or len(ids) == _BATCH:
            return True
    return False


def _store(ids: Sequence[int], positions: Sequence[int], hashes: Sequence[str]) -> None:
    """Save the changes' places in the chain. `bulk_update` is some twenty times slower."""
    table = Change._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                f"UPDATE {table} SET position = new.position, hash = new.hash "
                "FROM unnest(%s::bigint[], %s::bigint[], %s::text[]) AS new (id, position, hash) "
                f"WHERE {table}.id = new.id AND {table}.id BETWEEN %s AND %s",
                [
                    list(ids),
                    list(positions),
                    list(hashes),
                    min(ids, default=0),
                    max(ids, default=0),
                ],
            )
        else:
            cursor.executemany(
                f"UPDATE {table} SET position = %s, hash = %s WHERE id = %s",
                list(zip(positions, hashes, ids, strict=True)),
            )


def _end() -> Counter:
    return Counter.objects.filter(name=CHAIN).first() or Counter()


def digest() -> str:
    """Seal any waiting changes, and return the end of the chain as "position:hash".

    That hash depends on every earlier change, so it stands for the whole chain.
    """
    seal()
    end = _end()
    return f"{end.position}:{end.hash}"


def name_of(record: Any) -> str:
    """Return a record's name, cut to fit `Change.record`."""
    return str(record)[:300]


def _change(record: Any, row: Any) -> Change:
    model = row.instance_type
    kind = model._meta.label_lower
    try:
        name, exchange = name_of(record), exchange_code(record)
    except ObjectDoesNotExist:
        name = exchange = ""
    if row.history_type == "-":  # its parent may already be deleted, so reuse its last name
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
