"""The change feed's events, and the webhooks that they are delivered to."""

import base64
import secrets
from typing import Any, ClassVar, Self
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from audit.access.exchange_limits import ScopedManager
from audit.models.access import validate_codes
from audit.records import Record
from feeds.targets import why_not_allowed

EVENT_TYPES = (
    "filing.filed",
    "filing.moved",
    "filing.stayed",
    "filing.stay_lifted",
    "filing.objected",
    "filing.withdrawn",
    "filing.replaced",
    "version.in_effect",
    "strikes.added",
    "action.saved",
    "action.deleted",
    "exchange.live",
    "change_request.applied",
    "change_request.emergency",
    "change_request.ratified",
    "change_request.not_ratified",
)


class Event(models.Model):
    """An entry in the change feed.

    It is written with the change that it reports, and given its position once that has committed.
    """

    exchange_paths = ("exchange",)

    position = models.PositiveBigIntegerField(null=True, unique=True)
    uuid = models.UUIDField(default=uuid4)
    type = models.CharField(max_length=30, choices=[(name, name) for name in EVENT_TYPES])
    at = models.DateTimeField(default=timezone.now)
    exchange = models.CharField(max_length=12)
    data = models.JSONField()

    objects: ClassVar[ScopedManager[Self]] = ScopedManager()

    def __str__(self) -> str:
        return f"{self.type}, number {self.position}"

    @property
    def message(self) -> dict[str, Any]:
        """The event as the feed and webhooks present it."""
        return {
            "id": f"evt_{self.uuid.hex}",
            "cursor": self.position,
            "type": self.type,
            "timestamp": self.at.isoformat(),
            "exchange": self.exchange,
            "data": self.data,
        }


def validate_types(types: object) -> None:
    if not (isinstance(types, list) and all(name in EVENT_TYPES for name in types)):
        raise ValidationError(f"The event types are {', '.join(EVENT_TYPES)}.")


class Webhook(Record):
    """A URL to which events are posted. An empty `types` or `exchanges` means all of them."""

    name = models.CharField(max_length=200)
    target = models.CharField(max_length=500, help_text="A URL on a host that the operator allows.")
    types = models.JSONField(default=list, blank=True, validators=[validate_types])
    exchanges = models.JSONField(default=list, blank=True, validators=[validate_codes])
    active = models.BooleanField(default=True, help_text="While it is off, its events wait.")

    def __str__(self) -> str:
        return self.name

    @property
    def wanted_events(self) -> models.Q:
        """The condition that an `Event` meets if it is for this webhook."""
        chosen = {"type__in": self.types, "exchange__in": self.exchanges}
        return models.Q(**{lookup: values for lookup, values in chosen.items() if values})

    def clean(self) -> None:
        super().clean()
        if self.active and self.target and (why := why_not_allowed(self.target)):
            raise ValidationError({"target": why})


def new_secret() -> str:
    return f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"


class Outbox(models.Model):
    """A webhook's signing secret, and the position of the last event considered for it.

    These are not on `Webhook`, so that they stay out of its history.
    """

    webhook = models.OneToOneField(Webhook, models.CASCADE, primary_key=True)
    secret = models.CharField(max_length=60, default=new_secret)
    position = models.PositiveBigIntegerField()

    def __str__(self) -> str:
        return f"Outbox of {self.webhook}"


class Delivery(models.Model):
    """One event to be sent to one webhook, with a log of the attempts."""

    class State(models.TextChoices):
        WAITING = "waiting"
        DELIVERED = "delivered"
        FAILED = "failed", "Given up"

    exchange_paths = ("event__exchange",)

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    event = models.ForeignKey(Event, models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    next_attempt_at = models.DateTimeField("next attempt")
    log = models.TextField(blank=True, help_text="A line for each attempt.")

    objects: ClassVar[ScopedManager[Self]] = ScopedManager()

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [models.UniqueConstraint(fields=["webhook", "event"], name="queued_once")]

    def __str__(self) -> str:
        return f"{self.event} to {self.webhook}"
