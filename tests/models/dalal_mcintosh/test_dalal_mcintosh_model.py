import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.recovery_bayes import recovery
from benchmarks.recovery_dalal import dalal_mcintosh_trial, system_a
from bot.models import dalal_mallows
from bot.models.costs import Guarantee, Prices
from bot.models.dalal_mcintosh import MODEL
from bot.models.protocol import Reason, Skipped
from bot.models.series import BugSeries, Delivery
from tests.shared import long

SYSTEM_A = system_a()
PAPER, DEARER = Prices(200, 670), Prices(300, 670)
MU, THETA, LEFT = 0.00168868, 0.00306245, 197.83
STEP = SYSTEM_A.effort[-14:].mean()
FADING = np.diff(np.rint(200 * -np.expm1(-0.1 * np.arange(61)))).astype(int)


def assess(series, costs=PAPER):
    return MODEL.assess(series, costs, MODEL.settings())


def with_last_change(series, lines):
    return replace(series, code_changed=np.append(series.code_changed[:-1], lines))


def test_system_a():
    result = assess(SYSTEM_A)
    details = result.details
    assert details["mu"] == pytest.approx(MU, abs=5e-9)
    assert details["theta"] == pytest.approx(THETA, abs=5e-9)
    assert details["lambda1"] == pytest.approx(19.378, abs=5e-4)
    assert details["log_likelihood"] == pytest.approx(-394.781, abs=5e-4)
    assert details["dispersion"] == pytest.approx(2.26, abs=5e-3)
    assert details["discovery_rate"] == pytest.approx(0.334, abs=5e-4)
    assert details["break_even"] == pytest.approx(0.299, abs=5e-4)
    assert details["left_at_stop"] == pytest.approx(176.8, abs=0.05)
    assert result.bugs_left.mean == pytest.approx(197.8, abs=0.05)
    assert result.reason is Reason.STILL_PAYS
    assert result.periods_left.mean * STEP == pytest.approx(math.log(670 * MU * LEFT / 200) / MU, rel=1e-3)


def test_net_benefit_and_fault_density_on_system_a():
    details = assess(SYSTEM_A).details
    assert details["net_benefit"] == pytest.approx(670 * 870 - 200 * 1336.7)
    assert details["density_delivered"] == pytest.approx(30.62, abs=0.01)
    assert details["density_left"] == pytest.approx(LEFT / 34.2358, abs=0.01)
    assert details["density_at_stop"] == pytest.approx(176.8 / 34.2358, abs=0.01)


def test_is_skipped_without_changed_lines_and_says_what_enables_it():
    with pytest.raises(Skipped, match=r"code_changed column.*checkout under \[code\]"):
        assess(replace(SYSTEM_A, code_changed=None))


def test_frozen_code_gives_the_dalal_mallows_answer_in_days():
    series = BugSeries(found=FADING[:25], code_changed=np.zeros(25))
    ours, theirs = assess(series), dalal_mallows.assess(series, PAPER, dalal_mallows.Settings())
    assert ours.details["mu"] == pytest.approx(0.1, rel=0.02)
    assert ours.details["theta"] is None
    assert ours.periods_left.mean == pytest.approx(theirs.periods_left.mean, rel=1e-5)


def test_stops_by_3_or_suspends_until_a_planned_delivery():
    assert assess(SYSTEM_A, DEARER).reason is Reason.PAID_OFF
    waiting = assess(replace(SYSTEM_A, deliveries=(Delivery(10, 5),)), DEARER)
    assert waiting.reason is Reason.AWAITING_DELIVERY
    assert waiting.periods_left.mean == 11


def test_planned_deliveries_enter_the_time_to_stop_and_the_forecast():
    result = assess(replace(SYSTEM_A, deliveries=(Delivery(4, 20_000), Delivery(10, 30_000))))
    kept = math.exp(-MU * STEP)
    after_the_last = LEFT * kept**10 + THETA * (20_000 * kept**6 + 30_000)
    assert result.periods_left.mean == pytest.approx(10 + math.log(670 * MU * after_the_last / 200) / MU / STEP, 1e-3)
    assert result.forecast(10).mean == pytest.approx(LEFT + THETA * 50_000 - after_the_last, rel=1e-3)
    assert result.bugs_left.mean == pytest.approx(LEFT, abs=0.01)


def test_last_nights_delivery_makes_testing_pay_again():
    result = assess(with_last_change(SYSTEM_A, 50_000), DEARER)
    assert result.reason is Reason.STILL_PAYS
    assert result.bugs_left.mean == pytest.approx(LEFT + THETA * 50_000, rel=1e-3)


@pytest.mark.parametrize("earlier_lines", [0, 10])
def test_a_drop_of_unknown_density_does_not_ship(earlier_lines):
    found = np.where(np.arange(60) < 45, FADING, 0)
    series = BugSeries(found=found, code_changed=np.bincount([50], [earlier_lines], 60))
    assert assess(series).reason is Reason.PAID_OFF
    assert assess(with_last_change(series, 500)).reason is Reason.NEW_CODE


def test_deleting_much_code_is_not_taken_for_fixing_it():
    result = assess(with_last_change(SYSTEM_A, -300_000), Prices(150, 670))
    assert result.reason is Reason.STILL_PAYS
    assert 0.9 * LEFT < result.bugs_left.mean < LEFT


def test_a_bug_on_a_day_without_effort_still_counts():
    idle = np.flatnonzero(SYSTEM_A.effort == 0)[5]
    result = assess(replace(SYSTEM_A, found=SYSTEM_A.found + np.bincount([idle] * 3, minlength=197)))
    assert result.fitted.sum() == pytest.approx(873)
    assert result.fitted[idle] == 0


def test_severity_prices_reach_the_verdict():
    prices = Prices(200, 670, {"typo": 50, "crash": 9000})
    reasons = [assess(replace(SYSTEM_A, by_class={name: SYSTEM_A.found}), prices).reason for name in ("typo", "crash")]
    assert reasons == [Reason.PAID_OFF, Reason.STILL_PAYS]


def test_a_guarantee_allows_for_the_uncertainty_of_the_fit():
    assert assess(SYSTEM_A, Guarantee(400, 0.95)).reason is Reason.TARGET_MET
    assert assess(SYSTEM_A, Guarantee(240, 0.95)).reason is Reason.TARGET_NOT_MET  # a Poisson(198) alone would do
    assert assess(SYSTEM_A, Guarantee(100, 0.95)).periods_left.mean > math.log(LEFT / 100) / MU / STEP


@long
def test_recovers_a_simulated_truth():
    outcomes = recovery(dalal_mcintosh_trial, 200)
    assert len(outcomes) == 5
    for quantity, (held, *_, above) in outcomes.items():
        assert 0.85 <= held <= 0.95, quantity
        assert 0.38 <= above <= 0.62, quantity
