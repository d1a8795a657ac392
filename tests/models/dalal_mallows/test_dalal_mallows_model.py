import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.recovery_bayes import recovery
from benchmarks.recovery_dalal import dalal_mallows_trial
from bot.models.costs import Guarantee, Prices
from bot.models.dalal_mallows import Settings, assess
from bot.models.protocol import Reason, Verdict
from bot.models.series import BugSeries
from tests.shared import ROOT, long

HOEHLE = BugSeries(found=pd.read_csv(ROOT / "tests/data/hoehle.csv").found.to_numpy())
MU = 0.0198071


def first_stop(series, costs, **keys):
    settings = Settings(**keys)
    nights = range(10, series.periods + 1)
    return next(day for day in nights if assess(series.until(day), costs, settings).verdict is Verdict.SHIP)


def expected_counts(bugs, mu, days):
    return np.diff(np.rint(bugs * -np.expm1(-mu * np.arange(days + 1)))).astype(int)


def test_mu_on_hoehles_data():
    assert assess(HOEHLE, Prices(5, 1), Settings()).details["mu"] == pytest.approx(MU, abs=5e-8)


@pytest.mark.parametrize(("mu", "ratio", "day"), [(MU, 5, 80), (MU, 1, 163), (None, 5, 77), (None, 1, 164)])
def test_first_stop_on_hoehles_data(mu, ratio, day):
    assert first_stop(HOEHLE, Prices(ratio, 1), mu=mu) == day


def test_the_posts_own_mu_gives_its_figures():
    assert first_stop(HOEHLE, Prices(5, 1), mu=0.01916257) == 82
    details = assess(HOEHLE.until(82), Prices(5, 1), Settings(mu=0.01916257)).details
    assert HOEHLE.until(82).total == 989
    assert details["boundary"] == pytest.approx(994.921, abs=5e-4)
    assert details["left_at_stop"] == pytest.approx(260.9, abs=0.05)


def test_time_and_bugs_left_follow_the_papers_formulas():
    known = HOEHLE.until(50)
    result = assess(known, Prices(5, 1), Settings(mu=0.02))
    assert result.reason is Reason.STILL_PAYS
    assert result.periods_left.mean == pytest.approx(math.log(0.02 * known.total / (5 * math.expm1(1))) / 0.02)
    assert result.bugs_left.mean == pytest.approx(known.total / math.expm1(1))
    assert result.bugs_left.low < 1250 - known.total < result.bugs_left.high


def test_effort_is_the_clock():
    by_day = assess(HOEHLE.until(60), Prices(5, 1), Settings())
    by_hour = assess(replace(HOEHLE.until(60), effort=np.full(60, 8.0)), Prices(5 / 8, 1), Settings())
    assert by_hour.details["mu"] == pytest.approx(by_day.details["mu"] / 8)
    assert by_hour.periods_left.mean == pytest.approx(by_day.periods_left.mean)


@pytest.mark.parametrize("found", [[3] * 20, range(20), [5, 0] * 5 + [0, 5] * 5], ids=["steady", "rising", "even"])
@pytest.mark.parametrize("costs", [Prices(1000, 1), Guarantee(10_000, 0.5)])
def test_no_decline_gives_no_date_and_never_ships(found, costs):
    result = assess(BugSeries(found=np.array(found)), costs, Settings())
    assert result.reason is Reason.NO_DECLINE
    assert (result.periods_left, result.bugs_left, result.details["mu"]) == (None, None, None)
    assert result.forecast(10).mean == pytest.approx(np.mean(found) * 10, rel=1e-4)


def test_a_faint_decline_sets_no_upper_bound():
    result = assess(BugSeries(found=np.array([4] * 5 + [3] * 15)), Prices(1, 1), Settings())
    assert result.bugs_left.high == result.periods_left.high == math.inf


def test_a_guarantee_is_met_when_the_negative_binomial_says_so():
    def chance(day):  # of at most 60 left, with mu known and Jeffreys' prior on the total
        return stats.nbinom.cdf(60, HOEHLE.until(day).total + 0.5, -math.expm1(-0.02 * day))

    day = next(day for day in range(10, 176) if chance(day) >= 0.9)
    assert first_stop(HOEHLE, Guarantee(60, 0.9), mu=0.02) == day
    earlier = assess(HOEHLE.until(day - 30), Guarantee(60, 0.9), Settings(mu=0.02))
    assert earlier.reason is Reason.TARGET_NOT_MET
    assert earlier.periods_left.mean == pytest.approx(30, abs=2)


def test_the_exact_rule_approaches_the_simple_one_for_many_bugs():
    gaps = []
    for bugs in (4, 40, 4000):
        series, prices = BugSeries(found=expected_counts(bugs, 0.02, 40)), Prices(bugs * 0.02 * math.exp(-1.5), 1)
        simple, exact = (
            assess(series, prices, Settings(mu=0.02, rule=rule, min_bugs=1)).periods_left.mean
            for rule in ("simple", "exact")
        )
        gaps.append(abs(exact - simple))
    assert gaps[0] > 10
    assert gaps[1] < 5
    assert gaps[2] <= 1


def test_the_exact_rule_tests_longer_when_many_bugs_were_expected():
    series, prices = BugSeries(found=expected_counts(30, 0.03, 30)), Prices(0.1, 1)
    few, many = (Settings(mu=0.03, rule="exact", prior_bugs=bugs, prior_shape=20) for bugs in (10, 100))
    waits = [assess(series, prices, settings).periods_left.mean for settings in (few, Settings(mu=0.03), many)]
    assert waits[0] < waits[1] < waits[2]


def with_classes(**by_class):
    return BugSeries(found=sum(by_class.values()), by_class=by_class)


SEVERITY = Prices(800, 2500, {"crash": 20_000, "typo": 100})


def test_ten_typos_do_not_weigh_as_ten_crashes():
    early, late = expected_counts(100, 0.2, 40), np.array([0] * 30 + [1] * 10)
    typos = assess(with_classes(crash=early, typo=early + late), SEVERITY, Settings())
    crashes = assess(with_classes(crash=early + late, typo=early), SEVERITY, Settings())
    assert (typos.reason, crashes.reason) == (Reason.PAID_OFF, Reason.STILL_PAYS)


def test_large_classes_keep_their_own_decline_and_the_wait_ends_at_break_even():
    crash, typo = expected_counts(5000, 0.1, 40), expected_counts(9000, 0.02, 40)
    result = assess(with_classes(crash=crash, typo=typo), SEVERITY, Settings())
    assert result.details["mu_by_class"] == pytest.approx({"crash": 0.1, "typo": 0.02}, rel=0.01)
    crashes, typos = 500 * math.exp(-0.1 * 40), 180 * math.exp(-0.02 * 40)  # a day, now
    assert result.bug_price * result.details["discovery_rate"] == pytest.approx(
        20_000 * crashes + 100 * typos, rel=0.02
    )
    then = 40 + result.periods_left.mean
    assert 20_000 * 500 * math.exp(-0.1 * then) + 100 * 180 * math.exp(-0.02 * then) == pytest.approx(800, rel=0.02)


def test_a_class_with_two_bugs_borrows_its_decline():
    crash = np.bincount([25, 30], minlength=40)  # alone, these would show no decline
    result = assess(with_classes(crash=crash, typo=expected_counts(300, 0.08, 40)), SEVERITY, Settings())
    assert 0.04 < result.details["mu_by_class"]["crash"] < 0.08
    assert result.periods_left.high < 100


def test_equal_prices_change_nothing():
    series = with_classes(crash=expected_counts(50, 0.1, 30), typo=expected_counts(200, 0.03, 30))
    plain = assess(series, Prices(1, 2), Settings())
    assert assess(series, Prices(1, 9, {"crash": 2, "typo": 2}), Settings()).periods_left.mean == pytest.approx(
        plain.periods_left.mean
    )


@long
def test_recovers_a_simulated_truth():
    outcomes = recovery(dalal_mallows_trial, 300)
    assert len(outcomes) == 4
    for quantity, (held, *_, above) in outcomes.items():
        assert 0.85 <= held <= 0.95, quantity
        assert 0.4 <= above <= 0.6, quantity
