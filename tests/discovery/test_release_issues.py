from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.config.samples import GITHUB
from tests.discovery.builders import counted, daily, issue, noon, tally


def test_a_bug_counts_once_on_the_day_of_its_first_report():
    assert daily(issue(1, 2, of=3), issue(2, 4, of=3), issue(3, 3), as_of=5) == [0, 1, 0, 0, 0]


def test_a_label_or_a_type_marks_a_bug():
    issues = [issue(1, 1, "kind/bug"), issue(2, 2, "ui", issue_type="Bug"), issue(3, 3, "ui"), issue(4, 4, "crash")]
    assert counted(*issues) == ["#1", "#2"]
    assert counted(*issues, source=GITHUB + '\nbug_labels = "crash"\nbug_types = []') == ["#4"]
    assert len(counted(*issues, all_bugs=True)) == 4


def test_a_duplicate_needs_no_bug_label_and_may_lend_one():
    found = tally(issue(1), issue(2, 2, labels=(), of=1), issue(3, 3, labels=()), issue(4, 4, of=3))
    assert [each.tolist() for each in found.bugs.every_report()] == [[0, 1, 2, 3], [0, 0, 1, 1]]
    assert (found.left_out, found.reports) == ({"duplicate": 2}, 4)


@pytest.mark.parametrize(
    "issues",
    [
        [issue(1, -20), issue(2, 3, of=1)],
        [issue(1, 2, key="acme/lib#1", foreign=True), issue(2, 3, is_duplicate=True, duplicate_of="acme/lib#1")],
        [issue(2, 3, of=99)],
        [issue(2, 3, is_duplicate=True)],
        [issue(2, 3, "bug", "Resolution: Duplicate")],
    ],
    ids=["before the window", "in another repository", "deleted", "not named", "by label"],
)
def test_a_duplicate_is_no_new_bug_wherever_its_original_is(issues):
    found = tally(*issues)
    assert (found.series.total, found.left_out) == (0, {"duplicate": 1})


def test_a_cycle_of_duplicates_is_still_a_bug():
    assert daily(issue(1, 2, of=2, closed=3), issue(2, 3, of=1, closed=3), as_of=3) == [0, 1, 0]


def test_a_bug_counts_before_its_original_is_filed():
    assert daily(issue(1, 2, of=2), issue(2, 9), as_of=3) == [0, 1, 0]


def test_one_report_against_the_release_is_enough():
    other = {"in_release": False, "versions": ("3.0",)}
    found = tally(issue(1, 1, **other), issue(2, 2, of=1), issue(3, 3, **other))
    assert ([bug.issue.key for bug in found.bugs], found.left_out) == (["#1"], {"duplicate": 1, "other_release": 1})


@pytest.mark.parametrize(
    "name", ["Invalid", "Not A Bug", "Not a Problem", "Cannot Reproduce", "can’t reproduce", "WORKSFORME", "Incomplete"]
)
def test_resolutions_and_labels_that_mean_no_bug(name):
    found = tally(issue(1, closed=2, resolution=name), issue(2, 1, "bug", f"status: {name}", closed=2), issue(3, of=1))
    assert (found.series.total, found.left_out, found.reports) == (0, {"no_bug": 3}, 3)


@pytest.mark.parametrize("name", ["Won't Fix", "wontfix", "Abandoned", "Not planned", "Later", "Done", "Something New"])
def test_any_other_resolution_is_a_bug(name):
    assert counted(issue(1, 1, "bug", name, closed=2, resolution=name)) == ["#1"]


def test_a_stale_mark_does_not_lose_a_bug():
    reopened = issue(1, resolution="Cannot Reproduce")
    fixed = issue(2, 2, "bug", "cannot-reproduce", closed=3, resolution="Fixed")
    assert counted(reopened, fixed, issue(3, 3), issue(4, 4, of=3, closed=5, resolution="Invalid")) == [
        "#1",
        "#2",
        "#3",
    ]


def test_the_release_issue_is_left_out_but_a_bug_with_a_like_title_is_not():
    found = tally(
        issue(1, title="Release readiness: 2.0"),
        issue(2, title="Release readiness: 1.9", labels=()),
        issue(3),
        issue(4, title="Release readiness: page crashes"),
        more='[[report]]\nkind = "github_comment"\nrepository = "Acme/Widget"\nissue = 3\n'
        '[[report]]\nkind = "github_comment"\nrepository = "acme/plans"\nissue = 4',
    )
    assert ([bug.issue.key for bug in found.bugs], found.left_out) == (["#4"], {"release_issue": 3})


def test_duplicates_give_a_severity_only_where_the_original_has_none():
    found = tally(issue(1, priority="Minor"), issue(2, of=1, priority="High"), issue(3, 2), issue(4, 2, "P1", of=3))
    assert [bug.severity for bug in found.bugs] == ["minor", "critical"]


FIELDS = st.fixed_dictionaries(
    {
        "on": st.integers(-2, 12),
        "of": st.none() | st.integers(1, 13),
        "closed": st.none() | st.integers(-2, 12),
        "labels": st.lists(st.sampled_from(["bug", "bug", "docs", "invalid", "duplicate", "P0", "minor"])).map(tuple),
        "in_release": st.sampled_from([True, True, False]),
        "foreign": st.sampled_from([False] * 5 + [True]),
        "by_member": st.booleans(),
    }
)
TRACKERS = st.lists(FIELDS, max_size=12).map(lambda rows: [issue(at, **row) for at, row in enumerate(rows, 1)])


@settings(max_examples=120)
@given(TRACKERS, st.sampled_from(["", 'working_days = ["wed"]', 'working_days = ["sun"]']), st.integers(0, 10))
def test_every_issue_of_the_window_is_counted_or_tallied_once(issues, release, as_of):
    found = tally(*issues, as_of=as_of, release=release)
    in_window = [one for one in issues if noon(1) <= one.created <= noon(as_of) and not one.foreign]
    assert found.series.total + sum(found.left_out.values()) == len(in_window)
    assert found.series.total == len(found.bugs) == len(found.series.times) == sum(week.new for week in found.weeks)
    assert all(count > 0 for count in found.left_out.values())


@given(TRACKERS)
def test_the_order_of_issues_does_not_matter(issues):
    one, other = tally(*issues), tally(*reversed(issues))
    assert set(one.bugs) == set(other.bugs)
    assert replace(one, series=None) == replace(other, series=None)


def test_an_earlier_day_sees_no_later_report():
    earlier = tally(issue(1, 1, labels=()), issue(2, 5, of=1), issue(3, 2), issue(4, 3), as_of=2)
    assert (earlier.series.found.tolist(), earlier.left_out) == ([0, 1], {"not_marked_as_bug": 1})
