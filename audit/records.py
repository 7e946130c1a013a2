"""The base of every model that people change, with its history and its checks on writing."""

from collections.abc import Collection
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.dispatch import Signal
from simple_history.manager import HistoryManager
from simple_history.models import HistoricalRecords

from audit.access.exchange_limits import ScopedManager, require_in_scope
from audit.context import Channel, current_channel, current_request_id, current_user
from audit.errors import describe_invalid
from audit.live.guard import require_second_person
from engine.errors import Refusal

# Sent in place of `post_save` for each model in an `audit.batch.Batch`, with its new `records`.
batch_saved = Signal()


class Locked(Refusal):
    """A refusal to change a record or field that may no longer be changed."""

    code = "locked"


class ChangeDetails(models.Model):
    """The extra columns on every history row.

    They are filled in by field defaults, so that bulk writes get them too.
    """

    history_channel = models.CharField(
        max_length=10, choices=Channel, blank=True, default=current_channel
    )
    history_request_id = models.UUIDField(null=True, default=current_request_id)

    class Meta:
        abstract = True


class _HistoryManager(HistoryManager):
    @classmethod
    @cache  # the library would make a new class at each use of `history`
    def from_queryset(cls, queryset_class: type) -> Any:
        return super().from_queryset(queryset_class)


class Record(models.Model):
    """A model whose every change is checked, and then kept in the audit trail.

    Saving respects the exchange limit and `fixed_fields`. Saving and deleting both respect
    `lock_reason` and the second-person rule of a live exchange.
    """

    # Fields that never change once saved: keys are built from them, and other programs store keys.
    fixed_fields: ClassVar[tuple[str, ...]] = ()
    # Fields that `advance` may still change on a locked record. No form or file can change them.
    open_when_locked: ClassVar[tuple[str, ...]] = ()

    # The lookups that lead to its exchange's code. See audit.access.exchange_limits.
    exchange_paths: ClassVar[tuple[str, ...]] = ()

    # Set by a caller that has itself looked for a twin of a new record, so that `clean` need not.
    known_unique = False

    objects: ClassVar[ScopedManager[Self]] = ScopedManager()
    history = HistoricalRecords(
        inherit=True, bases=[ChangeDetails], get_user=current_user, history_manager=_HistoryManager
    )

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.tidy()
        require_in_scope(self)
        self._require_second_person(self._guard())
        with transaction.atomic(savepoint=False):  # so its history row commits with it
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self.require_unlocked()
        self._require_second_person(None)
        return super().delete(*args, **kwargs)

    def clean(self) -> None:
        try:
            self._guard()
        except Locked as locked:
            raise ValidationError(str(locked)) from None

    def tidy(self) -> None:
        """Put its values in the form in which they are stored. Saving does this first."""

    def lock_row(self) -> None:
        """Lock this record's row until the transaction ends, and reload the record."""
        self.refresh_from_db(from_queryset=type(self)._default_manager.select_for_update())

    def advance(self, **values: Any) -> None:
        """Set and save fields that a recorded step changes, even if the record is locked.

        Only the fields in `open_when_locked` may be given.
        """
        assert values.keys() <= set(self.open_when_locked), values
        self._require_second_person(set(values))
        for name, value in values.items():
            setattr(self, name, value)
        with transaction.atomic(savepoint=False):
            super().save(update_fields=values)

    def parts(self) -> dict[type[models.Model], Any]:
        """Return, by model, the ids of other records whose history is shown with this one's.

        Deleted records are included.
        """
        return {}

    def stored_documents(self) -> list[str]:
        """Return the hashes of this record's files in the document store."""
        return []

    def bears_on_market(self, changed: Collection[str] | None) -> bool:
        """Tell whether a change alters rule text, terms or listings, and so needs a second person.

        `changed` names the fields that change, and is None when the record is added or deleted.
        """
        return False

    def lock_reason(self) -> str | None:
        """Return why this record may not be added, changed or deleted, or None if it may."""
        return None

    def require_unlocked(self) -> None:
        if reason := self.lock_reason():
            raise Locked(reason)

    def _require_second_person(self, changed: set[str] | None) -> None:
        if changed != set() and self.bears_on_market(changed):
            require_second_person(self)

    def _guard(self) -> set[str] | None:
        """Refuse a change to a locked record or a fixed field.

        Return the names of the fields that change, or None if the record is new.
        """
        if self._state.adding:
            self.require_unlocked()
            return None
        stored = type(self)._default_manager.get(pk=self.pk)
        changed = self.differing_fields(stored)
        for field in changed:
            if field.name in self.fixed_fields:
                raise Locked(f"The {field.verbose_name} of {stored} cannot be changed.")
        if changed:
            stored.require_unlocked()
        return {field.name for field in changed}

    def differing_fields(self, other: "Record") -> list["models.Field[Any, Any]"]:
        fields = self._meta.concrete_fields
        return [f for f in fields if f.value_from_object(self) != f.value_from_object(other)]


R = TypeVar("R", bound=Record)


def save_valid(record: R) -> R:
    """Save a record that no form has checked, or refuse and say what is wrong with it."""
    require_valid(record)
    record.save()
    return record


def require_valid(record: Record) -> None:
    """Run a record's model validation, and refuse with its messages if it fails."""
    try:
        record.full_clean(
            exclude=[field.name for field in record._meta.fields if not field.editable]
        )
    except ValidationError as error:
        raise Refusal(f"The {record._meta.verbose_name}: {describe_invalid(error)}") from None
