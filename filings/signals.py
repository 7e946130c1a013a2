"""Changes to a filing's content that do not pass through its own `save`."""

from typing import Any

from django.db.models.signals import m2m_changed, post_delete, post_save
from django.dispatch import receiver

from engine.errors import Refusal
from filings.models import UNFILED, Amendment, Filing
from rules.models import Reading, RuleVersion


@receiver(m2m_changed, sender=Filing.products.through)
def _products_changing(instance: Any, action: str, pk_set: set[int] | None, **_: Any) -> None:
    if not isinstance(instance, Filing):
        raise Refusal("Change a filing's products from the filing.")
    if action.startswith("pre_") and pk_set != set():
        instance.note_edit()


@receiver([post_save, post_delete], sender=Reading)
def _reading_changed(instance: Reading, **_: Any) -> None:
    """A reading can decide strikes, so it is part of what an approver approves."""
    drafts = Filing.objects.filter(amendments__after=instance.version_id, status__in=UNFILED)
    for filing in drafts:
        filing.note_edit()


@receiver(post_delete, sender=Amendment)
def _discard_draft_version(instance: Amendment, **_: Any) -> None:
    RuleVersion.objects.get(pk=instance.after_id).delete()
