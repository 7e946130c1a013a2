"""Changes to a filing's content that do not pass through its own `save`."""

from typing import Any

from django.db.models import ProtectedError
from django.db.models.signals import m2m_changed, post_delete, post_save, pre_delete
from django.dispatch import receiver

from audit.records import Locked
from audit.scope import unlimited
from contracts.models import Product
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


# A link may cross to an exchange that the user cannot see, so these three look at all of them.
@receiver(pre_delete, sender=Product)
@unlimited()
def _product_going(instance: Product, **_: Any) -> None:
    if filings := list(instance.filings.all()):
        raise ProtectedError("A filing names this product.", set(filings))


@receiver(pre_delete, sender=Reading)
@unlimited()
def _reading_going(instance: Reading, **_: Any) -> None:
    for filing in instance.filings.all():
        if not filing.is_draft:
            raise Locked(f"{instance} belongs to filing {filing}. Correct it instead.")
        filing.readings.remove(instance)


@receiver(pre_delete, sender=Filing)
@unlimited()
def _filing_going(instance: Filing, **_: Any) -> None:
    """Left to the database, these links would go without a history row."""
    for notice in instance.notices.all():
        notice.filings.remove(instance)


@receiver(post_delete, sender=Amendment)
def _discard_draft_version(instance: Amendment, **_: Any) -> None:
    RuleVersion.objects.get(pk=instance.after_id).delete()
