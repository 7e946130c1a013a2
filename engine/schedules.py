"""Choosing the paragraphs of a strike rule that apply to a month at a price."""

from decimal import Decimal
from typing import NamedTuple

from engine.errors import UncoveredPrice
from engine.numbers import plain
from engine.terms import Strikes
from engine.terms.conditions import Position
from engine.terms.strikes import Schedule
from engine.text import join_words, ordinal
from engine.versions import Cited, PriceReading


class Choice(NamedTuple):
    """The schedules that apply: the main one, then any additional ones.

    If a reading chose the main one, `fault` describes the gap or overlap that it settled.
    """

    schedules: tuple[Schedule, ...]
    reading: PriceReading | None = None
    fault: str = ""


def only_choice(terms: Strikes) -> Choice | None:
    """Return the schedules that apply to every month at every price, if nothing can vary them."""
    main = [s for s in terms.schedules if not s.additional]
    if len(main) > 1 or not all(s.when.is_always for s in terms.schedules):
        return None
    return Choice((*main, *(s for s in terms.schedules if s.additional)))


def choose(rule: Cited[Strikes], position: Position, price: Decimal) -> Choice:
    """Return the schedules that apply to a month at a price.

    If no main schedule applies, or several do, follow a recorded reading. Without one, refuse.
    """
    for_month = [s for s in rule.terms.schedules if s.when.admits_month(position)]
    applying = [s for s in for_month if s.when.admits_price(price)]
    if len(applying) == 1 and not applying[0].additional:  # as is usual
        return Choice((applying[0],))
    main = [s for s in applying if not s.additional]
    additional = [s for s in applying if s.additional]
    if len(main) == 1:
        return Choice((*main, *additional))

    case = f"a price of {plain(price)} in the {ordinal(position.rank)} listed month"
    if main:
        claimants = join_words(f"{s.paragraph} ({s.when})".strip() for s in main)
        fault = f"More than one paragraph of {rule.cite()}, claims {case}: {claimants}."
    else:
        fault = f"No paragraph of {rule.cite()}, covers {case}."
        if near := [s for s in for_month if not s.additional]:
            covered = (f"{s.paragraph} covers prices {s.when.prices}".strip() for s in near)
            fault += f" Only {join_words(covered)}."
    for reading in rule.version.readings:
        if reading.lowest <= price <= reading.highest:
            try:
                chosen = rule.terms.schedule_at(reading.paragraph)
            except ValueError as error:
                raise UncoveredPrice(f"{fault} Its reading no longer fits: {error}.") from None
            return Choice((chosen, *additional), reading, fault)
    raise UncoveredPrice(f"{fault} Amend the rule or record a reading.")
