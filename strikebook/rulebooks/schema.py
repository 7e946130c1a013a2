"""The shape of a rulebook file. docs/rulebook-files.md describes it."""

import re
from collections.abc import Mapping
from datetime import date, time
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationError, create_model

from audit.errors import BadFile, Faults
from engine.terms import Terms, causes, describe_error
from engine.terms.base import Amount, Value
from filings.papers.wording import DEFAULTS
from rules.yaml_text import Place, parse_yaml

FORMAT = 1


def _iso(value: object) -> object:
    # Left to itself, pydantic reads a bare number as seconds since 1970.
    if isinstance(value, str) and not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError(f"write '{value}' as a date such as 2011-06-20")
    return value


Day = Annotated[date, BeforeValidator(_iso)]
# Codes with a space between them. A list of codes means the same.
Codes = Annotated[
    str, BeforeValidator(lambda v: " ".join(map(str, v)) if isinstance(v, list) else v)
]


class PublicCalendar(Value):
    market: str
    first_year: int
    last_year: int
    open_on: tuple[Day, ...] = ()


class ExchangeEntry(Value):
    code: str
    name: str
    time_zone: str
    lists_next_day_at: time | None = None
    brackets_deletions: bool = False
    address: str = ""
    website: str = ""
    holidays_from: Day | None = None
    holidays_through: Day | None = None
    public_calendar: PublicCalendar | None = None
    holidays: dict[Day, str] = Field(default_factory=dict)


_PARAGRAPHS: dict[str, Any] = dict.fromkeys(DEFAULTS, (str, ""))
ParagraphsEntry = create_model("ParagraphsEntry", __base__=Value, **_PARAGRAPHS)


class CalendarEntry(Value):
    name: str
    complete_from: Day
    complete_through: Day
    # A country's public holidays to start from, such as GB-ENG, copied when the calendar is new.
    public_holidays: str = ""
    dates: dict[Day, str] = Field(default_factory=dict)


class ReadingEntry(Value):
    place: str
    fault: str
    choice: str
    reason: str
    price: Amount | None = None
    through_price: Amount | None = None
    use_paragraph: str = ""
    # Filings that have this fault, other than the one that made the version.
    filings: tuple[str, ...] = ()


class VersionEntry(Value):
    text: str
    terms: Terms = Terms()
    readings: tuple[ReadingEntry, ...] = ()
    # It has only these readings, and none carried over from the version before it.
    only_own_readings: bool = False


class BaselineEntry(VersionEntry):
    trade_date: Day
    effective_on: Day | None = None


class RuleEntry(Value):
    # A table, schedule or program may have none. Amendments name it as its key does: fee-schedule.
    number: str = ""
    unnumbered: bool = False
    title: str
    # Leave the rule alone if it is on record, as where two files can each supply it.
    only_if_missing: bool = False
    baselines: tuple[BaselineEntry, ...] = ()


class FutureEntry(Value):
    code: str
    name: str
    # The number of the chapter that governs it.
    chapter: str = ""
    notation: str = "decimal"
    other_codes: Codes = ""
    price_scale: int | None = None
    negative_prices: bool = False
    # With `never`, no price is held for confirmation, however far it moves.
    hold_factor: Annotated[
        Amount | None, BeforeValidator(lambda v: None if v == "never" else v)
    ] = None


class ProductEntry(Value):
    code: str
    name: str
    future: str
    other_codes: Codes = ""
    strike_scale: int | None = None
    first_trade_date: Day | None = None
    first_certified_on: Day | None = None
    awaits_filing: bool = False
    agricultural: bool = False


class ChapterEntry(Value):
    number: str
    title: str
    products: tuple[ProductEntry, ...] = ()
    rules: tuple[RuleEntry, ...] = ()


class AmendmentEntry(VersionEntry):
    rule: str
    text: str = ""
    title: str = ""
    repealed: bool = False
    renumbered_from: str = ""


class FilingEntry(Value):
    number: str = ""
    subject: str
    regulation: str = ""
    status: Literal["draft", "filed", "stayed", "withdrawn", "objected", "replaced"]
    filed_on: Day | None = None
    effective_on: Day | None = None
    trade_date: Day | None = None
    explanation: str = ""
    core_principles: list[int] = Field(default_factory=list)
    compliance: str = ""
    opposing_views: str = ""
    board_action: str = ""
    authorizing_rules: str = ""
    why_not_material: str = ""
    no_notice_category: str = ""
    referenced_contract: bool | None = None
    contacts: str = ""
    signatory: str = ""
    replaces: str = ""
    product_change: Literal["", "lists", "delists"] = ""
    products: tuple[str, ...] = ()
    recertifies: bool = False
    # The same words in each exchange's file link the parts of a joint filing.
    joint_key: str = Field("", max_length=120)
    amendments: tuple[AmendmentEntry, ...] = ()


class NoticeEntry(Value):
    number: str
    issued_on: Day
    effective_on: Day | None = None
    trade_date: Day | None = None
    supersedes: list[str] = Field(default_factory=list)
    subject: str
    text: str = ""
    filings: tuple[str, ...] = ()
    held_back: bool = False


class Rulebook(Value):
    format: int = Field(ge=1, le=FORMAT)
    exchange: ExchangeEntry
    standard_paragraphs: ParagraphsEntry | None = None
    calendars: tuple[CalendarEntry, ...] = ()
    futures: tuple[FutureEntry, ...] = ()
    chapters: tuple[ChapterEntry, ...] = ()
    filings: tuple[FilingEntry, ...] = ()
    notices: tuple[NoticeEntry, ...] = ()


def parse_rulebook(text: str) -> tuple[Rulebook, Mapping[Place, int]]:
    """Parse and validate a rulebook file, and return it with the line number of each place.

    A place is the path to a value, such as ("chapters", 0, "rules").
    """
    data, lines = parse_yaml(text)
    if not isinstance(data, dict):
        raise BadFile("This is not a rulebook file, which starts with `format` and `exchange`.")
    try:
        return Rulebook.model_validate(data), lines
    except ValidationError as invalid:
        faults = Faults()
        for error in causes(invalid):
            place = error["loc"]
            while place not in lines:
                place = place[:-1]
            faults.add(lines[place], describe_error({**error, "loc": error["loc"][-2:]}))
        raise faults.refusal() from None
