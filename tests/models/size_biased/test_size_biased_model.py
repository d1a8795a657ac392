import json
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from benchmarks.recovery_bayes import program, recovery, size_biased_trial
from bot.models.costs import Guarantee, Prices
from bot.models.protocol import Reason, Skipped
from bot.models.series import BugSeries, Delivery, Sightings
from bot.models.size_biased import MODEL, Settings
from tests.shared import long, shared_file

PRICES = Prices(1, 1)
FINISHED, _ = program(np.random.default_rng(0), 300, a=3, mean_hits=4, hidden=0, survives=0)


def assess(series, costs=PRICES, **settings):
    return MODEL.assess(series, costs, Settings(**{"draws": 1200} | settings))


def sighted(hits, exposure=None, from_runs=False):
    hits = np.array(hits, dtype=np.int64)
    exposure = np.full(hits.shape[1], 10.0) if exposure is None else np.array(exposure, dtype=float)
    return BugSeries(found=np.zeros(0, dtype=np.int64), sightings=Sightings(hits, exposure, from_runs))


@pytest.fixture(scope="module")
def cycles():
    runs = pd.read_csv(shared_file("data/test-cycles.csv"))
    hits = runs.assign(bug=runs.bugs.str.split()).explode("bug").groupby(["bug", "phase"]).size().unstack(fill_value=0)
    assert len(hits) == 228
    return MODEL.assess(sighted(hits, runs.groupby("phase").size(), from_runs=True), PRICES, Settings())


def test_the_papers_log(cycles):
    details = cycles.details
    assert details["phase_bugs"] == [68, 71, 115, 23]
    assert details["phase_hits"] == [182, 238, 279, 40]
    assert details["good_turing"] == pytest.approx(14 / 2189 * 8746)
    assert (np.argmax(details["phase_totals"]), np.argmin(details["phase_totals"])) == (2, 3)
    assert details["converged"]


def test_the_papers_log_is_not_ready_and_has_no_calendar(cycles):
    assert cycles.reason is Reason.TARGET_NOT_MET
    assert cycles.details["kernel_forecast"]["high"] < cycles.details["phase_totals"][-1]
    assert (cycles.rate, cycles.forecast) == (None, None)


def test_a_finished_program_ships():
    assert assess(FINISHED).reason is Reason.TARGET_MET


def test_what_holds_a_finished_program_back():
    assert assess(FINISHED, epsilon=0.01).reason is Reason.TARGET_NOT_MET
    assert assess(FINISHED, Guarantee(0, 0.99)).reason is Reason.TARGET_NOT_MET
    assert assess(replace(FINISHED, deliveries=(Delivery(1, 50),))).reason is Reason.AWAITING_DELIVERY


@pytest.mark.parametrize("found", [[50] + [0] * 20, [8] * 6 + [2] + [0] * 14])
def test_a_sudden_silence_ships_only_where_a_log_shows_that_testing_went_on(found):
    def reason(from_runs):
        return assess(replace(sighted([[5, 0, 0]] * 50, [7, 7, 7], from_runs), found=np.array(found))).reason

    assert (reason(from_runs=False), reason(from_runs=True)) == (Reason.SUDDEN_SILENCE, Reason.TARGET_MET)


@pytest.mark.parametrize("new_bugs", [[10, 20, 40], [20, 20, 20], [0, 0, 50], [10, 20, 40, 0], [50]])
def test_no_ship_without_a_lasting_decline(new_bugs):
    hits = np.repeat(9 * np.eye(len(new_bugs)), new_bugs, axis=0)
    assert assess(sighted(hits)).reason is Reason.TARGET_NOT_MET


def test_a_recurring_bug_counts_in_each_phase_that_hit_it():
    totals = assess(sighted([[1000, 0, 1000, 1000]] + [[0, 2, 0, 0]] * 10)).details["phase_totals"]
    assert totals[0] == totals[2] == totals[3] == pytest.approx(3000, rel=0.05)
    assert totals[1] < 200


def test_no_ship_without_convergence():
    result = assess(FINISHED, draws=100)
    assert not result.details["converged"]
    assert result.reason is Reason.NOT_SURE_YET


def test_no_ship_against_the_good_turing_check():
    hits = np.pad(FINISHED.sightings.hits, ((0, 1), (0, 1)))
    hits[-1, -1] = 1
    result = assess(sighted(hits, [10, 10, 10, 10, 0.5]))
    assert result.details["chance_below_epsilon"] > 0.9
    assert result.reason is Reason.NOT_SURE_YET


def test_sizes_scale_with_use_in_the_field():
    as_tested, tenfold = assess(FINISHED).details, assess(FINISHED, field_inputs=400).details
    assert tenfold["phase_totals"] == pytest.approx(10 * np.array(as_tested["phase_totals"]))
    assert tenfold["remaining_size"]["high"] == pytest.approx(10 * as_tested["remaining_size"]["high"])


def test_the_seed_decides_the_draws():
    assert assess(FINISHED).details == assess(FINISHED).details != assess(FINISHED, seed=1).details


def test_next_to_no_series():
    few_bugs, few_days = assess(sighted([[50, 0, 0]] * 3)), assess(sighted([[50, 0, 0]] * 30, [1, 1, 1]))
    assert (few_bugs.reason, few_bugs.needed) == (Reason.TOO_FEW_BUGS, 10)
    assert (few_days.reason, few_days.needed) == (Reason.TOO_FEW_DAYS, 7)


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (BugSeries(found=np.array([3, 1])), r'runs = "path".*phases = \[dates\]'),
        (sighted(np.zeros((0, 0))), "No bug was hit twice"),
        (sighted([[1, 0], [0, 1]]), "No bug was hit twice"),
        (sighted([[2]], [0]), "any testing"),
        (sighted([[2] * 25]), "at most 24 phases"),
    ],
)
def test_skipped_with_the_reason(series, message):
    with pytest.raises(Skipped, match=message):
        assess(series)


@long
def test_intervals_hold_a_simulated_truth():
    shares = recovery(partial(size_biased_trial, draws=400), releases=150)
    assert set(shares) == {"remaining size", "bugs left", "forecast", "phase totals"}
    for held, _, above in shares.values():
        assert 0.85 <= held <= 0.95
        assert 0.35 <= above <= 0.65


@hypothesis_settings(max_examples=20)
@given(
    hits=arrays(np.int64, st.tuples(st.integers(1, 15), st.integers(1, 4)), elements=st.sampled_from([0, 1, 2, 9000])),
    exposure=st.sampled_from([0, 1, 1e6]),
)
@example(np.array([[1]]), 1)
@example(np.array([[0, 0, 3]] * 40), 10)
@example(np.array([[1, 0, 0]] * 5 + [[0, 1, 0]] * 20 + [[0, 0, 2]] * 80), 10)
@example(np.array([[4] + [0] * 11] * 20), 1000)
@example(np.array([[1, 0]] * 60_000 + [[0, 1]] * 40_000), 10)
def test_any_sightings_give_finite_figures(hits, exposure):
    hits = hits.copy()
    hits[0, 0] += 2
    result = assess(sighted(hits, [10] + [exposure] * (hits.shape[1] - 1)), draws=400)
    assert len(json.dumps(result.details, allow_nan=False)) < 2000
    forecast, plots = result.forecast(30), result.plots()
    assert np.isfinite([result.rate, forecast.mean, forecast.high, result.bugs_left.high]).all()
    assert (plots["total_low"] <= plots["total_high"]).all()
