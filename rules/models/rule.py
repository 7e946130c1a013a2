import hashlib
import re
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.text import slugify

from audit.records import Record
from rules.models.exchange import Exchange
from rules.models.standing import Standing
from rules.number_order import rules_by_number

_NOT_DRAFT = (Standing.BASELINE, Standing.FILED, Standing.SET_ASIDE)

# The chapter of the unnumbered rules that are in no other.
ANNEX = "Annex"

validate_number = RegexValidator(
    r"\A[A-Za-z0-9][A-Za-z0-9.()-]*(?<!\.)\Z",
    "Use letters, digits, points, hyphens and brackets, with no point at the end: 351A01.C.",
)


class Keyed(Record):
    """A record that other programs name by exchange and code, such as COMEX-116.03."""

    key = models.CharField(max_length=60, unique=True, editable=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.reference

    def tidy(self) -> None:
        self.key = self.key or self.make_key()

    def make_key(self) -> str:
        raise NotImplementedError

    def clean(self) -> None:
        super().clean()
        if self.known_unique:
            return
        try:
            key = self.make_key()
        except models.ObjectDoesNotExist:
            return  # the field that is missing reports itself
        if self._state.adding and type(self)._default_manager.filter(key=key).exists():
            raise ValidationError(f"There is already a {self._meta.verbose_name} {key}.")

    @property
    def reference(self) -> str:
        return reference_of(self.key)


def reference_of(key: str) -> str:
    """Turn a key such as COMEX-116.03 into the form that people write: COMEX 116.03."""
    return key.replace("-", " ", 1)


class Chapter(Keyed):
    exchange_paths = ("exchange__code",)
    fixed_fields = ("exchange", "number")

    exchange = models.ForeignKey(Exchange, models.PROTECT, related_name="chapters")
    number = models.CharField(max_length=20, validators=[validate_number], help_text="Such as 116.")
    title = models.CharField(max_length=200)

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return f"{self.reference} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("admin:rules_chapter_page", args=[self.pk])

    def make_key(self) -> str:
        return f"{self.exchange.code}-{self.number}"

    def bears_on_market(self, changed: Collection[str] | None) -> bool:
        """Require a second person for an edit once any of its rules has a non-draft version.

        From then on the chapter's title is part of the rulebook.
        """
        return bool(changed) and self.rules.filter(versions__standing__in=_NOT_DRAFT).exists()


class Rule(Keyed):
    """A numbered provision, or a table, schedule or program that has only a name.

    Its text and terms are in its versions.
    """

    exchange_paths = ("chapter__exchange__code",)
    fixed_fields = ("chapter", "number")

    chapter = models.ForeignKey(Chapter, models.PROTECT, related_name="rules")
    number = models.CharField(
        max_length=40,
        blank=True,
        validators=[validate_number],
        help_text="Such as 116.03. Leave it empty for a table, schedule or program that has none.",
    )
    title = models.CharField(max_length=200)
    # Its `number` was made from its first title, and serves only in its key.
    unnumbered = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["key"]
        indexes = [models.Index(*rules_by_number(), name="rules_by_number")]

    def __str__(self) -> str:
        return self.reference if self.unnumbered else f"{self.reference} {self.title}"

    def tidy(self) -> None:
        self._number_by_title()
        super().tidy()

    def get_absolute_url(self) -> str:
        return reverse("admin:rules_rule_page", args=[self.pk])

    def clean(self) -> None:
        self._number_by_title()
        super().clean()

    def _number_by_title(self) -> None:
        if self._state.adding and self.title and self.number in {"", number_for(self.title)}:
            self.number, self.unnumbered = number_for(self.title), True

    @property
    def reference(self) -> str:
        if self.unnumbered:
            return f"{self.key.partition('-')[0]} {self.title}"
        return super().reference

    @property
    def label(self) -> str:
        """What stands for it in a list of rules: its number, or else its title."""
        return self.title if self.unnumbered else self.number

    @property
    def name(self) -> str:
        """What it is cited as: Rule 116.03, or Fee Schedule."""
        return self.title if self.unnumbered else f"Rule {self.number}"

    @property
    def order(self) -> tuple[bool, list[tuple[int, str]]]:
        """A sort key that puts rules in the order of their numbers, and the unnumbered last."""
        return self.unnumbered, in_order(self.number)

    @property
    def printed_number(self) -> str:
        return "" if self.unnumbered else self.number

    def cited_with(self, title: str) -> str:
        """Cite it in a sentence: 'Rule 116.03 (Strike Prices)', or 'the Fee Schedule'."""
        return f"the {title}" if self.unnumbered else f"Rule {self.number} ({title})"

    def make_key(self) -> str:
        return f"{self.exchange.code}-{self.number}"

    @property
    def exchange(self) -> Exchange:
        return self.chapter.exchange

    def bears_on_market(self, changed: Collection[str] | None) -> bool:
        """Require a second person for an edit once the rule has a version that is not a draft.

        From then on the rule's title is part of the rulebook.
        """
        return bool(changed) and self.versions.filter(standing__in=_NOT_DRAFT).exists()

    def lock_reason(self) -> str | None:
        """Return the reason that the rule cannot be edited, once any version of it was filed.

        Its title and its baselines are then the earlier side of a filed blackline.
        """
        was_filed = (
            self.pk
            and self.versions.filter(standing__in=[Standing.FILED, Standing.SET_ASIDE]).first()
        )
        if not was_filed:
            return None
        return (
            f"Filing {was_filed.filing_number} builds on {self.reference} as it stands, "
            "so only another filing can change the rule."
        )

    def parts(self) -> dict[type[models.Model], Any]:
        model = self.versions.model
        versions = model.history.filter(rule_id=self.pk).values("id")
        confirmation: Any = model.confirmations.field.model
        confirmed = confirmation.history.filter(version_id__in=versions).values("id")
        return {model: versions, confirmation: confirmed}


@lru_cache(maxsize=1024)
def number_for(title: str) -> str:
    """Return what stands for the number of a rule that has only a name, such as fee-schedule."""
    words = slugify(title.replace("&", " and ").replace("_", " "))
    if 0 < len(words) <= 40 and not words.isdecimal():
        return words
    # Long names may differ only at their ends.
    digest = hashlib.sha256((words or title).encode()).hexdigest()[:6]
    return f"{words[:33].rstrip('-') or 'rule'}-{digest}"


def in_order(number: str) -> list[tuple[int, str]]:
    """Return a sort key for a rule or chapter number, which puts 33.2 before 33.10."""
    return [(int(digits or 0), rest) for digits, rest in re.findall(r"(\d*)(\D*)", number)]
