import pytest

from engine.terms import InvalidTerms, Terms
from tests.engine.markets import TERMS


def strikes(**schedule):
    return {"strikes": {"schedules": [schedule]}}


def test_stored_terms_carry_their_format_and_keep_amounts_as_written():
    stored = Terms.load(TERMS).dump()

    assert stored["format"] == 1
    assert stored["ticks"] == {"tick": "0.10", "multiplier": "100"}
    assert Terms.load(stored) == Terms.load(TERMS)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"tick": {}}, "tick: there is no such field"),
        ({"format": 99}, "format"),
        ({"ticks": {"tick": 0.1, "multiplier": "1"}}, 'as a string, "0.1"'),
        ({"ticks": {"tick": "0", "multiplier": "1"}}, "ticks > tick: .* greater than 0"),
        ({"ticks": {"tick": "NaN", "multiplier": "1"}}, "not a number"),
        ({"months": {"groups": [{"nearest": 2, "within": 6}]}}, "groups > 1: give either"),
        ({"termination": {"cases": [{"of": ["Jan"], "day": 1}]}}, "no case covers Feb"),
        ({"termination": {"cases": [{"day": 1, "nth": 3}]}}, "either a day of the month"),
        (strikes(same_as="(z)"), "'\\(z\\)' must name exactly one schedule"),
        (strikes(band={"step": "1"}), "either a count on each side or a percentage"),
        (
            strikes(same_as="(a)", when={"price_above": "9", "price_below": "8"}),
            "no price lies between",
        ),
    ],
)
def test_bad_terms_are_refused_with_their_place(terms, cause):
    with pytest.raises(InvalidTerms, match=cause):
        Terms.load(terms)
