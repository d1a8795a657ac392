from dataclasses import replace
from datetime import UTC, datetime

import pytest

from bot.discovery.counting import tally_on
from tests.discovery.builders import day, inputs_of, issue, tally


def blocker(number, on=1, **fields):
    return issue(number, on, "bug", "release-blocker", **fields)


def reasons(found):
    return {bug.issue.key: bug.reason for bug in found.serious.set_aside}


def held_by(*issues, **settings):
    return [one.issue.key for one in tally(*issues, **settings).blockers]


def test_an_open_blocker_of_any_age_holds_and_the_oldest_comes_first():
    assert held_by(blocker(1, 5), blocker(2, -2000), issue(3, 1, "bug", "critical"), blocker(4, closed=9)) == [
        "#2",
        "#1",
    ]


def test_milder_classes_can_be_made_to_block():
    assert held_by(blocker(1), issue(2, 2, priority="Critical"), more='[severity]\nblocking = "critical"') == [
        "#1",
        "#2",
    ]


@pytest.mark.parametrize(("closed", "holds"), [("2020-03-11 22:59:59", False), ("2020-03-11 23:00:00", True)])
def test_closed_after_the_day_was_open_on_it_in_the_releases_zone(closed, holds):
    fixed = replace(blocker(1), is_open=False, closed=datetime.fromisoformat(closed).replace(tzinfo=UTC))
    assert bool(held_by(fixed, as_of=10, release='timezone = "Europe/Berlin"')) == holds


def test_closed_at_an_unknown_time_is_closed():
    assert not held_by(blocker(1, is_open=False))


def test_tonight_a_blocker_filed_since_midnight_holds():
    issues = (blocker(1, 11), blocker(2, 11, closed=11))
    tonight = inputs_of(*issues, as_of=10, live=True)
    assert [one.issue.key for one in tally_on(tonight).blockers] == ["#1"]
    assert tally_on(tonight).series.total == 0
    assert not tally_on(tonight, day(9)).blockers
    assert not held_by(*issues, as_of=10)


def test_a_blocker_that_nobody_labelled_bug_holds():
    assert held_by(issue(1, 1, "release-blocker", "area/ui")) == ["#1"]


def test_other_work_of_a_blocking_severity_is_only_named():
    found = tally(issue(1, 1, "P0", "type: feature"), issue(2, 2, "ui", issue_type="Story", priority="Highest"))
    assert not found.blockers
    assert reasons(found) == dict.fromkeys(["#1", "#2"], "filed as other work than a bug")


def test_no_bug_is_no_blocker_once_closed():
    assert not held_by(blocker(1, closed=12, resolution="Invalid"))
    assert held_by(issue(1, 1, "bug", "P0", "cannot reproduce")) == ["#1"]


def test_the_release_issue_does_not_hold_its_own_release():
    assert not held_by(blocker(1, title="Release readiness: 2.0"))


def test_a_blocker_is_named_once_by_its_original():
    assert held_by(blocker(1, 1, of=2), blocker(2, 2), blocker(3, 3, of=2)) == ["#2"]


def test_closing_a_blocker_as_a_duplicate_does_not_clear_it():
    assert held_by(issue(1, -50), blocker(2, of=1, closed=2)) == ["#1"]
    elsewhere = issue(1, -50, key="acme/lib#1", foreign=True, in_release=False)
    assert held_by(elsewhere, blocker(2, closed=2, duplicate_of="acme/lib#1")) == ["acme/lib#1"]
    assert not held_by(issue(1, -50, closed=5), blocker(2, of=1, closed=2))


def test_an_open_duplicate_holds_though_its_original_is_closed():
    assert held_by(issue(1, closed=2, resolution="Cannot Reproduce"), blocker(2, 3, of=1)) == ["#2"]


def test_an_original_that_was_rated_lower_is_only_named():
    found = tally(issue(1, priority="Minor"), blocker(2, 2, of=1, closed=3))
    assert not found.blockers
    assert reasons(found) == {"#1": "rated lower than the blocker that was closed as its duplicate"}


def test_a_blocker_of_another_release_holds_once_it_is_seen_in_this_one():
    other = blocker(1, in_release=False, versions=("3.0",))
    assert (tally(other).blockers, tally(other).warnings) == ((), ())
    assert held_by(other, issue(2, 2, of=1, closed=2)) == ["#1"]
