from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.urls import reverse

from audit.records import Record
from contracts.models import Product
from rules.models import Exchange, Reading, Rule, RuleVersion, Standing


class Status(models.TextChoices):
    DRAFT = "draft"
    FILED = "filed"
    WITHDRAWN = "withdrawn"


_STANDING: dict[str, Standing] = {
    Status.DRAFT: Standing.DRAFT,
    Status.FILED: Standing.FILED,
    Status.WITHDRAWN: Standing.SET_ASIDE,
}


class Filing(Record):
    """A submission to the CFTC. Once filed, it governs from its trade date with no further step."""

    fixed_fields = ("exchange",)
    open_when_locked = ("status",)
    _history_m2m_fields = ["products", "readings"]

    exchange = models.ForeignKey(Exchange, models.PROTECT, related_name="filings")
    number = models.CharField(max_length=40, blank=True, help_text="Such as 11-200.")
    subject = models.CharField(max_length=400)
    regulation = models.CharField(max_length=40, blank=True, help_text="Such as 40.6(a).")
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT, editable=False)
    filed_on = models.DateField("filing date", null=True, blank=True)
    effective_on = models.DateField(
        "effective date", null=True, blank=True, help_text="Often the Sunday before the trade date."
    )
    trade_date = models.DateField(
        null=True, blank=True, help_text="The first trade date that its amendments govern."
    )
    explanation = models.TextField(blank=True, help_text="What the letter says.")
    products = models.ManyToManyField(Product, blank=True, related_name="filings")
    recertifies = models.BooleanField(
        default=False, help_text="It certifies its products again, which ends any dormancy."
    )
    readings = models.ManyToManyField(Reading, blank=True, related_name="filings", editable=False)

    class Meta:
        ordering = [models.F("filed_on").desc(nulls_first=True), "-number"]
        permissions = [("file_filing", "Can file and withdraw filings")]
        constraints = [
            models.UniqueConstraint(
                fields=["exchange", "number"], condition=~models.Q(number=""), name="one_per_number"
            )
        ]

    def __str__(self) -> str:
        return f"{self.exchange} {self.number or 'unnumbered draft'}"

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        super().save(*args, **kwargs)
        for amendment in self.amendments.select_related("after"):
            if self.stamp(amendment.after):
                amendment.after.save()

    def get_absolute_url(self) -> str:
        return reverse("admin:filings_filing_page", args=[self.pk])

    def clean(self) -> None:
        super().clean()
        if self.effective_on and self.trade_date and self.effective_on > self.trade_date:
            raise ValidationError({"effective_on": "This cannot be after the trade date."})
        twins = Filing.objects.filter(exchange=self.exchange_id, number=self.number)
        if self.number and twins.exclude(pk=self.pk).exists():
            raise ValidationError({"number": f"There is already a filing {self}."})

    def lock_reason(self) -> str | None:
        return None if self.is_draft else f"{self} has been filed, so it is never edited."

    @property
    def is_draft(self) -> bool:
        return self.status == Status.DRAFT

    def in_effect_on(self, day: date) -> bool:
        start = self.trade_date or self.effective_on
        return self.status == Status.FILED and start is not None and start <= day

    def stamp(self, version: RuleVersion) -> bool:
        """Copy the number, dates and standing to one of its versions. True if any differed."""
        values = {
            "filing_number": self.number,
            "effective_on": self.effective_on,
            "trade_date": self.trade_date,
            "standing": _STANDING[self.status],
        }
        differing = {name: v for name, v in values.items() if getattr(version, name) != v}
        for name, value in differing.items():
            setattr(version, name, value)
        return bool(differing)


class Amendment(Record):
    """A filing's change to one rule. `before` is empty for a new rule."""

    fixed_fields = ("filing", "rule")

    filing = models.ForeignKey(Filing, models.CASCADE, related_name="amendments")
    rule = models.ForeignKey(Rule, models.PROTECT, related_name="amendments")
    before = models.ForeignKey(
        RuleVersion, models.PROTECT, null=True, editable=False, related_name="+"
    )
    after = models.OneToOneField(RuleVersion, models.PROTECT, editable=False)

    class Meta:
        ordering = ["filing", "rule"]
        constraints = [models.UniqueConstraint(fields=["filing", "rule"], name="one_per_rule")]

    def __str__(self) -> str:
        return f"{self.filing}: amendment to {self.rule.number}"

    def get_absolute_url(self) -> str:
        return f"{self.filing.get_absolute_url()}#rule-{self.rule.number}"

    def clean(self) -> None:
        super().clean()
        if self.filing_id and self.rule_id and self.rule.exchange != self.filing.exchange:
            message = f"{self.rule.reference} is not a rule of {self.filing.exchange}."
            raise ValidationError({"rule": message})

    def lock_reason(self) -> str | None:
        return self.filing.lock_reason() if self.filing_id else None


@receiver(post_delete, sender=Amendment)
def _discard_draft_version(instance: Amendment, **_: Any) -> None:
    RuleVersion.objects.get(pk=instance.after_id).delete()
