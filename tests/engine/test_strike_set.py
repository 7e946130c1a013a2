from hypothesis import given
from hypothesis import strategies as st

from engine.strike_set import StrikeSet

ranges = st.builds(
    lambda first, step, count: range(first, first + step * count, step),
    st.integers(1, 60),
    st.sampled_from([1, 2, 5]),
    st.integers(1, 12),
)


@given(st.lists(ranges | st.integers(1, 80), max_size=25))
def test_it_gains_and_loses_what_a_plain_set_would(changes):
    strikes, plain = StrikeSet(), set()

    for change in changes:
        if isinstance(change, range):
            assert strikes.add(change) == sorted(set(change) - plain)
            plain.update(change)
        else:
            strikes.discard(change)
            plain.discard(change)

    assert {strike for strike in range(130) if strike in strikes} == plain
    assert bool(strikes) == bool(plain)


def test_a_band_that_follows_the_price_stays_one_range():
    strikes = StrikeSet()

    for low in [*range(100, 200, 7), *range(200, 40, -9)]:
        strikes.add(range(low, low + 41))

    assert strikes.ranges == [range(47, 241)]
