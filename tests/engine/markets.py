"""A made-up contract, so that engine tests need no database."""

from datetime import date

import holidays

from engine.business_days import Calendar
from engine.contract import Contract
from engine.terms import Terms
from engine.versions import Version

CALENDAR = Calendar(
    "TEST",
    dict(holidays.financial_holidays("XNYS", years=range(2009, 2041))),
    date(2009, 1, 1),
    date(2040, 12, 31),
)
METALS = {
    "day": 1,
    "business_days_before": 4,
    "avoid_weekdays": ["Friday"],
    "avoid_holiday_eve": True,
}
TERMS = {
    "months": {"groups": [{"nearest": 6}]},
    "underlying": {"cycle": ["Mar", "Jun", "Sep", "Dec"]},
    "termination": {"cases": [METALS]},
    "strikes": {"schedules": [{"paragraph": "(a)", "band": {"step": "1", "each_side": 2}}]},
    "ticks": {"tick": "0.10", "multiplier": "100"},
}


def version(since="2010-01-04", filing="", readings=(), **topics):
    terms = Terms.load({**TERMS, **topics})
    return Version("TEST 1.01", date.fromisoformat(since), terms, filing, tuple(readings))


def contract(*versions, **topics):
    return Contract("TEST X", versions or [version(**topics)], CALENDAR)
