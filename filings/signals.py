"""Signal handlers for changes that affect a filing without passing through `Filing.save`."""

from typing import Any

from django.db.models import ProtectedError, Q
from django.db.models.signals import m2m_changed, post_delete, post_save, pre_delete, pre_save
from django.dispatch import receiver

from audit.access.exchange_limits import unlimited
from audit.context import acting, because
from audit.records import Locked, Record
from contracts.models import Future, Product
from engine.errors import Refusal
from filings.models import UNFILED, Amendment, Filing, ProductChange, Status, Step
from filings.models.filing import cancel_approvals
from filings.review.notifications import tell_of_step
from rules.carried_readings import carry_readings, earlier_version
from rules.models import Chapter, Exchange, Reading, Rule, RuleVersion, Standing


@receiver(m2m_changed, sender=Filing.products.through)
def _products_changing(instance: Any, action: str, pk_set: set[int] | None, **_: Any) -> None:
    if not isinstance(instance, Filing):
        raise Refusal("Change a filing's products from the filing.")
    if action.startswith("pre_") and pk_set != set():
        instance.note_edit()


@receiver([post_save, post_delete], sender=Reading)
def _reading_changed(instance: Reading, **_: Any) -> None:
    """Count a changed reading as an edit to the unfiled filings that rely on it.

    A reading can decide strikes, so it is part of what an approver approves.
    """
    drafts = Filing.objects.filter(amendments__after=instance.version_id, status__in=UNFILED)
    for filing in drafts:
        filing.note_edit()
    if instance.version.standing != Standing.DRAFT:
        _review_again(_showing(instance.version.rule), instance)


@receiver([pre_save, pre_delete], sender=RuleVersion)
def _version_changing(instance: RuleVersion, signal: Any, **kwargs: Any) -> None:
    is_corrected = "terms" in (kwargs.get("update_fields") or ())
    if is_corrected or (instance.is_baseline and (signal is pre_delete or _differs(instance))):
        _review_again(_showing(instance.rule), instance)


@receiver(post_save, sender=RuleVersion)
def _carry_readings(instance: RuleVersion, created: bool, update_fields: Any, **_: Any) -> None:
    """Keep the readings of a baseline or a draft in step with its words, however it was saved."""
    if update_fields is not None:  # a step or a correction, which leaves the words alone
        return
    if instance.is_baseline:
        if not Reading.objects.filter(version__rule=instance.rule_id).exists():
            return
        source = earlier_version(instance)
    elif created:
        return  # its amendment, which names its base, is saved next
    else:
        source = RuleVersion.objects.filter(successors__after=instance).first()
    # The newest row of its history is this save.
    was = next((row.instance for row in instance.history.order_by("-history_id")[1:2]), None)
    carry_readings(instance, source, was, source)


@receiver(pre_save, sender=Rule)
def _rule_changing(instance: Rule, **_: Any) -> None:
    if instance.pk and _differs(instance):
        _review_again(_showing(instance), instance)


@receiver(pre_save, sender=Chapter)
def _chapter_changing(instance: Chapter, **_: Any) -> None:
    if instance.pk and _differs(instance):
        printing = Q(amendments__rule__chapter=instance) | Q(products__chapter=instance)
        _review_again(printing, instance)


@receiver(pre_save, sender=Exchange)
def _exchange_changing(instance: Exchange, **_: Any) -> None:
    printed = {"name", "address", "website", "logo", "brackets_deletions"}
    stored = Exchange._base_manager.filter(pk=instance.pk).first()
    if stored and any(field.name in printed for field in instance.differing_fields(stored)):
        cancel_approvals(instance, "The exchange's name, letterhead or house style has changed.")


@receiver(pre_save, sender=Product)
def _product_changing(instance: Product, **_: Any) -> None:
    if _differs(instance):
        affecting = Q(amendments__rule__chapter=instance.chapter_id) | Q(products=instance.pk or 0)
        _review_again(affecting, instance)


@receiver(pre_save, sender=Future)
def _future_changing(instance: Future, **_: Any) -> None:
    if instance.chapter_id and _differs(instance):
        _review_again(Q(amendments__rule__chapter=instance.chapter_id), instance)


@receiver(post_save, sender=Step)
def _step_taken(instance: Step, created: bool, **_: Any) -> None:
    if created:
        tell_of_step(instance)


def note_draft_edit(version: RuleVersion) -> None:
    """Count a change to a draft version's terms as an edit to its filing."""
    for filing in Filing.objects.filter(amendments__after=version):
        filing.note_edit()


def lock_filing_of(version: RuleVersion) -> None:
    for filing in Filing.objects.filter(amendments__after=version):
        filing.lock_row()


def _differs(record: Record) -> bool:
    """Tell whether a record is new or differs from its stored row."""
    stored = type(record)._base_manager.filter(pk=record.pk).first()
    return stored is None or bool(record.differing_fields(stored))


def _showing(rule: Rule) -> Q:
    """Match the filings whose blackline or clean copy includes a rule."""
    whole_chapter = Q(recertifies=True) | Q(product_change=ProductChange.LISTS)
    return Q(amendments__rule=rule) | (whole_chapter & Q(products__chapter=rule.chapter_id))


def chapters_under_review(exchange: Exchange) -> set[int]:
    """Return the ids of the chapters in which a new record may send a filing back for review."""
    filings = exchange.filings.filter(status__in=[Status.IN_REVIEW, Status.APPROVED]).order_by()
    paths = ("amendments__rule__chapter", "products__chapter")
    return {pk for path in paths for pk in filings.values_list(path, flat=True) if pk}


def _review_again(filings: Q, changed: Record) -> None:
    """Count a change as an edit to the matching filings that are in review or approved.

    This cancels any approval, since the filing no longer reads as its approver saw it.
    """
    under_review = Filing.objects.filter(filings, status__in=[Status.IN_REVIEW, Status.APPROVED])
    for filing in under_review.distinct():
        # Record no user: changing what a filing builds on does not make someone its author.
        with acting(lambda: None), because(f"It builds on {changed}, which has changed."):
            filing.note_edit()


# A linked record may belong to an exchange that the user cannot see, so the next three handlers
# lift the exchange limit.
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
    """Remove a draft from its notices before it is deleted, and hold them back.

    The draft may be all that kept them private. The database's cascade would remove the links too,
    but would write no history row.
    """
    for notice in instance.notices.all():
        notice.held_back = True
        notice.save()
        notice.filings.remove(instance)


@receiver(post_delete, sender=Amendment)
def _discard_draft_version(instance: Amendment, **_: Any) -> None:
    RuleVersion.objects.get(pk=instance.after_id).delete()
