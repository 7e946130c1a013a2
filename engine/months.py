"""The option months that a rule calls for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import count, islice, takewhile

from engine.month import ContractMonth
from engine.terms import Months
from engine.terms.months import MonthGroup


@dataclass(frozen=True, slots=True)
class OptionMonth:
    month: ContractMonth
    underlying: ContractMonth
    last_trade_date: date


def earliest_live(on: date) -> ContractMonth:
    """No earlier month can still trade: an expiry rolls at most a few days past its own month."""
    return ContractMonth.of(on) - 1


def months_called_for(
    terms: Months, on: date, trades: Callable[[ContractMonth], bool]
) -> dict[ContractMonth, MonthGroup]:
    """Each month with the first group that lists it. `trades` is false for an expired month."""

    def candidates(group: MonthGroup) -> Iterator[ContractMonth]:
        start = earliest_live(on)
        return (m for m in (start + n for n in count()) if group.admits(m) and trades(m))

    nearest = min(next(candidates(group)) for group in terms.groups)
    found: dict[ContractMonth, MonthGroup] = {}
    for group in terms.groups:
        months: Iterator[ContractMonth]
        if group.within:
            months = takewhile((nearest + group.within).__gt__, candidates(group))
        else:
            months = islice(candidates(group), group.nearest)
        for month in months:
            found.setdefault(month, group)
    return found
