"""Dated rule versions, and which of them governs a topic on a trade date."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, Generic, TypeVar

from engine.actions import Action
from engine.errors import ConflictingTerms, NotInForce
from engine.terms import Terms, Topic
from engine.text import join_words

T = TypeVar("T", bound=Topic)


@dataclass(frozen=True, slots=True)
class PriceReading:
    """A recorded choice of paragraph for prices that the text leaves open, such as 25.00."""

    lowest: Decimal
    highest: Decimal
    paragraph: str
    reason: str
    id: int | None = None


# In place of a filing's number, for terms that are only being tried.
UNSAVED = "as being edited"


@dataclass(frozen=True, slots=True, eq=False)
class Version:
    """One rule's terms from a trade date on. `filing` is empty for a baseline."""

    rule: str
    trade_date: date
    terms: Terms
    filing: str = ""
    readings: tuple[PriceReading, ...] = ()
    id: int | None = None
    # Shared by the versions of one provision, where that has had more than one number.
    line: int | None = None
    # The topics that it states for the contract by name. On those it outranks the other rules.
    names_product_for: frozenset[str] = frozenset()
    # For a rule of another chapter, its number. It then governs only what is left to it.
    lent_as: str = ""

    def for_product(self, code: str) -> "Version":
        """Return this version as it applies to one product or future."""
        if not self.terms.for_products:
            return self
        own = self.terms.part_for(code)
        named = frozenset(own.spoken_to if own else ())
        return replace(self, terms=self.terms.for_product(code), names_product_for=named)

    @property
    def provision(self) -> object:
        """A key that the versions of one provision share, even after it is renumbered."""
        return self.rule if self.line is None else self.line

    @property
    def origin(self) -> str:
        if self.filing == UNSAVED:
            return UNSAVED
        return f"filing {self.filing}" if self.filing else f"baseline of {self.trade_date}"


@dataclass(frozen=True, slots=True)
class Cited(Generic[T]):
    """Terms on one topic, with the version that they come from.

    `note` says why a later version does not apply, and `action` is a resolution that overrides it.
    """

    terms: T
    version: Version
    note: str = ""
    action: Action | None = None

    def cite(self, paragraph: str = "") -> str:
        """Return a citation of these terms, such as 'COMEX 116.03(b), filing 11-200'."""
        if self.action:
            return f"{self.action.authority}, resolution of {self.action.starts_on}"
        assumed = ", assumed" if self.terms.basis == "assumed" else ""
        place = reference(self.version.rule, paragraph or self.terms.paragraph)
        return f"{place}, {self.version.origin}{assumed}"


def reference(rule: str, paragraph: str) -> str:
    """Join a rule and a paragraph, with a space unless the paragraph starts with punctuation."""
    return f"{rule} {paragraph}" if paragraph[:1].isalnum() else f"{rule}{paragraph}"


class Timeline:
    """The versions that govern one product, by trade date.

    Of two versions of a rule with the same trade date, the later in `versions` wins.
    """

    def __init__(self, product: str, versions: Iterable[Version]) -> None:
        self.product = product
        self.versions = sorted(versions, key=lambda version: version.trade_date)
        self._dates = [version.trade_date for version in self.versions]
        self._speaking: defaultdict[str, list[Version]] = defaultdict(list)
        for version in self.versions:
            for topic in () if version.lent_as else version.terms.spoken_to:
                self._speaking[topic].append(version)
        self._in_force: dict[tuple[date, tuple[Version, ...]], list[Version]] = {}
        self._found: dict[tuple[type[Topic], date, tuple[Version, ...]], Cited[Any]] = {}

    def terms(self, topic: type[T], on: date, without: tuple[Version, ...] = ()) -> Cited[T]:
        """Return the terms in force on a topic, or refuse unless exactly one rule states them.

        `without` are versions to ignore, because they do not apply to the month asked about.
        """
        if (found := self._found.get((topic, on, without))) is None:
            version = self._governing(topic.topic, on, without)
            found = Cited(getattr(version.terms, topic.topic), version)
            self._found[topic, on, without] = found
        return found

    def first_stating(self, topic: type[Topic]) -> date | None:
        """Return the trade date of the first version that states a topic, if any does."""
        stating = self._speaking[topic.topic]
        return stating[0].trade_date if stating else None

    def next_change(self, after: date) -> date | None:
        index = bisect_right(self._dates, after)
        return self._dates[index] if index < len(self._dates) else None

    def _begun(self, on: date, without: tuple[Version, ...]) -> list[Version]:
        return [v for v in self.versions[: bisect_right(self._dates, on)] if v not in without]

    def _governing(self, topic: str, on: date, without: tuple[Version, ...]) -> Version:
        if (in_force := self._in_force.get((on, without))) is None:
            latest = {v.provision: v for v in self._begun(on, without) if not v.lent_as}
            in_force = self._in_force[on, without] = list(latest.values())
        stating = list(filter(self._speaking[topic].__contains__, in_force))
        if len(stating) > 1:
            stating = [v for v in stating if topic in v.names_product_for] or stating
        if len(stating) > 1:
            raise ConflictingTerms(
                f"On {on}, {join_words(version.rule for version in stating)} each state "
                f"{self.product}'s {topic} terms. Only one rule may."
            )
        if not stating:
            later = [v for v in self.versions if v.trade_date > on and v.terms.speaks_to(topic)]
            hint = f" {later[0].rule} does from {later[0].trade_date}." if later else ""
            hint = " Those that do apply to other months." if without and not hint else hint
            raise NotInForce(
                f"No rule version in force on {on} states {self.product}'s {topic} terms.{hint}"
            )
        if number := stating[0].terms.rule_for(topic):
            lent = next(
                (v for v in reversed(self._begun(on, without)) if v.lent_as == number), None
            )
            if not (lent and getattr(lent.terms, topic)):
                raise NotInForce(
                    f"{stating[0].rule} leaves {self.product}'s {topic} terms to Rule {number}, "
                    f"which does not itself state them on {on}."
                )
            return lent
        return stating[0]
