from datetime import UTC, datetime

import pytest

from connectors.issue import Issue
from tests.connectors.jira.kinds import alike


def test_an_issue_in_the_trackers_own_words(jira, issues):
    words = {"type": "Fehler", "priority": "Schwer", "resolution": "Behoben", "status": "Erledigt"}
    words |= {"fix_versions": ["2.1"], "components": ["Pay", "UI"], "assignee": "ann"}
    jira.add_issue("2026-10-02T03:04:05", closed="2026-10-05", title="<b> 💥", labels=["ui"], versions=["2.0"], **words)
    assert issues()["REL-1"] == Issue(
        key="REL-1",
        created=datetime(2026, 10, 2, 3, 4, 5, tzinfo=UTC),
        title="<b> 💥",
        url=f"{jira.url}/browse/REL-1",
        is_open=False,
        closed=datetime(2026, 10, 5, tzinfo=UTC),
        issue_type="Fehler",
        labels=("ui",),
        priority="Schwer",
        resolution="Behoben",
        status="Erledigt",
        assignee="ann",
        reporter="alice",
        versions=("2.0",),
        found_in=("2.0",),
        fix_in=("2.1",),
        components=("Pay", "UI"),
    )


def test_priority_and_reporter_can_be_null(jira, issues):
    jira.add_issue("2026-10-02", priority=None, reporter=None)
    issue = issues()["REL-1"]
    assert (issue.priority, issue.reporter, issue.is_open) == (None, None, True)


def test_a_reopened_issue_sheds_its_old_resolution(jira, issues):
    jira.add_issue("2026-10-02", resolution="Cannot Reproduce", status="Reopened", category="new")
    issue = issues()["REL-1"]
    assert (issue.is_open, issue.closed, issue.resolution) == (True, None, None)


def test_done_without_a_resolution_is_closed(jira, issues):
    jira.add_issue("2026-10-02", closed="2026-10-05", resolution=None)
    issue = issues()["REL-1"]
    assert not issue.is_open
    assert issue.closed == (datetime(2026, 10, 5, tzinfo=UTC) if jira.cloud else None)


@pytest.mark.parametrize(
    ("value", "rating"),
    [
        ({"value": "S2", "child": {"value": "data loss"}}, "S2"),
        ([{"value": "S3"}, {"value": "S1"}], "S1"),
        (" S2 ", "S2"),
        (2.0, "2"),
        (None, "Major"),
        ([], "Major"),
    ],
)
@alike
def test_a_severity_of_any_shape_or_else_the_priority(jira, issues, value, rating):
    jira.severity_type = "any"
    jira.add_issue("2026-10-02", severity=value)
    assert issues(severity_field="Severity")["REL-1"].priority == rating


def test_no_grave_rating_of_several_is_lost(jira, issues):
    jira.severity_type = "any"
    jira.add_issue("2026-10-02", severity=[{"value": name} for name in ("S3", "S2", "S1")])
    issue = issues(severity_field="Severity", priority_matters=lambda name: name != "S3")["REL-1"]
    assert (issue.priority, issue.labels) == ("S2", ("S1",))
