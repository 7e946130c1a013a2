"""The records around a rule version, as a trial of its terms asks for them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db.models import Q

from contracts.contract_loader import ContractLoader
from contracts.models import Future, Price, Product
from contracts.models.dependents import chapters_depending_on
from engine.listing_periods import ListingPeriods
from engine.versions import Version
from rules.models import Exchange, Rule, RuleVersion, TermsReference

KINDS: dict[str, Any] = {"option": Product, "future": Future, "rule": Rule}


class Surroundings:
    """An exchange's records, read from the database as each is asked for.

    `contracts.held.HeldExchange` gives the same answers from memory, for trying many versions.
    """

    def __init__(self, exchange: Exchange) -> None:
        self.exchange = exchange

    def has(self, kind: str, name: str) -> bool:
        """Tell whether the exchange has an "option", "future", "rule" or "calendar" of a name."""
        if kind == "calendar":
            return self.exchange.calendars.filter(name=name).exists()
        return bool(KINDS[kind].objects.filter(key=f"{self.exchange.code}-{name}").exists())

    def served_by(self, rule: Rule) -> list[Product]:
        """Return the options of a rule's chapter, and of the chapters that name the rule."""
        naming = TermsReference.objects.filter(kind="rule", key=rule.key)
        served = Q(chapter=rule.chapter_id) | Q(chapter__in=naming.values("version__rule__chapter"))
        return list(Product.objects.filter(served))

    def latest_price(self, product: Product) -> Decimal | None:
        prices = Price.objects.filter(future=product.future_id).order_by("-date")
        return prices.values_list("settlement", flat=True).first()

    def depending_on(self, *chapter_ids: int) -> tuple[list[Product], list[Future]]:
        """Return the options and the futures that a change to some chapters can bear on."""
        chapters = chapters_depending_on(chapter_ids)
        options = Product.objects.filter(chapter__in=chapters)
        futures = Future.objects.filter(chapter__in=chapters)
        return list(options.select_related("chapter__exchange", "future")), list(futures)

    def governing(self, chapter_id: int) -> list[RuleVersion]:
        """Return the versions that govern a chapter, earliest first."""
        versions = RuleVersion.objects.governing().filter(rule__chapter=chapter_id)
        return list(versions.select_related("rule").prefetch_related("readings"))

    def trial(self, versions: Mapping[int, list[Version]]) -> ContractLoader:
        """Return a loader in which some chapters, by id, have other versions."""
        return _Trial(versions)


class _Trial(ContractLoader):
    """A loader that tries out other versions of some chapters."""

    def __init__(self, versions: Mapping[int, list[Version]]) -> None:
        super().__init__()
        self.tried = versions

    def versions(self, chapter_id: int) -> list[Version]:
        if chapter_id in self.tried:
            return self.tried[chapter_id]
        return super().versions(chapter_id)

    def periods(self, product: Product) -> ListingPeriods:
        return as_if_listed(product)


def as_if_listed(product: Product) -> ListingPeriods:
    """Treat a product that waits for its filing as listed, so that its terms are tried."""
    return ListingPeriods(not_before=product.first_trade_date)
