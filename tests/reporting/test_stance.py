import math

import pytest
from bot.reporting.stance import is_narrow, stance_of

from bot.models.protocol import Estimate
from tests.reporting.releases import release


@pytest.mark.parametrize(
    ("periods", "per_week", "narrow"),
    [
        ((9, 2, 33), 7, True),
        ((9, 2, 33), 5, False),
        ((50, 30, 80), 7, True),
        ((300, 260, 330), 7, False),
        ((2, 1, math.inf), 7, False),
    ],
)
def test_a_range_is_narrow_by_the_calendar_and_by_how_far_off_it_is(periods, per_week, narrow):
    assert is_narrow(Estimate(*periods), per_week) == narrow


def test_the_bugs_after_a_release_are_its_own_only_where_reports_name_their_version():
    assert [stance_of(release(name)).tells_versions for name in ("simulated", "as_usual")] == [True, False]
