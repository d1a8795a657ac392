import json
import math
import runpy
from importlib.resources import files

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot import assess_counts
from bot.models import adaptive
from bot.models.costs import Guarantee, Prices
from bot.models.protocol import Reason
from bot.models.series import BugSeries, Delivery
from tests.shared import long, shared_file

FALLING = np.round(20 * np.exp(-np.arange(60) / 25)).astype(int)  # ends at 1.8 a day


def assess(found, costs, **more):
    return adaptive.MODEL.assess(BugSeries(found=np.array(found, dtype=int), **more), costs, adaptive.Settings())


def check_sound(result, periods):
    json.dumps(result.details, allow_nan=False)
    assert 0 < result.rate < math.inf
    assert result.chance_pays is None or 0 <= result.chance_pays <= 1
    assert result.fitted.shape == (periods,)
    assert np.isfinite(result.fitted).all()
    assert (result.needed is not None) == (result.verdict == "not_enough_data")
    for estimate in filter(None, (result.forecast(1), result.forecast(1000), result.periods_left, result.bugs_left)):
        assert 0 <= estimate.low <= estimate.mean <= estimate.high
        assert math.isfinite(estimate.mean)


@pytest.mark.parametrize("costs", [Prices(1, 2), Prices(1e-300, 1e300), Prices(1e300, 1e-300), Guarantee(0, 0.999)])
@pytest.mark.parametrize(
    "found",
    [
        [],
        [0] * 50,
        [1],
        [0] * 30 + [50],
        [50] + [0] * 200,
        range(99),
        [5] * 20 + [0] * 9980,
        [10**5] * 20,
        [10**9, 0] * 20,
    ],
    ids=["empty", "no bugs", "one bug", "all last", "all first", "rising", "long silence", "many", "wild"],
)
def test_extreme_histories_give_sound_figures(found, costs):
    check_sound(assess(found, costs), len(found))


COUNTS = st.sampled_from([0, 0, 0, 1, 2, 7, 100_000])
EFFORTS = st.sampled_from([0, 1e-9, 1e-3, 1, 1, 8, 1e5])


@given(st.lists(st.tuples(COUNTS, EFFORTS), max_size=80), st.sampled_from([Prices(1, 1), Guarantee(5, 0.9)]))
def test_any_counts_and_effort_give_sound_figures(rows, costs):
    effort = np.array([effort for _, effort in rows], dtype=float)
    check_sound(assess([found for found, _ in rows], costs, effort=effort), len(rows))


def test_what_is_missing_is_named():
    for found, reason, needed in [([0] * 500, Reason.TOO_FEW_BUGS, 15), ([9] * 5, Reason.TOO_FEW_DAYS, 14)]:
        result = assess(found, Prices(1000, 1))
        assert (result.reason, result.needed) == (reason, needed)
    assert assess([9] * 20, Prices(1000, 1), effort=np.zeros(20)).needed == 34


def test_the_reason_agrees_with_the_rate():
    results = {cost: assess(FALLING, Prices(cost, 1)) for cost in np.geomspace(1, 5, 40)}
    assert {result.reason for result in results.values()} == {Reason.STILL_PAYS, Reason.NOT_SURE_YET, Reason.PAID_OFF}
    for cost, result in results.items():
        assert (result.reason == Reason.STILL_PAYS) == (result.rate > cost)
        assert result.reason == Reason.PAID_OFF or result.chance_pays > 1 - adaptive.CONFIDENCE


def test_no_decline_gives_no_date_and_no_total():
    result = assess([4] * 50, Prices(1, 1))
    assert (result.reason, result.periods_left, result.bugs_left) == (Reason.NO_DECLINE, None, None)


def test_the_unit_of_effort_does_not_matter():
    days, hours = assess(FALLING, Prices(1, 1)), assess(FALLING, Prices(1 / 8, 1), effort=np.full(60, 8.0))
    assert (hours.rate, hours.periods_left.mean) == pytest.approx((days.rate, days.periods_left.mean))
    assert hours.details["mu"] == pytest.approx(days.details["mu"] / 8)


def test_costly_classes_keep_testing_going():
    classes = {"critical": FALLING // 2, "minor": FALLING - FALLING // 2}
    assert assess(FALLING, Prices(5, 1), by_class=classes).reason == Reason.PAID_OFF
    assert assess(FALLING, Prices(5, 1, {"critical": 20}), by_class=classes).reason == Reason.STILL_PAYS


def test_a_planned_delivery_holds_ship_until_it_is_tested():
    result = assess(FALLING, Prices(5, 1), deliveries=(Delivery(10, 2000),))
    assert result.reason == Reason.AWAITING_DELIVERY
    assert (result.periods_left.low, result.periods_left.high) == (17, math.inf)


def test_system_a_ends_near_break_even_as_dalal_and_mcintosh_found():
    _, found, effort, changed = np.loadtxt(files("bot") / "data/system-a.csv", delimiter=",", skiprows=1).T
    series = BugSeries(found=found.astype(int), effort=effort, code_changed=changed)
    nights = [adaptive.assess(series.until(n), Prices(200, 670), adaptive.Settings()) for n in range(1, 198, 4)]
    assert "ship" not in {night.verdict for night in nights}
    assert nights[-1].rate / series.usual_effort == pytest.approx(0.334, rel=0.2)


@long
def test_the_real_histories_score_as_required():
    scores = runpy.run_path(shared_file("score.py"))["score_folder"](shared_file("data/series"), assess_counts)
    assert scores["error"] <= 0.100
    assert 0.85 <= scores["coverage"] <= 0.95
    assert scores["interval"] <= 0.60
    assert scores["regret"] <= 0.068
