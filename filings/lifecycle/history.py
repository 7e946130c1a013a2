"""Warnings about a filing that is entered as history, and so has no review or checks."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice
from typing import get_args

from contracts.models import Future, Product
from contracts.models.product import LISTING_TOPICS
from engine.contract import Contract
from engine.errors import OutsideCalendar
from engine.terms import Terms
from engine.terms.topics import TopicName
from engine.text import counted, join_words
from filings.checks.text_and_terms import changed_alone
from filings.completing.overview import chapters_of, states_of
from filings.models import Amendment, Filing, ProductChange
from filings.reports.around import Around
from filings.reports.coming import topics_never_stated, underlying_faults
from filings.reports.reach import trade_day
from rules.version_loader import governing_versions

# A weekly notice may be filed up to two weeks after its change. No other kind is filed so late.
_LONGEST_DELAY_IN_FILING = timedelta(days=14)
_LONG_AGO = timedelta(days=30)


@dataclass(frozen=True, slots=True)
class Reach:
    """What a filing amends, and the options and futures that it bears on."""

    amendments: list[Amendment]
    products: list[Product]
    futures: list[Future]
    # By each product's id.
    listed_through: Mapping[int, date | None]
    # The terms that govern a product's chapter without the filing, on any day.
    stated: Callable[[Product], list[Terms]]
    # A contract with the filing in effect.
    contract: Callable[[Product | Future], Contract]


def history_warnings(filing: Filing, today: date, is_bulk_load: bool = False) -> list[str]:
    """Return the warnings about a filing's dates and terms. Call this before entering it.

    A rulebook file is expected to contain old filings, so with `is_bulk_load` a filing's age is a
    warning only where it reaches back into days that are already listed.
    """
    products = list(filing.affected_products().select_related("listing"))
    around = Around(filing, trade_day(filing, today))
    reach = Reach(
        amendments=list(filing.amendments.select_related("rule", "before", "after")),
        products=products,
        futures=list(filing.affected_futures()),
        listed_through={product.pk: product.listing.listed_through for product in products},
        stated=lambda product: [one.terms for one in governing_versions(product.chapter)],
        contract=lambda governed: around.contracts(governed)[1],
    )
    warnings = warnings_within(reach, filing, today, is_bulk_load)
    return warnings if is_bulk_load else [*warnings, *_left_undone(filing)]


def warnings_within(reach: Reach, filing: Filing, today: date, is_bulk_load: bool) -> list[str]:
    """Return the warnings about a filing's dates and terms, with no query of its own."""
    return [
        *_back_dating(filing, reach, today, is_bulk_load),
        *_missing_terms(filing, reach),
        *_futures(reach, trade_day(filing, today)),
    ]


def _back_dating(filing: Filing, reach: Reach, today: date, is_bulk_load: bool) -> Iterator[str]:
    if (start := filing.trade_date) is None:
        return
    if filing.filed_on and filing.filed_on - start > _LONGEST_DELAY_IN_FILING:
        days = counted((filing.filed_on - start).days, "day")
        yield f"The filing governs from {start}, {days} before it was filed. Check both dates."
    if today - start <= _LONG_AGO:
        return
    back = f"The filing is back-dated by {counted((today - start).days, 'day')}, to {start}"
    already_listed = [
        p.reference for p in reach.products if (reach.listed_through.get(p.pk) or date.min) >= start
    ]
    if already_listed:
        names = join_words(already_listed)
        yield f"{back}. {names} will gain any months and strikes it has called for since then."
    elif not is_bulk_load:
        yield f"{back}, and the rulebook will show it as in force from then."


def _missing_terms(filing: Filing, reach: Reach) -> Iterator[str]:
    if filing.product_change == ProductChange.DELISTS:
        return
    own = [amendment.after.parsed_terms for amendment in reach.amendments]
    for amendment in reach.amendments:
        if fault := _fault_in_terms(amendment, own):
            yield f"{amendment.rule.name}: {fault}"
    for product in reach.products:
        every = [*reach.stated(product), *own]
        if missing := [t for t in LISTING_TOPICS if not _is_stated(t, product.code, every)]:
            topics = join_words(missing)
            yield f"{product.reference} has no terms for {topics}, so it cannot be listed."


def _is_stated(topic: str, code: str, among: list[Terms]) -> bool:
    return any(terms.for_product(code).speaks_to(topic) for terms in among)


def _left_undone(filing: Filing) -> Iterator[str]:
    """Warn of products that are not added yet, and of terms that nobody has confirmed."""
    own = set(filing.amendments.values_list("after", flat=True))
    for state in states_of(list(chapters_of(filing))):
        for product in state.described if not state.governed else ():
            yield (
                f"Chapter {product.chapter} describes {product}, which is not on record. Add it "
                "first, since a filing cannot name a product once it is entered."
            )
        for version in (one.version for one in state.waiting if one.version.pk in own):
            fault = (
                "Its proposed terms will govern, though nobody has confirmed them."
                if version.terms
                else "Its words state terms, and it has none."
            )
            yield f"{version.rule.name}: {fault} They can still be confirmed afterwards."


def _fault_in_terms(amendment: Amendment, filed_with: list[Terms]) -> str | None:
    before, after = amendment.before, amendment.after
    if before is None or before.repealed:
        return None
    dropped = [
        f"{topic} of {code}" if code else topic
        for part in before.parsed_terms.parts
        for code in getattr(part, "products", [""])
        for topic in get_args(TopicName)
        if part.speaks_to(topic) and not _is_stated(topic, code, filed_with)
    ]
    if dropped:
        return (
            f"Its terms for {join_words(dropped)} are missing from this filing, so they will cease."
        )
    return None if after.repealed else changed_alone(before, after)


def _futures(reach: Reach, on: date) -> Iterator[str]:
    """Warn of a future left without months, and of an option left without its future."""
    with suppress(OutsideCalendar):  # the exchange has no holidays yet
        for future in reach.futures:
            if missing := topics_never_stated(reach.contract(future)):
                topics = join_words(missing)
                yield f"{future.reference} has no terms for {topics}, so it has no months."
        for product in (product for product in reach.products if product.future.chapter_id):
            yield from islice(underlying_faults(reach.contract(product), on), 1)
