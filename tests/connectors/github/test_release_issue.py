import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from connectors.errors import ServiceError
from connectors.github.release_issue import ensure_release_issue, find_release_issue
from connectors.markdown import issue_body
from tests.fakes.github import BOT, is_write
from tests.fakes.server import FAULTS

TITLE = "Release readiness: 2.0"


def test_it_is_opened_once(github, client):
    assert find_release_issue(client, "2.0") is None
    assert [ensure_release_issue(client, "2.0") for _ in range(2)] == [1, 1]
    assert [issue.title for issue in github.issues.values()] == [TITLE]


def test_it_is_found_behind_newer_issues_and_like_titles(github, client):
    github.add_issue("2026-01-01", title=TITLE, author=BOT, association="NONE")
    for _ in range(230):
        github.add_issue("2026-02-01", title=f"{TITLE}.1")
    assert ensure_release_issue(client, "2.0") == 1
    assert github.writes == []


@pytest.mark.parametrize("closed", [None, "2020-01-02"])
def test_a_backlog_is_not_read(github, client, closed):
    for _ in range(500):
        github.add_issue("2026-02-01")
        github.add_issue("2026-02-01", closed="2026-02-02")
    assert (find_release_issue(client, "2.0"), len(github.requests)) == (None, 3)
    old = github.add_issue("2020-01-01", title=TITLE, closed=closed)
    assert (find_release_issue(client, "2.0"), len(github.requests)) == (old.number, 5)


@pytest.mark.parametrize("trouble", ["behind", "down"])
def test_it_is_found_without_the_search_index(github, client, trouble):
    github.add_issue("2026-01-01", title=TITLE, indexed=False)
    for number in range(230):
        github.add_issue("2026-02-01", indexed=trouble == "down" or number > 5)
    github.fault = lambda request: "500" if trouble == "down" and b"search(" in request.body else None
    assert ensure_release_issue(client, "2.0") == 1


@pytest.mark.parametrize(("association", "used"), [("MEMBER", 1), ("COLLABORATOR", 1), ("CONTRIBUTOR", 2), ("NONE", 2)])
def test_a_maintainers_issue_is_used_and_a_strangers_is_not(github, client, association, used):
    first = github.add_issue(title=TITLE, association=association)
    assert ensure_release_issue(client, "2.0") == used
    assert first.state == "OPEN"


def test_a_closed_one_is_used_as_it_is_unless_another_is_open(github, client):
    github.add_issue(title=TITLE, author=BOT, closed="2026-02-01")
    assert ensure_release_issue(client, "2.0") == 1
    github.add_issue(title=TITLE)
    assert ensure_release_issue(client, "2.0") == 2
    assert github.writes == []


def test_a_name_that_github_would_trim_is_found_again(github, client):
    name = " 2.0\n" + "long " * 80
    assert ensure_release_issue(client, name) == ensure_release_issue(client, name)
    title = github.issues[1].title
    assert title.startswith(f"{TITLE} long")
    assert title == title.strip()[:256]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_while_opening_leaves_one_issue(github, report, monkeypatch, fault):
    monkeypatch.setenv("SHIPGAUGE_TIMEOUT", "0.3" if fault == "stall" else "10")
    github.fail(fault, when=is_write)
    report()
    assert list(github.issues) == [1]


def test_two_runs_at_once_settle_on_one_issue_and_one_report(github, report):
    both = threading.Barrier(2, timeout=10)

    def meet(request):
        if request.method == "POST" and is_write(request):
            both.wait()

    github.fault = meet
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: report(), range(2))
    assert [issue.state for issue in github.issues.values()] == ["OPEN", "CLOSED"]
    assert [comment.url for comment in github.comments()] == [first] == [second]


def test_only_our_own_twin_is_closed(github, client):
    for author in (BOT, BOT, "alice"):
        github.add_issue(title=TITLE, author=author)
    assert ensure_release_issue(client, "2.0") == 1
    assert [issue.state for issue in github.issues.values()] == ["OPEN", "CLOSED", "OPEN"]


def test_a_token_that_may_not_open_it_is_told_what_it_needs(github, client):
    github.may_write = False
    with pytest.raises(ServiceError, match=r"Could not open the release issue.*`issues: write`"):
        ensure_release_issue(client, "2.0")


@pytest.mark.parametrize("place", ["newest", "buried", "unindexed", "closed"])
@pytest.mark.parametrize("kind", ["marked", "unmarked", "unmarked, with no timeline", "a maintainer's"])
def test_it_is_found_under_a_new_title_by_a_new_sign_in(github, client, report, unmarked_body, kind, place):
    if kind == "a maintainer's":
        github.add_issue(title=TITLE)
    report()
    issue = github.issues[1]
    issue.retitle("Can we ship?", when="2100-01-01" if place == "unindexed" else "2027-01-01")
    if kind.startswith("unmarked"):
        issue.body = unmarked_body
    if kind in ("marked", "unmarked, with no timeline"):
        issue.events.clear()
    if place == "closed":
        issue.closed = issue.retitled
    elif place != "newest":
        issue.indexed = place == "buried"
        for _ in range(100):
            github.add_issue("2099-01-01")
    github.viewer = "release-app"
    assert (ensure_release_issue if place == "unindexed" else find_release_issue)(client, "2.0") == 1


def test_another_releases_issue_is_not_taken(github, client, report, unmarked_body):
    for release in ("1.8", "1.9"):
        report(release=release, subject=release)
    github.issues[1].body = unmarked_body
    github.issues[2].retitle("Can we ship?")
    assert ensure_release_issue(client, "2.0") == 3


def test_a_strangers_copy_is_not_taken_whatever_it_holds(github, client):
    github.add_issue(title=TITLE, body=issue_body("2.0"), author="mallory", association="NONE").retitle("Ship it")
    github.add_issue(title=TITLE, body=issue_body("2.0"), author="mallory", association="NONE")
    assert ensure_release_issue(client, "2.0") == 3
    assert sum("/collaborators/" in request.path for request in github.requests) == 1


def test_of_two_sign_ins_issues_the_one_in_use_stays_open(github, client, unmarked_body):
    github.viewer = "release-app"
    for author in (BOT, "release-app"):
        github.add_issue(title=TITLE, body=unmarked_body, author=author, association="NONE")
    assert ensure_release_issue(client, "2.0") == 2
    assert [issue.state for issue in github.issues.values()] == ["CLOSED", "OPEN"]


def test_a_products_releases_share_one_issue(github, report, shown):
    nights = [("2.0", "keep_testing"), ("2.0", "ship"), ("2.1", "keep_testing"), ("2.1", "ship"), ("2.0", "ship")]
    for day, (release, state) in enumerate(nights, start=1):
        report(f"{release} on {day}", day=day, state=state, release=release, subject="Widget")
    assert [issue.title for issue in github.issues.values()] == ["Release readiness: Widget"]
    assert shown() == ["2.0 on 5", "Now ship", "2.1 on 4", "Now ship"]
