"""An exchange's records in memory, for checking thousands of changes without a query for each."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from operator import attrgetter
from typing import Any, TypeVar, cast

from contracts.contract_loader import ContractLoader
from contracts.models import ExchangeAction, Future, Price, Product, ProductTurn
from contracts.surroundings import KINDS, Surroundings, as_if_listed
from engine.actions import Action
from engine.business_days import Calendar
from engine.contract import Contract
from engine.errors import Refusal, UnknownReference
from engine.links import Links
from engine.listing_periods import ListingPeriods
from engine.versions import Version
from rules.calendars import calendar_of
from rules.models import Chapter, Exchange, Reading, Rule, RuleVersion, TermsReference
from rules.models.standing import GOVERNING
from rules.version_loader import for_engine

K = TypeVar("K", Chapter, Future, Product, Rule)
_IN_ORDER = attrgetter("trade_date", "sequence")


class HeldExchange(Surroundings):
    """An exchange's chapters, futures, products, rules and versions, each read once.

    Its holder tells it of each record that is added, saved or not, and has it `forget` what was
    changed in another way. The exchange's calendars must stay as they are.
    """

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        # By model, and then by key.
        self.records: dict[type, dict[str, Any]] = {m: {} for m in (Chapter, Future, Product, Rule)}
        self._rules: defaultdict[int, list[Rule]] = defaultdict(list)
        self._versions: dict[int, dict[str, list[RuleVersion]]] = {}
        self.calendar = cache(lambda: calendar_of(exchange))
        self.named_calendar = cache(self._named_calendar)
        self._read_records()

    def find(self, model: type, code: str) -> Any:
        """Return the chapter, future, product or rule with a number or code, or None."""
        return self.records[model].get(f"{self.exchange.code}-{code}")

    def require(self, model: type[K], code: str) -> K:
        """Return the record with a number or code, and refuse if there is none."""
        if (record := self.find(model, code)) is None:
            raise Refusal(f"{self.exchange} has no {model._meta.verbose_name} {code}.")
        return cast(K, record)

    def keep(self, record: Chapter | Future | Product | Rule) -> None:
        self.records[type(record)][record.key] = record
        if isinstance(record, Rule):
            self._rules[record.chapter_id].append(record)

    def keep_version(self, version: RuleVersion) -> None:
        self.versions_of(version.rule).append(version)

    def note_references(self, version: RuleVersion) -> None:
        """Note what an unsaved version's terms name, which the database cannot yet tell."""
        for kind, name in version.parsed_terms.all_references:
            self._web.note(kind, f"{self.exchange.code}-{name}", version.rule.chapter_id)

    def read_versions(self, chapter_ids: Iterable[int]) -> None:
        """Read at once the versions and readings of some chapters that will be asked for."""
        chapters = set(chapter_ids) - self._versions.keys()
        self._versions |= {pk: defaultdict(list) for pk in chapters}
        if not (rules := {rule.pk: rule for pk in chapters for rule in self._rules[pk]}):
            return
        versions = RuleVersion.objects.filter(rule__chapter__in=chapters).order_by("pk").in_bulk()
        for version in versions.values():
            version.rule, version.known_readings = rules[version.rule_id], []
            self._versions[version.rule.chapter_id][version.rule.key].append(version)
        for reading in Reading.objects.filter(version__rule__chapter__in=chapters).order_by("pk"):
            reading.version = versions[reading.version_id]
            reading.version.known_readings.append(reading)

    def forget(self, chapter_ids: Iterable[int]) -> None:
        """Have it read again whatever a filing that amends these chapters may have changed."""
        for pk in chapter_ids:
            self._versions.pop(pk, None)
        for name in ("_web", "turns"):
            vars(self).pop(name, None)

    def versions_of(self, rule: Rule) -> list[RuleVersion]:
        """Return all of a rule's versions, drafts too."""
        return self._in_chapter(rule.chapter_id)[rule.key]

    def versions_in(self, chapter_id: int) -> list[RuleVersion]:
        return [one for of_rule in self._in_chapter(chapter_id).values() for one in of_rule]

    def governing(self, chapter_id: int) -> list[RuleVersion]:
        return _governing(self.versions_in(chapter_id))

    def governing_rule(self, rule: Rule) -> list[RuleVersion]:
        """Return the versions that govern one rule, earliest first."""
        return _governing(self.versions_of(rule))

    def earlier_than(self, baseline: RuleVersion) -> RuleVersion | None:
        """Return the governing version that a baseline takes over from."""
        day = baseline.trade_date or date.min
        earlier = [v for v in self.governing_rule(baseline.rule) if (v.trade_date or day) < day]
        return earlier[-1] if earlier else None

    def has(self, kind: str, name: str) -> bool:
        if kind == "calendar":
            return name in self._calendar_names
        return self.find(KINDS[kind], name) is not None

    def served_by(self, rule: Rule) -> list[Product]:
        return self._web.options_in({rule.chapter_id, *self._web.naming_rule[rule.key]})

    def latest_price(self, product: Product) -> Decimal | None:
        return super().latest_price(product) if self._has_prices else None

    def depending_on(self, *chapter_ids: int) -> tuple[list[Product], list[Future]]:
        chapters = self._web.depending_on(chapter_ids)
        return self._web.options_in(chapters), self._web.futures_in(chapters)

    def trial(self, versions: Mapping[int, list[Version]]) -> ContractLoader:
        return HeldLoader(
            self,
            lambda pk: versions[pk] if pk in versions else for_engine(self.governing(pk)),
            as_if_listed,
        )

    @cached_property
    def actions(self) -> defaultdict[int, list[Action]]:
        """Each product's exchange actions, by its id."""
        found = defaultdict(list)
        actions = ExchangeAction.objects.filter(product__chapter__exchange=self.exchange)
        for action in actions.select_related("rule", "author").order_by("pk"):
            found[action.product_id].append(action.for_engine)
        return found

    @cached_property
    def turns(self) -> defaultdict[int, list[ProductTurn]]:
        """Each product's listings and delistings, by its id."""
        found = defaultdict(list)
        for turn in ProductTurn.objects.filter(product__chapter__exchange=self.exchange):
            found[turn.product_id].append(turn)
        return found

    @cached_property
    def _web(self) -> "_Web":
        return _Web(self)

    @cached_property
    def _calendar_names(self) -> set[str]:
        return set(self.exchange.calendars.values_list("name", flat=True))

    @cached_property
    def _has_prices(self) -> bool:
        return Price.objects.filter(future__exchange=self.exchange).exists()

    def _named_calendar(self, name: str) -> Calendar:
        return ContractLoader().named_calendar(self.exchange, name)

    def _in_chapter(self, chapter_id: int) -> dict[str, list[RuleVersion]]:
        if chapter_id not in self._versions:
            self.read_versions([chapter_id])
        return self._versions[chapter_id]

    def _read_records(self) -> None:
        chapters, futures = self.exchange.chapters.in_bulk(), self.exchange.futures.in_bulk()
        products = list(Product.objects.filter(chapter__exchange=self.exchange))
        rules = list(Rule.objects.filter(chapter__exchange=self.exchange))
        for product in products:
            product.future = futures[product.future_id]
        members: list[Future | Product | Rule] = [*futures.values(), *products, *rules]
        for member in members:
            if member.chapter_id:
                member.chapter = chapters[member.chapter_id]
        for record in (*chapters.values(), *members):
            self.keep(record)


class _Web:
    """Which of an exchange's chapters depend on which. See `chapters_depending_on`."""

    def __init__(self, held: HeldExchange) -> None:
        self._records = held.records
        self._options: defaultdict[int, list[Product]] = defaultdict(list)
        self._futures: defaultdict[int, list[Future]] = defaultdict(list)
        self._dependents: defaultdict[int, set[int]] = defaultdict(set)
        self.naming_rule: defaultdict[str, set[int]] = defaultdict(set)
        for future in held.records[Future].values():
            self._futures[future.chapter_id].append(future)
        for product in held.records[Product].values():
            self._options[product.chapter_id].append(product)
            self._dependents[product.future.chapter_id].add(product.chapter_id)
        references = TermsReference.objects.filter(version__rule__chapter__exchange=held.exchange)
        for reference in references.values_list("kind", "key", "version__rule__chapter"):
            self.note(*reference)

    def note(self, kind: str, key: str, chapter_id: int) -> None:
        """Note that terms in a chapter name something."""
        if kind == "rule":
            self.naming_rule[key].add(chapter_id)
        if kind != "calendar" and (named := self._records[KINDS[kind]].get(key)):
            self._dependents[named.chapter_id].add(chapter_id)

    def depending_on(self, chapter_ids: Iterable[int]) -> set[int]:
        found, latest = set(), set(chapter_ids)
        while latest:
            found |= latest
            latest = {other for pk in latest for other in self._dependents[pk]} - found
        return found

    def options_in(self, chapter_ids: Iterable[int]) -> list[Product]:
        return sorted((p for pk in chapter_ids for p in self._options[pk]), key=attrgetter("key"))

    def futures_in(self, chapter_ids: Iterable[int]) -> list[Future]:
        return sorted((f for pk in chapter_ids for f in self._futures[pk]), key=attrgetter("key"))


class HeldLoader(ContractLoader):
    """A builder of contracts from a held exchange, with the versions and periods that are given."""

    def __init__(
        self,
        held: HeldExchange,
        versions: Callable[[int], list[Version]],
        periods: Callable[[Product], ListingPeriods],
    ) -> None:
        self.held, self._versions_of, self._periods_of = held, cache(versions), periods
        super().__init__()

    def versions(self, chapter_id: int) -> list[Version]:
        return self._versions_of(chapter_id)

    def periods(self, product: Product) -> ListingPeriods:
        return self._periods_of(product)

    def calendar(self, exchange: Exchange) -> Calendar:
        return self.held.calendar()

    def actions(self, product: Product) -> Iterable[Action]:
        return self.held.actions[product.pk]

    def links(self, exchange: Exchange, future: Future | None) -> Links:
        return _HeldLinks(self, future)


class _HeldLinks(Links):
    def __init__(self, loader: HeldLoader, future: Future | None) -> None:
        self._loader, self._held, self._future = loader, loader.held, future

    def future(self) -> Contract | None:
        future = self._future
        return self._loader.future_contract(future) if future and future.chapter_id else None

    def option(self, code: str) -> Contract:
        if (product := self._held.find(Product, code)) is None:
            raise UnknownReference(f"{self._held.exchange} has no option {code}.")
        return self._loader.contract(product)

    def rule(self, number: str) -> Sequence[Version]:
        if (rule := self._held.find(Rule, number)) is None:
            return []
        return [v for v in self._loader.versions(rule.chapter_id) if v.rule == rule.reference]

    def calendar(self, name: str) -> Calendar:
        return self._held.named_calendar(name)


def _governing(versions: Iterable[RuleVersion]) -> list[RuleVersion]:
    return sorted((one for one in versions if one.standing in GOVERNING), key=_IN_ORDER)
