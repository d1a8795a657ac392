from datetime import UTC, datetime, timedelta

import pytest

JANUARY = datetime(2026, 1, 1, tzinfo=UTC)


def test_labels_and_priorities_are_asked_apart(jira, issues):
    jira.add_issue("2019-01-01", priority="Odd")
    jira.add_issue("2019-01-02", labels=["stop"])
    jira.add_issue("2019-01-03", labels=["Odd"])
    jira.add_issue("2019-01-04", priority="stop")
    found = issues(label_matters=lambda name: name == "stop", priority_matters=lambda name: name == "Odd")
    assert list(found) == ["REL-1", "REL-2"]


@pytest.mark.parametrize("scope", [{}, {"project": None, "jql": "project = REL"}])
def test_older_issues_of_the_release_are_kept_if_they_were_open(jira, issues, scope):
    jira.add_issue("2019-01-01", versions=["2.0"])
    jira.add_issue("2019-01-02", versions=["1.0"], fix_versions=["2.0"], closed="2026-12-02")
    jira.add_issue("2019-01-03", fix_versions=["2.0"], closed="2026-11-30T12:00")
    jira.add_issue("2019-01-04", fix_versions=["3.0"])
    jira.add_issue("2026-10-02")
    assert list(issues(release=lambda version: version == "2.0", **scope)) == ["REL-1", "REL-2", "REL-5"]


@pytest.mark.parametrize("field", ["labels", "priority", "affectedversion"])
def test_older_issues_where_a_field_cannot_be_searched(jira, issues, field):
    del jira.searchable[field]
    jira.add_issue("2019-01-01", priority="Blocker")
    jira.add_issue("2019-01-02", fix_versions=["2.0"])
    jira.add_issue("2026-10-02")
    assert list(issues(release=lambda version: True)) == ["REL-1", "REL-2", "REL-3"]


def test_earlier_issues_are_read_back_to_the_moment_asked(jira, read):
    for created in ("2025-12-31T23:59:59", "2026-01-01", "2026-09-30T23:59:59", "2026-10-02"):
        jira.add_issue(created, resolution="Fixed")
    found = read(earlier_since=JANUARY, most_issues=3)
    assert ([issue.key for issue in found.issues], found.whole_since) == (["REL-2", "REL-3", "REL-4"], None)


@pytest.mark.parametrize("most", [0, 3, 4, 6, 7, 14])
def test_where_the_limit_ends_the_reading_nothing_later_is_missing(jira, read, most):
    jira.page_size = 4
    blocker = jira.add_issue("2026-01-02", priority="Blocker")
    days = ("2026-03-01", "2026-06-01", "2026-09-29", "2026-09-30T12:00", "2026-10-02")
    filed = [jira.add_issue(day, resolution="Fixed") for day in days for _ in range(3)]
    found = read(earlier_since=JANUARY, most_issues=most)
    whole = [issue.key for issue in filed if issue.created >= found.whole_since]
    assert [issue.key for issue in found.issues] == [blocker.key, *whole]
    assert len(whole) == max(most // 3 * 3, 3)  # the window stays, and a moment is read whole or not at all


def test_earlier_issues_cost_a_request_for_each_hundred(jira, read):
    jira.page_size = 100
    jira.add_issue("2026-10-02", resolution="Fixed")
    for hours in range(500):
        jira.add_issue(JANUARY + timedelta(hours=hours), resolution="Fixed")
    read()
    without = len(jira.requests)
    assert len(read(earlier_since=JANUARY, most_issues=250).issues) == 250
    assert len(jira.requests) - 2 * without == 3


@pytest.mark.parametrize("resolution", ["Fixed", None], ids=["resolved", "only done"])
def test_an_old_issue_that_was_reopened_in_the_window_is_read_whatever_its_priority(jira, issues, resolution):
    before, during, just_older, archived = (
        jira.add_issue(created, closed=created, resolution=resolution)
        for created in ("2019-01-01", "2019-01-01", "2026-09-30T23:00", "2019-01-01")
    )
    jira.add_issue("2026-10-02", closed="2026-10-03")
    before.reopen("2026-09-30T23:59:59")
    before.move("2026-10-09", "In Progress", "indeterminate")
    during.reopen("2026-10-01")
    just_older.reopen("2026-10-05")
    archived.move("2026-12-05", "Archived", "done", resolution)
    assert {key: issue.reopened for key, issue in issues().items()} == {
        "REL-2": datetime(2026, 10, 1, tzinfo=UTC),
        "REL-3": datetime(2026, 10, 5, tzinfo=UTC),
        "REL-5": None,
    }


def test_planned_work_that_is_no_bug_is_read(jira, issues):
    jira.add_issue("2019-01-01", type="Story", fix_versions=["2.0"])
    assert list(issues(release=lambda version: version == "2.0")) == ["REL-1"]
