"""Loading a rulebook file's chapters, futures, products, rules and baselines."""

from collections.abc import Mapping
from typing import Any

from django.db.models import prefetch_related_objects

from contracts.feasibility import checked_among, checks_put_off, require_feasible
from contracts.held import HeldExchange, K
from contracts.models import Future, Product
from engine.terms.base import Value
from filings.signals import chapters_under_review
from rules.carried_readings import readings_given
from rules.models import Chapter, Rule, RuleVersion, Standing
from rules.models.rule import number_for
from rules.yaml_text import Place
from strikebook.rulebooks import schema
from strikebook.rulebooks.writing import Writer


class ChapterLoader:
    """The loading of all that a file has before its filings."""

    def __init__(self, writer: Writer, held: HeldExchange) -> None:
        self._writer, self._held = writer, held
        # A new record in one of these is saved alone, so that it sends their filings back.
        self._under_review = chapters_under_review(held.exchange)
        self._untried: list[tuple[Place, RuleVersion]] = []

    def load(self, book: schema.Rulebook) -> None:
        writer, exchange = self._writer, self._held.exchange
        chapters = []
        for index, entry in enumerate(book.chapters):
            with writer.at("chapters", index):
                number = entry.number
                chapters.append(self._put(Chapter, number, entry, exchange=exchange, number=number))
        writer.save()
        self._load_futures(book)
        # Each product's validation asks whether its chapter governs a future.
        prefetch_related_objects(chapters, "futures")
        self._held.read_versions(chapter.pk for chapter in chapters)
        with checks_put_off():
            for index, (chapter, entry) in enumerate(zip(chapters, book.chapters, strict=True)):
                self._load_chapter(chapter, entry, ("chapters", index))
                writer.save_if_full()
        writer.save()
        tried: set[object] = set()
        with checked_among(self._held):
            for place, version in self._untried:
                with writer.at(*place):
                    require_feasible(version, tried)

    def _load_futures(self, book: schema.Rulebook) -> None:
        held = self._held
        named = (held.find(Chapter, entry.chapter) for entry in book.futures if entry.chapter)
        # Each future's validation asks whether its chapter governs options.
        prefetch_related_objects([chapter for chapter in named if chapter], "products")
        for index, entry in enumerate(book.futures):
            with self._writer.at("futures", index):
                links = {"chapter": held.require(Chapter, entry.chapter)} if entry.chapter else {}
                self._put(Future, entry.code, entry, links, exchange=held.exchange, code=entry.code)
        self._writer.save()

    def _load_chapter(self, chapter: Chapter, entry: schema.ChapterEntry, place: Place) -> None:
        for index, product in enumerate(entry.products):
            with self._writer.at(*place, "products", index):
                code, future = product.code, self._held.require(Future, product.future)
                self._put(Product, code, product, chapter=chapter, code=code, future=future)
        for index, rule in enumerate(entry.rules):
            self._load_rule(chapter, rule, (*place, "rules", index))

    def _load_rule(self, chapter: Chapter, entry: schema.RuleEntry, place: Place) -> None:
        number = entry.number or number_for(entry.title)
        if entry.only_if_missing:
            stored = self._held.find(Rule, number)
            if stored and stored.chapter == chapter and self._held.versions_of(stored):
                return
        with self._writer.at(*place):
            links = {"unnumbered": True} if entry.unnumbered else {}
            rule = self._put(Rule, number, entry, links, chapter=chapter, number=number)
        for index, baseline in enumerate(entry.baselines):
            with self._writer.at(*(where := (*place, "baselines", index))):
                self._load_baseline(rule, baseline, where)

    def _load_baseline(self, rule: Rule, entry: schema.BaselineEntry, place: Place) -> None:
        writer, day = self._writer, entry.trade_date
        governing = self._held.governing_rule(rule)
        stored = next((one for one in governing if one.is_baseline and one.trade_date == day), None)
        key: dict[str, Any] = {"rule": rule, "standing": Standing.BASELINE, "trade_date": day}
        may_wait, written = rule.chapter_id not in self._under_review, writer.written
        with readings_given():
            version = writer.put(RuleVersion, entry, stored, may_wait=may_wait, **key)
        if writer.written > written and version.terms:
            self._untried.append((place, version))
        earlier = None
        if stored is None:
            earlier = self._held.earlier_than(version)
            version.known_readings = []
            self._held.keep_version(version)
        writer.put_readings(version, entry, place, earlier)

    def _put(
        self,
        model: type[K],
        code: str,
        entry: Value,
        links: Mapping[str, Any] | None = None,
        /,
        **key: Any,
    ) -> K:
        """Put a record that has a number or code. One that takes another's is refused."""
        holder: K | None = self._held.find(model, code)
        is_same = holder and all(getattr(holder, name) == value for name, value in key.items())
        chapter = (key | dict(links or {})).get("chapter")
        may_wait = holder is None and not (chapter and chapter.pk in self._under_review)
        stored = holder if is_same else None
        record = self._writer.put(model, entry, stored, links, may_wait=may_wait, **key)
        if stored is None:
            self._held.keep(record)
        return record
