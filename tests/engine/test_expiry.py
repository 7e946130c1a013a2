from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.business_days import DAY, Calendar
from engine.errors import OutsideCalendar
from engine.expiry import explain_last_trading_day, last_trading_day
from engine.expiry_name import ContractMonth
from engine.terms import Termination
from tests.engine.markets import CALENDAR, METALS

METAL = Termination(cases=[METALS])
months = st.builds(ContractMonth, st.integers(2010, 2039), st.integers(1, 12))


def is_open(day):
    return day.weekday() < 5 and day not in CALENDAR.holidays


def test_december_2022_steps_back_twice():
    explanation = explain_last_trading_day(ContractMonth(2022, 12), METAL, CALENDAR)

    assert last_trading_day(ContractMonth(2022, 12), METAL, CALENDAR) == date(2022, 11, 22)
    assert "is Fri 2022-11-25; that is a Friday, so step back to Wed 2022-11-23" in explanation
    assert explanation.endswith("the eve of Thanksgiving Day, so step back to Tue 2022-11-22")


@given(months)
def test_a_metal_option_ends_on_the_last_suitable_day_with_three_business_days_after_it(month):
    before = [month.day(1) - timedelta(n) for n in range(1, 20)]
    candidates = [day for day in before if is_open(day)][3:]
    expected = next(d for d in candidates if d.weekday() != 4 and is_open(d + timedelta(1)))

    assert last_trading_day(month, METAL, CALENDAR) == expected


@given(
    months,
    st.fixed_dictionaries(
        {
            "day": st.integers(1, 31),
            "months_before": st.integers(0, 2),
            "business_days_before": st.integers(0, 10),
            "back_to": st.sampled_from([None, "Monday", "Friday"]),
            "if_closed": st.sampled_from(["previous", "next"]),
            "avoid_holiday_eve": st.booleans(),
        }
    ),
)
def test_under_any_terms_expiries_are_business_days_in_month_order(month, case):
    terms = Termination(cases=[case])
    this, following = (last_trading_day(m, terms, CALENDAR) for m in (month, month + 1))

    assert is_open(this)
    assert this < following


def test_an_expiry_beyond_the_holidays_on_record_is_refused():
    with pytest.raises(OutsideCalendar, match="on record from 2009-01-01 through 2040-12-31"):
        last_trading_day(ContractMonth(2041, 6), METAL, CALENDAR)


def test_a_shift_agrees_with_counting_day_by_day_across_years_and_to_the_ends_of_the_record():
    first, last = date(2019, 12, 20), date(2022, 1, 10)
    closed = [date(2019, 12, 25), date(2020, 1, 1), date(2020, 12, 31), date(2021, 1, 1)]
    calendar = Calendar("X", dict.fromkeys(closed, "a holiday"), first, last)
    days = [first + n * DAY for n in range((last - first).days + 1)]
    open_days = [day for day in days if day.weekday() < 5 and day not in closed]
    for day in (day for day in days if day.month in (12, 1)):
        after, before = [d for d in open_days if d > day], [d for d in open_days[::-1] if d < day]
        for way, reached, beyond in ((1, after, last + DAY), (-1, before, first - DAY)):
            for count in (1, 4, 60, 400):
                if count <= len(reached):
                    assert calendar.shift(day, way * count) == reached[count - 1]
                else:
                    with pytest.raises(OutsideCalendar, match=f"whether {beyond} is"):
                        calendar.shift(day, way * count)
