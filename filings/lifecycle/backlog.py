"""Drafting many new filings and entering them as history, in memory, to be saved together.

Each leaves the records, history and events that `restore` and the step "record" would. A filing
that bears on other filings is not taken here. A test of rulebook files holds the two alike.
"""

from collections.abc import Collection, Iterable
from datetime import date, datetime
from functools import cache, cached_property
from typing import Any

from audit.batch import Batch
from audit.context import current_reason
from contracts.feasibility import checked_among
from contracts.held import HeldExchange, HeldLoader
from contracts.models import Listing, Product
from engine.listing_periods import ListingPeriods
from engine.terms import Terms
from engine.versions import Version
from feeds.models import Event
from filings.drafting.dependence import out_of_turn
from filings.lifecycle.consequences import event_data, turn_of
from filings.lifecycle.history import Reach, warnings_within
from filings.lifecycle.request import StepRequest
from filings.lifecycle.sending import require_past
from filings.models import Amendment, Filing, Status, Step
from filings.reports.reach import trade_day
from rules.models import Rule, RuleVersion
from rules.version_loader import for_engine


class Backlog:
    """The new filings of one exchange that wait in a batch. Lock the exchange first."""

    def __init__(self, held: HeldExchange, batch: Batch) -> None:
        self._held, self._batch = held, batch
        self._entered: list[tuple[Filing, list[str]]] = []
        self._last_sequence: dict[int, int] = {}
        self._out_of_turn: dict[int, set[int]] | None = None

    def can_amend(self, rules: Collection[Rule]) -> bool:
        """Tell whether a filing that amends these rules would have no other filing to report on."""
        if self._out_of_turn is None:
            self._out_of_turn = {}
            self._find_out_of_turn(filing__exchange=self._held.exchange)
        return not any(
            rule.pk in self._out_of_turn.get(rule.chapter_id, ())
            or any(version.renumbered_from_id for version in self._held.versions_of(rule))
            for rule in rules
        )

    def forget(self, chapter_ids: Collection[int]) -> None:
        """Take account of a filing that amends these chapters, and was changed in the database."""
        self._held.forget(chapter_ids)
        for pk in chapter_ids:
            self._last_sequence.pop(pk, None)
        if self._out_of_turn is not None:
            for pk in chapter_ids:
                self._out_of_turn.pop(pk, None)
            self._find_out_of_turn(rule__chapter__in=chapter_ids)

    def note_edit(self, filing: Filing) -> None:
        self._batch.change(filing, revision=filing.revision + 1)

    def name_products(self, filing: Filing, products: Iterable[Product]) -> None:
        self.note_edit(filing)
        self._batch.link(filing, "products", products)

    def amend(self, filing: Filing, rule: Rule, terms: Terms, **content: Any) -> Amendment:
        """Check and add a draft's amendment of a rule."""
        on = filing.trade_date or date.max
        begun = [one for one in self._held.governing_rule(rule) if (one.trade_date or on) <= on]
        before = begun[-1] if begun else None
        after = RuleVersion(
            rule=rule, terms_proposed=bool(before and before.terms_proposed), **content
        )
        after.known_readings = []
        after.set_terms(terms)
        for name, value in filing.stamp_for(after).items():
            setattr(after, name, value)
        after.tidy()
        unchecked = ["rule", "renumbered_from", "trade_date", *(["text"] if after.repealed else [])]
        with checked_among(self._held):
            after.full_clean(unchecked, validate_unique=False, validate_constraints=False)
        amendment = Amendment(filing=filing, rule=rule, before=before, after=after)
        self.note_edit(filing)
        self._batch.add(after)
        self._batch.add(amendment)
        self._held.keep_version(after)
        self._held.note_references(after)
        return amendment

    def record(
        self, filing: Filing, amendments: list[Amendment], products: list[Product], now: datetime
    ) -> Step:
        """Enter a draft as history, given all of its amendments and the products that it names."""
        request = StepRequest(None, now, filing.exchange.date_at(now), current_reason())
        require_past(filing, request, bool(amendments))
        self._batch.guard.require_second_person(filing)
        amendments = sorted(amendments, key=lambda amendment: amendment.rule.key)
        products = sorted(set(products), key=lambda product: product.key)
        reach = self._reach(filing, amendments, products, trade_day(filing, request.today))
        request.on = filing.filed_on
        request.report += warnings_within(reach, filing, request.today, is_bulk_load=True)
        self._batch.change(filing, is_history=True)
        self._freeze(filing, [amendment.after for amendment in amendments])
        if not self._entered:
            self._batch.afterwards(self._publish)
        self._entered.append((filing, [amendment.rule.key for amendment in amendments]))
        if filing.product_change and filing.trade_date:
            for product in products:
                self._held.turns[product.pk].append(
                    turn := turn_of(product, filing, filing.trade_date)
                )
                self._batch.add(turn)
        self._batch.add(step := request.step(filing, "record"))
        return step

    def _freeze(self, filing: Filing, versions: list[RuleVersion]) -> None:
        chapters = {version.rule.chapter_id for version in versions}
        for pk in chapters - self._last_sequence.keys():
            self._last_sequence[pk] = max(one.sequence for one in self._held.versions_in(pk))
        sequence = max((self._last_sequence[pk] for pk in chapters), default=0) + 1
        self._last_sequence |= dict.fromkeys(chapters, sequence)
        for version in versions:
            self._batch.change(version, sequence=sequence)
        self._batch.change(filing, status=Status.FILED)
        for version in versions:
            self._batch.change(version, **filing.stamp_for(version))

    def _reach(
        self, filing: Filing, amendments: list[Amendment], named: list[Product], on: date
    ) -> Reach:
        held = self._held

        def versions(chapter_id: int) -> list[Version]:
            begun = [one for one in held.governing(chapter_id) if (one.trade_date or on) <= on]
            own = [a.after for a in amendments if a.rule.chapter_id == chapter_id]
            return for_engine([*begun, *own])

        def periods(product: Product) -> ListingPeriods:
            own = [turn_of(product, filing, on)] if filing.product_change else []
            return product.periods_with(held.turns[product.pk] + (own if product in named else []))

        loader = cache(lambda: HeldLoader(held, versions, periods))
        products, futures = held.depending_on(*(a.rule.chapter_id for a in amendments))
        return Reach(
            amendments=amendments,
            products=sorted({*named, *products}, key=lambda product: product.key),
            futures=futures,
            listed_through=self._listed_through,
            stated=lambda product: [one.parsed_terms for one in held.governing(product.chapter_id)],
            contract=lambda governed: loader().contract_for(governed),
        )

    @cached_property
    def _listed_through(self) -> dict[int, date | None]:
        listings = Listing.objects.filter(product__chapter__exchange=self._held.exchange)
        return dict(listings.values_list("pk", "listed_through"))

    def _find_out_of_turn(self, **lookups: Any) -> None:
        assert self._out_of_turn is not None
        found = out_of_turn(Amendment.objects.filter(**lookups))
        for chapter_id, rule_id in found.values_list("rule__chapter", "rule"):
            self._out_of_turn.setdefault(chapter_id, set()).add(rule_id)

    def _publish(self) -> None:
        code = self._held.exchange.code
        Event.objects.bulk_create(
            Event(type="filing.filed", exchange=code, data=event_data(filing, rule_keys))
            for filing, rule_keys in self._entered
        )
        self._entered.clear()
