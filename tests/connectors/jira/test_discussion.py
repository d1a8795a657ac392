from datetime import UTC, datetime

import pytest

from connectors.errors import ServiceError
from connectors.jira.comments import IssueThread
from tests.connectors.jira.kinds import alike, cloud_only


@pytest.fixture
def discussion(client, release):
    return IssueThread(client, release.key)


def test_an_author_is_known_only_by_names_that_nobody_else_can_take(jira, release, discussion):
    jira.profiles["eve"] = {"displayName": "ann", "emailAddress": "eve@example.com"}
    said = jira.add_comment(release, "Ship it", "eve", at="2026-10-05T09:00")
    [found] = discussion.comments()
    assert found.author_ids == (("557058:eve", "eve@example.com") if jira.cloud else ("eve",))
    assert (found.body, found.created, found.is_edited) == ("Ship it", datetime(2026, 10, 5, 9, tzinfo=UTC), False)
    assert found.url == f"{jira.url}/browse/REL-1?focusedCommentId={said.id}"


def test_an_edit_shows_by_its_time_or_its_author(jira, release, discussion):
    jira.add_comment(release, "a", at="2026-10-05T09:00").edit("b", at="2026-10-05T09:00:00.400")
    jira.add_comment(release, "a", at="2026-10-05T09:00").edit("b", at="2026-10-05T09:00", by="eve")
    assert [said.is_edited for said in discussion.comments()] == [True, True]


@cloud_only
def test_apps_customers_and_visitors_can_match_no_approver(jira, release, discussion):
    jira.profiles = {
        "rule": {"accountType": "app"},
        "buyer": {"accountType": "customer", "emailAddress": "a@b.example"},
    }
    for author in ("rule", "buyer", None):
        jira.add_comment(release, "Ship it", author)
    assert [(said.author_ids, said.is_by_bot) for said in discussion.comments()] == [
        ((), True),
        ((), False),
        ((), False),
    ]


@alike
def test_all_pages_are_read_or_none(jira, release, discussion):
    jira.page_size = 3
    for number in range(8):
        jira.add_comment(release, str(number))
    assert [said.body for said in discussion.comments()] == list("01234567")
    jira.fail("503", times=99, when=lambda request: request.query.get("startAt") != "0")
    with pytest.raises(ServiceError, match="503"):
        discussion.comments()
    assert jira.writes == []


@alike
def test_nobodys_permission_can_be_checked(discussion):
    assert discussion.may_push(["ann"]) == {"ann": None}
