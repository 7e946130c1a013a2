"""Writing many records at once, each with its history row and its place in the chain."""

from collections.abc import Sequence

from django.db import transaction
from django.db.models import prefetch_related_objects

from audit import chain
from audit.context import current_reason
from audit.records import Record
from audit.scope import require_in_scope

_BATCH = 2000


@transaction.atomic
def save_all(
    new: Sequence[Record], changed: Sequence[Record] = (), fields: Sequence[str] = ()
) -> None:
    """Records of one model. `fields` are those that differ in the changed ones."""
    if not (records := [*new, *changed]):
        return
    model = type(records[0])
    prefetch_related_objects(records, *(p.rpartition("__")[0] for p in model.exchange_paths))
    for record in records:
        require_in_scope(record)
    model._base_manager.bulk_create(new, _BATCH)
    if changed:
        model._base_manager.bulk_update(changed, fields, 500)
    for group, update in ((new, False), (changed, True)):
        rows = model.history.bulk_history_create(
            group, _BATCH, update, default_change_reason=current_reason()
        )
        chain.note(zip(group, rows, strict=True))
