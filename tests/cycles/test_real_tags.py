"""The tag lists of real projects, replayed."""

from collections import Counter

import pytest

from benchmarks.release_lines import replay, replay_named
from tests.shared import long, shared_file

pytestmark = long


def total(run):
    counts = Counter()
    for path in shared_file("data/tags").glob("*.csv"):
        counts.update(run(path))
    return counts


@pytest.mark.parametrize("milestones", [False, True])
def test_the_right_release_is_picked_and_seldom_questioned(milestones):
    counts = total(lambda path: replay(path, milestones=milestones, step=10))
    assert counts["nights"] > 1500
    assert counts["wrong start"] == 0
    assert counts["wrong name"] + counts["rival"] <= 0.05 * counts["nights"]


def test_each_tag_is_judged_from_the_release_before_it_in_its_line():
    counts = total(lambda path: replay_named(path, step=5))
    assert (counts["tags"] > 300, counts["wrong"]) == (True, 0)
