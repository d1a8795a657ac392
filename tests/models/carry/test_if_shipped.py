import math

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.models.carry import Release, if_shipped_in
from bot.models.protocol import Estimate


@st.composite
def releases(draw):
    days = draw(st.sampled_from([0, 1, 5, 60, 3000]))
    day = st.integers(0, max(days - 1, 0))
    bugs = draw(st.lists(st.tuples(day, day, st.booleans()), max_size=4 if days else 0))
    bugs *= draw(st.sampled_from([1, 50]))
    closed = [max(first, last) if done else None for first, last, done in bugs]
    return Release([bug[0] for bug in bugs], closed, days, draw(st.none() | st.integers(0, days)))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    releases(),
    st.lists(releases(), max_size=3),
    st.sampled_from([0, 1, 14, 400, 36_500]),
    st.sampled_from([0, 1e-9, 0.5, 1e4, math.inf]),
    st.sampled_from([0, 3, math.inf]),
)
def test_both_estimates_are_finite_and_in_order(release, earlier, ahead, rate, top):
    carry = if_shipped_in(release, earlier, ahead, lambda days: Estimate(rate * days, 0, rate * days + top))
    for estimate in (carry.open, carry.escapes):
        assert 0 <= estimate.low <= estimate.mean <= estimate.high < math.inf
