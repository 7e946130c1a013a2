"""Contracts share what they count alike, and nothing else. 15 February 2017 was a Wednesday."""

from dataclasses import replace
from datetime import date
from itertools import permutations

import pytest

from engine.actions import Action, Kind
from engine.contract import Contract
from engine.conventions import convention, months_under
from engine.expiry_name import ContractMonth
from tests.engine.markets import CALENDAR, EVERY_MONTH, LONDON, Market, ends, version

ON, FEBRUARY = date(2017, 1, 20), ContractMonth(2017, 2)
MID_MONTH = ends({"day": 15})
BEFORE_FUTURE = ends({"count_from": "future", "business_days_before": 1})
BY_LONDON = ends({"day": 15, "steps": [{"move": "back if closed", "calendars": ["London"]}]})
MONTHLY = {"underlying": {"cycle": EVERY_MONTH}}


def closed(calendar):
    return replace(calendar, holidays={**calendar.holidays, date(2017, 2, 15): "a storm"})


def option(*versions, calendar=CALENDAR, market=None, **action):
    actions = [Action(starts_on=ON, authority="", reason="", author="", **action)] if action else []
    return Contract("TEST X", versions or [version(**MID_MONTH)], calendar, actions, links=market)


def contracts():
    """Each differs from another in one thing, and comes with its nearest month."""
    moved = {"kind": Kind.MOVED_EXPIRY, "month": FEBRUARY, "last_trade_date": date(2017, 2, 9)}
    from_march = version("2017-01-03", scope={"from_month": "2017-03"}, **MID_MONTH)
    linked, by_london = version(**BEFORE_FUTURE, **MONTHLY), version(**BY_LONDON)
    return [
        (option(), "2017-02 2017-03 2017-02-15"),
        (option(version(**MID_MONTH, **MONTHLY)), "2017-02 2017-02 2017-02-15"),
        (option(calendar=closed(CALENDAR)), "2017-02 2017-03 2017-02-14"),
        (option(**moved), "2017-02 2017-03 2017-02-09"),
        (option(kind=Kind.MONTH_NOT_LISTED, month=FEBRUARY), "2017-03 2017-03 2017-03-15"),
        (option(version(**ends({"day": 10})), from_march), "2017-02 2017-03 2017-02-10"),
        (option(by_london, market=Market()), "2017-02 2017-03 2017-02-15"),
        (option(by_london, market=Market(None, [closed(LONDON)])), "2017-02 2017-03 2017-02-14"),
        (option(linked, market=Market(MID_MONTH)), "2017-02 2017-02 2017-02-14"),
        (option(linked, market=Market(ends({"day": 8}))), "2017-02 2017-02 2017-02-07"),
        (option(version(**BEFORE_FUTURE), market=Market(MID_MONTH)), "2017-01 2017-03 2017-03-14"),
    ]


@pytest.fixture
def forget():
    return lambda: (convention.cache_clear(), months_under.cache_clear())


def test_no_contract_takes_its_months_from_one_that_was_asked_before(forget):
    for pair in permutations(range(len(contracts())), 2):
        forget()
        for contract, nearest in map(contracts().__getitem__, pair):
            assert " ".join(map(str, contract.months(ON)[0])) == nearest


def test_contracts_with_equal_terms_share_one_count():
    first, second = option(), option()
    assert first.convention(ON) == second.convention(ON)
    first.months(ON).clear()
    assert len(second.months(ON)) == 6
