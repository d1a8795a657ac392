from itertools import pairwise

import numpy as np
import pytest

from bot.models.carry import Release, escapes_in
from bot.models.protocol import Estimate
from bot.models.series import EarlierSeries
from tests.models.carry.simulated import steady, steady_forecast, true_forecast, whole_life

FOUND = whole_life(99).until(60).found
EARLIER = [whole_life(seed, shipped=60).series() for seed in range(6)]
LEFT = true_forecast(60)(90).mean


def test_without_earlier_releases_it_is_the_forecast_for_those_days():
    assert escapes_in(FOUND, [], 14, true_forecast(60)).mean == pytest.approx(true_forecast(74)(90).mean)


@pytest.mark.parametrize("useless", [Release([], [], 200, 60), whole_life(0), whole_life(0, shipped=60).until(60)])
def test_a_release_without_bugs_a_ship_day_or_a_day_since_says_nothing(useless):
    assert escapes_in(FOUND, [useless.series()], 0, true_forecast(60)) == escapes_in(FOUND, [], 0, true_forecast(60))


def test_earlier_releases_correct_a_forecast_that_misses_what_users_find():
    assert escapes_in(FOUND, EARLIER, 0, steady_forecast(LEFT / 90 / 5)).mean == pytest.approx(LEFT, rel=0.3)


def test_only_the_last_six_count():
    counts = [steady(9, 200, 60).series(), *EARLIER]
    assert escapes_in(FOUND, counts, 7, true_forecast(60)) == escapes_in(FOUND, EARLIER, 7, true_forecast(60))


@pytest.mark.parametrize("bugs", [30, 300, 3000])
def test_the_range_holds_the_truth_though_earlier_releases_were_of_another_size(bugs):
    lives = [whole_life(seed, bugs, shipped=60) for seed in range(10, 20)]
    estimates = [escapes_in(life.found[:60], EARLIER, 0, true_forecast(60, bugs)) for life in lives]
    assert (
        sum(each.low <= life.found[60:150].sum() <= each.high for each, life in zip(estimates, lives, strict=True)) >= 9
    )
    assert 0.6 < np.mean([each.mean for each in estimates]) / true_forecast(60, bugs)(90).mean < 2.5


def test_ninety_days_that_are_not_over_are_filled_in_as_this_team_s_reports_fade():
    partial = [
        EarlierSeries(each.found[: 60 + passed], 60)
        for each, passed in zip(EARLIER, (80, 60, 45, 30, 20, 10), strict=True)
    ]
    assert escapes_in(FOUND, partial, 0, true_forecast(60)).mean == pytest.approx(LEFT, rel=0.2)


def test_on_two_week_trains_it_is_all_the_bugs_of_ninety_days():
    trains = [steady(3, 14 + 14 * back, shipped=14).series() for back in range(6, 0, -1)]
    assert escapes_in(steady(3, 14).found, trains, 0, steady_forecast(3)).mean == pytest.approx(270, rel=0.1)


def test_more_testing_of_a_declining_release_leaves_fewer():
    means = [escapes_in(FOUND, EARLIER, ahead, true_forecast(60)).mean for ahead in (0, 7, 28, 90, 365)]
    assert all(sooner > later for sooner, later in pairwise(means))
    assert means[-1] < 3


@pytest.mark.parametrize("within", [7, 30])
def test_the_first_days_hold_their_true_share(within):
    estimate = escapes_in(FOUND, EARLIER, 0, true_forecast(60), within)
    assert estimate.mean == pytest.approx(true_forecast(60)(within).mean, rel=0.2)


def test_no_days_hold_none_and_days_past_the_ninety_add_none():
    def first(days):
        return escapes_in(FOUND, EARLIER, 0, true_forecast(60), days)

    assert first(0) == Estimate(0, 0, 0)
    assert first(200) == first(90)
