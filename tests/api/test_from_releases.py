import math
import runpy
import subprocess
import sys
from dataclasses import replace
from statistics import fmean

import pytest

from bot import Estimate, Release, assess_counts, assess_release
from bot.models import adaptive
from bot.models.costs import Prices
from bot.models.series import BugSeries, EarlierSeries
from tests.models.carry.simulated import steady, true_forecast, whole_life
from tests.shared import long, shared_file

PRICES = {"testing_per_day": 800, "escaped_bug": 2500}
RELEASE = whole_life(99).until(60)
EARLIER = [whole_life(seed, shipped=60).until(200) for seed in range(7)]


@pytest.mark.parametrize(("days", "verdict"), [(40, "keep_testing"), (200, "ship")])
def test_alone_it_agrees_with_assess_counts(days, verdict):
    release = whole_life(99).until(days)
    result = assess_release(release, **PRICES)
    counts = assess_counts(release.found, testing_per_period=800, escaped_bug=2500)
    assert result.verdict == counts.verdict == verdict
    assert result.forecast(28) == counts.forecast(28)


def test_the_model_is_given_the_last_six_earlier_releases(monkeypatch):
    given, assess = [], adaptive.assess
    monkeypatch.setattr(adaptive, "assess", lambda series, *rest: given.append(series) or assess(series, *rest))
    result = assess_release(RELEASE, iter(EARLIER), **PRICES)
    assert [each.found.sum() for each in given[0].earlier] == [len(each.opened) for each in EARLIER[1:]]
    series = BugSeries(found=RELEASE.found, earlier=tuple(EarlierSeries(each.found, 60) for each in EARLIER[1:]))
    assert result.rate == assess(series, Prices(800, 2500), adaptive.Settings()).rate


@pytest.mark.parametrize(("earlier", "most"), [([], 2.5), (EARLIER, 1.3)])
def test_escapes_of_a_clean_decline_are_near_what_is_left(earlier, most):
    results = [assess_release(whole_life(seed).until(60), earlier, **PRICES) for seed in range(10, 20)]
    escapes, left = [result.if_shipped_in(0).escapes for result in results], true_forecast(60)(90).mean
    assert all(each.low < left < each.high for each in escapes)
    assert 0.8 < fmean(each.mean for each in escapes) / left < most


@pytest.mark.parametrize("prices", [PRICES, {}])
@pytest.mark.parametrize("days", [0, 1, 100])
def test_without_bugs_or_days_it_still_answers(days, prices):
    result = assess_release(Release([], [], days), [Release([], [], 0), *EARLIER[:3]], **prices)
    assert result.verdict == "not_enough_data"
    assert result.if_shipped_in(0).open == Estimate(0, 0, 0)
    for estimate in (result.forecast(28), result.if_shipped_in(14).open, result.if_shipped_in(14).escapes):
        assert 0 <= estimate.low <= estimate.mean <= estimate.high < math.inf


@pytest.mark.parametrize(("rate", "verdict"), [(2, "ship"), (8, "keep_testing")])
def test_without_costs_it_compares_with_the_pace_at_which_earlier_releases_shipped(rate, verdict):
    assert assess_release(steady(rate, 30), [steady(2, 60, shipped=30)] * 3).verdict == verdict


@pytest.mark.parametrize("prices", [PRICES, {}])
def test_serious_escapes_are_estimated_only_from_flags(prices):
    def flagged(release):
        return replace(release, serious=[bug % 4 == 0 for bug in range(len(release.opened))])

    plain = assess_release(RELEASE, EARLIER, **prices)
    result = assess_release(flagged(RELEASE), map(flagged, EARLIER), **prices)
    carry = result.if_shipped_in(0)
    assert (plain.if_shipped_in(0).serious, plain.if_shipped_in(0).escapes) == (None, carry.escapes)
    assert (plain.verdict, plain.rate) == (result.verdict, result.rate)
    assert carry.serious.mean == pytest.approx(carry.escapes.mean / 4, rel=0.15)


def test_the_escapes_that_decide_are_those_of_shipping_at_once():
    result = assess_release(RELEASE, EARLIER)
    assert result.details["escapes"]["total"] == vars(result.if_shipped_in(0).escapes)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"release": [1, 2]}, "release must be a Release, not list"),
        ({"earlier": RELEASE}, "earlier must be a list"),
        ({"earlier": [RELEASE, None]}, r"earlier\[1\] must be a Release"),
        ({"testing_per_day": 0}, "testing_per_day must be"),
        ({"escaped_bug": "5"}, "escaped_bug must be"),
        ({"escaped_bug": None}, "escaped_bug must be given too"),
        ({"testing_per_day": None, "earlier": EARLIER}, "testing_per_day must be given too"),
        ({"confidence": 1}, "confidence must be"),
        (dict.fromkeys(PRICES) | {"earlier": EARLIER[:2]}, "Give testing_per_day and escaped_bug, or give earlier"),
    ],
)
def test_a_bad_argument_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        assess_release(**{"release": RELEASE} | PRICES | change)


@pytest.mark.parametrize("bad", [-1, 2.5, None, True])
def test_a_bad_ship_day_is_refused(bad):
    with pytest.raises(ValueError, match="days must be a whole number"):
        assess_release(RELEASE, **PRICES).if_shipped_in(bad)


@long
def test_pandas_waits_for_a_frame():
    script = "import sys, bot; bot.Release([0], [None], 1); assert 'pandas' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@long
def test_real_releases_score_as_required():
    scoring = runpy.run_path(str(shared_file("score_releases.py")))
    scores = scoring["score_folder"](scoring["DATA"], scoring["product"])
    assert scores["escapes_error"] <= 0.58
    assert scores["escapes_width"] <= 10
    assert scores["open_error"] <= 0.34
    assert min(scores["coverage"], scores["escapes_coverage"], scores["open_coverage"]) >= 0.85
