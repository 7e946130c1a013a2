"""The strikes that a rule calls for at one price."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from engine.bands import stretches_of
from engine.business_days import Calendar
from engine.errors import UncoveredPrice
from engine.numbers import plain
from engine.runs import Run, progressions, strike_at
from engine.schedules import Choice, choose, only_choice
from engine.terms import Strikes
from engine.terms.conditions import Position
from engine.terms.strikes import Schedule
from engine.text import counted, ordinal
from engine.tuples import make
from engine.versions import Cited

Part = Literal["band", "lower wing", "upper wing"]
# A product's months have most of their strikes in common.
_strike_at = lru_cache(maxsize=1024)(strike_at)


def part_in_words(part: str) -> str:
    """Return a part of a ladder as pages name it. Stored strikes and the API say "wing"."""
    return part.replace("wing", "outer strikes")


class Rung(NamedTuple):
    """One evenly spaced part of a ladder, and the schedule that calls for it.

    A part is a band, or one side of a wing.
    """

    part: Part
    units: range
    # The strike interval, as the rule writes it.
    step: Decimal
    # The last decimal place of a strike, such as 0.01.
    quantum: Decimal
    schedule: Schedule
    # Empty where the rule's strikes are not divided into paragraphs.
    paragraph: str = ""

    @property
    def run(self) -> Run:
        return Run(strike_at(self.units.start, self.quantum), self.step, len(self.units))

    def runs_of(self, units: Sequence[int]) -> list[Run]:
        """Group some of this rung's strikes, given as scaled integers, into few runs."""
        _, own, step, quantum, _, _ = self
        count, one = len(units), own.step
        if units is own or count == 1 or units[-1] - units[0] == one * (count - 1):  # no gap
            return [Run(_strike_at(units[0], quantum), step, count)]
        return [
            Run(_strike_at(first, quantum), step * (stride // one or 1), count)
            for first, stride, count in progressions(units)
        ]

    @property
    def part_name(self) -> str:
        return part_in_words(self.part)


class Ladder(NamedTuple):
    """The strikes called for in one month at one price, with the rule and schedules behind them."""

    price: Decimal
    position: Position
    rule: Cited[Strikes]
    choice: Choice
    rungs: tuple[Rung, ...]
    # The first day of the last business days, in which the rule adds no strikes.
    cut_off: date | None = None

    @property
    def strikes(self) -> list[Decimal]:
        return sorted({strike for rung in self.rungs for strike in rung.run})

    @property
    def at_the_money(self) -> Decimal:
        """The strike nearest the price in any band."""
        tie = -1 if self.rule.terms.midway == "up" else 1
        banded = [strike for rung in self.rungs if rung.part == "band" for strike in rung.run]
        return min(banded or self.strikes, key=lambda s: (abs(s - self.price), tie * s))

    @property
    def closed_to_new_strikes(self) -> str:
        """The reason that the month gains no strikes that day. Empty if it may gain some."""
        terms, (on, _, _, expiry) = self.rule.terms, self.position
        if terms.none_new_in_expiry_month and (on.year, on.month) == (expiry.year, expiry.month):
            return "The option expires this calendar month, so no new strikes are added."
        if (days := terms.none_new_within_days) and (expiry - on).days < days:
            return f"The option is in its last {counted(days, 'day')}, so no new strikes are added."
        if self.cut_off and on >= self.cut_off:
            last = counted(terms.none_new_within_business_days or 0, "business day")
            return f"The option is in its last {last}, so no new strikes are added."
        return ""

    def cite(self, rung: Rung) -> str:
        return self.rule.cite(rung.paragraph)

    @property
    def explanation(self) -> str:
        lines = [f"This is the {ordinal(self.position.rank)} listed month on {self.position.on}."]
        if reading := self.choice.reading:
            lines.append(
                f"{self.choice.fault} A recorded reading applies {reading.paragraph}: "
                f"{reading.reason}"
            )
        for schedule in self.choice.schedules:
            rungs = [rung for rung in self.rungs if rung.schedule is schedule]
            rungs.sort(key=lambda rung: rung.run.first)
            runs = "; ".join(f"{rung.run} ({rung.part_name})" for rung in rungs) or "no strike"
            lines.append(
                f"{self.rule.cite(schedule.paragraph)}: {schedule}. "
                f"At {plain(self.price)} that gives {runs}."
            )
        floor = "" if self.rule.terms.through_zero else " above zero"
        lines.append(
            f"The strike at the money is {plain(self.at_the_money)}; midway rounds "
            f"{self.rule.terms.midway}. In all, {counted(len(self.strikes), 'strike')}{floor}."
        )
        return " ".join(filter(None, (*lines, self.rule.note, self.closed_to_new_strikes)))


def build_ladder(rule: Cited[Strikes], position: Position, price: Decimal) -> Ladder:
    """Return the ladder for a month at a price, or refuse if the rule gives no strikes there."""
    return Ladders(rule).at(position, price)


class Ladders:
    """A strike rule made ready to give the ladders of many months and prices.

    With no calendar, its ladders have no `cut_off`.
    """

    def __init__(self, rule: Cited[Strikes], calendar: Calendar | None = None) -> None:
        terms = rule.terms
        self._rule, self._calendar = rule, calendar
        self._through_zero = terms.through_zero
        self._cut_off_days = terms.none_new_within_business_days
        self._only_choice = only_choice(terms)
        self._layouts = {id(schedule): _Layout(terms, schedule) for schedule in terms.schedules}

    def at(self, position: Position, price: Decimal) -> Ladder:
        """Return the ladder for a month at a price, or refuse if the rule gives no strikes."""
        rule = self._rule
        if price <= 0 and not self._through_zero:
            raise UncoveredPrice(
                f"{rule.cite()}, lists strikes above zero, so it cannot centre them on "
                f"{plain(price)}."
            )
        choice = self._only_choice or choose(rule, position, price)
        rungs: tuple[Rung, ...] = ()
        for schedule in choice.schedules:
            rungs += self._layouts[id(schedule)].rungs(price)
        if not rungs:
            floor = f"of {plain(rule.terms.lowest)} or more" if rule.terms.lowest else "above zero"
            raise UncoveredPrice(f"{rule.cite()}, gives no strike {floor} at {plain(price)}.")
        cut_off = None
        if self._cut_off_days and self._calendar:
            cut_off = self._calendar.shift(position.last_trade_date, 1 - self._cut_off_days)
        return make(Ladder, (price, position, rule, choice, rungs, cut_off))


class _Layout:
    """How one schedule lays its strikes out around a price."""

    def __init__(self, terms: Strikes, schedule: Schedule) -> None:
        source = schedule if schedule.same_as is None else terms.schedule_at(schedule.same_as)
        assert source.band  # validated with the terms
        self._schedule, self._paragraph = schedule, schedule.paragraph
        self._stretches = stretches_of(source.band, terms.midway)
        self._quantum, self._floor = terms.quantum, terms.floor_units
        self._wings = [
            (
                wing.step,
                wing.step_units,
                wing.multiple_units,
                wing.step_units * wing.each_side,
                # A schedule that follows another cites its own paragraph, even for wings.
                wing.paragraph if wing.paragraph and source is schedule else schedule.paragraph,
            )
            for wing in source.wings
        ]
        self._latest: tuple[Decimal | None, tuple[Rung, ...]] = None, ()

    def rungs(self, price: Decimal) -> tuple[Rung, ...]:
        """Return the band, then the two sides of each wing, leaving out any that is empty."""
        # Serial months and weeklies follow one another with the same future, and so one price.
        if price is not self._latest[0]:
            self._latest = price, self._lay_out(price)
        return self._latest[1]

    def _lay_out(self, price: Decimal) -> tuple[Rung, ...]:
        quantum, schedule, own, floor = self._quantum, self._schedule, self._paragraph, self._floor
        stretches = self._stretches(price)
        low, high = stretches[0][0], stretches[-1][1]
        rungs = []
        for first, last, step, interval in stretches:
            if units := range(first, last + step, step):
                rungs.append(make(Rung, ("band", units, interval, quantum, schedule, own)))
        for interval, step, multiple, width, paragraph in self._wings:
            below, above = (low - 1) // multiple * multiple, (high // multiple + 1) * multiple
            low, high = below + step - width, above + width - step
            lower, upper = range(low, below + step, step), range(above, above + width, step)
            rungs += (
                make(Rung, ("lower wing", lower, interval, quantum, schedule, paragraph)),
                make(Rung, ("upper wing", upper, interval, quantum, schedule, paragraph)),
            )
        # An empty band's top is below its bottom.
        if floor is not None and (low < floor or stretches[-1][1] < floor):
            rungs = [r._replace(units=units) for r in rungs if (units := _from(floor, r.units))]
        return tuple(rungs)


def _from(floor: int, strikes: range) -> range:
    """Return the strikes that are not below `floor`."""
    first, step = strikes.start, strikes.step
    return range(max(first, floor + (first - floor) % step), strikes.stop, step)
