from datetime import UTC, datetime

import pytest

from connectors.github.fields import to_issue
from connectors.issue import Issue


@pytest.fixture
def links(read):
    return lambda: {issue.key: issue.duplicate_of for issue in read().issues if issue.is_duplicate}


@pytest.fixture
def pair(github):
    return github.add_issue("2026-10-02"), github.add_issue("2026-10-03")


def test_an_issue_in_full(github, read):
    github.add_issue(
        "2026-10-02T09:30",
        title="Crash on <b>save</b>",
        labels=["🐛 Bug", "kind/bug"],
        type="Bug",
        milestone="2.0",
        author="bob",
        association="CONTRIBUTOR",
        closed="2026-10-04T10:00",
        reason="NOT_PLANNED",
    )
    assert read().issues == (
        Issue(
            key="#1",
            created=datetime(2026, 10, 2, 9, 30, tzinfo=UTC),
            title="Crash on <b>save</b>",
            url=f"{github.url}/acme/widget/issues/1",
            is_open=False,
            closed=datetime(2026, 10, 4, 10, tzinfo=UTC),
            issue_type="Bug",
            labels=("🐛 Bug", "kind/bug"),
            resolution="Not planned",
            reporter="bob",
            by_member=False,
            versions=("2.0",),
            fix_in=("2.0",),
        ),
    )


def test_the_assignee_the_projects_status_and_the_last_reopening(github, read):
    github.projects = "readable"
    filed = github.add_issue("2026-10-02", assignee="ann", in_projects=[None], status="In review")
    filed.reopen("2026-10-05")
    filed.reopen("2026-10-07T08:00")
    (issue,) = read().issues
    assert (issue.assignee, issue.status, issue.reopened) == ("ann", "In review", datetime(2026, 10, 7, 8, tzinfo=UTC))


def test_a_deleted_account_is_no_reporter(github, read):
    github.add_issue("2026-10-02", author=None, association="NONE")
    assert read().issues[0].reporter is None


def test_every_optional_part_may_be_null():
    nulls = dict.fromkeys(["author", "milestone", "issueType", "duplicateOf", "stateReason", "closedAt", "labels"])
    node = {"number": 7, "createdAt": "2026-10-02T00:00:00Z", "state": "OPEN", "timelineItems": {"nodes": [None]}}
    assert to_issue(node | nulls, "acme/widget") == Issue(key="#7", created=datetime(2026, 10, 2, tzinfo=UTC))


def test_closed_as_a_duplicate_with_or_without_an_original(github, links):
    github.add_issue("2026-10-03", duplicate_of=github.add_issue("2026-10-02"))
    github.add_issue("2026-10-04", reason="DUPLICATE")
    assert links() == {"#2": "#1", "#3": None}


def test_a_mark_makes_a_duplicate_of_the_marked_issue_only(pair, links):
    original, duplicate = pair
    duplicate.mark_duplicate(original)
    assert links() == {"#2": "#1"}


def test_unmarking_undoes_it(pair, links):
    original, duplicate = pair
    duplicate.mark_duplicate(original)
    duplicate.unmark_duplicate(original)
    assert links() == {}


def test_unmarking_an_earlier_mark_leaves_the_later(github, pair, links):
    original, duplicate = pair
    duplicate.mark_duplicate(original)
    duplicate.mark_duplicate(github.add_issue("2026-10-01"))
    duplicate.unmark_duplicate(original)
    assert links() == {"#2": "#3"}


def test_reopening_undoes_it_even_once_the_issue_is_fixed(github, read, links):
    issue = github.add_issue("2026-10-03", duplicate_of=github.add_issue("2026-10-02"))
    issue.reopen("2026-10-05")
    assert links() == {}
    assert read().issues[1].resolution is None
    issue.closed, issue.reason = issue.created, "COMPLETED"
    assert links() == {}


def test_a_mark_after_reopening_counts(pair, links):
    original, duplicate = pair
    duplicate.reopen("2026-10-05")
    duplicate.mark_duplicate(original)
    assert links() == {"#2": "#1"}


def test_a_duplicate_of_a_pull_request_is_the_first_report(github, links):
    github.add_issue("2026-10-02").mark_duplicate(40)
    assert links() == {}


def test_a_server_that_tells_of_duplicates_only_on_request_is_asked(github, read):
    github.hides_duplicates = True
    github.add_issue("2026-10-04", reason="DUPLICATE")
    assert [(issue.is_duplicate, issue.resolution) for issue in read().issues] == [(True, "Duplicate")]
