from datetime import UTC, datetime

import pytest

from bot.sources.github import GitHubComment
from connectors.discussion import UserComment
from connectors.errors import ServiceError
from tests.fakes.server import Reply

STRANGERS = [f"stranger{number}" for number in range(1000)]


@pytest.fixture
def issue(github):
    return github.add_issue(title="Release readiness: 2.0")


@pytest.fixture
def board(github):
    table = GitHubComment(kind="github_comment", repository="acme/widget", api_url=github.url)
    return lambda: table.noticeboard("2.0", create=False)


def lookups(github):
    return [request for request in github.requests if "/collaborators" in request.path]


def test_a_comment_comes_with_its_author_and_time(issue, board):
    said = issue.add_comment("Ship it", "ann", at="2026-10-05T09:00")
    at = datetime(2026, 10, 5, 9, tzinfo=UTC)
    assert board().thread.comments() == [
        UserComment(id=str(said.id), body="Ship it", url=said.url, created=at, author="ann", author_ids=("ann",))
    ]


def test_edits_apps_and_deleted_accounts_are_told_apart(github, issue, board):
    github.apps.add("helper")
    issue.add_comment("a", "ann").edit("b")
    issue.add_comment("c", "helper")
    issue.add_comment("d", None)
    found = [(said.author_ids, said.is_edited, said.is_by_bot) for said in board().thread.comments()]
    assert found == [(("ann",), True, False), ((), False, True), ((), False, False)]


def test_reading_opens_and_unlocks_nothing(github, board):
    assert board() is None
    github.add_issue(title="Release readiness: 2.0", locked=True).add_comment("Hello")
    assert len(board().thread.comments()) == 1
    assert github.writes == []


def test_a_page_that_cannot_be_read_is_an_error(github, issue, board):
    for number in range(150):
        issue.add_comment(str(number))
    assert [said.body for said in board().thread.comments()] == [str(number) for number in range(150)]
    github.fail("503", times=99, when=lambda request: request.json["variables"].get("commentsAfter"))
    with pytest.raises(ServiceError, match="503"):
        board().thread.comments()


def test_the_permission_decides_and_not_the_association(github, issue, board):
    github.roles = {"private": "write", "keeper": "maintain", "boss": "admin", "sorter": "triage"}
    issue.add_comment("a", "member", "MEMBER")
    issue.add_comment("b", "private", "NONE")
    discussion = board().thread
    discussion.comments()
    expected = {"member": False, "private": True, "keeper": True, "boss": True, "sorter": False, "": False}
    assert discussion.may_push(list(expected)) == expected


@pytest.mark.parametrize(("status", "answer"), [(403, None), (503, None), (404, False)])
def test_a_failed_lookup_never_grants_the_right(github, issue, board, status, answer):
    github.roles["ann"] = "admin"
    github.fail(Reply(status, {"message": "No"}), times=99, when=lambda request: "/collaborators" in request.path)
    assert board().thread.may_push(["ann", "bob"]) == {"ann": answer, "bob": answer}
    assert len(lookups(github)) <= 4


@pytest.mark.parametrize(("is_listed", "association"), [(True, "NONE"), (False, "MEMBER")])
def test_a_thousand_strangers_cost_few_requests_and_shut_no_approver_out(github, issue, board, is_listed, association):
    github.roles = {f"colleague{number}": "write" for number in range(150)} | {"Ann": "write"}
    github.lists_collaborators = is_listed
    logins = [*STRANGERS[:500], "Ann", *STRANGERS[500:]]
    for login in logins:
        issue.add_comment("/shipgauge waive #1 because", login, association if login == "Ann" else "NONE")
    discussion = board().thread
    assert len(discussion.comments()) == 1001
    assert [login for login, may in discussion.may_push(logins).items() if may] == ["Ann"]
    assert len(github.requests) <= 35


def test_strangers_who_copy_the_report_cost_few_requests_too(github, issue, board):
    for login in STRANGERS[:200]:
        issue.add_comment("<!-- shipgauge-report-0123456789ab-2026-12-01-ship -->\nShip", login, "NONE")
    assert board().thread.own_comments() == []
    assert len(lookups(github)) <= 40
