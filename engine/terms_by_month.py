"""Which terms govern one contract month, where an amendment does not reach every month."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from itertools import pairwise

from engine.business_days import DAY
from engine.errors import ImpossibleTerms, NotInForce, OutsideCalendar
from engine.expiry_name import ContractMonth, ExpiryName
from engine.terms import Months
from engine.versions import Cited, T, Timeline, Version

# A month that is named for later than so many months after a day cannot have expired by that day.
_EXPIRED_WITHIN = 16
_EARLIEST, NEVER = ContractMonth(0, 1), ContractMonth(10_000, 1)


class TermsByMonth:
    """A timeline as it applies to single contract months.

    A version does not apply to a month that is before its scope, or that keeps its first day's
    terms. Nor does a new termination rule apply to a month that has already expired.
    """

    def __init__(
        self,
        timeline: Timeline,
        months_on: Callable[[date], Collection[ExpiryName]],
        expiry_on: Callable[[date, ExpiryName], date],
    ) -> None:
        """Find the versions that may not apply to every month.

        `months_on` gives the months that had begun trading by a day, and `expiry_on` gives a
        month's last trading day under the rules of a day.
        """
        self._timeline = timeline
        self._months_on = months_on
        self._expiry_on = expiry_on
        self._kept: dict[date, Collection[ExpiryName]] = {}
        firsts = {version.provision: version for version in reversed(timeline.versions)}
        keeps = any(
            v.terms.months and v.terms.months.keep_first_day_terms for v in timeline.versions
        )
        # A rule's first version changes nothing, so there is nothing for a month to keep.
        self._changes = {v for v in timeline.versions if keeps and v is not firsts[v.provision]}
        ending = [version for version in timeline.versions if version.terms.termination]
        self._new_endings = {
            new for old, new in pairwise(ending) if old.terms.termination != new.terms.termination
        }
        unusual = self._changes | self._new_endings
        self._limited = [v for v in timeline.versions if v in unusual or v.terms.scope.from_month]
        # From this month on every version applies, which spares most months the questions below.
        self.all_apply_from = max(map(self._applies_from, self._limited), default=_EARLIEST)

    def terms(self, topic: type[T], on: date, month: ExpiryName) -> Cited[T]:
        """Return the terms that govern a month, with a note on later ones that do not apply."""
        if month >= self.all_apply_from:
            return self._timeline.terms(topic, on)
        missed = {
            version: why
            for version in self._limited
            if version.trade_date <= on and (why := self._misses(version, month))
        }
        cited = self._timeline.terms(topic, on, tuple(missed))
        if not missed:
            return cited
        notes = (
            f"{version.rule}, {version.origin}, does not apply: {why}."
            for version, why in missed.items()
            if version.trade_date >= cited.version.trade_date
            and getattr(version.terms, topic.topic) not in (None, cited.terms)
        )
        return replace(cited, note=" ".join(notes))

    def month_rules(self, on: date) -> list[tuple[ContractMonth | None, Cited[Months]]]:
        """Return each rule on listed months with the first month it governs, earliest first.

        The first month is None for a rule that has no such limit.
        """
        starts = {
            version: start
            for version in self._limited
            if version.trade_date <= on and (start := version.terms.scope.from_month)
        }
        rules = []
        for first in (None, *sorted(set(starts.values()))):
            later = tuple(v for v, start in starts.items() if first is None or first < start)
            try:
                rules.append((first, self._timeline.terms(Months, on, later)))
            except NotInForce:
                if not later:  # otherwise this is a new product, whose rule names its first month
                    raise
        return rules

    def _applies_from(self, version: Version) -> ContractMonth:
        """Return a month from which on a version surely applies to every month."""
        scope, bounds = version.terms.scope, [_EARLIEST]
        if scope.from_month:
            bounds.append(scope.from_month)
        if version in self._new_endings:
            bounds.append(ContractMonth.of(version.trade_date) + _EXPIRED_WITHIN + 1)
        if version in self._changes and not scope.reaches_listed_months:
            bounds.append(NEVER)
        return max(bounds)

    def _misses(self, version: Version, month: ExpiryName) -> str | None:
        """Return the reason that a version does not apply to a month, or None if it applies."""
        scope = version.terms.scope
        if scope.from_month and month < scope.from_month:
            return f"it starts with the {scope.from_month.label} contract month"
        if version in self._new_endings and self._expired_before(version.trade_date, month):
            return f"{month.label} had already expired"
        optional = version in self._changes and not scope.reaches_listed_months
        if optional and month in self._keeping(version.trade_date - DAY):
            return f"{month.label} was already trading, and keeps the terms of its first day"
        return None

    def _expired_before(self, day: date, month: ExpiryName) -> bool:
        """Tell whether a month had expired before `day`, under the rules of the day before.

        A new termination rule must not bring such a month back.
        """
        try:
            is_near = month <= ContractMonth.of(day) + _EXPIRED_WITHIN
            return is_near and self._expiry_on(day - DAY, month) < day
        except (NotInForce, OutsideCalendar, ImpossibleTerms):
            return False

    def _keeping(self, eve: date) -> Collection[ExpiryName]:
        """Return the months trading on the eve of an amendment, if they keep their terms."""
        if eve not in self._kept:
            try:
                keeps = self._timeline.terms(Months, eve).terms.keep_first_day_terms
                self._kept[eve] = self._months_on(eve) if keeps else ()
            except NotInForce:
                self._kept[eve] = ()
        return self._kept[eve]
