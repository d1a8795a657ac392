import math
from functools import partial

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from scipy import stats

from benchmarks.recovery_bayes import recovery
from benchmarks.recovery_dalal import growth_curves_trial
from bot.models.costs import Guarantee, Prices
from bot.models.growth_curves.curve_fit import Counts
from bot.models.growth_curves.growth_curves_model import Settings, assess, laplace_trend
from bot.models.protocol import Reason
from bot.models.series import BugSeries
from tests.shared import long, shared_file

PRICES = Prices(1, 2)
HUMP = stats.weibull_min(2.5, scale=40)


def expected(so_far, days, bugs=5000):
    return BugSeries(found=np.diff(np.rint(bugs * so_far(np.arange(days + 1)))).astype(int))


def test_log_likelihoods_on_tohma_reach_pysrats():
    found = pd.read_csv(shared_file("data/series/tohma.csv")).found.to_numpy()
    details = assess(BugSeries(found=found), PRICES, Settings()).details
    ranking = {row["curve"]: row for row in details["ranking"]}
    for name, size, value in (("exponential", 2, -359.878), ("gamma", 3, -319.570), ("weibull", 3, -316.285)):
        assert value - 0.01 <= ranking[name]["log_likelihood"] < value + 0.05  # pysrat stops just short of the top
        assert ranking[name]["aic"] == pytest.approx(2 * size - 2 * value, abs=0.1)
    assert details["best"] == details["ranking"][0]["curve"] == "weibull"
    assert [row["aic"] for row in ranking.values()] == sorted(row["aic"] for row in ranking.values())
    assert len(ranking) == 13


def test_names_the_true_curve_and_when_it_reaches_break_even():
    result = assess(expected(HUMP.cdf, 55), Prices(5000 * HUMP.pdf(80), 1), Settings())
    assert (result.details["best"], result.reason) == ("weibull", Reason.STILL_PAYS)
    assert result.periods_left.mean == pytest.approx(25, abs=0.3)
    assert result.bugs_left.mean == pytest.approx(5000 * HUMP.sf(55), rel=0.01)
    assert result.details["ranking"][0]["total_bugs"] == pytest.approx(5000, rel=0.01)


def test_a_slow_start_below_break_even_does_not_ship():
    result = assess(expected(HUMP.cdf, 12), Prices(100, 1), Settings(confidence=0))
    assert (result.reason, result.periods_left) == (Reason.NO_DECLINE, None)


def test_a_steady_rate_is_no_decline():
    assert assess(BugSeries(found=np.array([4] * 5 + [3] * 25)), PRICES, Settings()).reason is Reason.NO_DECLINE


def test_a_lull_ships_on_the_best_curve_alone_but_not_by_default():
    series = BugSeries(found=np.array([1] * 40 + [0] * 6))
    assert assess(series, PRICES, Settings(confidence=0)).reason is Reason.PAID_OFF
    assert assess(series, PRICES, Settings()).reason is Reason.NOT_SURE_YET


def test_a_guarantee_is_due_when_the_curve_has_few_enough_left():
    result = assess(expected(HUMP.cdf, 55), Guarantee(20, 0.95), Settings())
    allowed = stats.gamma(21).ppf(0.05)
    assert result.reason is Reason.TARGET_NOT_MET
    assert result.periods_left.mean == pytest.approx(HUMP.isf(allowed / 5000) - 55, abs=0.5)
    assert assess(expected(HUMP.cdf, 95), Guarantee(20, 0.95), Settings()).reason is Reason.TARGET_MET


def test_a_curve_without_end_has_a_date_for_costs_but_never_meets_a_guarantee():
    series, settings = expected(lambda days: np.log1p(days / 5), 60, bugs=300), Settings(curves=["musa_okumoto"])
    priced = assess(series, Prices(2, 1), settings)
    assert priced.bugs_left is None
    assert priced.periods_left.mean == pytest.approx(300 / 2 - 5 - 60, rel=0.02)
    promised = assess(series, Guarantee(1000, 0.5), settings)
    assert (promised.reason, promised.periods_left) == (Reason.TARGET_NOT_MET, None)


def test_laplace_factor_is_the_textbook_one_for_equal_periods():
    found, k = np.array([9.0, 4, 6, 3, 0, 2, 1]), 7
    textbook = (np.arange(k) @ found - (k - 1) / 2 * 25) / math.sqrt((k**2 - 1) / 12 * 25)
    assert laplace_trend(Counts.of(found, np.ones(k))) == pytest.approx(textbook)


def test_laplace_factor_is_standard_normal_for_a_steady_rate_with_uneven_effort():
    rng, effort = np.random.default_rng(0), np.geomspace(20, 0.5, 12)
    factors = [laplace_trend(Counts.of(rng.poisson(effort), effort)) for _ in range(2000)]
    assert [np.mean(factors), np.std(factors)] == pytest.approx([0, 1], abs=0.06)


def test_an_unknown_curve_is_refused_with_the_choices():
    with pytest.raises(ValidationError, match=r"no curve 'wiebull'.*weibull"):
        Settings(curves=["wiebull"])


@long
def test_recovers_a_simulated_truth():
    outcomes = recovery(partial(growth_curves_trial, told=True), 200)
    assert len(outcomes) == 3
    for quantity, (held, *_, above) in outcomes.items():
        assert 0.85 <= held <= 0.95, quantity
        assert 0.4 <= above <= 0.6, quantity
