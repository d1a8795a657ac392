"""What becomes of a report after a move from one sign-in to another."""

import pytest

from connectors.comments import stamped
from connectors.github.comments import IssueThread
from tests.fakes.github import BOT


@pytest.fixture
def posted_by(github, report):
    """Leaves a "ship" of that account, and signs in as an App."""

    def post(account, **where):
        github.viewer = account
        report("Ship", state="ship", **where)
        github.viewer = "release-app"
        github.apps.add("release-app")
        return github.comments()[-1]

    return post


@pytest.mark.parametrize("account", [BOT, "private-member", "deleted"])
@pytest.mark.parametrize("marked", [True, False])
def test_the_report_is_taken_over(github, client, report, shown, posted_by, unmarked_body, account, marked):
    github.roles["private-member"] = "write"
    old, issue = posted_by(account), github.issues[1]
    if account == "deleted":
        old.author = issue.author = None
    if not marked:
        issue.body = unmarked_body
    assert [found.state for found in stamped(IssueThread(client, 1))] == ["ship"]
    for day in (2, 3):
        assert report("Blocked", day=day, state="fix_blockers") == old.url
    assert (shown(), len(github.issues)) == (["Blocked", "Now fix_blockers"], 1)


def test_one_that_may_not_be_edited_is_disowned(github, report, shown, posted_by):
    old = posted_by(BOT)
    github.may_change_others = False
    for day in (2, 3):
        report("Blocked", day=day, state="fix_blockers")
    first, notice, current = shown()
    assert (first, notice) == ("Ship", "Now fix_blockers")
    assert current.startswith(f"Blocked\n\nThis report replaces the one at {old.url} ")


def test_a_teammates_is_disowned_but_never_touched(github, client, report, shown, posted_by):
    github.add_issue(author="alice")
    github.roles["bob"] = "admin"
    old = posted_by("bob", issue=1)
    assert [found.state for found in stamped(IssueThread(client, 1))] == ["ship"]
    report("Blocked", issue=1, day=2, state="fix_blockers")
    first, current = shown()
    assert (first, f"replaces the one at {old.url} " in current) == ("Ship", True)


def test_one_left_beside_the_current_report_points_to_it(github, report, shown, posted_by):
    old = posted_by(BOT)
    current = github.issues[1].add_comment(old.body, "release-app")
    report("Still ship", day=2, state="ship")
    assert shown() == [f"This report is out of date. The current one is at {current.url}", "Still ship"]


def test_a_strangers_forgery_counts_for_nothing(github, client, report, shown, posted_by):
    github.add_issue(author="mallory", association="NONE")
    posted_by("mallory", issue=1)
    assert stamped(IssueThread(client, 1)) == []
    report("Blocked", issue=1, day=2, state="fix_blockers")
    assert shown() == ["Ship", "Blocked"]


def test_an_apps_quote_is_left_alone(github, report, shown, posted_by):
    old = posted_by(BOT)
    quote = old.body = f"> {old.body}"
    report("Blocked", day=2, state="fix_blockers")
    assert shown() == [quote, "Blocked"]
