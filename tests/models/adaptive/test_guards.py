from dataclasses import replace

import numpy as np
import pytest

from benchmarks.guards import TRAPS, ever_ship
from bot.models import adaptive
from bot.models.costs import Prices
from bot.models.protocol import Reason
from bot.models.series import BugSeries
from tests.shared import long

FADED = np.diff(np.floor(100 * -np.expm1(-np.arange(61) / 12) + np.arange(61) / 8)).astype(int).tolist()  # to 0.2 a day


def reason(found, break_even=0.5, **more):
    return adaptive.assess(BugSeries(found=np.array(found), **more), Prices(break_even, 1), adaptive.Settings()).reason


@long
def test_a_steady_release_seldom_sees_ship():
    assert ever_ship(TRAPS["steady 1 a day"], 60) < 0.05


@pytest.mark.parametrize(
    ("name", "first_night", "last_night"),
    [
        ("slow first week: 3, then 20", 1, 20),
        ("holiday: 2 a day, none for 10 days", 36, 52),
        pytest.param("holiday: 5 a day, a tenth for 14 days", 36, 55, marks=long),
        pytest.param("reports stop: 3 a day, none for 35 days", 41, 75, marks=long),
        ("code drop, shown by changed lines", 60, 70),
        ("code drop on day 201, from its 2nd day", 202, 206),
    ],
)
def test_the_guards_stop_what_the_bare_rule_falls_for(name, first_night, last_night):
    trap = replace(TRAPS[name], first_night=first_night, rates=TRAPS[name].rates[:last_night])
    assert ever_ship(trap, 20) <= 0.1
    assert ever_ship(trap, 20, guarded=False) >= 0.5


@pytest.mark.parametrize("name", [name for name in TRAPS if name.startswith(("weekends", "import"))])
@long
def test_weekends_and_imports_do_not_look_like_a_decline(name):
    assert ever_ship(TRAPS[name], 10) <= 0.1


def test_an_import_does_not_put_off_a_true_ship():
    assert reason(FADED) == reason([300, *FADED]) == Reason.PAID_OFF


@pytest.mark.parametrize("quiet", [5, 14, 39])
def test_reports_that_stop_dead_are_a_sudden_silence(quiet):
    assert reason([5] * 40 + [0] * quiet, break_even=2) == Reason.SUDDEN_SILENCE


def test_a_silence_is_believed_once_it_outlasts_the_testing():
    assert reason([5] * 40 + [0] * 45) == Reason.PAID_OFF


def test_testing_that_stops_after_ship_does_not_take_it_back():
    assert reason([5] * 40, break_even=10) == reason([5] * 40 + [0] * 7, break_even=10) == Reason.PAID_OFF


def test_days_without_effort_are_no_series():
    assert reason([5] * 40 + [0] * 100, effort=np.repeat([1.0, 0], [40, 100])) == Reason.NO_DECLINE


def test_an_import_and_then_nothing_is_a_silence():
    assert reason([200] + [0] * 60) == Reason.SUDDEN_SILENCE


@pytest.mark.parametrize(("found", "quiet"), [([3, 2, 1, 0, 1], 28), ([1, 1], 42), ([1], 84)])
def test_a_small_release_ships_after_a_long_quiet(found, quiet):
    assert reason(found + [0] * (quiet - 1)) == Reason.TOO_FEW_BUGS
    assert reason(found + [0] * quiet) == Reason.PAID_OFF
    assert reason(found + [0] * quiet + [1]) == Reason.PAID_OFF


def test_a_surge_takes_ship_back_at_once():
    assert reason([*FADED, 1]) == Reason.PAID_OFF
    assert reason([*FADED, 5], break_even=1).verdict == "keep_testing"


def test_a_surge_counts_only_above_break_even():
    assert [reason([2] * 60 + [15] * 2, break_even) for break_even in (12, 20)] == [Reason.SURGE, Reason.PAID_OFF]


@pytest.mark.parametrize(("ago", "expected"), [(0, Reason.NEW_CODE), (6, Reason.NEW_CODE), (7, Reason.PAID_OFF)])
@pytest.mark.parametrize("lines", [3000, -3000])
def test_a_drop_of_code_needs_a_week_of_testing(ago, expected, lines):
    changed = np.full(60, 20.0)
    changed[-1 - ago] = lines
    assert reason(FADED, code_changed=changed) == expected


def test_idle_days_do_not_test_new_code():
    changed, effort = np.zeros(80), np.repeat([1.0, 0], [60, 20])
    changed[65] = 3000
    assert reason(FADED + [0] * 20, code_changed=changed, effort=effort) == Reason.NEW_CODE


@pytest.mark.parametrize("changed", [[0.0] * 59 + [100], [2000.0] * 60], ids=["a small fix", "the usual churn"])
def test_other_changes_are_no_drop(changed):
    assert reason(FADED, code_changed=np.array(changed)) == Reason.PAID_OFF
