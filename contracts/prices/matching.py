"""Reading a price file, and matching its rows to the futures and options on record."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from django.db.models import QuerySet

from audit.errors import BadFile, Faults
from contracts.models import Future, Product, Source
from contracts.prices.file_futures import Candidate, identify
from contracts.prices.file_options import Heading, identify_options
from contracts.prices.formats import open_price_file
from contracts.prices.formats.settlement_file import SettlementFile
from contracts.prices.formats.settlement_table import SettlementTable
from contracts.prices.formats.table import read_table
from contracts.prices.rows import PriceRow, ReadOptions
from engine.errors import Refusal
from engine.expiry_name import ExpiryName
from engine.notation import Notation
from engine.numbers import MAX_PLACES
from engine.text import counted, join_words
from rules.calendars import calendar_of
from rules.models import Exchange

C = TypeVar("C", Future, Product)
# How far a price may be from a recent one, as a share of it, and still show the same future.
_CLOSE = Decimal("0.1")


@dataclass
class PriceFile:
    """A price file's rows, each matched to its future or option."""

    source: Source
    prices: list[tuple[Future, PriceRow]] = field(default_factory=list)
    trading: list[tuple[Product, PriceRow]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # For a settlement file: its own day, and the expiry that each option's heading stands for.
    day: date | None = None
    expiries: dict[Product, dict[Heading, ExpiryName]] = field(default_factory=dict)


class Contracts:
    """The futures and options that a file may name, by code, other code or key."""

    def __init__(self, exchange: str | None, among: QuerySet[Future] | None = None) -> None:
        self.exchange = exchange and exchange.upper()
        self._futures = (Future.objects if among is None else among).all()
        if self.exchange:
            self._futures = self._futures.filter(exchange=Exchange.by_code(self.exchange))
        self.futures = _by_name(self._futures.prefetch_related("exchange"))

    @cached_property
    def options(self) -> dict[str, list[Product]]:
        """The options on those futures, which a file of prices alone never needs."""
        products = Product.objects.filter(future__in=self._futures)
        related = products.select_related("future", "chapter")
        return _by_name(related.prefetch_related("future__exchange", "chapter__exchange"))

    def notation_of(self, exchange: str, code: str) -> Notation:
        """Return the notation of the future that a table's row names."""
        futures = self.futures.get(f"{exchange.upper()}-{code}" if exchange else code, [])
        stated = (future.price_notation for future in futures)
        return next((n for n in stated if n is not Notation.DECIMAL), Notation.DECIMAL)


def read_prices(data: bytes, options: ReadOptions, faults: Faults) -> PriceFile:
    """Read a price table or settlement file, and match its rows to futures and options.

    Faulty rows are added to `faults`, to be reported together with what later checks find.
    """
    opened, known = open_price_file(data), Contracts(options.exchange)
    if isinstance(opened, SettlementFile | SettlementTable):
        return match_settlement_file(opened, known, faults)
    rows, notes = read_table(opened, options, faults, known.notation_of)
    file = _match_table(rows, known, faults)
    file.notes += notes
    return file


def match_settlement_file(
    file: SettlementFile | SettlementTable, known: Contracts, faults: Faults
) -> PriceFile:
    """Match a settlement file's sections to the futures and options on record.

    The file covers whole exchanges, so futures that are not on record are skipped.
    """
    sections = [s for s in file.sections if s.rows and s.is_futures]
    futures = dict.fromkeys(future for named in known.futures.values() for future in named)
    found, notes = identify(sections, futures, lambda c: bool(known.exchange) or _goes_on(c, file))
    if not found:
        raise BadFile(
            " ".join(["None of the futures in this settlement file is on record.", *notes])
        )
    source = Source.PRELIMINARY if file.is_preliminary else Source.SETTLEMENT_FILE
    matched = PriceFile(source, notes=notes, day=file.date)
    prior_days: dict[int, date | None] = {}
    for exchange in dict.fromkeys(candidate.future.exchange for candidate in found):
        try:
            prior_days[exchange.pk] = calendar_of(exchange).shift(file.date, -1)
        except Refusal as refusal:
            prior_days[exchange.pk] = None
            notes.append(f"Passed over the prior day's figures for {exchange.code}. {refusal}")
    for candidate in found:
        rows = _prices(candidate, file, prior_days[candidate.future.exchange_id], faults)
        matched.prices += ((candidate.future, row) for row in rows)
    if isinstance(file, SettlementFile) and not all(s.is_futures for s in file.sections):
        in_file = {candidate.future for candidate in found}
        products = {p for named in known.options.values() for p in named if p.future in in_file}
        matched.expiries, shared = identify_options(file, products)
        notes += shared
        for product, expiries in matched.expiries.items():
            if prior_day := prior_days[product.future.exchange_id]:
                matched.trading += ((product, row) for row in _trading(file, expiries, prior_day))
    if others := len(sections) - len(found):
        notes.append(f"Passed over {counted(others, 'future')} not on record.")
    if not file.ends_properly:
        notes.append("The file has no END OF REPORT line. Check that it is whole.")
    return matched


def _prices(
    candidate: Candidate,
    file: SettlementFile | SettlementTable,
    prior_day: date | None,
    faults: Faults,
) -> Iterator[PriceRow]:
    """Yield a section's prices in its future's notation and scale."""
    scale = candidate.future.price_scale
    for row in file.prices(candidate.section, prior_day, faults, candidate.future.price_notation):
        # A price under 1 has its point in place, as in files that no longer scale the yen.
        if scale and row.settlement and abs(row.settlement) >= 1:
            yield replace(row, settlement=round(row.settlement / scale, MAX_PLACES).normalize() + 0)
        else:
            yield row


def _goes_on(candidate: Candidate, file: SettlementFile | SettlementTable) -> bool:
    """Tell whether a section's prices are close to the future's own of the last month."""
    span = file.date - timedelta(days=31), file.date
    recent = candidate.future.prices.filter(date__range=span).exclude(source=Source.SAMPLE)
    stored = dict(recent.order_by("date").values_list("month", "settlement"))
    close = [
        abs(row.settlement - stored[row.month]) <= abs(stored[row.month]) * _CLOSE
        for row in _prices(candidate, file, None, Faults())
        if row.month in stored and row.settlement is not None
    ]
    return sum(close) * 2 > len(close)


def _trading(
    file: SettlementFile, expiries: dict[Heading, ExpiryName], prior_day: date
) -> Iterator[PriceRow]:
    """Yield an option's volume and open interest, under the names of its own expiries."""
    names = {(code, str(name)): str(expiry) for (code, name), expiry in expiries.items()}
    for code in dict.fromkeys(code for code, _ in expiries):
        for row in file.trading(code, prior_day):
            if month := names.get((code, row.month)):
                yield row if month == row.month else replace(row, month=month)


def _by_name(records: Iterable[C]) -> dict[str, list[C]]:
    found, everyone = defaultdict(list), list(records)
    for record in everyone:
        found[record.code].append(record)
        found[record.key].append(record)
    keys = {record.key for record in everyone}
    for record in everyone:
        for code in set(record.other_codes.split()):
            # At one exchange, a contract's own code outranks another's other code.
            if code.isalnum() and (key := f"{record.exchange.code}-{code}") not in keys:
                found[code].append(record)
                found[key].append(record)
    return dict(found)


def _match_table(rows: list[PriceRow], known: Contracts, faults: Faults) -> PriceFile:
    file = PriceFile(Source.TABLE)
    reported, shared, unused = set(), set(), set()
    for row in rows:
        name = f"{row.exchange}-{row.code}" if row.exchange else row.code
        futures = known.futures.get(name, []) if row.kind != "option" else []
        options = known.options.get(name, []) if row.kind != "future" and row.trading else []
        if len(futures) == 1 and row.settlement is not None and not row.trading:
            file.prices.append((futures[0], row))  # a plain price, as most rows are
            continue
        if problem := _unmatched(name, row, futures, options, known):
            if problem not in reported:
                reported.add(problem)
                faults.add(row.line, problem)
            continue
        if futures and row.settlement is not None:
            file.prices.append((futures[0], row))
        if options and row.trading and any(row.trading):
            file.trading.append((options[0], row))
            if futures:
                shared.add(name)
        elif row.trading and any(row.trading):
            unused.add(name)
    if shared:
        file.notes.append(
            f"A future and its option share the code {join_words(sorted(shared))}. Volume and open "
            "interest were taken as the option's; a column headed type can say otherwise."
        )
    if unused:
        file.notes.append(
            f"Volume and open interest of the futures {join_words(sorted(unused))} were not kept. "
            "Dormancy needs rows with the option's code."
        )
    return file


def _unmatched(
    name: str, row: PriceRow, futures: list[Future], options: list[Product], known: Contracts
) -> str | None:
    """Return why a row cannot be matched to one future or option, or None if it can."""
    if len(futures) > 1 or len(options) > 1:
        return _ambiguity(futures if len(futures) > 1 else options)
    if options or (futures and row.settlement is not None):
        return None
    if futures:
        return "There is no settlement."
    if row.kind == "option" and name in known.futures:
        return f"This is an option's row, and only the settlements of {name} futures are loaded."
    where = f" at {known.exchange}" if known.exchange else ""
    if option := next(iter(known.options.get(name, [])), None):
        return (
            f"{name} is an option; its future is {option.future.code}. "
            "An option's row needs volume and open interest."
        )
    return f"There is no future '{name}' on record{where}."


def _ambiguity(records: Iterable[Future | Product]) -> str:
    names = join_words((record.reference for record in records), "or")
    return f"The file could mean {names}. Name the exchange (--exchange)."
