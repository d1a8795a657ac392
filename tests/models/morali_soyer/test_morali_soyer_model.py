import json
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from pydantic import ValidationError

from benchmarks.recovery_bayes import morali_soyer_trial, recovery, share_ever_shipped
from bot.models.costs import Guarantee, Prices
from bot.models.morali_soyer import MODEL
from bot.models.morali_soyer.gamma_filter import Losses
from bot.models.morali_soyer.morali_soyer_model import Settings, filter_gaps, prior_belief
from bot.models.protocol import Reason, Skipped, Verdict
from bot.models.series import BugSeries, Delivery
from tests.shared import ROOT, long

EXAMPLE = np.array([3.0, 30, 113, 81, 9, 2, 91, 112])
NTDS_DATES = pd.read_csv(ROOT / "tests/data/ntds.csv", parse_dates=["created"]).created
NTDS = np.diff((NTDS_DATES - pd.Timestamp("2020-01-01")).dt.days, prepend=0).astype(float)
PAPER = {"gamma": 0.8, "alpha0": 5, "beta0": 2, "rho_prior": [1, 7], "release_loss": 100_000}
EXAMPLE_PRIOR = {"gamma": 0.8, "alpha0": 2, "beta0": 2, "release_loss": 100_000}
FINISHED = BugSeries(found=np.random.default_rng(0).poisson(8 * 0.95 ** np.arange(110)))
PRICES = Prices(testing=500, escaped_bug=1000)


def assess(series, costs=PRICES, **settings):
    return MODEL.assess(series, costs, Settings(**settings))


def at_failure(gaps, quiet=0, **settings):
    times = np.cumsum(gaps)
    found = np.bincount(times.astype(int) - 1, minlength=int(times[-1]) + quiet)
    return assess(BugSeries(found=found, times=times), Prices(1, 100), **settings)


def belief_after(gaps, **settings):
    return prior_belief(Settings(**settings), gaps).after(gaps)


def test_example_with_known_rho():
    release_now = [100_000 * belief_after(EXAMPLE[:stage], rho=1, **EXAMPLE_PRIOR).rate for stage in range(9)]
    assert release_now == pytest.approx([80000, 41600, 7040, 1872.4, 1317.4, 1350.2, 1404.5, 1056.4, 812.0], abs=0.05)
    result = at_failure(EXAMPLE, rho=1, **EXAMPLE_PRIOR)
    assert result.details["expected_losses"][:2] == pytest.approx([812.0, 820.2], abs=0.05)
    assert result.details["first_stop_stage"] == 8
    assert (result.details["rule_stops_now"], result.details["best_further_stages"]) == (True, 0)
    assert result.reason is Reason.NO_DECLINE  # five of the eight failures fall in the later half


def test_example_with_unknown_rho():
    assert at_failure(EXAMPLE, rho_prior=[1.25, 5], **EXAMPLE_PRIOR).details["first_stop_stage"] == 6


@pytest.mark.parametrize(
    ("change", "stage"),
    [
        ({}, 20),
        ({"release_loss": 25_000}, 20),
        ({"release_loss": 10_000}, 18),
        ({"release_loss": 2500}, 16),
        ({"release_loss": 1000}, 7),
        ({"rho_prior": [1, 4]}, 13),
        ({"rho_prior": [1, 5]}, 16),
        ({"rho_prior": [1, 9]}, 32),
        ({"gamma": 0.75}, 32),
        ({"gamma": 0.85}, 17),
        ({"gamma": 0.9}, 0),
    ],
)
def test_ntds_first_stop(change, stage):
    assert at_failure(NTDS, **PAPER | change).details["first_stop_stage"] == stage


@pytest.mark.parametrize(("stage", "chance"), [(0, 0.867), (7, 0.940), (20, 0.635)])
def test_ntds_chance_that_the_rule_is_optimal(stage, chance):
    assert belief_after(NTDS[:stage], **PAPER).chance_improving == pytest.approx(chance, abs=0.0005)


@pytest.mark.parametrize(("stage", "gamma", "rho"), [(20, 0.85, 1.15), (25, 0.78, 1.18), (34, 0.79, 1.17)])
def test_unknown_gamma_follows_the_papers_table_6(stage, gamma, rho):
    details = at_failure(NTDS[:stage], **PAPER | {"gamma": "unknown"}).details
    assert (details["gamma"], details["rho"]) == pytest.approx((gamma, rho), abs=0.02)


def test_the_stop_after_the_burst_in_ntds_is_not_ship():
    result = at_failure(NTDS[:20], **PAPER)
    assert result.details["rule_stops_now"]
    assert result.reason is Reason.NOT_IMPROVING


def test_a_rho_known_to_raise_the_rate_never_ships():
    assert assess(FINISHED, gamma=0.8, rho=1.3).reason is Reason.NOT_IMPROVING


def test_quiet_time_can_end_testing():
    gaps, settings = np.concatenate((EXAMPLE[:7], [1])), {"rho": 1, **EXAMPLE_PRIOR}
    assert at_failure(gaps, **settings).reason is Reason.STILL_PAYS
    assert at_failure(gaps, quiet=400, **settings).reason is Reason.PAID_OFF


def test_priors_from_a_guess_have_that_mean_and_spread():
    prior = prior_belief(Settings(gamma=0.8, rate_guess=[3, 1], rho_guess=[1.2, 0.1]), EXAMPLE)
    alpha, beta = prior.shape.item() / 0.8, prior.scale[0, 0] * prior.rho[0, 0]
    assert (alpha / beta, alpha**0.5 / beta) == pytest.approx((3, 1))
    assert (prior.mean(prior.rho), prior.mean((prior.rho - 1.2) ** 2) ** 0.5) == pytest.approx((1.2, 0.1), abs=0.001)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"rho": 1, "rho_prior": [1, 7]}, "only one of"),
        ({"rate_guess": [3, 1], "beta0": 2}, "either rate_guess"),
        ({"rho_guess": [1.1, 0.5]}, "too wide"),
        ({"rate_guess": [1, 1]}, "lower the spread"),
        ({"alpha0": 1.5, "gamma": "unknown"}, "raise alpha0"),
        ({"gamma": 0.5}, "greater than 0.5"),
    ],
)
def test_settings_that_cannot_work_are_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        Settings(**settings)


def test_it_needs_the_two_costs():
    with pytest.raises(Skipped, match="needs the two costs"):
        assess(FINISHED, Guarantee(5, 0.9))


def test_a_finished_release_ships_unless_code_is_planned():
    assert assess(FINISHED).reason is Reason.PAID_OFF
    assert assess(replace(FINISHED, deliveries=(Delivery(3, 100),))).reason is Reason.AWAITING_DELIVERY


def test_severe_bugs_keep_testing_going():
    crashes = replace(FINISHED, by_class={"critical": FINISHED.found})
    result = assess(crashes, replace(PRICES, by_class={"critical": 1e6}))
    assert result.verdict is Verdict.KEEP_TESTING
    assert result.details["release_loss"] == pytest.approx(1e6 * 110)


def test_reports_with_one_timestamp_a_day_count_like_bare_counts():
    month = FINISHED.until(30)
    at_midnight = replace(month, times=np.repeat(np.arange(30.0), month.found))
    assert assess(at_midnight).rate == pytest.approx(assess(month).rate, rel=0.15)
    assert assess(at_midnight).reason is assess(month).reason


@pytest.mark.parametrize("days", [30, 110])
def test_the_unit_of_effort_changes_nothing(days):
    in_days = assess(FINISHED.until(days))
    in_hours = assess(replace(FINISHED.until(days), effort=np.full(days, 8.0)), Prices(500 / 8, 1000))
    assert in_hours.reason is in_days.reason
    assert (in_hours.rate, in_hours.chance_pays) == pytest.approx((in_days.rate, in_days.chance_pays))
    assert in_hours.details["expected_losses"] == pytest.approx(in_days.details["expected_losses"])
    assert in_hours.forecast(10) == in_days.forecast(10)


@pytest.mark.parametrize(
    ("found", "reason", "needed"),
    [
        ([], Reason.TOO_FEW_BUGS, 8),
        ([0] * 300, Reason.TOO_FEW_BUGS, 8),
        ([1] + [0] * 300, Reason.TOO_FEW_BUGS, 8),
        ([30, 0, 0], Reason.TOO_FEW_DAYS, 7),
    ],
)
def test_next_to_no_series(found, reason, needed):
    result = assess(BugSeries(found=np.array(found, dtype=int)), Prices(1000, 1))
    assert (result.reason, result.needed) == (reason, needed)


def test_a_sudden_silence_is_questioned_until_it_has_lasted():
    def after(quiet_days):
        return assess(BugSeries(found=np.array([3] * 40 + [0] * quiet_days))).reason

    assert after(35) is Reason.SUDDEN_SILENCE
    assert after(60) is Reason.PAID_OFF


@pytest.mark.parametrize("settings", [{}, {"rho": 1}, {"release_loss": 1000}, {"release_loss": 1000, "rho": 1}])
@pytest.mark.parametrize(
    "found",
    [[50] + [0] * 60, [0] * 20 + [50] + [0] * 60, list(range(30)), [3] * 40 + [0] * 28, [20] * 5 + [0] * 28],
    ids=["first day", "one later day", "rising", "steady then silent", "a week then silent"],
)
def test_no_night_of_a_suspect_history_ships(found, settings):
    series = BugSeries(found=np.array(found))
    assert all(assess(series.until(day + 1), **settings).verdict is not Verdict.SHIP for day in range(len(found)))


def test_twenty_bugs_a_day_never_ship():
    assert share_ever_shipped(np.full(40, 20.0), break_even=1, releases=3) == 0


def test_the_slow_first_weeks_of_system_a_do_not_ship():
    table = pd.read_csv(ROOT / "bot/data/system-a.csv")
    series = BugSeries(found=table.found.to_numpy(), effort=table.effort.to_numpy())
    assert all(assess(series.until(day), Prices(200, 670)).verdict is not Verdict.SHIP for day in range(60))


@pytest.mark.parametrize("release_loss", [1e-9, 1e4, 1e12])
def test_where_the_rule_first_stops_does_not_change_the_belief(release_loss):
    gaps = np.geomspace(0.01, 10, 300)
    prior = prior_belief(Settings(), gaps)
    belief, stop = filter_gaps(prior, gaps, Losses(1, release_loss))
    stages = (
        stage for stage in range(301) if prior.after(gaps[:stage]).gain_of_next_stage(Losses(1, release_loss)) <= 0
    )
    assert stop == next(stages, None)
    assert belief.rate == pytest.approx(prior.after(gaps).rate)


def test_plots():
    plots = at_failure(NTDS[:20], **PAPER).plots()
    improving = plots["rho"] < 1.25
    assert plots["rho_prior"][improving].sum() == pytest.approx(1 - 0.75**7)
    assert plots["rho_posterior"][improving].sum() == pytest.approx(0.635, abs=0.0005)
    assert plots["further_stages"][plots["expected_loss"].argmin()] == 0


@long
def test_intervals_hold_a_simulated_truth():
    shares = recovery(partial(morali_soyer_trial, gamma=0.9, rho_prior=(10, 110)), releases=200)
    assert set(shares) == {"rho", "failure rate", "forecast"}
    for held, _, above in shares.values():
        assert 0.85 <= held <= 0.95
        assert 0.4 <= above <= 0.6


@given(
    found=st.lists(st.integers(0, 40), max_size=30),
    times=st.sampled_from([None, 0.0, 1.0]),
    idle=st.sampled_from([None, 1, 3]),
    settings=st.sampled_from([{}, PAPER, {"gamma": "unknown"}, {"rho": 1}, {"rho": 2}]),
)
@example([], None, None, {})
@example([1], None, None, {})
@example([3000], 1.0, None, PAPER)
@example(list(range(40)), None, None, {})
@example([50] + [0] * 3000, 0.0, None, {})
@example([1000] * 100, 0.0, None, {})
def test_any_history_gives_finite_figures(found, times, idle, settings):
    day = np.arange(len(found))
    series = BugSeries(
        found=np.array(found, dtype=int),
        times=None if times is None else np.repeat(day + times, found),
        effort=None if idle is None else (day % idle).astype(float),
    )
    result = assess(series, **settings)
    assert len(json.dumps(result.details, allow_nan=False)) < 1000
    if result.forecast:
        forecast = result.forecast(10)
        assert 0 <= forecast.low <= forecast.mean <= forecast.high
        assert np.isfinite([result.rate, forecast.mean]).all()
        assert all(np.isfinite(values).all() for values in result.plots().values())
    if np.count_nonzero(found) < 2 or (found == sorted(found) and idle is None):
        assert result.verdict is not Verdict.SHIP
