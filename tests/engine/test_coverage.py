import pytest

from engine.coverage import coverage_faults
from engine.terms import Strikes


def faults(*whens):
    band = {"step": "1", "each_side": 1}
    schedules = [
        {"paragraph": f"({letter})", "band": band, "when": when}
        for letter, when in zip("abc", whens, strict=False)
    ]
    return [str(fault) for fault in coverage_faults(Strikes(schedules=schedules))]


@pytest.mark.parametrize(
    ("whens", "expected"),
    [
        ([{}], []),
        ([{"price_at_most": "25"}, {"price_above": "25"}], []),
        (
            [
                {"first_months": 3},
                {"after_months": 3, "price_below": "25.00"},
                {"after_months": 3, "price_above": "25.00"},
            ],
            ["For months after the first 3, no paragraph covers a price of exactly 25.00."],
        ),
        (
            [{"price_at_most": "30"}, {"price_above": "25"}],
            ["For all months, (a) and (b) each claim prices above 25 and at most 30."],
        ),
        ([{"price_at_least": "2"}], ["For all months, no paragraph covers prices below 2."]),
        (
            [{"first_months": 3}, {"after_months": 4}],
            ["For listed month 4, no paragraph covers any price."],
        ),
    ],
)
def test_gaps_and_overlaps(whens, expected):
    assert faults(*whens) == expected
