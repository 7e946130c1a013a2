from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction

from audit.records import Record
from rules.fields import ExactDecimalField
from rules.models.standing import Standing
from rules.models.version import RuleVersion


class Reading(Record):
    """A recorded choice where a text is silent or contradicts itself.

    It is a record apart from the version, since a fault is often found after filing, when the
    version can no longer be edited.
    """

    exchange_paths = ("version__rule__chapter__exchange__code",)
    fixed_fields = ("version",)

    version = models.ForeignKey(RuleVersion, models.CASCADE, related_name="readings")
    place = models.CharField(
        max_length=200, help_text="Where the fault is, such as 116.03(b) or the filing's letter."
    )
    fault = models.TextField(help_text="What is missing or contradictory.")
    choice = models.TextField(help_text="How the exchange reads the text.")
    reason = models.TextField(help_text="Why it is read that way.")
    price = ExactDecimalField(
        null=True,
        blank=True,
        help_text="For a strike rule: a futures price that no paragraph covers, or that two cover.",
    )
    through_price = ExactDecimalField(
        null=True, blank=True, help_text="For a range of such prices, the highest."
    )
    use_paragraph = models.CharField(
        max_length=40,
        blank=True,
        help_text="The paragraph whose strikes to list at that price, such as (a).",
    )
    # It came from the version before, and nobody has saved it since. See rules.carried_readings.
    carried_over = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["version", "pk"]
        constraints = [models.UniqueConstraint(fields=["version", "place"], name="one_per_place")]

    def __str__(self) -> str:
        return f"Reading of {self.place}"

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        if not kwargs.get("update_fields"):  # which only follows a paragraph to its new label
            self.carried_over &= self._state.adding
            for copy in self._superseded():
                copy.delete()
        super().save(*args, **kwargs)

    def validate_constraints(self, exclude: Collection[str] | None = None) -> None:
        carried = Reading.objects.filter(version=self.version_id, carried_over=True)
        if not carried.filter(place=self.place).exists():
            super().validate_constraints(exclude)

    def bears_on_market(self, changed: Collection[str] | None) -> bool:
        """Require a second person unless the version is a draft.

        A reading of a draft is part of its filing, and is approved with it.
        """
        return self.version.standing != Standing.DRAFT

    def clean(self) -> None:
        super().clean()
        if self.price is None and self.through_price is None and not self.use_paragraph:
            return
        if not (isinstance(self.price, Decimal) and self.use_paragraph):
            raise ValidationError("To cover a price, give both the price and the paragraph to use.")
        if self.highest_price < self.price:
            raise ValidationError({"through_price": "This cannot be below the price."})
        if self.version_id or self.known_unique:
            self._clean_against_version()

    @property
    def highest_price(self) -> Decimal:
        return Decimal(self.price if self.through_price is None else self.through_price)

    def copy_to(self, version: RuleVersion) -> "Reading":
        """Save a copy of this reading on another version, with that version's rule number.

        It is copied as it stands, even if a draft's terms have since ceased to fit it.
        """
        place = self.place.replace(self.version.rule.number, version.rule.number)
        kept = ("fault", "choice", "reason", "price", "through_price", "use_paragraph")
        values = {name: getattr(self, name) for name in (*kept, "carried_over")}
        return Reading.objects.create(version=version, place=place, **values)

    def clashes_with(self, other: "Reading") -> bool:
        """Tell whether two readings are of one place or price, so that a version may have one."""
        return self.place == other.place or self._shares_a_price_with(other)

    def _shares_a_price_with(self, other: "Reading") -> bool:
        if self.price is None or other.price is None:
            return False
        return bool(self.price <= other.highest_price and other.price <= self.highest_price)

    def _superseded(self) -> list["Reading"]:
        """Return the readings that were only carried over, and whose place or price this takes."""
        others = Reading.objects.filter(version=self.version_id, carried_over=True)
        return [other for other in others.exclude(pk=self.pk) if self.clashes_with(other)]

    def _clean_against_version(self) -> None:
        stated = [part.strikes for part in self.version.parsed_terms.parts if part.strikes]
        if not stated:
            raise ValidationError({"price": f"{self.version} has no strike terms."})
        with_it = (s for s in stated if any(x.paragraph == self.use_paragraph for x in s.schedules))
        strikes = next(with_it, stated[0])
        try:
            strikes.schedule_at(self.use_paragraph)
        except ValueError as error:
            raise ValidationError({"use_paragraph": f"In {self.version}, {error}."}) from None
        version = self.version
        others = version.readings.all() if version.pk else version.known_readings
        for other in (one for one in others if one != self and not one.carried_over):
            if self._shares_a_price_with(other):
                raise ValidationError({"price": f"The reading of {other.place} covers this price."})
