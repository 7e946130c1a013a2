"""Two seeded rulebook files, their loading, and the check of what was loaded.

These run inside an installation. One file has only what products need in order to be listed. The
other is the dump of the whole seeded exchange, with ten rules and five filings for each product.
"""

import random
from collections.abc import Iterator
from datetime import date
from io import StringIO
from pathlib import Path
from typing import Any

import yaml
from django.core.management import call_command

from audit.trail.verifying import verify
from benchmarks import market, seeded_terms
from benchmarks.prose import texts
from contracts.models import Future, Listing, Product
from engine.terms import Terms
from filings.models import Filing
from rules.models import Rule, RuleVersion
from rules.yaml_text import write_yaml

_TITLES = (
    *("Trading Months", "Underlying Future", "Last Trading Day"),
    *("Strike Prices", "Price Steps"),
)
_WORDS_IN_A_RULE = 150


def write_products(path: Path, products: int) -> None:
    """Write a file in which each product has a future, a chapter and five rules with terms."""
    options = list(market.options(products))
    calendar = {"market": "XNYS", "first_year": market.FIRST_YEAR, "last_year": market.LAST_YEAR}
    words = texts(50_000, share=0)[0].split(" ")
    book = {
        "format": 1,
        "exchange": {
            "code": market.CODE,
            "name": "Seeded Exchange",
            "time_zone": "UTC",
            "public_calendar": calendar,
        },
        "futures": [{"code": o.code, "name": f"Commodity {o.number} futures"} for o in options],
        "chapters": [_chapter(option, words) for option in options],
    }
    path.write_text(write_yaml(book), encoding="utf-8")


def _chapter(option: market.Option, words: list[str]) -> dict[str, Any]:
    chance, name = random.Random(f"file {option.number}"), f"Commodity {option.number}"
    rules, terms = [], seeded_terms.of_option(option, market.BAND)
    for index, title in enumerate(_TITLES):
        start = chance.randrange(len(words) - _WORDS_IN_A_RULE)
        baseline = {
            "trade_date": date(2012, 1, 3),
            "text": " ".join([f"{name}.", *words[start : start + _WORDS_IN_A_RULE]]),
            "terms": Terms.load(terms[index]).dump(),
        }
        number = f"{option.number}.{index + 1:02}"
        rules.append({"number": number, "title": title, "baselines": [baseline]})
    product = {"code": option.code, "name": f"{name} options", "future": option.code}
    return {"number": str(option.number), "title": name, "products": [product], "rules": rules}


def write_dump(path: Path) -> None:
    """Write out the seeded exchange, from an installation that has it."""
    call_command("dump_rulebook", market.CODE, "-o", path, stdout=StringIO())


def load(path: Path) -> None:
    """Load a file as staff would. The chain is sealed before the command ends."""
    call_command("load_rulebook", path, stdout=StringIO(), stderr=StringIO())


def check(path: Path) -> int:
    """Hold the records to the file, read without Strikebook's loader, and return the versions."""
    book = yaml.load(path.read_text(encoding="utf-8"), yaml.CSafeLoader)
    chapters, filings = book["chapters"], book.get("filings", [])
    products = sum(len(chapter["products"]) for chapter in chapters)
    assert Product.objects.count() == Listing.objects.count() == products
    assert Future.objects.count() == len(book["futures"])
    assert Rule.objects.count() == sum(len(chapter["rules"]) for chapter in chapters)
    assert dict(Filing.objects.values_list("number", "status")) == {
        filing["number"]: filing["status"] for filing in filings
    }
    columns = ("rule__number", "filing_number", "trade_date", "text", "terms")
    stored = {
        (rule, filing): (day, text, _topics(terms))
        for rule, filing, day, text, terms in RuleVersion.objects.values_list(*columns)
    }
    assert len(stored) == RuleVersion.objects.count()
    assert stored == dict(_versions(book)), "The rules differ from the file's."
    verdict = verify()
    assert verdict.intact and verdict.changes > len(stored), verdict.problems[:3]
    return len(stored)


def _versions(book: dict[str, Any]) -> Iterator[tuple[tuple[str, str], tuple[Any, ...]]]:
    """Yield each version's rule and filing, with its trade date, text and terms."""
    for rule in (rule for chapter in book["chapters"] for rule in chapter["rules"]):
        for one in rule["baselines"]:
            content = one["trade_date"], one["text"], _topics(one.get("terms", {}))
            yield (rule["number"], ""), content
    for filing in book.get("filings", []):
        for one in filing["amendments"]:
            content = filing.get("trade_date"), one["text"], _topics(one.get("terms", {}))
            yield (one["rule"], filing["number"]), content


def _topics(terms: dict[str, Any]) -> dict[str, Any]:
    return {topic: value for topic, value in terms.items() if topic != "format"}
