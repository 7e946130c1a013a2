from collections.abc import Callable, Collection
from datetime import date
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.db.models import OuterRef, Subquery
from django.dispatch import receiver
from django.urls import reverse

from audit.access.exchange_limits import ScopedManager, ScopedQuerySet
from audit.records import Record, batch_saved
from engine.errors import Refusal
from engine.terms import InvalidTerms, Terms
from rules.models import standing as standings
from rules.models.rule import Rule

# The apps above add checks here, which refuse a version whose terms its products could not meet.
TERMS_CHECKS: list[Callable[["RuleVersion"], None]] = []


class _Parsed(NamedTuple):
    """A version's parsed terms, with the `repr` of the data, by which any edit to it is noticed."""

    source: str
    terms: Terms
    # Whether the data is as `Terms.dump` gives it.
    is_tidy: bool


class RuleVersionQuerySet(ScopedQuerySet["RuleVersion"]):
    def governing(self) -> Self:
        """Keep the versions that govern once their trade date comes, earliest first."""
        return self.filter(standing__in=standings.GOVERNING).order_by("trade_date", "sequence")

    def in_force(self, on: date) -> Self:
        """Keep each rule's version in force on a day, unless the rule is repealed by then."""
        begun = RuleVersion.objects.governing().filter(rule=OuterRef("rule"), trade_date__lte=on)
        return self.filter(pk=Subquery(begun.reverse().values("pk")[:1]), repealed=False)


RuleVersionManager = ScopedManager.from_queryset(RuleVersionQuerySet)


class RuleVersion(Record):
    """A rule's text and terms from one trade date on.

    A filing copies its number, dates and standing to its versions whenever it is saved,
    so the rulebook, and the rulebook's history, can be read without the filings.
    """

    exchange_paths = ("rule__chapter__exchange__code",)
    fixed_fields = ("rule",)
    open_when_locked = (
        "standing",
        "filing_number",
        "effective_on",
        "trade_date",
        "sequence",
        "terms_proposed",
        "terms",  # only through rules.corrections.correct_terms
    )

    rule = models.ForeignKey(Rule, models.PROTECT, related_name="versions")
    trade_date = models.DateField(null=True, help_text="The first trade date that it governs.")
    effective_on = models.DateField(
        "effective date", null=True, blank=True, help_text="Often the Sunday before the trade date."
    )
    title = models.CharField(
        max_length=200, blank=True, editable=False, help_text="Empty means the rule's own title."
    )
    text = models.TextField()
    terms = models.JSONField(default=dict, blank=True)
    # The terms were read from a draft's text, and nobody has confirmed them. See rules.proposals.
    terms_proposed = models.BooleanField("terms await confirmation", default=False, editable=False)
    # From the trade date there is no rule under this number: it is repealed or renumbered.
    repealed = models.BooleanField(default=False, editable=False)
    renumbered_from = models.ForeignKey(
        Rule, models.PROTECT, null=True, blank=True, editable=False, related_name="renumberings"
    )
    standing = models.CharField(
        max_length=10,
        choices=standings.Standing,
        default=standings.Standing.BASELINE,
        editable=False,
    )
    filing_number = models.CharField(max_length=40, blank=True, editable=False)
    # Of two versions with one trade date, the one filed later governs.
    sequence = models.PositiveIntegerField(default=0, editable=False)

    _parsed: _Parsed | None = None

    objects: ClassVar["RuleVersionManager[Self]"] = RuleVersionManager()

    class Meta:
        ordering = ["rule", "trade_date", "sequence"]
        indexes = [models.Index(fields=["trade_date"], name="versions_by_trade_date")]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(trade_date__isnull=False)
                | ~models.Q(standing__in=standings.GOVERNING),
                name="governing_version_has_a_trade_date",
            ),
            models.UniqueConstraint(
                fields=["rule", "trade_date", "sequence"],
                condition=models.Q(standing__in=standings.GOVERNING),
                name="governing_versions_are_ordered",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.rule.reference}, {self.origin}"

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk and self.is_baseline:  # so that the feed announces the corrected text too
            Announcement.objects.filter(version=self).delete()
        is_new = self._state.adding
        super().save(*args, **kwargs)
        self.index_references(is_new)

    def tidy(self) -> None:
        self.text = self.text.replace("\r\n", "\n")
        self._tidy_terms()

    def set_terms(self, terms: Terms) -> None:
        """Give it terms that are already parsed, so that they are not parsed again."""
        self.terms = terms.dump()
        self._parsed = _Parsed(repr(self.terms), terms, is_tidy=True)

    def _tidy_terms(self) -> None:
        if not (parsed := self._parse()).is_tidy:
            self.set_terms(parsed.terms)

    def _parse(self) -> _Parsed:
        if self._parsed is None or self._parsed.source != repr(self.terms):
            self._parsed = _Parsed(repr(self.terms), Terms.load(self.terms), is_tidy=False)
        return self._parsed

    def index_references(self, is_new: bool = False) -> None:
        """Record the options, rules and calendars that the saved terms name."""
        if not is_new:
            self.references.all().delete()
        TermsReference.objects.bulk_create(self.new_references())

    def new_references(self) -> list["TermsReference"]:
        """Return an unsaved entry of the index for each thing that the terms name."""
        code = self.rule.key.partition("-")[0]
        named = sorted(self.parsed_terms.all_references) if self.terms else ()
        return [TermsReference(version=self, kind=k, key=f"{code}-{name}") for k, name in named]

    def get_absolute_url(self) -> str:
        return reverse("admin:rules_ruleversion_page", args=[self.pk])

    def clean(self) -> None:
        try:
            self._tidy_terms()
        except InvalidTerms as error:
            raise ValidationError({"terms": str(error)}) from None
        super().clean()
        if self.effective_on and self.trade_date and self.effective_on > self.trade_date:
            raise ValidationError({"effective_on": "This cannot be after the trade date."})
        if self.rule_id and self.is_baseline:
            twins = self.rule.versions.governing().filter(trade_date=self.trade_date)
            if twins.exclude(pk=self.pk).exists():
                raise ValidationError({"trade_date": "The rule has a version from this date."})
        if self.rule_id and self.terms:
            try:
                for check in TERMS_CHECKS:
                    check(self)
            except Refusal as refusal:
                raise ValidationError({"terms": str(refusal)}) from None

    def bears_on_market(self, changed: Collection[str] | None) -> bool:
        """Require a second person for a baseline, and for the terms of a version that was filed.

        Any other change is made by the version's filing, which has an approver of its own.
        """
        was_filed = self.standing != standings.Standing.DRAFT
        return self.is_baseline or (was_filed and "terms" in (changed or ()))

    def lock_reason(self) -> str | None:
        if self.standing in {standings.Standing.FILED, standings.Standing.SET_ASIDE}:
            return f"{self} was filed, so it is never edited. Amend the rule instead."
        if self.is_baseline and self.rule_id:
            return self.rule.lock_reason()
        return None

    @cached_property
    def known_readings(self) -> list[Any]:
        """The version's readings.

        On a version as recorded in the past, rules.point_in_time sets those that it had then.
        """
        return list(self.readings.all())

    @property
    def heading(self) -> str:
        return self.title or self.rule.title

    @property
    def heading_line(self) -> str:
        """The line that heads it in a document, such as 'Rule 116.03. Strike Prices'."""
        return self.heading if self.rule.unnumbered else f"{self.rule.name}. {self.heading}"

    @property
    def renumbered_to(self) -> Rule | None:
        """The rule that this one moved to, if this version vacates its number by renumbering."""
        moves = self.rule.renumberings.filter(
            filing_number=self.filing_number, sequence=self.sequence, trade_date=self.trade_date
        )
        return move.rule if self.repealed and (move := moves.first()) else None

    @property
    def is_baseline(self) -> bool:
        return self.standing == standings.Standing.BASELINE

    @property
    def origin(self) -> str:
        if self.is_baseline:
            return f"baseline of {self.trade_date}"
        return f"filing {self.filing_number}" if self.filing_number else "unnumbered draft"

    @property
    def source(self) -> str:
        """The origin as it reads in a sentence: 'filing 11-200' or 'the baseline of 2011-01-03'."""
        return self.origin if self.filing_number else f"the {self.origin}"

    @property
    def parsed_terms(self) -> Terms:
        return self._parse().terms


class Announcement(models.Model):
    """A mark that the change feed has announced a version for a trade date, so it does so once."""

    version = models.ForeignKey(RuleVersion, models.CASCADE, related_name="+", db_index=False)
    trade_date = models.DateField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["version", "trade_date"], name="announced_once")
        ]

    def __str__(self) -> str:
        return f"Announcement for {self.trade_date}"


class TermsReference(models.Model):
    """An index of the options, rules and calendars that a version's terms name.

    It tells which products to list again when one of those changes. Saving the version writes it.
    """

    version = models.ForeignKey(RuleVersion, models.CASCADE, related_name="references")
    kind = models.CharField(max_length=10)
    # With the exchange's code, as in COMEX-OG, COMEX-300.20 or CME-London.
    key = models.CharField(max_length=80, db_index=True)

    def __str__(self) -> str:
        return f"The {self.kind} {self.key}"


@receiver(batch_saved, sender=RuleVersion)
def _index_batch(records: list[RuleVersion], **_: Any) -> None:
    TermsReference.objects.bulk_create(new for one in records for new in one.new_references())
