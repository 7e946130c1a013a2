from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models

from audit.records import Record
from contracts.models.product import Future, Product
from engine.numbers import plain
from rules.fields import ExactDecimalField, validate_expiry, validate_month

# A price with this as its month applies to every month that has no price of its own that day.
ALL_MONTHS = ""


class Source(models.TextChoices):
    ENTERED = "entered"
    TABLE = "table", "Price table"
    SETTLEMENT_FILE = "settlement_file", "Settlement file"
    PRELIMINARY = "preliminary", "Preliminary file"
    SAMPLE = "sample", "Sample, made up"


class DailyFigure(Record):
    """The base of prices and trading figures, each reported for one contract month on one day."""

    date = models.DateField()
    month = models.CharField(
        max_length=7,
        blank=True,
        validators=[validate_month],
        help_text="The contract month, such as 2011-12. Leave empty for all months.",
    )
    source = models.CharField(max_length=20, choices=Source, default=Source.ENTERED, editable=False)

    class Meta:
        abstract = True

    @property
    def month_name(self) -> str:
        return month_name(self.month)


class Settlement(DailyFigure):
    """The fields that a price and a held price share."""

    exchange_paths = ("future__exchange__code",)
    fixed_fields = ("future", "month", "date")

    future = models.ForeignKey(Future, models.PROTECT, related_name="%(class)ss", db_index=False)
    settlement = ExactDecimalField()

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(
                fields=["future", "date", "month"],
                name="one_%(class)s_a_day",
                violation_error_message="This future already has a price for that date and month. "
                "Edit the existing price instead.",
            )
        ]

    def __str__(self) -> str:
        return figure_name(self.future.reference, self.month, str(self.date))

    @property
    def as_written(self) -> str:
        """The settlement in its future's notation, such as 361'2."""
        return self.future.price_notation.format(self.settlement)


class Price(Settlement):
    """One futures month's settlement on one day."""

    class Meta(Settlement.Meta):
        indexes = [
            models.Index(fields=["-date", "future", "month"], name="latest_prices"),
            # The home page asks whether there are any sample prices.
            models.Index(fields=["source"], condition=models.Q(source="sample"), name="made_up"),
        ]

    def clean(self) -> None:
        super().clean()
        given = self.future_id and isinstance(self.settlement, Decimal)
        if given and (problem := impossible_settlement(self.future, self.settlement)):
            raise ValidationError({"settlement": problem})


class HeldPrice(Settlement):
    """An imported price that waits for confirmation because it is far from the previous one.

    A held price lists no strikes.
    """

    why = models.TextField(editable=False)


class Activity(DailyFigure):
    """An option's volume and open interest on one day, from which dormancy is judged."""

    exchange_paths = ("product__chapter__exchange__code",)
    fixed_fields = ("product", "month", "date")

    product = models.ForeignKey(Product, models.PROTECT, related_name="activity", db_index=False)
    month = models.CharField(
        max_length=10,
        blank=True,
        validators=[validate_expiry],
        help_text="The contract month, such as 2011-12, or the day that a weekly is named for. "
        "Leave empty for all months.",
    )
    volume = models.PositiveBigIntegerField()
    open_interest = models.PositiveBigIntegerField()

    class Meta:
        verbose_name = verbose_name_plural = "volume and open interest"
        constraints = [
            models.UniqueConstraint(
                fields=["product", "date", "month"],
                name="one_activity_a_day",
                violation_error_message="This product already has volume and open interest for "
                "that date and month. Edit the existing figures instead.",
            )
        ]

    def __str__(self) -> str:
        return figure_name(self.product.reference, self.month, str(self.date))


def month_name(month: str) -> str:
    return month or "all months"


def figure_name(contract: str, month: str, day: str) -> str:
    """Return the name of a price or a trading figure, such as COMEX SI 2011-12 on 2011-06-17."""
    return f"{contract} {month_name(month)} on {day}"


def impossible_settlement(future: Future, settlement: Decimal) -> str | None:
    """Return why the future cannot settle at this price, or None if it can."""
    if settlement > 0 or future.negative_prices:
        return None
    return (
        f"The settlement {plain(settlement)} is not above zero. "
        f"If that is right, allow negative prices for {future}."
    )
