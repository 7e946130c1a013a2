"""The record of what has been listed, as dated entries that are never changed or removed."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

from engine.actions import Action, Kind
from engine.business_days import DAY
from engine.expiry_name import ExpiryName
from engine.ladder import Ladder, Rung
from engine.months import OptionMonth
from engine.runs import Run, runs_of
from engine.strike_set import StrikeSet
from engine.terms.base import unit
from engine.tuples import make


class Flag(StrEnum):
    """What is wrong with a listed month. All but the last mean that it gained no strikes."""

    MISSING_PRICE = "missing_price"
    STALE_PRICE = "stale_price"
    NO_ANSWER = "no_answer"
    EXPIRED_FUTURE = "expired_future"


# Never changed. It is not frozen because that triples the cost of making one.
@dataclass(slots=True, unsafe_hash=True)
class MonthState:
    """A listed month's state from `since` until its next entry or its expiry."""

    since: date = field(compare=False)
    option: OptionMonth
    flag: Flag | None = None
    detail: str = ""
    version_id: int | None = field(default=None, compare=False)


class NewStrikes(NamedTuple):
    """A run of strikes that a ladder adds to a month, with the day whose price called for them."""

    month: ExpiryName
    listed_on: date
    run: Run
    rung: Rung
    ladder: Ladder
    priced_on: date


@dataclass(frozen=True, slots=True)
class ExtraStrikes:
    """A run of strikes that an exchange action adds to a month."""

    month: ExpiryName
    listed_on: date
    run: Run
    action: Action


class Ledger:
    """A product's listing as it moves forward day by day, and the new entries to store.

    Each stored entry is applied when its date is reached. Listing a day that is already listed
    therefore adds only what was missing, and usually nothing.
    """

    def __init__(
        self,
        states: Iterable[MonthState] = (),
        runs: Iterable[tuple[date, ExpiryName, Run]] = (),
        actions: Iterable[Action] = (),
    ) -> None:
        """Start from the stored entries.

        Give `states` and `runs` in date order, and within a date in the order they were recorded.
        """
        self._states, self._runs = deque(states), deque(runs)
        removals = (action for action in actions if action.kind is Kind.REMOVED_STRIKE)
        self._removals = deque(sorted(removals, key=lambda action: action.relisted_from))
        self.months: dict[ExpiryName, MonthState] = {}
        self.strikes: defaultdict[ExpiryName, StrikeSet] = defaultdict(StrikeSet)
        self.new_states: list[MonthState] = []
        self.new_strikes: list[NewStrikes] = []
        self.extra_strikes: list[ExtraStrikes] = []
        self.months_added = 0

    def open(self, day: date) -> None:
        """Move forward to `day`, applying the stored entries dated on or before it."""
        while self._states and self._states[0].since <= day:
            state = self._states.popleft()
            self.months[state.option.month] = state
        # A removed strike stays in the set until `relisted_from`, so it is not added back early.
        while self._removals and self._removals[0].relisted_from <= day:
            removal = self._removals.popleft()
            assert removal.month
            self._take_runs(removal.relisted_from - DAY)
            for strike in removal.strikes:
                self.strikes[removal.month].discard(unit(strike))
        self._take_runs(day)

    def _take_runs(self, through: date) -> None:
        while self._runs and self._runs[0][0] <= through:
            _, month, run = self._runs.popleft()
            self.strikes[month].gain(run.units)

    @property
    def strikes_added(self) -> int:
        return sum(map(attrgetter("run.count"), [*self.new_strikes, *self.extra_strikes]))

    @property
    def next_stored(self) -> date | None:
        """The date of the next stored month state that has not been applied yet."""
        return self._states[0].since if self._states else None

    def live(self, day: date) -> list[MonthState]:
        """Return the months that have not expired by `day`, nearest first."""
        states = map(self.months.__getitem__, sorted(self.months))
        return [state for state in states if state.option.last_trade_date >= day]

    def record(self, state: MonthState) -> None:
        """Add an entry for a month's state, unless that state is unchanged."""
        month = state.option.month
        if (known := self.months.get(month)) is None or known != state:
            self.months_added += known is None
            self.months[month] = state
            self.new_states.append(state)

    def add(self, month: ExpiryName, ladder: Ladder, priced_on: date) -> None:
        """List the strikes of a ladder that the month does not have yet."""
        listed, on, new = self.strikes[month], ladder.position.on, self.new_strikes
        for rung in ladder.rungs:
            if gained := listed.gain(rung.units):
                for run in rung.runs_of(gained):
                    new.append(make(NewStrikes, (month, on, run, rung, ladder, priced_on)))

    def add_late(self, day: date, late: NewStrikes, strikes: Iterable[Decimal]) -> None:
        """List on `day` some strikes that an earlier day called for, with that day's price."""
        listed = self.strikes[late.month]
        for run in runs_of(strike for strike in strikes if unit(strike) not in listed):
            listed.add(run.units)
            self.new_strikes.append(late._replace(listed_on=day, run=run))

    def add_extra(
        self, day: date, month: ExpiryName, strikes: Iterable[Decimal], action: Action
    ) -> None:
        """List the strikes of an exchange action that the month does not have yet."""
        listed = self.strikes[month]
        for run in runs_of(strike for strike in strikes if unit(strike) not in listed):
            listed.add(run.units)
            self.extra_strikes.append(ExtraStrikes(month, day, run, action))
