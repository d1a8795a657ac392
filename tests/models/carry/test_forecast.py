import math

from bot.models.carry.forecast import between, bounded, untested_share
from bot.models.protocol import Estimate
from tests.models.carry.simulated import steady_forecast


def test_an_unbounded_forecast_gets_a_finite_top():
    assert 100 < bounded(lambda days: Estimate(9, 2, math.inf), 5).high < math.inf


def test_days_that_are_past_add_nothing():
    assert between(steady_forecast(2), 3, 10) == 14
    assert between(steady_forecast(2), -5, 10) == 20


def test_a_range_is_whole_and_holds_the_best_guess():
    assert Estimate.of_count(3.4, -0.8, 3.2) == Estimate(3.4, 0, 4)
    assert Estimate.of_count(3.6, 3.9, 7.7) == Estimate(3.6, 3, 8)


def test_a_release_is_young_until_it_is_as_long_as_the_longest_before():
    assert untested_share(9, 30, [None, 60]) == 0.75
    assert untested_share(60, 30, [40, 60]) == untested_share(9, 0, [60]) == untested_share(9, 30, []) == 0
