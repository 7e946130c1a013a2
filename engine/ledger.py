"""What has been listed, as dated entries that are only ever added to."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from engine.ladder import Ladder, Rung
from engine.month import ContractMonth
from engine.months import OptionMonth
from engine.runs import Run


class Flag(StrEnum):
    """Why a month gained no strikes on a trade date."""

    MISSING_PRICE = "missing_price"
    STALE_PRICE = "stale_price"
    NO_ANSWER = "no_answer"


@dataclass(frozen=True, slots=True)
class MonthState:
    """A listed month as it stands from `since` until its next entry or its expiry."""

    since: date = field(compare=False)
    option: OptionMonth
    flag: Flag | None = None
    detail: str = ""
    version_id: int | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class NewStrikes:
    month: ContractMonth
    listed_on: date
    run: Run
    rung: Rung
    ladder: Ladder
    priced_on: date


class Ledger:
    """A listing being walked forward through stored entries, collecting the new ones.

    Stored entries come into view on their own dates. Walking over days that are already
    listed therefore adds only what was missing, and usually nothing.
    """

    def __init__(
        self,
        states: Iterable[MonthState] = (),
        runs: Iterable[tuple[date, ContractMonth, Run]] = (),
    ) -> None:
        """Both in the order of their dates, and within a date as they were recorded."""
        self._states, self._runs = deque(states), deque(runs)
        self.months: dict[ContractMonth, MonthState] = {}
        self.strikes: defaultdict[ContractMonth, set[int]] = defaultdict(set)
        self.new_states: list[MonthState] = []
        self.new_strikes: list[NewStrikes] = []
        self.months_added = 0

    def open(self, day: date) -> None:
        while self._states and self._states[0].since <= day:
            state = self._states.popleft()
            self.months[state.option.month] = state
        while self._runs and self._runs[0][0] <= day:
            _, month, run = self._runs.popleft()
            self.strikes[month].update(run.units)

    @property
    def next_stored(self) -> date | None:
        return self._states[0].since if self._states else None

    def live(self, day: date) -> list[MonthState]:
        states = (s for s in self.months.values() if s.option.last_trade_date >= day)
        return sorted(states, key=lambda state: state.option.month)

    def record(self, state: MonthState) -> None:
        if self.months.get(state.option.month) != state:
            self.months_added += state.option.month not in self.months
            self.months[state.option.month] = state
            self.new_states.append(state)

    def add(self, month: ContractMonth, ladder: Ladder, priced_on: date) -> None:
        listed = self.strikes[month]
        for rung in ladder.rungs:
            for run in rung.run.without(listed):
                listed.update(run.units)
                self.new_strikes.append(
                    NewStrikes(month, ladder.position.on, run, rung, ladder, priced_on)
                )
