import numpy as np
import pandas as pd
import pytest

from bot.models.carry.arguments import checked_list, whole_days


@pytest.mark.parametrize(
    "bad", [-1, 1.5, float("nan"), float("inf"), None, "3", True, np.True_, [1], 10**400, np.timedelta64(3, "h"), pd.NA]
)
def test_what_is_no_whole_day_is_named(bad):
    with pytest.raises(ValueError, match="ahead must be a whole number of days"):
        whole_days("ahead", bad)


@pytest.mark.parametrize("bad", ["12", b"12", 7, None, {1: 2}, {1}, np.zeros((2, 2)), np.array(3), pd.DataFrame([1])])
def test_what_is_no_list_is_named(bad):
    with pytest.raises(ValueError, match="opened must be a list of days"):
        checked_list("opened", bad, "days")
