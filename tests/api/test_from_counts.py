import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import bot
from bot import assess_counts
from bot.models import adaptive
from bot.models.costs import Prices
from bot.models.series import BugSeries
from tests.shared import long

COUNTS = [9, 12, 7, 8, 6, 7, 4, 5, 3, 4, 2, 3, 1, 2, 2, 1, 0, 1, 1, 0]
PRICES = {"testing_per_period": 800, "escaped_bug": 2500}


@pytest.mark.parametrize(("cost", "verdict"), [(800, "keep_testing"), (8000, "ship")])
def test_it_is_the_nightly_model(cost, verdict):
    result = assess_counts(COUNTS, testing_per_period=cost, escaped_bug=2500)
    nightly = adaptive.MODEL.assess(BugSeries(found=np.array(COUNTS)), Prices(cost, 2500), adaptive.Settings())
    assert result.verdict == nightly.verdict == verdict
    assert (result.periods_left, result.forecast(10)) == (nightly.periods_left, nightly.forecast(10))


@pytest.mark.parametrize("shape", [tuple, iter, np.array, pd.Series, np.float32])
def test_any_sequence_of_whole_numbers_gives_the_same_result(shape):
    assert assess_counts(shape(COUNTS), **PRICES) == assess_counts(COUNTS, **PRICES)


@pytest.mark.parametrize("counts", [[], [0] * 100])
def test_no_bugs_is_not_enough_data_and_still_forecasts(counts):
    result = assess_counts(counts, **PRICES)
    assert result.verdict == "not_enough_data"
    assert result.forecast(5).low == 0 < result.forecast(5).high


@pytest.mark.parametrize("bad", [-1, 1.5, float("nan"), float("inf"), None, "3", True, [1], 10**30])
def test_a_bad_count_is_named_by_its_place(bad):
    with pytest.raises(ValueError, match=r"counts\[1\] must be a whole number"):
        assess_counts([3, bad], **PRICES)


@pytest.mark.parametrize("bad", ["123", 7, None, {1: 2}, {1, 2}])
def test_counts_must_be_a_sequence(bad):
    with pytest.raises(ValueError, match="counts must be a list"):
        assess_counts(bad, **PRICES)


@pytest.mark.parametrize("name", [*PRICES, "confidence"])
@pytest.mark.parametrize("bad", [0, -1, float("nan"), float("inf"), "5", None])
def test_a_bad_price_or_confidence_is_named(name, bad):
    with pytest.raises(ValueError, match=f"{name} must be"):
        assess_counts(COUNTS, **PRICES | {name: bad})


@pytest.mark.parametrize("bad", [-1, 2.5, None])
def test_a_bad_horizon_is_refused(bad):
    with pytest.raises(ValueError, match="periods must be a whole number"):
        assess_counts(COUNTS, **PRICES).forecast(bad)


def test_every_public_name_loads_and_no_other():
    assert all(getattr(bot, name) and name in dir(bot) for name in bot.__all__)
    assert not hasattr(bot, "assess_count")


@long
def test_heavy_imports_wait_until_needed():
    script = (
        "import sys, bot; assert 'numpy' not in sys.modules; bot.assess_counts;"
        "assert not {'scipy.stats', 'scipy.optimize', 'pandas'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
