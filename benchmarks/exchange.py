"""Saving the seeded exchange to the database, with ten rules and five filings for each product."""

import csv
import random
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from io import StringIO
from itertools import islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import transaction
from django.utils import timezone

from audit.bulk import insert_rows, save_all
from audit.models import Change
from audit.records import Record
from benchmarks import market, seeded_terms
from benchmarks.market import CODE, Option
from benchmarks.results import timed
from contracts.models import Future, Listing, Price, Product
from engine.numbers import plain
from engine.terms import Terms
from filings.models import Amendment, Filing, Status
from rules.calendars import fill_holidays
from rules.feed_events import announce_versions
from rules.models import Chapter, Exchange, Rule, RuleVersion, Standing

_TITLES = (
    *("Trading Months", "Underlying Future", "Last Trading Day", "Strike Prices", "Price Steps"),
    *("Scope", "Trading Unit", "Position Limits", "Assignment", "Emergencies"),
)
_STRIKES = _TITLES.index("Strike Prices")
_WORDS = "the exchange shall list each option month at a price that any clearing member may trade"
_SINCE = date(2012, 1, 3)
_AT_ONCE = 100


def migrate() -> None:
    call_command("migrate", verbosity=0)


def build(products: int, history: bool = True, whole_line: bool = False) -> None:
    """Migrate the database, and create the seeded exchange with this many products.

    Without `history`, this set-up writes no audit trail. The timed jobs always run as shipped.
    With `whole_line`, each future has a chapter too, and a fifth of the options have weeklies.
    """
    migrate()
    exchange = Exchange.objects.create(code=CODE, name="Seeded Exchange", time_zone="UTC")
    fill_holidays(exchange, "XNYS", market.FIRST_YEAR, market.LAST_YEAR)
    remaining = market.options(products, whole_line)
    while options := list(islice(remaining, _AT_ONCE)):
        records = [r for option in options for r in _records(exchange, option, whole_line)]
        with transaction.atomic():
            for model in (Chapter, Future, Product, Rule, RuleVersion, Filing, Amendment):
                _save([record for record in records if isinstance(record, model)], history)
    unlisted = Product.objects.filter(listing=None).values_list("pk", flat=True)
    Listing.objects.bulk_create(Listing(product_id=pk) for pk in unlisted)
    announce_versions(timezone.now())


def _write_prices(products: int, days: list[date], index: int, whole_line: bool = False) -> Path:
    """Write the settlements for trade date `days[index]` to a CSV file."""
    path = Path(settings.HOME, "prices.csv")
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["product", "date", "month", "settlement"])
        for option in market.options(products, whole_line):
            rows.writerows((option.code, *row) for row in _prices(option, days, index, index + 1))
    return path


def import_prices(products: int, days: list[date], index: int, whole_line: bool = False) -> float:
    """Import the settlements for `days[index]` as staff would, and return the seconds taken."""
    path = _write_prices(products, days, index, whole_line)
    _, seconds = timed(
        partial(call_command, "import_prices", path, "--exchange", CODE, stdout=StringIO())
    )
    assert not Change.objects.filter(position=None).exists(), "Some prices are not in the chain."
    return seconds


def check_prices(products: int, days: list[date], whole_line: bool = False) -> None:
    """Check that each price is stored as it was written, with one history row."""
    expected = {
        (option.code, *row)
        for option in market.options(products, whole_line)
        for row in _prices(option, days, 0, len(days))
    }
    for table in (Price.objects, Price.history):
        rows = table.values_list("future__code", "date", "month", "settlement")
        stored = [(code, str(day), month, plain(price)) for code, day, month, price in rows]
        assert len(stored) == len(expected) and set(stored) == expected, "A price is wrong."


def verify() -> None:
    """Run `verify_audit`, which raises if the record is not intact."""
    call_command("verify_audit", stdout=StringIO())


@transaction.atomic
def insert_prices(products: int, days: list[date], start: int, stop: int) -> None:
    """Insert the settlements for `days[start:stop]` directly, with no audit trail.

    This is for set-ups of millions of prices, which would take an hour with their history.
    """
    futures = dict(Future.objects.filter(exchange__code=CODE).values_list("code", "pk"))
    for option in market.options(products):
        rows = [(futures[option.code], "table", *row) for row in _prices(option, days, start, stop)]
        insert_rows(Price, ("future", "source", "date", "month", "settlement"), rows)


def _prices(option: Option, days: list[date], start: int, stop: int) -> Iterator[tuple[str, ...]]:
    for day, prices in islice(option.prices(days), start, stop):
        eve = str(next(market.business_days(day, -market.DAY)))
        for month, price in prices.items():
            yield eve, market.month_name(month), plain(option.step * price / 100)


def _save(records: Sequence[Record], history: bool) -> None:
    if history:
        save_all(records)
    else:
        type(records[0]).objects.bulk_create(records)


def _records(exchange: Exchange, option: Option, whole_line: bool) -> Iterator[Record]:
    chance = random.Random(f"rules {option.number}")
    key, name, number = f"{CODE}-{option.code}", f"Commodity {option.number}", option.number
    future = Future(exchange=exchange, key=key, code=option.code, name=f"{name} futures")
    chapter = Chapter(exchange=exchange, key=f"{CODE}-{number}", number=str(number), title=name)
    yield from (future, chapter)
    yield Product(chapter=chapter, future=future, key=key, code=option.code, name=f"{name} options")

    def version(rule: Rule, terms: dict[str, Any], **values: Any) -> RuleVersion:
        text = " ".join(chance.choices(_WORDS.split(), k=150))
        return RuleVersion(rule=rule, text=text, terms=Terms.load(terms).dump(), **values)

    def unamended(chapter: Chapter, start: int, topics: list[dict[str, Any]]) -> Iterator[Record]:
        for place, terms in enumerate(topics, start):
            number = f"{chapter.number}.{place:02}"
            rule = Rule(chapter=chapter, key=f"{CODE}-{number}", number=number, title="Terms")
            yield from (rule, version(rule, terms, trade_date=_SINCE))

    if whole_line:
        future.chapter = Chapter(
            exchange=exchange, key=f"{CODE}-{number}F", number=f"{number}F", title=future.name
        )
        yield future.chapter
        yield from unamended(future.chapter, 1, seeded_terms.of_future(option))
    if option.has_weeklies:
        code, title = option.weekly_code, f"{name} weekly options"
        yield Product(chapter=chapter, future=future, key=f"{CODE}-{code}", code=code, name=title)
        yield from unamended(chapter, len(_TITLES) + 1, seeded_terms.of_weeklies(option))

    earlier, later = (
        seeded_terms.of_option(option, each_side, whole_line) + [{}] * len(_TITLES)
        for each_side in (market.BAND // 2, market.BAND)
    )
    amended = {_STRIKES, *chance.sample([n for n in range(len(_TITLES)) if n != _STRIKES], 4)}
    for index, title in enumerate(_TITLES):
        rule_number = f"{number}.{index + 1:02}"
        rule = Rule(chapter=chapter, key=f"{CODE}-{rule_number}", number=rule_number, title=title)
        before = version(rule, earlier[index], trade_date=_SINCE)
        yield from (rule, before)
        if index in amended:
            filing = _filing(exchange, rule, chance, draft=index != _STRIKES)
            after = version(
                rule,
                later[index],
                standing=Standing.DRAFT if filing.is_draft else Standing.FILED,
                filing_number=filing.number,
                trade_date=filing.trade_date,
                sequence=1,
            )
            amendment = Amendment(filing=filing, rule=rule, before=before, after=after)
            yield from (filing, after, amendment)


def _filing(exchange: Exchange, rule: Rule, chance: random.Random, draft: bool) -> Filing:
    """Return an unsaved filing that amends `rule`, filed years ago.

    With `draft`, one in a hundred is left as a draft instead.
    """
    filing = Filing(
        exchange=exchange,
        number=rule.number.replace(".", "-"),
        subject=f"Amendment to Rule {rule.number}, {rule.title}",
        regulation="40.6(a)",
    )
    if not (draft and chance.random() < 0.01):
        filing.status, filing.is_history = Status.FILED, True
        filing.filed_on = date(2013, 1, 1) + timedelta(days=chance.randrange(3650))
        filing.trade_date = next(market.business_days(filing.filed_on + timedelta(days=20)))
    return filing
