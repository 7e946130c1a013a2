"""Working out what loading a price file would change. This only reads, so it takes no lock."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import chain

from audit.database.columns import batched
from contracts.listings.engine_inputs import load_settlements
from contracts.listings.unsupported import Unsupported, after_corrections
from contracts.models import ALL_MONTHS, Future, Source, StrikeRun
from contracts.prices.activity import Totals, differing_figures
from contracts.prices.outliers import far_prices
from contracts.prices.quotes import Quote
from contracts.prices.rows import PriceRow
from contracts.prices.stored import held_within, in_batches, prices_around
from engine.expiry_name import ContractMonth
from engine.settlements import Settlements
from engine.text import counted

Rows = dict[tuple[date, str], PriceRow]


@dataclass(frozen=True, slots=True)
class Checked:
    """A price file in which no fault was found."""

    source: str
    prices: dict[Future, Rows]
    trading: Totals
    notes: list[str]
    # A settlement file's own day.
    day: date | None = None

    def source_on(self, day: date) -> str:
        """Return the source of a day's prices. A preliminary file's prior day has settled."""
        is_prior = self.source == Source.PRELIMINARY and day != self.day
        return str(Source.SETTLEMENT_FILE if is_prior else self.source)

    def gives_way_to(self, source: str) -> bool:
        """Tell whether a figure on record from this source is better than the file's."""
        provisional = (Source.PRELIMINARY, Source.SAMPLE)
        return self.source == Source.PRELIMINARY and source not in provisional


class Plan:
    """The prices that a checked file would add, correct or hold, and its trading figures."""

    def __init__(self, file: Checked, confirm: bool) -> None:
        self.file = file
        self.added: list[Quote] = []
        # Each corrected price, with the settlement that it replaces.
        self.corrected: list[tuple[Quote, Decimal]] = []
        self.unchanged = 0
        self.held: list[Quote] = []
        # Prices that were already held: those that stay held with a new value, and those that this
        # file replaces with an accepted price.
        self.held_anew: list[Quote] = []
        self.released: list[Quote] = []
        # Final prices that a preliminary file gives differently, each with the file's value.
        self.kept: list[tuple[Quote, Decimal | None]] = []
        # Preliminary prices that this file makes final: with the same value, and with another.
        self.made_final: list[Quote] = []
        self._corrected_to_final = 0
        self.trading = list(differing_figures(file.trading, str(file.source), file.gives_way_to))
        # Each future's new and corrected prices, by its id.
        self.changed: dict[int, list[Quote]] = {}
        # The days of each future on which a price takes the place of another.
        self._corrected_days: defaultdict[int, set[date]] = defaultdict(set)
        self._source_on = cache(file.source_on)
        futures = sorted(file.prices.items(), key=lambda item: item[0].key)
        for spans in in_batches({future: (min(rows)[0], max(rows)[0]) for future, rows in futures}):
            around, held = prices_around(spans), held_within(spans)
            for future in spans:
                self._sort_out(future, around.pop(future), held[future], confirm)

    def _sort_out(
        self, future: Future, around: list[Quote], held: list[Quote], confirm: bool
    ) -> None:
        """Classify each of a future's rows as added, corrected, unchanged or held."""
        rows = self.file.prices[future]
        # The stored price for each row that has one, or None if the row has the same value.
        stored = {
            key: self._to_correct(old, rows[key])
            for old in around
            if (key := (old.date, old.month)) in rows
        }
        holds = {key: hold for hold in held if (key := (hold.date, hold.month)) in rows}
        for key, hold in list(holds.items()):
            if self.file.gives_way_to(hold.source):
                stored[key] = None
                self.kept.append((holds.pop(key), rows[key].settlement))
        offered = [
            Quote(future, row.date, row.month, row.settlement, self._source_on(row.date))
            for key, row in rows.items()
            if row.settlement is not None and (key not in stored or stored[key])
        ]
        self.unchanged += len(rows) - len(offered)
        far = {} if confirm else far_prices(future, offered, around)
        for index, why in sorted(far.items()):
            quote = offered[index]
            self._hold(quote, why, holds.pop((quote.date, quote.month), None))
        self.released += holds.values()  # this file gives an accepted price in their place
        if accepted := [quote for index, quote in enumerate(offered) if index not in far]:
            self.changed[future.pk] = accepted
            self._accept(accepted, stored, around)

    def _accept(
        self, quotes: list[Quote], stored: dict[tuple[date, str], Quote | None], around: list[Quote]
    ) -> None:
        """Add one future's prices, or correct the stored ones with them."""
        # A month's own price also corrects one that stands for all months.
        standing = {quote.date for quote in chain(around, quotes) if quote.month == ALL_MONTHS}
        for quote in quotes:
            if stored and (replaced := stored.get((quote.date, quote.month))):
                quote.id = replaced.id
                self.corrected.append((quote, replaced.settlement))
                self._corrected_to_final += replaced.source == Source.PRELIMINARY != quote.source
            else:
                self.added.append(quote)
            if quote.id or (quote.date in standing and quote.month != ALL_MONTHS):
                self._corrected_days[quote.future.pk].add(quote.date)

    def _to_correct(self, old: Quote, row: PriceRow) -> Quote | None:
        """Return a stored price if its row should replace its value, or None if the value stays."""
        if old.settlement == row.settlement:
            if old.source == Source.PRELIMINARY != (source := self._source_on(row.date)):
                final = Quote(old.future, old.date, old.month, old.settlement, source, old.id)
                self.made_final.append(final)
            return None
        if self.file.gives_way_to(old.source):
            self.kept.append((old, row.settlement))
            return None
        return old

    def notes(self) -> Iterator[str]:
        """Yield the file's notes, after those on which prices are preliminary and which final."""
        if self.file.source == Source.PRELIMINARY:
            yield f"The file is preliminary. Load the final prices of {self.file.day} over it."
        if self.kept:
            final, offered = self.kept[0]
            write = final.future.price_notation.format
            yield (
                f"Kept {counted(len(self.kept), 'final price')} that this preliminary file would "
                f"change. The first is {final.price()}: {write(final.settlement)}, where the file "
                f"has {write(offered or Decimal())}."
            )
        if count := len(self.made_final) + self._corrected_to_final:
            yield f"Final prices take the place of {counted(count, 'preliminary price')}."
        yield from self.file.notes

    def _hold(self, quote: Quote, why: str, earlier: Quote | None) -> None:
        quote.why = why
        self.held.append(quote)
        if earlier:
            quote.id = earlier.id
            if earlier.settlement != quote.settlement:
                self.held_anew.append(quote)

    def unsupported(self) -> list[Unsupported]:
        """Return the listed strikes that will no longer be called for once these prices load."""
        days = self._corrected_days
        listed: set[int] = set()
        for ids in batched(days, 500):  # a price that has listed nothing yet needs no review
            dates = [day for pk in ids for day in days[pk]]
            runs = StrikeRun.objects.filter(
                product__future__in=ids, priced_on__range=(min(dates), max(dates))
            )
            listed.update(runs.order_by().values_list("product__future", flat=True).distinct())
        return [
            lost
            for pk in days
            if pk in listed
            for lost in after_corrections(pk, days[pk], self._settlements)
        ]

    def _settlements(self, future: Future, first: date, last: date) -> Settlements:
        """Return the future's prices as they will be once the file is loaded."""
        stored = load_settlements(future, first, last)
        by_day = {day: dict(prices) for day, prices in stored.by_day.items()}
        for quote in self.changed.get(future.pk, []):
            if first <= quote.date <= last:
                month = ContractMonth.parse(quote.month) if quote.month else None
                by_day.setdefault(quote.date, {})[month] = quote.settlement
        return replace(stored, by_day=by_day)
