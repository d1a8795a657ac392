from dataclasses import FrozenInstanceError

import numpy as np
import pandas as pd
import pytest

from bot.models.carry import Release

GOOD = {"opened": [0, 0, 1, 3], "closed": [2, None, 1, None], "days": 5}


def test_bugs_are_counted_by_day_and_open_until_the_end_of_their_closing_day():
    release = Release(**GOOD)
    assert release.found.tolist() == [2, 1, 0, 1, 0]
    assert [release.open_on(day) for day in range(6)] == [0, 2, 2, 1, 2, 2]


def test_until_forgets_later_bugs_closings_and_shipping():
    release = Release(**GOOD, shipped=3)
    assert release.until(2) == Release([0, 0, 1], [None, None, 1], 2)
    assert release.until(3).shipped == 3
    assert release.until(99) == release


@pytest.mark.parametrize("shape", [tuple, iter, np.array, pd.Series, np.float32, lambda days: pd.array(days, "Int64")])
def test_arrays_and_series_give_the_same_release(shape):
    release = Release(shape(GOOD["opened"]), shape(GOOD["closed"]), np.int64(5))
    assert release == Release(**GOOD)
    assert {type(day) for day in (*release.opened, release.days)} == {int}


@pytest.mark.parametrize("shape", [list, np.array, pd.Series, np.int64])
def test_serious_bugs_are_counted_by_day_and_kept_by_until(shape):
    release = Release(**GOOD, serious=shape([True, False, False, True]))
    assert release.series().serious.tolist() == [1, 0, 0, 1, 0]
    assert release.until(2).serious == (True, False, False)


def test_it_cannot_be_changed_even_through_the_list_given():
    opened = [0]
    release = Release(opened, [None], 1)
    opened.append(0)
    assert release.opened == (0,)
    with pytest.raises(FrozenInstanceError):
        release.days = 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"closed": [None]}, "opened and closed must have the same length, not 4 and 1"),
        ({"closed": [2, None, 0, None]}, r"closed\[2\] is 0, which is before opened\[2\], 1"),
        ({"closed": [5, None, 1, None]}, r"closed\[0\] is 5, but days is 5"),
        ({"closed": [2, float("nan"), 1, None]}, r"closed\[1\] must be"),
        ({"opened": [0, 0, 1, 5]}, r"opened\[3\] is 5, but days is 5"),
        ({"opened": np.array([0, np.nan, 1, 3])}, r"opened\[1\] must be"),
        ({"opened": np.array([True] * 4)}, r"opened\[0\] must be"),
        ({"opened": "0013"}, "opened must be a list"),
        ({"closed": None}, "closed must be a list"),
        ({"serious": [True]}, "opened and serious must have the same length, not 4 and 1"),
        ({"serious": [True, "critical", False, False]}, r"serious\[1\] must be True or False, not 'critical'"),
        ({"serious": [True, None, False, False]}, r"serious\[1\] must be"),
        ({"serious": True}, "serious must be a list"),
        ({"days": -1}, "days must be"),
        ({"shipped": 6}, "shipped is 6, but days is 5"),
        ({"shipped": True}, "shipped must be"),
    ],
)
def test_a_bad_argument_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        Release(**GOOD | change)
