"""Refusing a rule version whose terms its options or futures could never meet."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from copy import copy
from datetime import date

from contracts.models import Future, Product
from contracts.surroundings import Surroundings
from engine.bands import stretches_of
from engine.errors import ImpossibleTerms, OutsideCalendar, Refusal, UnknownReference
from engine.feasibility import require_few_strikes, require_months
from engine.terms import Terms
from rules.models import Rule, RuleVersion
from rules.version_loader import for_engine

_put_off: ContextVar[bool] = ContextVar("checks_put_off", default=False)
_around: ContextVar[Surroundings | None] = ContextVar("checked_among", default=None)


@contextmanager
def checks_put_off() -> Iterator[None]:
    """Try no terms in this block, because the caller will try them afterwards.

    A rulebook file may name an option or a rule that it has not reached yet.
    """
    token = _put_off.set(True)
    try:
        yield
    finally:
        _put_off.reset(token)


@contextmanager
def checked_among(around: Surroundings) -> Iterator[None]:
    """Try the terms in this block among these records, in place of those in the database."""
    token = _around.set(around)
    try:
        yield
    finally:
        _around.reset(token)


def require_feasible(version: RuleVersion, tried: set[object] | None = None) -> None:
    """Refuse a version that names what is not on record, or that no listing could follow.

    To check many saved versions, pass one set as `tried`: each chapter is then tried once a date.
    """
    if _put_off.get():
        return
    terms, rule = version.parsed_terms, version.rule
    around = _around.get() or Surroundings(rule.exchange)
    require_few_strikes(terms)
    _require_references(terms, around)
    _require_few_at_latest_price(terms, rule, around)
    if any(p.speaks_to(t) for p in terms.parts for t in ("months", "underlying", "termination")):
        tried, key = set() if tried is None else tried, (rule.chapter_id, version.trade_date)
        if key not in tried:
            tried.add(key)
            _require_months(version, around)


def _require_references(terms: Terms, around: Surroundings) -> None:
    exchange = around.exchange
    for kind, name in sorted(terms.all_references):
        if not around.has(kind, name):
            raise UnknownReference(f"The terms name the {kind} {name}, and {exchange} has none.")
    for code in (code for part in terms.for_products for code in part.products):
        if not (around.has("option", code) or around.has("future", code)):
            raise UnknownReference(
                f"The terms are for {code}, and {exchange} has no such product. Add it first."
            )


def _require_few_at_latest_price(terms: Terms, rule: Rule, around: Surroundings) -> None:
    """Refuse a percentage band that would be too large at its future's latest price."""
    stated = (part.strikes for part in terms.parts if part.strikes)
    if not any(s.band and s.band.percents for strikes in stated for s in strikes.schedules):
        return
    for product in around.served_by(rule):
        strikes = terms.for_product(product.code).strikes
        if not strikes or (latest := around.latest_price(product)) is None:
            continue
        for schedule in strikes.schedules:
            if schedule.band and schedule.when.admits_price(latest):
                try:
                    stretches_of(schedule.band, "up")(latest)
                except Refusal as refusal:
                    message = str(refusal).replace("Check the price.", "Check the step.")
                    raise ImpossibleTerms(message) from None


def _require_months(version: RuleVersion, around: Surroundings) -> None:
    """Try the version on each contract that it bears on, from its day and each later change.

    An undated version comes after all the others.
    """
    chapter_id, trial = version.rule.chapter_id, copy(version)
    others = [other for other in around.governing(chapter_id) if other != version]
    days = [other.trade_date for other in others if other.trade_date]
    first = around.exchange.holidays_from or date.min
    starts_on = trial.trade_date = version.trade_date or max([first, *days])
    trial.pk, trial.sequence, trial.known_readings = version.pk or 0, 2**31, []
    every = sorted([*others, trial], key=lambda one: (one.trade_date, one.sequence))
    loader = around.trial({chapter_id: for_engine(every)})
    options, futures = around.depending_on(chapter_id)
    governed: list[Product | Future] = [*options, *futures]
    for one in governed:
        with suppress(OutsideCalendar):  # the exchange has no holidays yet
            contract = loader.contract_for(one)
            day: date | None = starts_on
            while day:
                require_months(contract, day)
                day = contract.next_change(max(day, contract.first_day or day))
