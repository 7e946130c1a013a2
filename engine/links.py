"""What a contract's terms can name outside its own chapter, and asking it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cached_property, partial
from itertools import islice
from typing import Protocol, TypeVar

from engine.business_days import DAY, Calendar
from engine.conventions import Convention
from engine.errors import ImpossibleTerms, NotInForce, OutsideCalendar, Refusal, UnknownReference
from engine.expiry_name import ContractMonth, ExpiryName, FuturesMonths
from engine.months import OptionMonth
from engine.terms import Months, Ticks, Underlying
from engine.terms.base import Reference
from engine.terms.months import Skip
from engine.versions import Cited, T, Version

Answer = TypeVar("Answer")
# More expiries than any cycle has before it repeats.
_LONGEST_CYCLE = 270


class Related(Protocol):
    """Another contract, as far as terms can depend on it. A `Contract` is one."""

    name: str

    def terms(self, topic: type[T], on: date, month: ExpiryName) -> Cited[T]: ...
    def last_trade_date(self, on: date, month: ExpiryName) -> date: ...
    def convention(self, on: date) -> tuple[ContractMonth, Convention]: ...
    def expiries_from(self, on: date, day: date) -> Iterator[OptionMonth]: ...
    def next_change(self, after: date) -> date | None: ...


class Links:
    """The future, options, rules and calendars around one contract.

    This class knows of none. Override what a contract's terms need.
    """

    def future(self) -> Related | None:
        """Return the option's future, or None if that has only prices."""
        return None

    def option(self, code: str) -> Related:
        raise UnknownReference(f"There is no option {code}.")

    def rule(self, number: str) -> Sequence[Version]:
        """Return the versions of a rule in another chapter, earliest first, if there are any."""
        return ()

    def calendar(self, name: str) -> Calendar:
        raise UnknownReference(f"There is no calendar named {name}.")


def versions_for(code: str, versions: Iterable[Version], links: Links) -> list[Version]:
    """Return a contract's versions as they apply to it, with those of the rules they refer to."""
    own = [version.for_product(code) for version in versions]
    numbers = {pointer.rule for version in own for pointer in version.terms.elsewhere}
    return own + [
        replace(version.for_product(code), lent_as=number, line=None)
        for number in sorted(numbers)
        for version in links.rule(number)
    ]


class Relations:
    """One contract's questions to the others. It refuses a question that comes back to it."""

    def __init__(self, name: str, links: Links) -> None:
        self.name, self.links = name, links
        self._waiting_for = ""
        self._options: dict[str, Related] = {}

    @cached_property
    def future(self) -> Related | None:
        return self.links.future()

    def _ask(self, option: str | None, question: Callable[[Related], Answer]) -> Answer:
        """Put a question to an option by its code, or with None to the future."""
        if self._waiting_for:
            raise ImpossibleTerms(
                f"The terms go round in a circle: {self.name} depends on {self._waiting_for}, "
                f"which leads back to {self.name}."
            )
        if option and option not in self._options:
            self._options[option] = self.links.option(option)
        if (other := self._options[option] if option else self.future) is None:
            raise NotInForce(
                f"The terms of {self.name} depend on those of its future, and there is no future "
                "with a chapter of rules."
            )
        self._waiting_for = other.name
        try:
            return question(other)
        finally:
            self._waiting_for = ""

    def last_day_of(self, option: str | None, on: date, month: ExpiryName) -> tuple[str, date]:
        """Return words for a month of an option, or with None of the future, and its last day."""

        def last_day(other: Related) -> tuple[str, date]:
            if option and _names_days(other, on, month):
                raise ImpossibleTerms(
                    f"{self.name} counts from {other.name}, whose expiries are named for days."
                )
            return f"{other.name} {month.label} ends on", other.last_trade_date(on, month)

        return self._ask(option, last_day)

    def followed_future(self, terms: Underlying, on: date, ends: date) -> FuturesMonths:
        """Return the underlying of an option that ends on a day, where that day decides it."""
        # A future that ends on the option's own last day is gone before it can be exercised.
        first = ends if terms.follows_option else ends + DAY

        def first_in_cycle(other: Related) -> ContractMonth:
            for expiry in islice(other.expiries_from(on, first), _LONGEST_CYCLE):
                if (future := expiry.underlying.legs[0]).name in terms.cycle:
                    return future
            raise ImpossibleTerms(
                f"{self.name} follows {other.name}, which never leads to a future in "
                f"{', '.join(terms.cycle)}."
            )

        return terms.future_for(self._ask(terms.follows_option, first_in_cycle))

    def why_skipped(self, skips: Iterable[Skip], on: date, ends: date) -> str:
        """Say beside which other expiry an option that ends on a day is not listed, if any."""
        for skip in skips:
            first = ends if skip.span == "day" else ends - ends.weekday() * DAY
            last = ends if skip.span == "day" else first + 6 * DAY
            if why := self._ask(skip.option, partial(_ending_between, on, first, last)):
                return why
        return ""

    def futures_ticks(self, on: date, month: ExpiryName) -> Cited[Ticks]:
        return self._ask(None, lambda future: future.terms(Ticks, on, month))

    def underlying_fault(self, on: date, option: OptionMonth) -> str:
        """Say why an option could not be exercised into its future on its last day, if so."""
        if (future := self.future) is None:
            return ""
        for month in option.underlying.legs:
            if fault := _why_not_trading(future, on, month, option.last_trade_date):
                into = f"exercises into {future.name} {month.label}"
                return f"{self.name} {option.month.label} {into}, {fault}."
        return ""

    def next_change(self, options: Iterable[Reference], after: date) -> date | None:
        """Return the next day on which the rules of the future or of these options change."""
        days = []
        for code in [None] * bool(self.future) + [reference.name for reference in options]:
            # A fault in a reference is reported when a day is listed.
            with suppress(Refusal):
                days.append(self._ask(code, lambda other: other.next_change(after)))
        return min(filter(None, days), default=None)


def _ending_between(on: date, first: date, last: date, other: Related) -> str:
    """Name the expiry of another contract that ends from `first` through `last`, if one does."""
    if (beside := next(other.expiries_from(on, first))).last_trade_date <= last:
        return f"{other.name} {beside.month.label} ends on {beside.last_trade_date}"
    return ""


def _why_not_trading(future: Related, on: date, month: ContractMonth, day: date) -> str:
    """Say why a futures month will not be trading on an option's last day, if its rules tell."""
    try:
        if (ends := future.last_trade_date(on, month)) < day:
            return f"which expires on {ends}, before the option does on {day}"
        is_listed = future.terms(Months, on, month).terms.admits(month)
    except (NotInForce, OutsideCalendar):
        return ""
    return "" if is_listed else "a month that the future's rules never list"


def _names_days(contract: Related, on: date, month: ExpiryName) -> bool:
    try:
        return contract.terms(Months, on, month).terms.names_days
    except NotInForce:
        return False
