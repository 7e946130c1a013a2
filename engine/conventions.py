"""What decides a contract's expiries, so that contracts which agree on it count them only once.

An exchange has far fewer ways of counting to a last trading day than it has products.
"""

from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from engine.business_days import Calendar
from engine.expiry_name import ExpiryName
from engine.months import OptionMonth
from engine.terms import Months, Termination, Underlying

# A last trading day by rule, and the closure that keeps its expiry unlisted, if any.
Counted = tuple[date, str]


@dataclass(slots=True, eq=False)
class Convention:
    """What has been worked out under one way of counting. Get one from `convention`."""

    last_days: dict[ExpiryName, Counted] = field(default_factory=dict)


@lru_cache(maxsize=1024)
def convention(
    termination: Termination,
    calendars: tuple[Calendar, ...],
    underlying: Underlying | None = None,
    of_future: Convention | None = None,
) -> Convention:
    """Return the one convention of all the contracts that count in this way.

    `calendars` are the exchange's and those that the terms name. The last two arguments are for
    terms that count from the future.
    """
    return Convention()


@lru_cache(maxsize=1024)
def months_under(
    counting: Convention, months: Months, underlying: Underlying | None, on: date
) -> list[OptionMonth]:
    """Return the one list of the months that these terms give on a day. It starts empty."""
    return []
