"""Discretionary steps that a rule allows an exchange without an amendment."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from engine.business_days import DAY
from engine.expiry_name import ExpiryName
from engine.runs import describe_strikes
from engine.terms import Strikes


class Kind(StrEnum):
    EXTRA_STRIKE = "extra_strike"
    EXTRA_MONTH = "extra_month"
    MONTH_NOT_LISTED = "month_not_listed"
    MOVED_EXPIRY = "moved_expiry"
    RESOLUTION = "resolution"
    REMOVED_STRIKE = "removed_strike"


@dataclass(frozen=True, slots=True, eq=False)
class Action:
    """One discretionary step by the exchange, such as listing an extra strike.

    `authority` is the paragraph that allows it, such as COMEX 116.03(d).
    """

    kind: Kind
    starts_on: date
    authority: str
    reason: str
    author: str
    ends_on: date | None = None
    month: ExpiryName | None = None
    strikes: tuple[Decimal, ...] = ()
    last_trade_date: date | None = None
    terms: Strikes | None = None
    id: int | None = None

    def is_in_force(self, day: date) -> bool:
        return self.starts_on <= day <= (self.ends_on or date.max)

    @property
    def relisted_from(self) -> date:
        """The first day on which removed strikes are listed again, if the rules call for them."""
        return min(self.ends_on or self.starts_on, date.max - DAY) + DAY

    @property
    def summary(self) -> str:
        month = self.month.label if self.month else "all months"
        return {
            Kind.EXTRA_STRIKE: f"Extra strikes in {month}: {describe_strikes(self.strikes)}",
            Kind.EXTRA_MONTH: f"{month} listed as an extra month",
            Kind.MONTH_NOT_LISTED: f"{month} not listed",
            Kind.MOVED_EXPIRY: f"Last trading day of {month} moved to {self.last_trade_date}",
            Kind.RESOLUTION: f"Resolution on the strikes of {month}",
            Kind.REMOVED_STRIKE: f"Strikes removed from {month}: {describe_strikes(self.strikes)}",
        }[self.kind]

    def __str__(self) -> str:
        through = f" through {self.ends_on}" if self.ends_on else ""
        return (
            f"{self.summary}, from {self.starts_on}{through}, by {self.author} under "
            f"{self.authority}: {self.reason.rstrip('.')}."
        )


class Actions:
    """One product's actions. Of two that disagree, the later to start wins."""

    def __init__(self, actions: Iterable[Action] = ()) -> None:
        self._all = sorted(actions, key=lambda action: action.starts_on)
        self._by_kind: dict[Kind, list[Action]] = {}
        for action in self._all:
            self._by_kind.setdefault(action.kind, []).append(action)

    def __iter__(self) -> Iterator[Action]:
        return iter(self._all)

    def any_of(self, kind: Kind) -> bool:
        """Tell whether there is an action of a kind, in force or not."""
        return kind in self._by_kind

    def in_force(self, kind: Kind, on: date, month: ExpiryName) -> Action | None:
        """Return the latest action of a kind that is in force for a month on a day, if any."""
        for action in reversed(self._by_kind.get(kind, ())):
            if action.month in (month, None) and action.is_in_force(on):
                return action
        return None

    def begun(self, kind: Kind, on: date, month: ExpiryName | None = None) -> list[Action]:
        """Return the actions of a kind that have started by a day, even if they have ended.

        With `month`, leave out those that name another month.
        """
        actions = self._by_kind.get(kind, ())
        return [a for a in actions if month in (a.month, None) and a.starts_on <= on]

    def withholding(self, on: date) -> dict[ExpiryName, Action]:
        """Return each month that an action keeps unlisted on a day, with that action.

        Months that expired long ago are left out.
        """
        return {
            action.month: action
            for action in self.begun(Kind.MONTH_NOT_LISTED, on)
            if action.is_in_force(on) and action.month and action.month.latest_end >= on
        }

    def removal(
        self, on: date, month: ExpiryName, strike: Decimal, listed_on: date
    ) -> Action | None:
        """Return the action that, by `on`, has removed a strike added on `listed_on`, if any."""
        for action in self.begun(Kind.REMOVED_STRIKE, on, month):
            if strike in action.strikes and listed_on < action.relisted_from:
                return action
        return None

    def next_change(self, after: date) -> date | None:
        """Return the first day after `after` on which an action starts or stops applying."""
        days = (day for action in self._all for day in (action.starts_on, action.relisted_from))
        return min((day for day in days if day > after), default=None)
