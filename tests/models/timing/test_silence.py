import numpy as np
import pytest
from scipy import stats

from bot.models.catalog import MODELS
from bot.models.costs import Prices
from bot.models.protocol import Reason
from bot.models.series import BugSeries, Sightings
from bot.models.timing.silence import deviance_z, stopped_abruptly


def test_the_surprise_of_no_bugs_is_their_negative_binomial_chance():
    assert np.exp(-(deviance_z(0.0, 6.0, 4.0) ** 2) / 2) == pytest.approx(stats.nbinom.pmf(0, 4, 4 / (4 + 6)))
    assert deviance_z(6.0, 6.0, 4.0) == 0


@pytest.mark.parametrize(
    ("found", "silent"),
    [
        ([], False),
        ([0] * 9, False),
        ([1] * 40 + [0] * 10, False),  # (8 / 18) ** 8 is just above 0.001
        ([1] * 40 + [0] * 11, True),
        ([1] * 40 + [0] * 31, False),
        ([4] * 9, False),
        ([4] * 9 + [0] * 2, False),  # (5 / 7) ** 20 is just above 0.001
        ([4] * 9 + [0] * 3, True),
        ([50] + [0] * 300, True),
        ([9, 9] + [0] * 300, True),
    ],
)
def test_an_abrupt_silence_is_noticed(found, silent):
    assert stopped_abruptly(BugSeries(found=np.array(found, dtype=int))) is silent


STOPPED, IMPORTED = [10] * 20 + [0] * 25, [100] + [0] * 60
SILENCES = [
    *((name, STOPPED) for name in ("adaptive", "dalal_mallows", "dalal_mcintosh", "growth_curves", "size_biased")),
    *((name, IMPORTED) for name in ("dalal_mallows", "size_biased", "vasanthi_arulmozhi")),
    ("morali_soyer", [4] * 10 + [2] * 10 + [0] * 25),
]
KEYS = {"vasanthi_arulmozhi": {"n": 200, "p": 0.5, "q0": 0.3}, "size_biased": {"epsilon": 1e6}}


def reason(name, found, confirmed):
    sightings = Sightings(np.tile([[9, 0, 0], [5, 0, 0]], (20, 1)), np.full(3, 15.0), from_runs=False)
    series = BugSeries(
        found=np.array(found),
        code_changed=np.zeros(len(found)),
        sightings=sightings if name == "size_biased" else None,
        confirmed=confirmed,
    )
    return MODELS[name].assess(series, Prices(2, 1), MODELS[name].settings(**KEYS.get(name, {}))).reason


@pytest.mark.parametrize(("name", "found"), SILENCES)
def test_a_silence_is_real_once_the_team_confirms_it(name, found):
    last_bug = len(np.trim_zeros(found))
    assert reason(name, found, confirmed=last_bug) == Reason.SUDDEN_SILENCE
    assert reason(name, found, confirmed=len(found)).verdict == "ship"
    assert reason(name, found, confirmed=len(found) - 3).verdict == "ship"


@pytest.mark.parametrize("name", ["adaptive", "dalal_mallows"])
def test_one_confirmed_day_does_not_vouch_for_the_weeks_after_it(name):
    assert reason(name, [10] * 20 + [0] * 18, confirmed=21) == Reason.SUDDEN_SILENCE
    assert reason(name, IMPORTED, confirmed=2) == Reason.SUDDEN_SILENCE


def test_an_import_and_a_confirmed_silence_are_too_few_bugs_for_adaptive():
    assert reason("adaptive", IMPORTED, confirmed=58) == Reason.TOO_FEW_BUGS


def test_no_night_of_a_confirmed_silence_is_suspect():
    reasons = {reason("adaptive", STOPPED[:night], confirmed=night) for night in range(20, 46)}
    assert Reason.SUDDEN_SILENCE not in reasons
