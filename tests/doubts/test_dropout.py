import numpy as np
import pytest

from bot.doubts.dropout import find_dropout


def dropouts(before, after, releases=30):
    """80 reports by one team over 40 days, then 25 by another over 25."""
    rng = np.random.default_rng(4)
    periods = np.concatenate([np.arange(80) // 2, 40 + np.arange(25)])
    teams = (np.concatenate([rng.choice(before, 80), rng.choice(after, 25)]) for _ in range(releases))
    return [find_dropout(reporters, periods) for reporters in teams]


@pytest.mark.parametrize(("before", "after"), [(4, 1), (2, 1), (8, 2)])
def test_most_of_a_team_leaves(before, after):
    found = [each for each in dropouts(range(before), range(after)) if each and 33 <= each.first <= 40]
    assert len(found) >= 25


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (range(4), range(4)),
        (range(4), range(4, 8)),
        (range(6), range(5)),
        (range(1), range(1)),
        (range(500), range(500)),
    ],
    ids=["the same", "a new shift", "one of six leaves", "one tester", "the public"],
)
def test_other_changes_are_no_dropout(before, after):
    assert sum(map(bool, dropouts(before, after))) <= 1
