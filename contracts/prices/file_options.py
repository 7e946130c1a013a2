"""Deciding which expiries of the options on record a settlement file's sections are."""

from calendar import monthrange
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from contracts.contract_loader import ContractLoader
from contracts.models import Product
from contracts.prices.formats.settlement_file import SettlementFile
from engine.errors import Refusal
from engine.expiry_name import ContractDay, ContractMonth, ExpiryName
from engine.terms import Months
from engine.text import join_words

# A section's code, and the month or day in its heading.
Heading = tuple[str, ExpiryName]
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def identify_options(
    file: SettlementFile, products: Iterable[Product]
) -> tuple[dict[Product, dict[Heading, ExpiryName]], list[str]]:
    """Return the expiry that each heading stands for, by product, and notes on shared codes.

    Give only products whose futures are in the file, since other files use the same codes.
    """
    headings = file.expiries()
    months = sorted({name.contract_month for _, name in headings})
    # A product's other codes are meant for these files, so they outrank the codes of its rules.
    stated: dict[Heading, list[tuple[Product, ExpiryName]]] = defaultdict(list)
    by_rule: dict[Heading, list[tuple[Product, ExpiryName]]] = defaultdict(list)
    loader = ContractLoader(products := list(products))
    for product in products:
        for expiry, root in _roots(loader, product, file.date, months):
            for claims, codes in ((stated, _other_codes(product, expiry)), (by_rule, {root})):
                keys = {(code, name) for code in codes for name in (expiry, expiry.contract_month)}
                if claims is by_rule and expiry.named_day:
                    keys.add((product.code, expiry))
                if present := keys & headings:
                    for heading in present:
                        claims[heading].append((product, expiry))
                    break
    found: dict[Product, dict[Heading, ExpiryName]] = defaultdict(dict)
    shared: dict[str, set[str]] = defaultdict(set)
    for heading, claimants in sorted((by_rule | stated).items(), key=lambda item: item[0]):
        if len(claimants) == 1:
            found[claimants[0][0]][heading] = claimants[0][1]
        else:
            shared[heading[0]].update(product.reference for product, _ in claimants)
    return dict(found), [
        f"Passed over the options coded {code}, which could be more than one expiry of "
        f"{join_words(sorted(names), 'or')}. Set their other codes, such as Fri:TY{{week}}."
        for code, names in shared.items()
    ]


def _roots(
    loader: ContractLoader, product: Product, on: date, months: list[ContractMonth]
) -> Iterator[tuple[ExpiryName, str]]:
    """Yield each expiry that a product could have in these months, with the root of its code."""
    if product.first_trade_date and on < product.first_trade_date:
        return
    try:
        contract = loader.contract(product)
        on = max(on, contract.timeline.first_stating(Months) or on)
        terms = contract.timeline.terms(Months, on).terms
        names: Iterable[ExpiryName] = filter(terms.admits, _days(months))
        roots = [(n, contract.code_of(on, n)[:-3]) for n in (names if terms.names_days else months)]
    except Refusal:  # volume and open interest need no rules
        roots = [(month, product.code) for month in months]
    yield from roots


def _days(months: list[ContractMonth]) -> Iterator[ContractDay]:
    for month in months:
        for day in range(monthrange(month.year, month.month)[1]):
            yield ContractDay(month.year, month.month, day + 1)


def _other_codes(product: Product, expiry: ExpiryName) -> set[str]:
    """Return what the product's other codes are for one expiry: TY2 for Fri:TY{week}."""
    codes = set()
    for stated in product.other_codes.split():
        weekday, _, code = stated.rpartition(":")
        if not isinstance(expiry, ContractDay):
            codes.add(stated)
        elif weekday in ("", _WEEKDAYS[expiry.named_day.weekday()]):
            codes.add(code.format(week=expiry.week, day=f"{expiry.named_day:%d}"))
    return codes
