"""Writing an exchange out as a rulebook file that loads back to the same records."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import time
from decimal import Decimal
from typing import Any

from django.db.models import Min, Model, QuerySet

from audit.database.snapshot import snapshot
from audit.files.transfer import NamedFile
from contracts.held import HeldExchange
from contracts.models import Future, Product
from engine.numbers import plain
from engine.terms.base import Value
from filings.models import UNFILED, Amendment, Filing, Notice, StandardParagraphs, Status
from rules.carried_readings import yet_to_carry
from rules.models import Chapter, Exchange, Rule, RuleVersion
from rules.yaml_text import write_yaml
from strikebook.rulebooks import schema

Entry = dict[str, Any]


@snapshot()
def dump_rulebook(exchange: Exchange) -> str:
    """Return an exchange's rulebook file as YAML text."""
    holidays = dict(exchange.holidays.values_list("date", "name"))
    entries = _Entries(exchange)
    book = {
        "format": schema.FORMAT,
        "exchange": _entry(schema.ExchangeEntry, exchange, holidays=holidays),
        "standard_paragraphs": StandardParagraphs.of(exchange).edited(),
        "calendars": [
            _entry(schema.CalendarEntry, one, dates=dict(one.dates.values_list("date", "name")))
            for one in exchange.calendars.all()
        ],
        "futures": [
            _entry(
                schema.FutureEntry,
                future,
                hold_factor=future.hold_factor or "never",
                chapter=future.chapter and future.chapter.number,
            )
            for future in entries.held.records[Future].values()
        ],
        "chapters": [entries.chapter(chapter) for chapter in entries.chapters],
        "filings": [entries.filing(filing) for filing in _in_filing_order(exchange)],
        "notices": [
            entries.notice(notice) for notice in exchange.notices.order_by("issued_on", "number")
        ],
    }
    return write_yaml({name: part for name, part in book.items() if part})


def _entry(shape: type[Value], record: Model, **given: Any) -> Entry:
    """Return a record's entry in the file, with the fields of `shape` that are not empty.

    Each value comes from `given`, or else from the record's own field, unless that is a relation.
    """
    values = vars(record) | given  # a relation is there only as its id, under another name
    return {name: _plain(value) for name in shape.model_fields if (value := values.get(name))}


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, time):
        return value.isoformat("seconds" if value.second else "minutes")
    return value.replace("\r\n", "\n") if isinstance(value, str) else value


class _Entries:
    """The entries of an exchange's chapters, filings and notices, read in a few queries."""

    def __init__(self, exchange: Exchange) -> None:
        self.held = held = HeldExchange(exchange)
        self.chapters: list[Chapter] = list(held.records[Chapter].values())
        held.read_versions(chapter.pk for chapter in self.chapters)
        self._versions = {v.pk: v for c in self.chapters for v in held.versions_in(c.pk)}
        self._rule_numbers = {rule.pk: rule.number for rule in held.records[Rule].values()}
        self._products, self._rules = (
            _grouped((record.chapter_id, record) for record in held.records[model].values())
            for model in (Product, Rule)
        )
        amendments = Amendment.objects.filter(filing__exchange=exchange).order_by("rule__key")
        self._amended = _grouped(
            (filing, (self._versions.get(before), self._versions[after]))
            for filing, before, after in amendments.values_list("filing", "before", "after")
        )
        named = Filing.products.through.objects.filter(filing__exchange=exchange)
        self._named = _grouped(
            named.order_by("product__key").values_list("filing", "product__code")
        )
        self._citing = _filing_numbers(
            Filing.readings.through.objects.filter(
                reading__version__rule__chapter__exchange=exchange
            ),
            "reading",
        )
        self._covered = _filing_numbers(
            Notice.filings.through.objects.filter(notice__exchange=exchange), "notice"
        )

    def chapter(self, chapter: Chapter) -> Entry:
        products = [
            _entry(schema.ProductEntry, p, future=p.future.code) for p in self._products[chapter.pk]
        ]
        rules = [
            _entry(schema.RuleEntry, rule, baselines=list(self._baselines(rule)))
            for rule in self._rules[chapter.pk]
        ]
        return _entry(schema.ChapterEntry, chapter, products=products, rules=rules)

    def filing(self, filing: Filing) -> Entry:
        entry = _entry(
            schema.FilingEntry,
            filing,
            status=Status.DRAFT.value if filing.is_draft else filing.status,
            replaces=filing.replaces and filing.replaces.number,
            products=self._named[filing.pk],
            amendments=[
                self._version(schema.AmendmentEntry, after, before)
                for before, after in self._amended[filing.pk]
            ],
        )
        # Here False is an answer, and not the lack of one.
        answered = filing.referenced_contract is False
        return entry | ({"referenced_contract": False} if answered else {})

    def notice(self, notice: Notice) -> Entry:
        return _entry(schema.NoticeEntry, notice, filings=self._covered[notice.pk])

    def _baselines(self, rule: Rule) -> Iterator[Entry]:
        for version in self.held.governing_rule(rule):
            if version.is_baseline:
                yield self._version(schema.BaselineEntry, version, self.held.earlier_than(version))

    def _version(
        self, shape: type[Value], version: RuleVersion, source: RuleVersion | None
    ) -> Entry:
        entry = _entry(
            shape,
            version,
            rule=version.rule.number,
            terms={topic: value for topic, value in version.terms.items() if topic != "format"},
            readings=[
                _entry(schema.ReadingEntry, reading, filings=self._citing[reading.pk])
                for reading in version.known_readings
            ],
            renumbered_from=self._rule_numbers.get(version.renumbered_from_id),
            only_own_readings=bool(yet_to_carry(version, source)),
        )
        first = ("rule", "trade_date", "effective_on")
        return {name: entry[name] for name in first if name in entry} | entry


def _grouped(pairs: Iterable[tuple[int, Any]]) -> defaultdict[int, list[Any]]:
    groups = defaultdict(list)
    for pk, value in pairs:
        groups[pk].append(value)
    return groups


def _filing_numbers(links: QuerySet[Any], by: str) -> defaultdict[int, list[str]]:
    """Return the sorted numbers of the visible filings in some links, by each link's other end."""
    numbered = links.filter(filing__in=Filing.objects.exclude(number=""))
    return _grouped(sorted(numbered.values_list(by, "filing__number")))


def _in_filing_order(exchange: Exchange) -> list[Filing]:
    """Return an exchange's filings in the order in which they were recorded as filed.

    The order matters because each builds on those before it. Drafts come last.
    """
    filed = Filing.history.filter(exchange=exchange).exclude(status__in=UNFILED)
    order = dict(filed.order_by().values_list("id").annotate(Min("history_id")))
    return sorted(exchange.filings.all(), key=lambda f: (f.is_draft, order.get(f.pk, f.pk)))


def rulebook_file(exchange: Exchange) -> NamedFile:
    return NamedFile(dump_rulebook(exchange).encode(), f"{exchange.code.lower()}.yaml")
