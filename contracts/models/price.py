from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models

from audit.records import Record
from contracts.models.product import Future
from engine.numbers import plain
from rules.fields import ExactDecimalField, validate_month


class Price(Record):
    """One futures month's settlement on one day."""

    class Source(models.TextChoices):
        ENTERED = "entered"
        TABLE = "table", "Price table"
        SETTLEMENT_FILE = "settlement_file", "Settlement file"
        SAMPLE = "sample", "Sample price"

    fixed_fields = ("future", "month", "date")

    future = models.ForeignKey(Future, models.PROTECT, related_name="prices", db_index=False)
    date = models.DateField()
    month = models.CharField(
        max_length=7, validators=[validate_month], help_text="The futures month, such as 2011-12."
    )
    settlement = ExactDecimalField()
    source = models.CharField(max_length=20, choices=Source, default=Source.ENTERED, editable=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["future", "date", "month"], name="one_price_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.future} {self.month} on {self.date}"

    def clean(self) -> None:
        super().clean()
        given = self.future_id and isinstance(self.settlement, Decimal)
        if given and (problem := impossible_settlement(self.future, self.settlement)):
            raise ValidationError({"settlement": problem})


def impossible_settlement(future: Future, settlement: Decimal) -> str | None:
    if settlement > 0 or future.negative_prices:
        return None
    return (
        f"The settlement {plain(settlement)} is not above zero. "
        f"If that is right, allow negative prices for {future}."
    )
