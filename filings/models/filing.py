from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.db.models.functions import Coalesce
from django.urls import reverse

from audit.access.exchange_limits import is_limited, unlimited
from audit.context import acting, because, current_reason, current_user
from audit.records import Record
from contracts.models import Future, Product
from contracts.models.dependents import chapters_depending_on, futures_depending_on
from filings.models.fields import DerivedCharField
from filings.part40.kinds import ALL_KINDS, CORE_PRINCIPLES, DELISTING, code_of
from filings.part40.no_notice import CATEGORIES
from rules.models import Confirmation, Exchange, Reading, RuleVersion, Standing


class Status(models.TextChoices):
    """A filing's stored status.

    There is no status for 'in effect'. A filed filing is in effect once its date has come.
    """

    DRAFT = "draft"
    IN_REVIEW = "in_review", "In review"
    APPROVED = "approved"
    FILED = "filed"
    STAYED = "stayed"
    WITHDRAWN = "withdrawn"
    OBJECTED = "objected", "Objected to"
    REPLACED = "replaced"


_UNDER_REVIEW = (Status.IN_REVIEW, Status.APPROVED)
UNFILED = (Status.DRAFT, *_UNDER_REVIEW)
# `Filing.starts_on` as a database expression.
STARTS_ON = Coalesce("effective_on", "trade_date")
# The fields that make a filing's letter. The parts of a joint filing must agree on them.
LETTER_FIELDS = (
    "subject",
    "regulation",
    "effective_on",
    "trade_date",
    "explanation",
    "core_principles",
    "compliance",
    "opposing_views",
    "board_action",
    "authorizing_rules",
    "why_not_material",
    "no_notice_category",
    "contacts",
    "signatory",
)
CONFIDENTIAL_FIELDS = ("confidential_text", "confidential_basis", "confidential_grounds")
# Models of the apps above, each with a `filing`, whose history is shown with that filing's.
OTHER_PARTS: list[Any] = []


class ProductChange(models.TextChoices):
    LISTS = "lists", "It lists them"
    DELISTS = "delists", "It delists them"


class ConfidentialBasis(models.TextChoices):
    """The harms of disclosure that 17 CFR 145.9(d)(1) recognises, by their paragraphs."""

    STATUTE = "i", "A statute exempts it from disclosure"
    COMMERCIAL = "ii", "It has trade secrets, or confidential commercial or financial information"
    PRIVACY = "iii", "Its disclosure would be a clearly unwarranted invasion of personal privacy"


def validate_principles(numbers: object) -> None:
    if not isinstance(numbers, list) or not all(type(n) is int for n in numbers):
        raise ValidationError("Give a list of numbers.")
    if not set(numbers) <= CORE_PRINCIPLES.keys():
        raise ValidationError(f"The core principles are numbered 1 to {len(CORE_PRINCIPLES)}.")


class Filing(Record):
    """A submission to the CFTC. Once filed, it governs from its trade date with no further step."""

    exchange_paths = ("exchange__code",)
    fixed_fields = ("exchange",)
    # `save` reloads these from the stored row, so that saving a stale copy never undoes a step.
    set_by_steps = ("status", "revision", "is_history", "weekly_notice_id", "joint_key")
    open_when_locked = (
        *set_by_steps,
        "kind",
        "filed_on",
        "received_at",
        "effective_on",
        "trade_date",
    )
    _history_m2m_fields = ["products", "readings"]

    exchange = models.ForeignKey(Exchange, models.PROTECT, related_name="filings")
    number = models.CharField(max_length=40, blank=True, help_text="Such as 11-200.")
    subject = models.CharField(max_length=400)
    regulation = models.CharField(max_length=40, blank=True, help_text="Such as 40.6(a).")
    kind = DerivedCharField(
        max_length=30,
        choices=[(kind.code, str(kind)) for kind in ALL_KINDS if kind is not DELISTING],
        default="",
        blank=True,
        editable=False,
        help_text="Set from the regulation cited. Empty if the citation names no kind of filing.",
    )
    filed_on = models.DateField(
        "filing date",
        null=True,
        blank=True,
        help_text="For a draft, the day on which you plan to file.",
    )
    received_at = models.TimeField(
        "time of receipt",
        null=True,
        blank=True,
        help_text="When the CFTC received it, in Washington time, if known.",
    )
    effective_on = models.DateField(
        "effective date", null=True, blank=True, help_text="Often the Sunday before the trade date."
    )
    trade_date = models.DateField(
        null=True, blank=True, help_text="The first trade date that its amendments govern."
    )
    products = models.ManyToManyField(Product, blank=True, related_name="filings")
    product_change = models.CharField(
        "lists or delists its products", max_length=10, choices=ProductChange, blank=True
    )
    recertifies = models.BooleanField(
        default=False, help_text="The filing certifies its products again, which ends any dormancy."
    )
    explanation = models.TextField(
        blank=True, help_text="The operation, purpose and effect of the change."
    )
    core_principles = models.JSONField(default=list, blank=True, validators=[validate_principles])
    compliance = models.TextField(
        blank=True, help_text="How the change complies with the core principles."
    )
    opposing_views = models.TextField(
        blank=True, help_text="The substantive opposing views, or a statement that there were none."
    )
    board_action = models.TextField(
        "action of the board",
        blank=True,
        help_text="For a request for rule approval: what the board or a committee has done, or "
        "will do, to adopt the rule.",
    )
    authorizing_rules = models.CharField(
        max_length=400,
        blank=True,
        help_text="For a request for rule approval: the exchange's rules that authorize its "
        "adoption, such as Rule 230(j).",
    )
    why_not_material = models.TextField(
        "why it is not material", blank=True, help_text="For a change under 40.4(b)(5)."
    )
    no_notice_category = models.CharField(
        "category of 40.6(e)",
        max_length=20,
        choices=[(code, category.name) for code, category in CATEGORIES.items()],
        blank=True,
        help_text="For a change that needs no notice: why it needs none. Changes to strikes and "
        "months are recognized from their terms.",
    )
    referenced_contract = models.BooleanField(
        null=True,
        blank=True,
        help_text="For a new product: whether it is a referenced contract under 17 CFR 150.1, and "
        "so subject to federal position limits.",
    )
    contacts = models.TextField(
        blank=True, help_text="Whom the CFTC should contact with questions, one per line."
    )
    signatory = models.CharField(max_length=200, blank=True, help_text="Name and title.")
    confidential_text = models.TextField(
        "confidential appendix", blank=True, help_text="Left out of the public version."
    )
    confidential_basis = models.CharField(
        "basis for confidential treatment",
        max_length=3,
        choices=ConfidentialBasis,
        default=ConfidentialBasis.COMMERCIAL,
        blank=True,
    )
    confidential_grounds = models.TextField(
        "grounds for confidential treatment",
        blank=True,
        help_text="The detailed justification, for the separate request: what harm disclosure "
        "would do, and how the material is kept private. Left out of the public version.",
    )
    replaces = models.ForeignKey(
        "self", models.PROTECT, null=True, editable=False, related_name="replacements"
    )
    keeps_review = models.BooleanField(
        "keeps the review of the filing it replaces",
        default=False,
        help_text="The review period does not restart, because the change is not substantive or "
        "the CFTC asked for it.",
    )
    # The same on each exchange's part of a joint filing, and otherwise empty.
    joint_key = models.CharField(max_length=120, blank=True, editable=False, db_index=True)
    readings = models.ManyToManyField(Reading, blank=True, related_name="filings", editable=False)

    status = models.CharField(
        max_length=20, choices=Status, default=Status.DRAFT, editable=False, db_index=True
    )
    # Counts the edits to its content, its amendments and its attachments.
    revision = models.PositiveIntegerField(default=1, editable=False)
    is_history = models.BooleanField("entered as history", default=False, editable=False)
    weekly_notice = models.ForeignKey(
        "WeeklyNotice", models.PROTECT, null=True, editable=False, related_name="filings"
    )

    class Meta:
        ordering = [models.F("filed_on").desc(nulls_first=True), "-number"]
        permissions = [("file_filing", "Can approve, file and withdraw filings")]
        constraints = [
            models.UniqueConstraint(
                fields=["exchange", "number"], condition=~models.Q(number=""), name="one_per_number"
            )
        ]

    def __str__(self) -> str:
        return f"{self.exchange} {self.number or 'unnumbered draft'}"

    @transaction.atomic
    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            stored = self._lock_and_reload_step_fields()
            if not self.differing_fields(stored):
                return
            self._count_edit()
        super().save(*args, **kwargs)
        self._stamp_versions()
        self.unsettle_other_parts()

    def get_absolute_url(self) -> str:
        return reverse("admin:filings_filing_page", args=[self.pk])

    @transaction.atomic
    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self.unsettle_other_parts()
        return super().delete(*args, **kwargs)

    def advance(self, **values: Any) -> None:
        if "is_history" in values:
            values["kind"] = self.kind  # include the field, so that it is derived and saved again
        regroups = self.is_draft and values.get("joint_key", self.joint_key) != self.joint_key
        if regroups:
            self.unsettle_other_parts()  # those that it leaves
        super().advance(**values)
        self._stamp_versions()
        if regroups:
            with because("The parts of the joint filing have changed."):
                self.note_edit()

    def derive_kind(self) -> str:
        """Return the code of the kind of filing that `regulation` cites.

        A filing entered as history is read under Part 40 as it was numbered on the filing date. Any
        other filing is read under the present numbering.
        """
        return code_of(self.regulation, self.filed_on if self.is_history else None)

    @transaction.atomic
    def note_edit(self) -> None:
        """Count a change to a part of the filing as a new revision, cancelling any approval."""
        self._revise()
        self.unsettle_other_parts()

    def clean(self) -> None:
        super().clean()
        if self.effective_on and self.trade_date and self.effective_on > self.trade_date:
            raise ValidationError({"effective_on": "This cannot be after the trade date."})
        if self.number and not self.known_unique:
            twins = Filing.objects.filter(exchange=self.exchange_id, number=self.number)
            if twins.exclude(pk=self.pk).exists():
                raise ValidationError({"number": f"There is already a filing {self}."})

    def lock_reason(self) -> str | None:
        return None if self.is_draft else f"{self} has been filed, so it is never edited."

    @property
    def is_draft(self) -> bool:
        """Whether the filing is still unfiled, which includes in review and approved."""
        return self.status in UNFILED

    @property
    def starts_on(self) -> date | None:
        """The day that Part 40 deadlines count to: the effective date, or else the trade date."""
        return self.effective_on or self.trade_date

    @property
    def author_ids(self) -> set[int]:
        """The ids of the users who made a revision of this filing, or of a filing it replaces."""
        rows = self.history.order_by("-history_id").values_list("revision", "history_user_id")
        earlier = self.replaces.author_ids if self.replaces else set()
        return {user for user in dict(rows).values() if user} | earlier

    def joint_filings(self) -> models.QuerySet["Filing"]:
        """Return the other exchanges' parts of a joint filing, as far as the user may see them."""
        if not self.joint_key:
            return Filing.objects.none()
        others = Filing.objects.filter(joint_key=self.joint_key).exclude(exchange=self.exchange_id)
        return others.select_related("exchange").order_by("exchange__code", "pk")

    def sent_together(self) -> list["Filing"]:
        """Return the filings that share this one's letter, itself included, oldest first.

        Only those that the user may see are returned. Unfiled parts go out together, so a filed
        part never shares a letter with a draft.
        """
        others = self.joint_filings()
        if self.is_draft:
            others = others.filter(status__in=UNFILED)
        else:
            others = others.exclude(status__in=UNFILED).filter(
                filed_on=self.filed_on,
                is_history=self.is_history,
                replaces__isnull=self.replaces_id is None,
            )
        return sorted([self, *others], key=lambda part: part.pk)

    @property
    def has_hidden_parts(self) -> bool:
        """Whether it shares its letter with a filing that is outside the user's access."""
        if not (self.joint_key and is_limited()):
            return False
        seen = self.sent_together()
        with unlimited():
            return seen != self.sent_together()

    def parts(self) -> dict[type[models.Model], Any]:
        found: dict[type[models.Model], Any] = {}
        remarks = ("steps", "comments", "acceptances", "resolutions", "reviewrequests", "reviews")
        for name in ("files", *remarks, "amendments"):
            model = getattr(self, name).model
            rows = model.history.filter(filing_id=self.pk)
            found[model] = rows.values("id")
        for model in OTHER_PARTS:
            found[model] = model.history.filter(filing_id=self.pk).values("id")
        found[RuleVersion] = versions = rows.values("after_id")
        for model in (Reading, Confirmation):
            found[model] = model.history.filter(version_id__in=versions).values("id")
        return found

    def affected_products(self) -> models.QuerySet[Product]:
        """Return the products that the filing names, and those that depend on what it amends."""
        named = self.products.values("pk")
        amended = models.Q(chapter__in=chapters_depending_on(self._chapter_ids()))
        products = Product.objects.filter(models.Q(pk__in=named) | amended)
        return products.select_related("chapter__exchange", "future")

    def affected_futures(self) -> models.QuerySet[Future]:
        """Return the futures whose terms depend on a chapter that the filing amends."""
        return futures_depending_on(self._chapter_ids()).select_related("exchange")

    def _chapter_ids(self) -> list[int]:
        return list(self.amendments.values_list("rule__chapter", flat=True))

    def in_effect_on(self, day: date) -> bool:
        start = self.trade_date or self.effective_on
        return self.status == Status.FILED and start is not None and start <= day

    def stage_on(self, day: date) -> str:
        """Return the status to show for a day: 'In effect', or else the stored status's label."""
        return "In effect" if self.in_effect_on(day) else self.get_status_display()

    def stamp_for(self, version: RuleVersion) -> dict[str, Any]:
        """Return the fields to copy from this filing to `version`, where they differ.

        They are the filing's number, its dates, and the standing that its status implies.
        """
        filed = Standing.FILED if self.status == Status.FILED else Standing.SET_ASIDE
        values = {
            "filing_number": self.number,
            "effective_on": self.effective_on,
            "trade_date": self.trade_date,
            "standing": Standing.DRAFT if self.is_draft else filed,
        }
        return {name: value for name, value in values.items() if getattr(version, name) != value}

    def _stamp_versions(self) -> None:
        for version in RuleVersion.objects.filter(amendment__filing=self):
            if values := self.stamp_for(version):
                version.advance(**values)

    def _lock_and_reload_step_fields(self) -> "Filing":
        """Lock the stored row, copy its `set_by_steps` fields to this instance, and return it."""
        stored = Filing.objects.select_for_update().get(pk=self.pk)
        for name in self.set_by_steps:
            setattr(self, name, getattr(stored, name))
        return stored

    def _revise(self) -> None:
        stored = self._lock_and_reload_step_fields()
        stored._count_edit()
        Record.advance(stored, status=stored.status, revision=stored.revision)
        self.status, self.revision = stored.status, stored.revision

    def unsettle_other_parts(self) -> None:
        """Count a change to one part of a joint filing as an edit to the others under review.

        No user or exchange is recorded: the user is not their author, and may be hidden from them.
        """
        if not (self.joint_key and self.is_draft):
            return
        with unlimited(), acting(lambda: None), because("Another part of it has changed."):
            for other in self.joint_filings().filter(status__in=_UNDER_REVIEW):
                other._revise()

    def _count_edit(self) -> None:
        self.require_unlocked()
        self.revision += 1
        if self.status == Status.APPROVED:
            self.status = Status.IN_REVIEW
            reason = current_reason() or "It was edited after approval."
            self.steps.create(
                kind="cancel", by=current_user(), reason=reason, revision=self.revision
            )


@transaction.atomic
def cancel_approvals(exchange: Exchange, reason: str) -> None:
    """Count a change to an exchange's papers as an edit to its filings that are under review.

    This cancels their approvals, since what would be sent is no longer what was approved.
    """
    # Record no user: changing how every letter reads does not make someone the author of each.
    with acting(lambda: None), because(reason):
        for filing in exchange.filings.filter(status__in=_UNDER_REVIEW).order_by("pk"):
            filing.note_edit()
