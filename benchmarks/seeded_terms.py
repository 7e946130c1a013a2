"""The terms that the seeded exchange's rules state, one topic to a rule."""

from typing import Any

from benchmarks import market
from benchmarks.market import Option
from engine.expiry_name import MONTH_NAMES

_WEEKDAYS = {"Monday": "M", "Tuesday": "T", "Wednesday": "W", "Thursday": "R", "Friday": "F"}


def of_option(option: Option, each_side: int, whole_line: bool = False) -> list[dict[str, Any]]:
    """Return a monthly option's months, underlying, termination, strikes and ticks.

    With `whole_line`, its last day is counted from its future's.
    """
    if whole_line:
        last_day = {"count_from": "future", "business_days_before": market.FUTURE_OUTLIVES}
    else:
        last_day = _from_anchor(option, option.days_before)
    wing = {"step": option.step * market.WING_STEP, "each_side": market.WING}
    schedule = {"band": {"step": option.step, "each_side": each_side}, "wings": [wing]}
    return [
        {"months": {"groups": [{"nearest": market.MONTHS}]}},
        {"underlying": {"cycle": MONTH_NAMES}},
        {"termination": {"cases": [{**last_day, "avoid_weekdays": ["Friday"]}]}},
        {"strikes": {"schedules": [schedule]}},
        _ticks(option),
    ]


def of_future(option: Option) -> list[dict[str, Any]]:
    """Return the months, termination and ticks of an option's future."""
    last_day = _from_anchor(option, option.days_before - market.FUTURE_OUTLIVES)
    return [
        {"months": {"groups": [{"nearest": market.FUTURES}]}},
        {"termination": {"cases": [last_day]}},
        _ticks(option),
    ]


def of_weeklies(option: Option) -> list[dict[str, Any]]:
    """Return the terms in which an option's weeklies differ from it. They are like gold's."""
    groups = [
        {"weekdays": [weekday], "nearest": market.WEEKS, "root": f"{letter}{{week}}"}
        for weekday, letter in _WEEKDAYS.items()
    ]
    topics: list[dict[str, Any]] = [
        {"months": {"groups": groups, "skips": [{"option": option.code}]}},
        {"underlying": {"cycle": MONTH_NAMES, "follows_option": option.code}},
        {"termination": {"cases": [{"count_from": "named day", "if_closed": "not listed"}]}},
    ]
    return [{"for_products": [{"products": [option.weekly_code], **topic}]} for topic in topics]


def _from_anchor(option: Option, days_before: int) -> dict[str, Any]:
    return {"months_before": 1, "day": option.anchor, "business_days_before": days_before}


def _ticks(option: Option) -> dict[str, Any]:
    return {"ticks": {"tick": option.step / 100, "multiplier": 1000}}
