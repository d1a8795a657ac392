import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.models.carry import Release, forecast_escapes, open_in
from bot.models.protocol import Estimate
from bot.models.series import BugSeries, EarlierSeries


@st.composite
def releases(draw):
    days = draw(st.sampled_from([0, 1, 5, 60, 3000]))
    day = st.integers(0, max(days - 1, 0))
    bugs = draw(st.lists(st.tuples(day, day, st.booleans()), max_size=4 if days else 0))
    bugs *= draw(st.sampled_from([1, 50]))
    closed = [max(first, last) if done else None for first, last, done in bugs]
    serious = draw(st.sampled_from([None, [True] * len(bugs), [bug[2] for bug in bugs]]))
    return Release([bug[0] for bug in bugs], closed, days, draw(st.none() | st.integers(0, days)), serious)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    releases(),
    st.lists(releases(), max_size=3),
    st.sampled_from([0, 1, 14, 400, 36_500]),
    st.sampled_from([0, 1e-9, 0.5, 1e4, math.inf]),
    st.sampled_from([0, 3, math.inf]),
)
def test_the_estimates_are_finite_and_in_order(release, earlier, ahead, rate, top):
    def forecast(days):
        return Estimate(rate * days, 0, rate * days + top)

    series = BugSeries(found=release.found, earlier=tuple(each.series() for each in earlier))
    escapes = forecast_escapes(series, forecast, ahead)
    serious = escapes.serious or escapes.total
    for estimate in (open_in(release, earlier, ahead, forecast), escapes.total, serious):
        assert 0 <= estimate.low <= estimate.mean <= estimate.high < math.inf
    assert (serious.mean <= escapes.total.mean, serious.high <= escapes.total.high) == (True, True)


def steady(rate, week=7, serious=None, their_serious=None):
    """Eight weeks at so many bugs a period, after three releases of 10 a period whose 90 days are over."""
    found, theirs = np.full(8 * week, rate), np.full(30 * week, 10)
    earlier = EarlierSeries(theirs, 8 * week, None if their_serious is None else np.full(30 * week, their_serious))
    by_class = {} if serious is None else {"blocker": found * 0 + serious, "minor": found - serious}
    series = BugSeries(found=found, by_class=by_class, earlier=(earlier,) * 3, periods_per_week=week)
    return forecast_escapes(series, lambda periods: Estimate(rate * periods, 0, 2 * rate * periods))


@pytest.mark.parametrize("week", [7, 5, 1])
def test_ninety_days_hold_as_many_periods_as_the_working_week_allows(week):
    escapes = steady(10, week)
    assert (escapes.total.mean, escapes.usual) == pytest.approx([10 * 90 * week / 7] * 2, rel=0.02)


def test_serious_escapes_are_the_usual_share_and_need_severities():
    assert steady(10).serious is None
    assert steady(10, serious=2, their_serious=2).serious.mean == pytest.approx(2 * 90, rel=0.02)
    assert steady(10, serious=2).serious.mean == pytest.approx(2 * 90, rel=0.02)
    assert steady(10, their_serious=2).serious.mean == pytest.approx(2 * 90, rel=0.02)
    assert steady(10, serious=0, their_serious=0).serious.mean < 0.1


def test_more_bugs_or_more_serious_ones_in_testing_raise_the_serious_escapes():
    usual = steady(10, serious=2, their_serious=2).serious.mean
    assert steady(10, serious=10, their_serious=2).serious.mean > 1.1 * usual
    assert steady(40, serious=8, their_serious=2).serious.mean > 2 * usual
