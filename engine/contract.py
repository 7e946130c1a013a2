"""The engine's entry point, `Contract`."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property, partial

from engine.actions import Action, Actions, Kind
from engine.business_days import Calendar
from engine.conventions import Convention, months_under
from engine.errors import NotInForce, NotListed, Refusal
from engine.expiry_name import ContractMonth, ExpiryName, Spread
from engine.ladder import Ladder, Ladders
from engine.last_days import LastDays
from engine.legs import Leg
from engine.links import Links, Relations, versions_for
from engine.listing_periods import ListingPeriods
from engine.months import (
    OptionMonth,
    earliest_live,
    months_called_for,
    names_from,
    positions,
    trading,
)
from engine.terms import Months, Strikes, Termination, Ticks, Topic, Underlying
from engine.terms.base import Reference
from engine.terms.conditions import Position
from engine.terms.months import MonthGroup
from engine.terms_by_month import TermsByMonth
from engine.ticks import TickCheck, check_futures_price, check_ticks, noting_unlisted
from engine.tuples import make
from engine.versions import Cited, T, Timeline, Version

_NO_GROUP = MonthGroup(nearest=1)


class Contract:
    """The rule versions, exchange actions and calendar of one option product or future.

    Ask it for the months, expiries, strikes and ticks that the rules give on any trade date. A
    "month" is any expiry, and so is a day for a weekly. `code` picks out terms for named products,
    and defaults to the last word of `name`. `links` gives whatever else its terms name.
    """

    def __init__(
        self,
        name: str,
        versions: Iterable[Version],
        calendar: Calendar,
        actions: Iterable[Action] = (),
        listing_periods: ListingPeriods | None = None,
        *,
        code: str = "",
        links: Links | None = None,
        is_future: bool = False,
    ) -> None:
        links = links or Links()
        self.listing_periods = listing_periods or ListingPeriods()
        self.name, self.code, self.is_future = name, code or name.rpartition(" ")[2], is_future
        self.timeline = Timeline(name, versions_for(self.code, versions, links))
        self.calendar = calendar
        self._relations = Relations(name, links)
        self._terms_by_month = TermsByMonth(self.timeline, self._trading_by, self._expiry_if_listed)
        self._ladders: dict[tuple[Version, str, Action | None], Ladders] = {}
        self.actions = Actions(actions)

    @property
    def actions(self) -> Actions:
        return self._actions

    @actions.setter
    def actions(self, actions: Actions) -> None:
        self._actions = actions
        self._may_withhold = actions.any_of(Kind.MONTH_NOT_LISTED)
        self._may_resolve = actions.any_of(Kind.RESOLUTION)
        self._last_days = LastDays(
            self._terms_by_month, self.calendar, actions, self._relations, self.is_future
        )

    @property
    def listing_topics(self) -> tuple[type[Topic], ...]:
        """The topics without which it has no months."""
        return (Months, Termination) if self.is_future else (Months, Underlying, Termination)

    @property
    def has_future_terms(self) -> bool:
        """Whether it is an option whose future has rules of its own."""
        return self._relations.future is not None

    @property
    def first_day(self) -> date | None:
        """The first trade date on which the rules say enough to list a month."""
        days = [self.timeline.first_stating(topic) for topic in self.listing_topics]
        days.append(self.listing_periods.first_day)
        return None if None in days else max(day for day in days if day)

    def terms(self, topic: type[T], on: date, month: ExpiryName) -> Cited[T]:
        """Return the terms on a topic that govern one month on a day.

        They are not always the latest, since an amendment may leave some months out.
        """
        return self._terms_by_month.terms(topic, on, month)

    def next_change(self, after: date) -> date | None:
        """Return the next day on which its rules, actions or listing period change.

        The rules of its future, and of the options that it names, count as its own.
        """
        sources = (self.timeline, self.actions, self.listing_periods)
        days = [source.next_change(after) for source in sources]
        days.append(self._relations.next_change(self._options_named, after))
        return min(filter(None, days), default=None)

    @cached_property
    def _options_named(self) -> set[Reference]:
        named = (r for version in self.timeline.versions for r in version.terms.references)
        return {reference for reference in named if reference.kind == "option"}

    def last_trade_date(self, on: date, month: ExpiryName) -> date:
        """Return a month's last trading day under the rules and actions in force on `on`."""
        return self._last_days.of(on, month)

    def convention(self, on: date) -> tuple[ContractMonth, Convention]:
        """Return the convention of its last trading days, and the first month that follows it."""
        return self._last_days.convention(on)

    def month(self, on: date, month: ExpiryName) -> OptionMonth:
        """Return a month with its underlying future and last trading day, listed or not."""
        ends = self._last_days.of(on, month)
        if self.is_future:
            return OptionMonth(month, month.contract_month, ends)
        terms = self._terms_by_month.terms(Underlying, on, month).terms
        if terms.follows_future or terms.follows_option:
            return OptionMonth(month, self._relations.followed_future(terms, on, ends), ends)
        return make(OptionMonth, (month, terms.future_for(month), ends))

    def expiries_from(self, on: date, day: date) -> Iterator[OptionMonth]:
        """Iterate without end over the expiries that end on or after `day`, listed yet or not.

        They are counted under the rules in force on `on`.
        """
        terms = self.timeline.terms(Months, on).terms
        names = filter(terms.admits, names_from(day, terms.names_days))

        def trades(month: ExpiryName) -> bool:
            return (
                self._last_days.of(on, month) >= day
                and not self._why_passed_over(on, month, terms)
                and not self.withheld(on, month)
            )

        return (self.month(on, month) for month in trading(names, trades, f"{self.name}'s months"))

    def code_of(self, on: date, month: ExpiryName) -> str:
        """Return the exchange's code for an expiry, such as SON11 or OG1K26."""
        groups, weekdays = [_NO_GROUP], set()
        with suppress(NotInForce):
            stated = self.terms(Months, on, month).terms
            weekdays = {weekday for group in stated.groups for weekday in group.weekdays}
            # An extra month takes the root of the others. An extra weekday has none to take.
            groups = [group for group in stated.groups if group.admits(month)] or (
                groups if stated.names_days or month.named_day else [stated.groups[0]]
            )
        return groups[0].code_of(month, self.code, by_week=len(weekdays) == 1)

    def underlying_fault(self, on: date, option: OptionMonth) -> str:
        """Say why an option's future will not be trading on the option's last day, if so."""
        return self._relations.underlying_fault(on, option)

    def withheld(self, on: date, month: ExpiryName) -> Action | None:
        """Return the action that keeps a month from being listed on a day, if any."""
        if not self._may_withhold:
            return None
        return self.actions.in_force(Kind.MONTH_NOT_LISTED, on, month)

    def months(self, on: date, already_listed: Iterable[ExpiryName] = ()) -> list[OptionMonth]:
        """Return the months listed on a day, nearest first.

        A month in `already_listed` stays until it expires, even if the rule no longer calls for it.
        """
        if why := self.listing_periods.why_off(on):
            raise NotListed(f"{self.name} is not listed on {on}. {why}")
        extra = (a.month for a in self.actions.begun(Kind.EXTRA_MONTH, on) if a.month)
        besides = {*extra, *already_listed}
        shared = None if besides else self._shared_months(on)
        if shared:
            return list(shared)
        found = sorted({*self._called(on), *besides})
        months = [self.month(on, month) for month in found if not self.withheld(on, month)]
        months = [month for month in months if month.last_trade_date >= on]
        if shared is not None:
            shared[:] = months
        return months

    def _shared_months(self, on: date) -> list[OptionMonth] | None:
        """Return the list of a day's months that contracts with the same terms share.

        There is none if the months depend on anything else: an action, another contract's
        expiries, or an amendment that leaves some of them out.
        """
        first, counting = self._last_days.convention(on)
        if first > earliest_live(on) or self._may_withhold:
            return None
        (_, rule), *later = self._terms_by_month.month_rules(on)
        try:
            underlying = None if self.is_future else self.terms(Underlying, on, first).terms
        except Refusal:
            return None
        if later or rule.terms.skips or (underlying and underlying.follows_expiry):
            return None
        return months_under(counting, rule.terms, underlying, on)

    def month_rules(self, on: date) -> list[Cited[Months]]:
        """Return the versions that say which months are listed on a day.

        There is one, unless an amendment applies only from a named contract month on.
        """
        return list(
            {rule.version: rule for _, rule in self._terms_by_month.month_rules(on)}.values()
        )

    def explain_months(self, on: date, months: Sequence[OptionMonth]) -> dict[ExpiryName, str]:
        """Explain why each month is listed, what it exercises into and when it expires."""
        called = self._called(on)
        explanations = {}
        for option in months:
            month = option.month
            if month in called:
                group, rule = called[month]
                why = f"Listed among {group} ({rule.cite()})."
            else:
                why = str(
                    self.actions.in_force(Kind.EXTRA_MONTH, on, month)
                    or "Listed earlier, so it stays."
                )
            lines = (why, *self._explain_underlying(on, option), self._last_days.explain(on, month))
            explanations[month] = " ".join(filter(None, lines))
        return explanations

    def find_month(self, on: date, month: ExpiryName, months: Sequence[OptionMonth]) -> OptionMonth:
        """Return `month` from among `months`, or refuse with the reason that it is not listed."""
        for option in months:
            if option.month == month:
                return option
        names = ", ".join(str(option.month) for option in months)
        rules = " and ".join(rule.cite() for rule in self.month_rules(on))
        why = (
            self.withheld(on, month)
            or self.explain_passing_over(on, month)
            or (f"Under {rules}, the months are {names}.")
        )
        raise NotListed(f"{self.name} {month} is not listed on {on}. {why}")

    def ladder(
        self,
        on: date,
        month: ExpiryName,
        price: Decimal,
        months: Sequence[OptionMonth] | None = None,
    ) -> Ladder:
        """Return the strikes that the rules call for in one month at a futures price.

        Pass the day's listed months as `months` to save working them out again.
        """
        if not (isinstance(month, ExpiryName) and isinstance(price, Decimal | int)):
            raise TypeError("Give the month from ExpiryName.parse, and the price as a Decimal.")
        months = self.months(on) if months is None else months
        index = months.index(self.find_month(on, month, months))
        return self.ladder_at(positions(on, months)[index], month, price)

    def ladder_at(self, position: Position, month: ExpiryName, price: Decimal) -> Ladder:
        """Return the ladder of a month whose position is known, under any resolution in force."""
        on = position.on
        rule = self._terms_by_month.terms(Strikes, on, month)
        action = self.actions.in_force(Kind.RESOLUTION, on, month) if self._may_resolve else None
        if (ladders := self._ladders.get(key := (rule.version, rule.note, action))) is None:
            if action and action.terms:
                rule = Cited(action.terms, rule.version, str(action), action)
            ladders = self._ladders[key] = Ladders(rule, self.calendar)
        return ladders.at(position, price)

    def ticks(self, on: date, month: ExpiryName) -> Cited[Ticks]:
        """Return a month's tick rule, with the future's multiplier where the rule takes that."""
        rule = self.terms(Ticks, on, month)
        if not rule.terms.multiplier_from_future:
            return rule
        theirs = self._relations.futures_ticks(on, self.month(on, month).underlying.legs[0])
        if (multiplier := theirs.terms.multiplier) is None:
            raise NotInForce(f"{theirs.cite()}, states no multiplier for {self.name} to take.")
        size = {"multiplier": multiplier, "multiplier_from_future": False}
        note = f"{rule.note} The contract's size is that of {theirs.cite()}.".strip()
        return replace(rule, terms=rule.terms.model_copy(update=size), note=note)

    def check_ticks(self, on: date, legs: Sequence[Leg], cleared_only: bool = False) -> TickCheck:
        """Check the price of each leg of an option trade against the tick rule.

        A month that is not listed gets a note, but does not make the trade invalid.
        """
        rules, ranks = [self.ticks(on, leg.month) for leg in legs], self._ranks(on)
        check = check_ticks(rules, legs, ranks, cleared_only)
        return noting_unlisted(check, {leg.month for leg in legs}, ranks, on)

    def check_price(
        self, on: date, month: ExpiryName, price: Decimal, cleared_only: bool = False
    ) -> TickCheck:
        """Check one futures price against the tick rule."""
        rule, ranks = self.ticks(on, month), self._ranks(on)
        check = check_futures_price(rule, price, (ranks or {}).get(month), cleared_only)
        return noting_unlisted(check, {month}, ranks, on)

    def _ranks(self, on: date) -> dict[ExpiryName, int] | None:
        """Return each listed month's place from 1, or None if the rules give no months."""
        try:
            return {option.month: rank for rank, option in enumerate(self.months(on), 1)}
        except Refusal:
            return None

    @cached_property
    def _may_pass_over(self) -> bool:
        """Whether any version skips expiries. Most do not, and are spared the question."""
        stated = [version.terms for version in self.timeline.versions]
        cases = (case for terms in stated if terms.termination for case in terms.termination.cases)
        skips = any(terms.months and terms.months.skips for terms in stated)
        return skips or any(case.if_closed == "not listed" for case in cases)

    def _why_passed_over(self, on: date, month: ExpiryName, terms: Months) -> str:
        """Say what keeps an expiry of the rule's kind from ever being listed, if anything does."""
        ends, closure = self._last_days.by_rule(on, month)
        if closure:
            return f"the exchange is closed for {closure}"
        return self._relations.why_skipped(terms.skips, on, ends) if terms.skips else ""

    def explain_passing_over(self, on: date, month: ExpiryName) -> str:
        """Say why a holiday or another option keeps an expiry unlisted, or "" if neither does."""
        with suppress(Refusal):
            rule = self.terms(Months, on, month)
            if rule.terms.admits(month) and (why := self._why_passed_over(on, month, rule.terms)):
                return f"It is passed over, since {why} ({rule.cite()})."
        return ""

    def _explain_underlying(self, on: date, option: OptionMonth) -> tuple[str, ...]:
        if self.is_future:
            return ()
        rule = self.terms(Underlying, on, option.month)
        what = "spread" if isinstance(option.underlying, Spread) else "future"
        into = f"Exercises into the {option.underlying.label} {what} ({rule.cite()})."
        return into, rule.note, self.underlying_fault(on, option)

    def _called(self, on: date) -> dict[ExpiryName, tuple[MonthGroup, Cited[Months]]]:
        """Return each month that the rules call for, with the group and rule that list it."""
        rules = self._terms_by_month.month_rules(on)
        self.calendar.require(on)
        opening, last_day, may_pass_over = rules[0][0], self._last_days.of, self._may_pass_over

        def has_expired(month: ExpiryName) -> bool:
            return (opening is not None and month < opening) or last_day(on, month) < on

        def trades(terms: Months, month: ExpiryName) -> bool:
            if (opening and month < opening) or last_day(on, month) < on:
                return False
            return not (may_pass_over and self._why_passed_over(on, month, terms))

        called: dict[ExpiryName, tuple[MonthGroup, Cited[Months]]] = {}
        for first, rule in rules:
            called = {month: why for month, why in called.items() if first and month < first}
            test = partial(trades, rule.terms)
            found = months_called_for(rule.terms, on, test, self.calendar, has_expired)
            for month, group in found.items():
                if first is None or month >= first:
                    called[month] = (group, rule)
        return called

    def _expiry_if_listed(self, on: date, month: ExpiryName) -> date:
        """Return a month's last trading day, or refuse if the product had not begun by `on`."""
        if on < (self.listing_periods.first_day or date.max):
            raise NotInForce(f"{self.name} had not been listed by {on}.")
        return self.last_trade_date(on, month)

    def _trading_by(self, day: date) -> set[ExpiryName]:
        """Return the months listed on the last business day on or before `day`."""
        day = self.calendar.on_or_before(day)
        return (
            set()
            if self.listing_periods.why_off(day)
            else {option.month for option in self.months(day)}
        )
