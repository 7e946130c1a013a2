"""Checking a trade's prices against the tick rule."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from engine.errors import Refusal
from engine.expiry_name import ExpiryName
from engine.legs import Leg, is_box, is_combination, net_premium
from engine.numbers import plain, trimmed
from engine.terms import Ticks
from engine.terms.ticks import Tier
from engine.text import join_words
from engine.versions import Cited

Kind = Literal["outright", "combination", "box"]


@dataclass(frozen=True, slots=True)
class TickCheck:
    valid: bool
    kind: Kind
    lines: tuple[str, ...]

    @property
    def explanation(self) -> str:
        return " ".join(self.lines)


def check_ticks(
    rules: Sequence[Cited[Ticks]],
    legs: Sequence[Leg],
    ranks: Mapping[ExpiryName, int] | None = None,
    cleared_only: bool = False,
) -> TickCheck:
    """Check the price of each leg against its tick rule, and explain the result.

    `rules` has one rule for each leg, since two months may be under different versions. `ranks`
    gives each listed month's place, from 1, for tiers that depend on it.
    """
    if not legs:
        raise Refusal("A trade needs at least one leg.")
    kind: Kind = "box" if is_box(legs) else "combination" if is_combination(legs) else "outright"
    verdicts, notes = [], []
    for rule, leg in zip(rules, legs, strict=True):
        trade_ticks, why = _trade_ticks(rule.terms, legs, kind)
        tiers = _tiers(rule.terms, leg.price, (ranks or {}).get(leg.month), cleared_only)
        verdicts.append(
            _check_price(rule.terms, leg.price, trade_ticks, tiers)
            if leg.price > 0
            else (False, "a premium must be above zero")
        )
        notes += [rule.note, *why]
    cited = " and ".join(dict.fromkeys(rule.cite() for rule in rules))
    valid = all(allowed for allowed, _ in verdicts)
    return TickCheck(
        valid,
        kind,
        (
            f"This {kind} is {'valid' if valid else 'not valid'} under {cited}.",
            *dict.fromkeys(filter(None, notes)),
            *(
                f"Leg {number}, {leg}: {why}."
                for number, (leg, (_, why)) in enumerate(zip(legs, verdicts, strict=True), 1)
            ),
        ),
    )


def check_futures_price(
    rule: Cited[Ticks], price: Decimal, rank: int | None, cleared_only: bool = False
) -> TickCheck:
    """Check one futures price against the tick rule, and explain the result."""
    tiers = _tiers(rule.terms, price, rank, cleared_only)
    valid, why = _check_price(rule.terms, price, [], tiers)
    verdict = f"This price is {'valid' if valid else 'not valid'} under {rule.cite()}."
    lines = (verdict, rule.note, f"{plain(price)} is {why}.")
    return TickCheck(valid, "outright", tuple(filter(None, lines)))


def _tiers(terms: Ticks, price: Decimal, rank: int | None, cleared_only: bool) -> list[Tier]:
    """Return the tiers that apply. Of those that differ only in premium, that is the lowest."""
    found: dict[tuple[int | None, bool], Tier] = {}
    for tier in sorted(terms.tiers, key=lambda tier: tier.up_to or Decimal("Infinity")):
        in_month = not tier.first_months or (rank is not None and rank <= tier.first_months)
        if in_month and price <= (tier.up_to or price) and cleared_only >= tier.cleared_only:
            found.setdefault((tier.first_months, tier.cleared_only), tier)
    return list(found.values())


def _trade_ticks(terms: Ticks, legs: Sequence[Leg], kind: Kind) -> tuple[list[Decimal], list[str]]:
    """Return the finer ticks that every leg of a box or combination may use, and the reasons."""
    ticks, notes = [], []
    if kind == "box" and terms.box_tick:
        ticks.append(terms.box_tick)
        notes.append(f"A box may be in steps of {plain(terms.box_tick)} at any premium.")
    elif kind == "box":
        notes.append("This version has no tick for boxes, so the box counts as a combination.")
    if kind != "outright" and (finer := terms.combination) and finer.tick not in ticks:
        net = net_premium(legs)
        premium = f"The net {'credit' if net < 0 else 'debit'} of {plain(abs(net))}"
        steps = f"steps of {plain(finer.tick)}"
        if abs(net) <= finer.up_to:
            ticks.append(finer.tick)
            notes.append(f"{premium} is {plain(finer.up_to)} or less, so legs may be in {steps}.")
        else:
            notes.append(f"{premium} is over {plain(finer.up_to)}, too much to allow {steps}.")
    return ticks, notes


def _check_price(
    terms: Ticks, price: Decimal, trade_ticks: list[Decimal], tiers: list[Tier]
) -> tuple[bool, str]:
    """Return whether one leg's price is allowed, and the reason."""
    ticks = {tick: plain(tick) for tick in (terms.tick, *trade_ticks)}
    for tier in tiers:
        ticks.setdefault(tier.tick, f"{plain(tier.tick)}, allowed {tier.case}")
    finer = terms.small_premium
    if finer and price <= finer.up_to:
        ticks.setdefault(
            finer.tick, f"{plain(finer.tick)}, allowed at {plain(finer.up_to)} or less"
        )
    for tick, name in ticks.items():
        if price % tick == 0:
            return True, f"a multiple of {name}"
    dollars = price * (terms.multiplier or 0)
    if terms.cabinet and terms.cabinet.admits(dollars):
        return True, f"a cabinet price of ${trimmed(dollars)} a contract"
    why = f"not a multiple of {join_words(map(plain, ticks), 'or')}"
    if finer and finer.tick not in ticks and price % finer.tick == 0:
        why += f", and steps of {plain(finer.tick)} stop at {plain(finer.up_to)}"
    if terms.cabinet:
        why += f", and ${trimmed(dollars)} is not a cabinet price ({terms.cabinet})"
    return False, why


def noting_unlisted(
    check: TickCheck, months: set[ExpiryName], listed: Collection[ExpiryName] | None, on: date
) -> TickCheck:
    """Add a note to a check for each of its months that the rules do not list, if that is known."""
    unlisted = () if listed is None else sorted(months.difference(listed))
    notes = (f"Note that the rules do not list {month} on {on}." for month in unlisted)
    return replace(check, lines=(*check.lines, *notes))
