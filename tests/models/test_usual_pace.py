import json
import runpy
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.eves import reasons, train_eves
from bot.models import adaptive
from bot.models.costs import Prices
from bot.models.protocol import Reason, Skipped
from bot.models.series import BugSeries, Delivery, EarlierSeries
from bot.models.usual_pace import MODEL, compare
from tests.shared import long, shared_file


def shipped(found):
    """With a flood after the ship day, which must not count."""
    return EarlierSeries(np.array(found + [50] * 10), shipped=len(found))


USUAL = (shipped([9] * 7 + [1] * 14), shipped([9] * 7 + [2] * 14), shipped([9] * 16 + [8] * 14))


def release(found, earlier=USUAL, **more):
    return BugSeries(found=np.array(found, dtype=int), earlier=earlier, **more)


def assess(series):
    return MODEL.assess(series, None, MODEL.settings())


def test_the_last_two_weeks_are_set_against_the_median_release():
    pace = compare(release([7] * 6 + [3] * 14))
    assert (pace.recent, pace.usual, pace.ratio, pace.window, pace.clearly_above) == (3, 2, 1.5, 14, False)
    assert (pace.releases, pace.usual_length, pace.tested, pace.needed) == (3, 21, 20, 13)


def test_two_weeks_are_ten_working_days_or_all_of_a_younger_release():
    assert compare(release([7] * 6 + [3] * 10, periods_per_week=5)).recent == 3
    assert compare(release([4, 2])).recent == 3


def test_only_the_last_six_releases_count():
    assert compare(release([2] * 20, (shipped([30] * 20),) * 7 + USUAL * 2)).usual == 2


def test_it_needs_three_releases_that_shipped():
    series = release([2] * 20, (*USUAL[:2], EarlierSeries(np.ones(30, int), None), EarlierSeries(np.ones(30, int), 0)))
    assert compare(series) is None
    with pytest.raises(Skipped, match="3 earlier releases"):
        assess(series)


@pytest.mark.parametrize(
    ("found", "reason", "verdict"),
    [
        ([2] * 13, Reason.AS_READY_AS_USUAL, "ship"),
        ([2, 3] * 10, Reason.AS_READY_AS_USUAL, "ship"),
        ([13] * 20, Reason.ABOVE_USUAL_PACE, "keep_testing"),
        ([2] * 12, Reason.SHORT_OF_USUAL_TESTING, "keep_testing"),
        ([0] * 20, Reason.TOO_FEW_BUGS, "not_enough_data"),
        ([], Reason.TOO_FEW_BUGS, "not_enough_data"),
        ([1] + [0] * 20, Reason.SUDDEN_SILENCE, "keep_testing"),
        ([3] * 14 + [0] * 6, Reason.SUDDEN_SILENCE, "keep_testing"),
        ([3] * 8 + [0] * 30, Reason.SUDDEN_SILENCE, "keep_testing"),
    ],
)
def test_the_verdict(found, reason, verdict):
    result = assess(release(found))
    assert (result.reason, result.verdict) == (reason, verdict)
    assert json.loads(json.dumps(result.details, allow_nan=False))["usual"] == 2


@pytest.mark.parametrize("found", [[1] + [0] * 20, [3] * 14 + [0] * 6])
def test_a_confirmed_silence_ships(found):
    assert assess(release(found, confirmed=len(found))).verdict == "ship"


def test_three_weeks_are_always_enough():
    slow = (shipped([2] * 200),) * 3
    assert assess(release([2] * 18, slow)).reason == Reason.SHORT_OF_USUAL_TESTING
    assert assess(release([2] * 21, slow)).verdict == "ship"


def test_a_young_release_gets_no_countdown_and_may_leave_its_length_to_the_caller():
    assert assess(release([2] * 8)).periods_left is None
    assert assess(release([2] * 8, judge_length=False)).verdict == "ship"


@pytest.mark.parametrize(("rate", "reason"), [(2, Reason.AS_READY_AS_USUAL), (4, Reason.ABOVE_USUAL_ESCAPES)])
def test_more_escapes_than_usual_hold_it_though_the_pace_is_no_alarm(rate, reason):
    hurried = EarlierSeries(np.repeat([2, 4, 2], [46, 14, 90]), 60)
    result = assess(release([rate] * 60, (hurried, *[EarlierSeries(np.full(150, 2), 60)] * 2)))
    assert (result.reason, result.details["clearly_above"]) == (reason, False)
    assert result.details["escapes"]["usual"] == pytest.approx(2 * 90)


def test_with_nothing_known_of_earlier_escapes_the_pace_decides_and_more_strictly():
    just_shipped = tuple(EarlierSeries(np.full(30, rate), 30) for rate in (2, 2, 8))
    assert [assess(release([rate] * 30, just_shipped)).verdict for rate in (2, 3)] == ["ship", "keep_testing"]


@pytest.mark.parametrize("days", [1, 2])
def test_a_surge_of_the_last_days_ends_ship(days):
    result = assess(release([2] * 60 + [15] * days))
    assert (result.reason, result.details["surge"]) == (Reason.SURGE, {"bugs": 15 * days, "periods": days})


def test_reports_that_are_back_at_their_usual_pace_are_no_surge():
    assert assess(release([1] * 60 + [12], (shipped([12] * 60),) * 3, confirmed=61)).verdict == "ship"


@pytest.mark.parametrize("costs", [None, Prices(4, 1), Prices(8, 1)])
def test_two_busy_days_end_ship_in_every_trial(costs):
    rng, model = np.random.default_rng(0), adaptive.MODEL if costs else MODEL
    earlier = tuple(EarlierSeries(rng.poisson(2, 130), 40) for _ in range(3))
    trials = [release(np.append(rng.poisson(2, 38), rng.poisson(15, 2)), earlier) for _ in range(10)]
    ships = [
        sum(model.assess(each.until(days), costs, model.settings()).verdict == "ship" for each in trials)
        for days in (38, 40)
    ]
    assert (ships[0] >= 9, ships[1]) == (True, 0)


def test_a_bug_or_two_are_not_clearly_above_next_to_none():
    none = (shipped([2] * 7 + [0] * 14),) * 3
    one, four = (compare(release([2] * 7 + [0] * 13 + [bugs], none)) for bugs in (1, 4))
    assert (one.ratio, one.clearly_above, four.clearly_above) == (None, False, True)


@pytest.mark.parametrize(("found", "effort"), [(0, 0.0), (1, 0.25)])
def test_less_effort_is_no_lower_pace(found, effort):
    series = release([4] * 40 + [found] * 14, effort=np.repeat([1, effort], [40, 14]))
    assert assess(series).reason == Reason.ABOVE_USUAL_PACE


def test_planned_and_new_code_prevent_ship():
    ready = release([2] * 20)
    assert assess(replace(ready, deliveries=(Delivery(3, 900),))).reason == Reason.AWAITING_DELIVERY
    assert assess(replace(ready, code_changed=np.repeat([0, 900.0, 0], [17, 1, 2]))).reason == Reason.NEW_CODE


def test_the_forecast_is_the_adaptive_one():
    series = release([3, 2] * 10)
    ours, theirs = assess(series), adaptive.assess(series, Prices(1, 9), adaptive.Settings())
    assert (ours.rate, ours.forecast(28)) == (theirs.rate, theirs.forecast(28))


@long
def test_most_real_release_days_ship_and_hardly_any_after_a_bad_fortnight():
    folder = shared_file("data/trains")
    assert reasons(train_eves(folder))[Reason.AS_READY_AS_USUAL] >= 0.65
    assert reasons(train_eves(folder, factor=4)).get(Reason.AS_READY_AS_USUAL, 0) <= 0.1


@long
def test_it_tells_bad_releases_from_good_ones_on_their_real_eves(monkeypatch):
    script = shared_file("score_eves.py")
    monkeypatch.syspath_prepend(script.parent)
    scoring = runpy.run_path(str(script))
    scores = scoring["score_folder"](scoring["DATA"], scoring["product"])
    assert scores["skill"] >= 0.3
    assert scores["passed"] >= 0.7
    assert scores["serious_error"] <= 0.59
    assert scores["serious_coverage"] >= 0.85


@pytest.mark.parametrize("days", [25, 60])
def test_a_release_that_nobody_tested_is_not_as_quiet_as_those_that_were(days):
    fading = np.diff(np.rint(100 * -np.expm1(-np.arange(71) / 15))).astype(int)
    series = BugSeries(found=np.array([1, 1] + [0] * (days - 2)), earlier=(EarlierSeries(fading, 70),) * 4)
    assert assess(series).reason is Reason.SUDDEN_SILENCE
