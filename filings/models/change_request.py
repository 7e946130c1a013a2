from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.db.models import Exists, OuterRef
from django.urls import reverse

from audit.live.arguments import files_in
from audit.models import Change
from audit.records import Record
from filings.models.filing import Filing
from rules.models import Exchange


class RequestStatus(models.TextChoices):
    PENDING = "pending", "Awaiting approval"
    APPLIED = "applied"
    REJECTED = "rejected"
    LAPSED = "lapsed"
    EMERGENCY = "emergency", "Applied in an emergency"
    RATIFIED = "ratified"
    NOT_RATIFIED = "not_ratified", "Not ratified"


def _user(**options: Any) -> Any:
    return models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", **options)


class ChangeRequest(Record):
    """A change to a live exchange, made outside a filing, that needs a second person's approval."""

    exchange_paths = ("exchange__code",)
    open_when_locked = (
        "status",
        "decided_by",
        "decided_at",
        "decision_reason",
        "emergency_by",
        "emergency_at",
        "emergency_reason",
    )

    exchange = models.ForeignKey(Exchange, models.PROTECT, related_name="change_requests")
    title = models.CharField(max_length=300)
    reason = models.TextField()
    author = _user()
    opened_at = models.DateTimeField()

    # The call that makes the change. See audit.live.operations.
    operation = models.CharField(max_length=40)
    arguments = models.JSONField()
    # A hash of each record that the change builds on. See filings.live.footprint.
    basis = models.JSONField()
    # What the change would do, as shown to its approver. See filings.live.preview.
    preview = models.JSONField()

    status = models.CharField(
        max_length=20, choices=RequestStatus, default=RequestStatus.PENDING, db_index=True
    )
    decided_by = _user(null=True)
    decided_at = models.DateTimeField(null=True)
    decision_reason = models.TextField(blank=True)
    emergency_by = _user(null=True, verbose_name="applied in an emergency by")
    emergency_at = models.DateTimeField("applied in an emergency at", null=True)
    emergency_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Change request {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:filings_changerequest_page", args=[self.pk])

    def lock_reason(self) -> str | None:
        if self._state.adding:
            return None
        return "A change request is never edited. Withdraw it, and make the change again."

    def stored_documents(self) -> list[str]:
        return files_in(self.arguments)

    @property
    def first_person_ids(self) -> set[int]:
        """The ids of the users who cannot be this request's second person."""
        return set(self._parts_played())

    def first_persons(self) -> list[tuple[str, str]]:
        """Return the name of each user who cannot be its second person, and what they did."""
        parts = self._parts_played()
        names = dict(User.objects.filter(pk__in=parts).values_list("pk", "username"))
        return [(names[pk], part) for pk, part in parts.items() if pk in names]

    def _parts_played(self) -> dict[int, str]:
        """Return what each user did that bars them as its second person, by the user's id.

        The authors of a draft that it changes or enters as history are barred with its own author,
        since that draft has had no approver.
        """
        found = {self.author_id: "wrote this request"}
        if self.emergency_by_id:
            found.setdefault(self.emergency_by_id, "applied it in an emergency")
        prefix = f"{Filing._meta.label_lower}:"
        ids = [name.removeprefix(prefix) for name in self.basis if name.startswith(prefix)]
        for filing in Filing.objects.filter(pk__in=ids):
            if filing.is_draft or (self.emergency_by_id and filing.is_history):
                part = f"worked on the draft of {filing}, which this request changes"
                for pk in sorted(filing.author_ids):
                    found.setdefault(pk, part)
        return found

    def overwritten_by(self) -> Change | None:
        """Return the first later change to a record that this request wrote in an emergency."""
        applied = self.history.filter(status=RequestStatus.EMERGENCY).last()
        if applied is None:
            return None
        written = Change.objects.filter(request_id=applied.history_request_id).exclude(
            kind=self._meta.label_lower
        )
        same = written.filter(
            kind=OuterRef("kind"), record_id=OuterRef("record_id"), pk__lt=OuterRef("pk")
        )
        later = Change.objects.filter(at__gte=applied.history_date).exclude(pk__in=written)
        return later.filter(Exists(same)).order_by("pk").first()
