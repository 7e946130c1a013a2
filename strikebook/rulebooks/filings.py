"""Loading a rulebook file's filings and notices."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from audit.context import current_reason
from audit.records import Record
from contracts.held import HeldExchange
from contracts.models import Product
from engine.errors import Refusal
from filings.drafting.amending import base_version, restore
from filings.lifecycle import take
from filings.lifecycle.backlog import Backlog
from filings.models import Amendment, Filing, Notice, Status, Step
from rules.carried_readings import readings_given
from rules.models import Rule, RuleVersion
from rules.yaml_text import Place
from strikebook.rulebooks import schema
from strikebook.rulebooks.writing import Writer, differing

# The step that gives a filed filing each later status. "replaced" needs none: a filing gets that
# status when its replacement is entered.
_ENDINGS = {"stayed": "stay", "withdrawn": "withdraw", "objected": "object"}


class FilingLoader:
    """The loading of a file's filings, in its order, and then of what names them.

    A new filing that stands alone joins the backlog. Any other is changed in the database, by the
    same functions as a person's change.
    """

    def __init__(self, writer: Writer, held: HeldExchange, now: datetime) -> None:
        self._writer, self._held, self._now = writer, held, now
        self._exchange, self._backlog = held.exchange, Backlog(held, writer.batch)
        self._numbered: dict[str, Filing] = {}
        self._in_file: set[str] = set()
        self._unnumbered: defaultdict[str, list[Filing]] = defaultdict(list)
        # The id of each stored amendment's version, by the ids of its filing and its rule.
        self._amended: dict[tuple[int, int], int] = {}

    def load(self, book: schema.Rulebook) -> None:
        writer = self._writer
        if book.filings:
            self._read(book)
        self._in_file = {entry.number for entry in book.filings}
        for index, entry in enumerate(book.filings):
            with writer.at("filings", index):
                self._load_filing(entry, ("filings", index))
            writer.save_if_full()
        writer.save()
        if book.notices:
            self._load_notices(book.notices)
        if writer.cited:
            self._link_readings()

    def _read(self, book: schema.Rulebook) -> None:
        for filing in self._exchange.filings.order_by("pk").prefetch_related("products"):
            if filing.number:
                self._numbered[filing.number] = filing
            else:
                self._unnumbered[filing.subject].append(filing)
        amendments = Amendment.objects.filter(filing__exchange=self._exchange).order_by()
        self._amended = {(f, r): v for f, r, v in amendments.values_list("filing", "rule", "after")}
        rules = (self._held.find(Rule, a.rule) for f in book.filings for a in f.amendments)
        self._held.read_versions(rule.chapter_id for rule in rules if rule)

    def _load_filing(self, entry: schema.FilingEntry, place: Place) -> None:
        key: dict[str, Any] = {"exchange": self._exchange, "number": entry.number}
        if entry.number:
            stored = self._numbered.get(entry.number)
        else:  # drafts may share a subject, and are then matched in order
            key["subject"], alike = entry.subject, self._unnumbered[entry.subject]
            stored = alike.pop(0) if alike else None
        waits = stored is None and self._stands_alone(entry)
        filing = self._writer.put(Filing, entry, stored, may_wait=waits, **key)
        if entry.number:
            self._numbered[entry.number] = filing
        if waits:
            self._fill_in(filing, entry, place)
        elif stored and self._writer.keep:
            return
        else:
            self._bring_into_line(filing, entry, place, is_new=stored is None)
        if filing.status == Status.FILED and entry.status in _ENDINGS:
            self._take(_ENDINGS[entry.status], filing)

    def _stands_alone(self, entry: schema.FilingEntry) -> bool:
        """Tell whether a new filing bears on no other, and amends each rule once and in place."""
        if entry.replaces or entry.joint_key or any(a.renumbered_from for a in entry.amendments):
            return False
        rules = {self._held.find(Rule, amendment.rule) for amendment in entry.amendments} - {None}
        return len(rules) == len(entry.amendments) and self._backlog.can_amend(rules)

    def _fill_in(self, filing: Filing, entry: schema.FilingEntry, place: Place) -> None:
        """Give a waiting filing its products and amendments, and enter it unless it is a draft."""
        writer, backlog, amendments = self._writer, self._backlog, []
        if products := [self._held.require(Product, code) for code in entry.products]:
            backlog.name_products(filing, products)
        for index, given in enumerate(entry.amendments):
            with writer.at(*(where := (*place, "amendments", index))):
                rule = self._held.require(Rule, given.rule)
                amendments.append(new := backlog.amend(filing, rule, **self._content(given)))
                writer.added += 1
                writer.put_readings(new.after, given, where, new.before)
                for _ in new.after.known_readings:
                    backlog.note_edit(filing)
        if entry.status != "draft":
            self._warn(backlog.record(filing, amendments, products, self._now))

    def _bring_into_line(
        self, filing: Filing, entry: schema.FilingEntry, place: Place, is_new: bool
    ) -> None:
        """Make a saved filing as its entry has it. One that is so already takes no query."""
        writer = self._writer
        if entry.joint_key not in {"", filing.joint_key}:
            writer.save()
            filing.lock_row()
            filing.advance(joint_key=entry.joint_key)
        products = [self._held.require(Product, code) for code in entry.products]
        if products and not set(products) <= set(filing.products.all()):
            writer.save()
            filing.require_unlocked()
            filing.products.add(*products)
        if entry.replaces and is_new:
            filing.replaces = self._filing(entry.replaces)
            filing.save()
        for index, given in enumerate(entry.amendments):
            with writer.at(*(where := (*place, "amendments", index))):
                written = writer.written
                version = self._put_amendment(filing, given)
                writer.put_readings(
                    version, given, where, version.amendment.before if is_new else None
                )
                if writer.written > written:
                    self._backlog.forget([version.rule.chapter_id])
        if filing.is_draft and entry.status != "draft":
            self._warn(self._take("record", filing))

    def _put_amendment(self, filing: Filing, entry: schema.AmendmentEntry) -> RuleVersion:
        rule, content = self._held.require(Rule, entry.rule), self._content(entry)
        pk = self._amended.get((filing.pk, rule.pk))
        stored = pk and next(one for one in self._held.versions_of(rule) if one.pk == pk)
        if stored and not differing(stored, content):
            return stored
        self._writer.updated += bool(stored)
        self._writer.added += not stored
        self._writer.save()
        before = base_version(filing, content["renumbered_from"] or rule)
        with readings_given():
            version = restore(filing, rule, before, **content | {"terms": entry.terms.dump()}).after
        self._amended[filing.pk, rule.pk] = version.pk
        return version

    def _content(self, entry: schema.AmendmentEntry) -> dict[str, Any]:
        source = entry.renumbered_from
        return {
            "text": entry.text.strip(),
            "terms": entry.terms,
            "title": entry.title,
            "repealed": entry.repealed,
            "renumbered_from": self._held.require(Rule, source) if source else None,
        }

    def _take(self, name: str, filing: Filing) -> Step:
        self._writer.save()
        step = take(name, filing, None, self._now, reason=current_reason())
        changed = [filing]
        if filing.replaces:
            changed.append(replaced := self._filing(filing.replaces.number))
            replaced.refresh_from_db()
        amendments = Amendment.objects.filter(filing__in=changed)
        self._backlog.forget(set(amendments.values_list("rule__chapter", flat=True)))
        return step

    def _warn(self, step: Step) -> None:
        lines = step.report.splitlines()
        self._writer.warnings += (f"{step.filing}: {line}" for line in lines)

    def _load_notices(self, entries: Sequence[schema.NoticeEntry]) -> None:
        writer = self._writer
        notices = {one.number: one for one in self._exchange.notices.prefetch_related("filings")}
        for index, entry in enumerate(entries):
            with writer.at("notices", index):
                key: dict[str, Any] = {"exchange": self._exchange, "number": entry.number}
                notice = writer.put(Notice, entry, notices.get(entry.number), may_wait=True, **key)
                notices[entry.number] = notice
                filings = [self._filing(number) for number in entry.filings]
                if notice.pk:
                    _link(notice.filings, filings)
                elif filings:
                    writer.batch.link(notice, "filings", filings)
        writer.save()

    def _link_readings(self) -> None:
        links = Filing.readings.through.objects.filter(filing__exchange=self._exchange)
        linked = set(links.values_list("filing", "reading"))
        for place, reading, numbers in self._writer.cited:
            with self._writer.at(*place):
                for filing in map(self._filing, numbers):
                    if (filing.pk, reading.pk) not in linked:
                        filing.lock_row()  # its history row takes its values from this copy
                        _link(filing.readings, [reading])

    def _filing(self, number: str) -> Filing:
        filing = self._numbered.get(number) or self._exchange.filings.filter(number=number).first()
        if filing is None and number in self._in_file:
            raise Refusal(f"Filing {number} is later in the file. It must come before this one.")
        if filing is None:
            raise Refusal(f"{self._exchange} has no filing {number}.")
        return filing


def _link(relation: Any, records: Sequence[Record]) -> None:
    """Add to a many-to-many relation only the records that it lacks.

    Adding what is already there would still write a history row.
    """
    if missing := set(records) - set(relation.all()):
        relation.add(*missing)
