"""The rules whose terms are not what their words say, whether or not a filing brought them in.

A baseline passes through no filing's checks, so this is its check. Reading a rulebook is slow, so
each outcome is cached under a hash of the text and terms, and the list until any version changes.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache

from django.db.models import F, Q, TextField
from django.db.models.functions import Cast

from audit.shared_cache import recall, remember
from clauses.differences.difference import IN_THE_TEXT, Difference
from clauses.differences.rule import faults
from engine.terms import Terms
from filings.checks.finding import Finding
from filings.checks.text_and_terms import finding_of
from filings.models import Acceptance
from rules.coverage import reader_edition
from rules.models import Exchange, Reading, RuleVersion, Standing
from rules.models.standing import GOVERNING

_MONTH = 30 * 24 * 60 * 60
_BATCH = 200


class Survey:
    """An exchange's versions that are in force or to come, and have terms, each checked.

    At most `most` are read that no earlier survey has read, and `pending` counts those left.
    """

    def __init__(
        self, exchange: Exchange, today: date, most: int | None = None, last_change: object = None
    ) -> None:
        self.exchange = exchange
        self._key, self.pending = f"faulty-rules:{exchange.code}:{reader_edition()}", 0
        stamp = _hash([exchange.pk, today, last_change or _last_change()])
        self._faults: dict[int, list[Difference]]
        known_at, self._faults = recall(self._key) or ("", {})
        if known_at != stamp:
            self._faults = self._read(exchange, today, most)
            if not self.pending:
                remember(self._key, (stamp, self._faults), _MONTH)

    def faulty(self) -> Iterator[tuple[RuleVersion, list[Finding]]]:
        """Yield each version with the faults that put its terms in doubt and are not settled."""
        return self._faulty_among(list(self._faults))

    def count_faulty(self) -> int:
        """Count what `faulty` yields, fetching only the versions whose faults may be settled."""
        read = Reading.objects.order_by().values_list("version")
        accepted = Acceptance.objects.order_by().values_list("filing__amendments__after")
        doubtful = [pk for (pk,) in read.union(accepted) if pk in self._faults]
        return len(self._faults) - len(doubtful) + sum(1 for _ in self._faulty_among(doubtful))

    def _faulty_among(self, ids: list[int]) -> Iterator[tuple[RuleVersion, list[Finding]]]:
        for start in range(0, len(ids), _BATCH):
            batch = RuleVersion.objects.filter(pk__in=ids[start : start + _BATCH])
            versions = list(batch.select_related("rule").prefetch_related("readings"))
            accepted = _acceptances(versions)
            for version in versions:
                if found := _unsettled(version, self._faults[version.pk], accepted[version.pk]):
                    yield version, found

    def _read(
        self, exchange: Exchange, today: date, most: int | None
    ) -> dict[int, list[Difference]]:
        known: dict[str, list[Difference]] = recall(f"{self._key}:each") or {}
        outcomes, by_version, count = {}, {}, 0
        for pk, standing, text, terms in _rows(exchange, today):
            digest = _hash([text, terms])
            if digest not in known:
                if most is not None and count >= most:
                    self.pending += 1
                    continue
                known[digest], count = _faults(text, terms), count + 1
            outcomes[digest] = known[digest]
            if found := _urgent(known[digest], standing):
                by_version[pk] = found
        if count:
            remember(f"{self._key}:each", outcomes, _MONTH)
        return by_version


def surveys(today: date, most: int | None = None) -> list[Survey]:
    """Survey every exchange. Once all is read, that takes the same few queries for any number."""
    last_change = _last_change()
    return [Survey(one, today, most, last_change) for one in Exchange.objects.order_by("code")]


def faults_of(version: RuleVersion, *, only_urgent: bool = False) -> list[Finding]:
    """Return what is wrong between a version's words and terms, and has not been settled."""
    if not version.terms or version.repealed:
        return []
    found = _faults(version.text, json.dumps(version.terms))
    if only_urgent:
        found = _urgent(found, version.standing)
    return _unsettled(version, found, _acceptances([version])[version.pk]) if found else []


@lru_cache(maxsize=512)
def _faults(text: str, terms: str) -> list[Difference]:
    return faults(text, Terms.load(json.loads(terms)))


def _urgent(found: list[Difference], standing: str) -> list[Difference]:
    """Leave out a filed text's own slips, which its filing shows and only another can mend."""
    return [one for one in found if one.kind == "differs" or standing == Standing.BASELINE]


def _acceptances(versions: Sequence[RuleVersion]) -> Mapping[int, dict[str, Acceptance]]:
    """Return what each version's filing accepted, by the version's id and the finding's key."""
    filed = [version.pk for version in versions if not version.is_baseline]
    rows = Acceptance.objects.annotate(after=F("filing__amendments__after"))
    found: defaultdict[int, dict[str, Acceptance]] = defaultdict(dict)
    for acceptance in rows.filter(after__in=filed):
        found[acceptance.after][acceptance.key] = acceptance
    return found


def _unsettled(
    version: RuleVersion, found: list[Difference], accepted: dict[str, Acceptance]
) -> list[Finding]:
    """Leave out the faults that a reading settles, and those that the version's filing accepted."""
    findings = {finding_of(version.rule.name, one): one for one in found}
    return [
        finding
        for finding, difference in findings.items()
        if not finding.acceptance_among(accepted)
        and not any(_settles(reading, finding, difference) for reading in version.readings.all())
    ]


def _settles(reading: Reading, finding: Finding, difference: Difference) -> bool:
    """Tell whether a reading quotes a fault or, for a slip in the text, names its place and figure.

    A reading of some other matter in the same paragraph must not hide a wrong term.
    """
    fault = " ".join(reading.fault.split())
    is_here = finding.place in {reading.place, f"Rule {reading.place}"}
    is_slip = difference.kind in IN_THE_TEXT and difference.figure
    return quotation(finding) in fault or bool(is_here and is_slip and difference.figure in fault)


def quotation(finding: Finding) -> str:
    """Return the words by which a reading's fault names a finding, and so settles it."""
    return " ".join(f"{finding.place}: {finding.message}".split())


def _rows(exchange: Exchange, today: date) -> Iterator[tuple[int, str, str, str]]:
    versions = RuleVersion.objects.filter(rule__chapter__exchange=exchange, repealed=False)
    stating = versions.exclude(terms={}).order_by("pk")
    coming = Q(standing__in=GOVERNING, trade_date__gt=today)
    for found in (stating.in_force(today), stating.filter(coming)):
        yield from found.values_list(
            "pk", "standing", "text", Cast("terms", TextField())
        ).iterator()


def _last_change() -> object:
    """Return something that differs after any version is added, changed or deleted."""
    history = RuleVersion.history.order_by("-history_id")
    # The count shows a change that began before the newest and was committed after it.
    return history.count(), history.values().first()


def _hash(values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:32]
