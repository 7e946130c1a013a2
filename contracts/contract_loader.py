"""Building the engine's contracts from records, each linked to whatever its terms name."""

from collections.abc import Iterable, Sequence
from functools import cache

from contracts.models import ExchangeAction, Future, Product, ProductTurn
from contracts.models.product import LISTING_TOPICS
from engine.actions import Action
from engine.business_days import Calendar
from engine.contract import Contract
from engine.errors import NotInForce, UnknownReference
from engine.links import Links
from engine.listing_periods import ListingPeriods
from engine.versions import Version
from rules.calendars import calendar_of, named_calendar
from rules.models import Exchange, Rule
from rules.version_loader import VersionLoader, governing_versions


class ContractLoader:
    """A builder of contracts from the records as they stand. It reads each record once.

    Give it the products that will be asked for, and it reads theirs in a few queries, less any
    rule that has never had terms. To try out other rules or holidays, override `versions`,
    `calendar`, `named_calendar`, `actions` or `periods`: every contract that one refers to then
    sees the same change.
    """

    def __init__(self, products: Sequence[Product] = ()) -> None:
        self._contracts: dict[Product | Future, Contract] = {}
        self._calendars = cache(self.calendar)
        self._named_calendars = cache(self.named_calendar)
        self._rules: dict[str, list[Version]] = {}
        self._options: dict[str, Product] = {}
        self._versions: dict[int, VersionLoader] = {}
        self._actions: dict[int, list[ExchangeAction]] = {}
        self._turns: dict[int, list[ProductTurn]] = {}
        self._preload(products)
        # The other options on these futures are read together, once terms name any option.
        self._futures_to_read = {product.future_id for product in products}

    def _preload(self, products: Sequence[Product]) -> None:
        """Read the rules, actions and turns of some products in a few queries."""
        if not products:
            return
        chapters = {product.chapter_id for product in products}
        chapters |= {p.future.chapter_id for p in products if p.future.chapter_id}
        chapters.difference_update(self._versions)
        self._versions |= dict.fromkeys(chapters, VersionLoader(chapters, terms_only=True))
        for product in products:
            self._options[product.key] = product
            self._actions[product.pk], self._turns[product.pk] = [], []
        ids = [product.pk for product in products]
        actions = ExchangeAction.objects.filter(product__in=ids)
        for action in actions.select_related("rule", "author").order_by("pk"):
            self._actions[action.product_id].append(action)
        for turn in ProductTurn.objects.filter(product__in=ids):
            self._turns[turn.product_id].append(turn)

    def _option(self, key: str) -> Product | None:
        """Return the option with a key, if there is one."""
        if key in self._options:
            return self._options[key]
        products = Product.objects.select_related("chapter__exchange", "future")
        futures, self._futures_to_read = self._futures_to_read, set()
        if len(futures) > 1:
            self._preload(list(products.filter(future__in=futures).exclude(pk__in=self._actions)))
        elif product := products.filter(key=key).first():
            self._options[key] = product
        else:
            return None
        return self._option(key)

    def contract(self, product: Product) -> Contract:
        if product not in self._contracts:
            self._contracts[product] = Contract(
                product.reference,
                self.versions(product.chapter_id),
                self._calendars(product.exchange),
                self.actions(product),
                self.periods(product),
                code=product.code,
                links=self.links(product.exchange, product.future),
            )
        return self._contracts[product]

    def future_contract(self, future: Future) -> Contract:
        """Return a future's contract, or refuse if it has only prices."""
        if future not in self._contracts:
            if (chapter_id := self.chapter_of(future)) is None:
                raise NotInForce(
                    f"{future.reference} has only prices. Give it a chapter whose rules state its "
                    "months and last trading days."
                )
            self._contracts[future] = Contract(
                future.reference,
                self.versions(chapter_id),
                self._calendars(future.exchange),
                code=future.code,
                links=self.links(future.exchange, None),
                is_future=True,
            )
        return self._contracts[future]

    def contract_for(self, governed: Product | Future) -> Contract:
        """Return the contract of an option or a future."""
        if isinstance(governed, Future):
            return self.future_contract(governed)
        return self.contract(governed)

    def links(self, exchange: Exchange, future: Future | None) -> Links:
        """Return what the terms of a contract on an exchange, and on a future, can name."""
        return _RecordLinks(self, exchange, future)

    def versions(self, chapter_id: int) -> list[Version]:
        """Return the versions that govern a chapter, earliest first."""
        return (self._versions.get(chapter_id) or VersionLoader([chapter_id])).of(chapter_id)

    def chapter_of(self, future: Future) -> int | None:
        return future.chapter_id

    def calendar(self, exchange: Exchange) -> Calendar:
        return calendar_of(exchange)

    def named_calendar(self, exchange: Exchange, name: str) -> Calendar:
        record = exchange.calendars.filter(name=name).first()
        dates = dict(record.dates.order_by().values_list("date", "name")) if record else {}
        return named_calendar(record, name, dates)

    def actions(self, product: Product) -> Iterable[Action]:
        if product.pk not in self._actions:
            return product.engine_actions()
        return [action.for_engine for action in self._actions[product.pk]]

    def periods(self, product: Product) -> ListingPeriods:
        if product.pk not in self._turns:
            return product.listing_periods()
        return product.periods_with(self._turns[product.pk])


class _RecordLinks(Links):
    def __init__(self, loader: ContractLoader, exchange: Exchange, future: Future | None) -> None:
        self._loader, self._exchange, self._future = loader, exchange, future

    def future(self) -> Contract | None:
        if self._future is None or self._loader.chapter_of(self._future) is None:
            return None
        self._future.exchange = self._exchange  # which saves a query for each
        return self._loader.future_contract(self._future)

    def option(self, code: str) -> Contract:
        if (product := self._loader._option(f"{self._exchange.code}-{code}")) is None:
            raise UnknownReference(f"{self._exchange} has no option {code}.")
        return self._loader.contract(product)

    def rule(self, number: str) -> list[Version]:
        known, key = self._loader._rules, f"{self._exchange.code}-{number}"
        if key not in known:
            rule = Rule.objects.filter(key=key).first()
            versions = self._loader.versions(rule.chapter_id) if rule else []
            known[key] = [v for v in versions if rule and v.rule == rule.reference]
        return known[key]

    def calendar(self, name: str) -> Calendar:
        return self._loader._named_calendars(self._exchange, name)


class WithHolidays(ContractLoader):
    """A loader that gives every contract another calendar, to try out a holiday."""

    def __init__(self, calendar: Calendar, products: Sequence[Product] = ()) -> None:
        self._calendar = calendar
        super().__init__(products)

    def calendar(self, exchange: Exchange) -> Calendar:
        return self._calendar


def contract_of(product: Product, calendar: Calendar | None = None) -> Contract:
    """Return a product's rules, calendar and actions in the form that the engine takes.

    Each call reads the database again. Pass `calendar` to try out other holidays.
    """
    return (WithHolidays(calendar) if calendar else ContractLoader()).contract(product)


def missing_topics(product: Product) -> list[str]:
    """Return the topics that a listing needs and no rule has ever stated for the product."""
    stated = [v.terms.for_product(product.code) for v in governing_versions(product.chapter)]
    return [t for t in LISTING_TOPICS if not any(terms.speaks_to(t) for terms in stated)]
