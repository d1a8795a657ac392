import numpy as np
import pytest

from bot.models.progress import ProgressReason, progress_of
from bot.models.series import BugSeries, EarlierSeries

# Each has a busy start, a quiet end, and a flood after its ship day that must not count.
EARLIER = tuple(EarlierSeries(np.repeat([start, 1, 50], [10, 30, 20]), 40) for start in (5, 6, 9))


def progress(found, earlier=EARLIER, **more):
    return progress_of(BugSeries(found=np.array(found, dtype=int), earlier=earlier, **more))


@pytest.mark.parametrize(
    ("found", "reason"),
    [
        ([8] * 10, ProgressReason.AS_USUAL),
        ([10] * 10, ProgressReason.MORE_BUGS),
        ([1] + [0] * 9, ProgressReason.HARDLY_ANY_BUGS),
        ([0], ProgressReason.AS_USUAL),
        ([], ProgressReason.AS_USUAL),
    ],
)
def test_a_release_is_set_against_the_same_age_of_the_earlier_ones(found, reason):
    result = progress(found)
    assert (result.reason, result.at_risk) == (reason, reason != "as_usual")
    assert (result.found, result.periods, result.usual, result.releases) == (sum(found), len(found), 6 * len(found), 3)


def test_a_release_that_outlasts_the_earlier_ones_is_set_against_their_mean_pace():
    assert progress([2] * 80).usual == 2 * 90


def test_a_confirmed_quiet_is_no_risk():
    assert not progress([1] + [0] * 9, confirmed=10).at_risk


def test_it_needs_three_earlier_releases():
    assert progress([8] * 10, EARLIER[:2]) is None
