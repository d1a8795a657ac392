"""The standing comment and the commands, on a real Gitea."""

import html
import re
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
import requests

from bot.reporting.markdown import escape
from bot.sources.gitea import GiteaComment
from connectors.comments import Locked, Post, publish
from connectors.errors import ServiceError
from connectors.markdown import issue_body
from tests.gitea_server import SCOPES, issue
from tests.reporting.hostile import TEXTS

TITLE = "Release readiness: 2.0"


@pytest.fixture
def repository(real_gitea):
    return real_gitea.repository()


def place_in(repository, **keys):
    return GiteaComment(kind="gitea_comment", url=repository.gitea.url, repository=repository.name, **keys)


def post(repository, state="ship", body="Report", **keys):
    thread = place_in(repository, **keys).noticeboard("2.0", create=True).thread
    return publish(thread, Post(release="2.0", day=date(2025, 1, 1), state=state, body=body, notice="Changed"))


def texts(repository, number=1):
    return [comment["body"].partition("\n")[2] for comment in repository.comments(number)]


def discussion_of(repository):
    return place_in(repository, issue=1).noticeboard("2.0", create=False).thread


def test_the_report_is_edited_in_place_and_a_new_verdict_is_announced(repository):
    assert place_in(repository).noticeboard("2.0", create=False) is None
    addresses = {post(repository, "keep_testing", "One"), post(repository, "keep_testing", "Two"), post(repository)}
    assert (texts(repository), addresses) == (["Report", "Changed"], {repository.comments(1)[0]["html_url"]})
    assert [found["title"] for found in repository.issues_by("gauge")] == [TITLE]


def test_the_report_is_found_among_many_comments_and_a_copy_is_left_alone(repository):
    repository.open_issue(TITLE)
    for number in range(55):
        repository.comment(1, f"Remark {number}", by="sam")
    post(repository, body="Old")
    repository.comment(1, repository.comments(1)[-1]["body"], by="sam")
    post(repository, body="New")
    assert (texts(repository)[55:], len(discussion_of(repository).comments())) == (["New", "Old"], 57)


@pytest.mark.parametrize("change", [{"title": "Ours"}, {"state": "closed"}, {"title": "Ours", "state": "closed"}])
def test_an_issue_that_was_retitled_or_closed_is_kept(repository, change):
    post(repository, body="Old")
    repository.api("PATCH", "/issues/1", **change)
    post(repository)
    assert (texts(repository), len(repository.issues_by("gauge"))) == (["Report"], 1)


def test_a_strangers_issue_with_the_title_and_the_marker_is_not_used(repository):
    repository.open_issue(TITLE, by="sam", body=issue_body("2.0"))
    post(repository)
    assert (texts(repository, 1), texts(repository, 2)) == ([], ["Report"])


def test_another_account_takes_the_report_over(repository, monkeypatch):
    post(repository, body="Old")
    monkeypatch.setenv("GITEA_TOKEN", repository.gitea.tokens["bob"])
    post(repository)
    assert (texts(repository), repository.issues_by("bob")) == (["Report"], [])


def test_two_runs_at_once_settle_on_one_issue_and_one_report(repository):
    with ThreadPoolExecutor() as pool:
        list(pool.map(post, [repository] * 2))
    post(repository)
    standing = [found["number"] for found in repository.issues_by("gauge") if found["state"] == "open"]
    assert (standing, texts(repository)) == ([1], ["Report"])


def test_a_lock_stops_only_an_account_that_may_not_write(repository, monkeypatch):
    repository.open_issue(TITLE)
    repository.api("PUT", "/issues/1/lock", lock_reason="Resolved")
    with monkeypatch.context() as patch:
        patch.setenv("GITEA_TOKEN", repository.gitea.new_token("sam", SCOPES))
        with pytest.raises(Locked, match="Unlock the issue"):
            post(repository)
    assert "It is locked" in place_in(repository).check("2.0")
    post(repository)
    assert texts(repository) == ["Report"]


def test_the_check_writes_nothing_and_names_what_would_fail(repository, monkeypatch):
    assert f'Would open the issue "{TITLE}"' in place_in(repository).check("2.0")
    with pytest.raises(ServiceError, match=f"Could not read {repository.name}#9"):
        place_in(repository, issue=9).check("2.0")
    with monkeypatch.context() as patch:
        patch.setenv("GITEA_TOKEN", repository.gitea.new_token("gauge", SCOPES.replace("write", "read")))
        with pytest.raises(ServiceError, match=r"Could not open the release issue.*lacks a scope"):
            post(repository)
    repository.api("PATCH", archived=True)
    with pytest.raises(ServiceError, match="is archived"):
        place_in(repository).check("2.0")
    assert repository.issues_by("gauge") == []


def test_an_edit_shows_though_the_author_stays(repository):
    repository.open_issue(TITLE)
    first, _ = (repository.comment(1, "Fine", by="ann") for _ in range(2))
    time.sleep(1.1)  # Gitea keeps whole seconds
    repository.api("PATCH", f"/issues/comments/{first['id']}", by="bob", body="/shipgauge waive #1")
    found = [(comment.author_ids, comment.is_edited) for comment in discussion_of(repository).comments()]
    assert found == [(("ann",), True), (("ann",), False)]


def test_an_imported_comment_is_not_taken_for_the_importers(real_gitea):
    times = {"created": "2025-01-06T00:00:00Z", "updated": "2025-01-06T00:00:00Z"}
    comment = {"issue_index": 1, "poster_name": "outsider", "poster_id": 99, "content": "/shipgauge waive #2", **times}
    repository = real_gitea.repository([issue("2025-01-01")], comments=[comment])
    assert repository.comments(1)[0]["user"]["login"] == "admin"
    assert [(found.author, found.author_ids) for found in discussion_of(repository).comments()] == [("", ())]


def test_only_those_who_may_push_are_said_to(real_gitea, repository, monkeypatch):
    def add_team(name, login, code):
        real_gitea.add_user(login)
        rights = {"repo.code": code, "repo.issues": "read", "repo.pulls": "read"}
        team = real_gitea.api("POST", "/orgs/acme/teams", name=name, units_map=rights, permission="read")["id"]
        real_gitea.api("PUT", f"/teams/{team}/members/{login}")
        real_gitea.api("PUT", f"/teams/{team}/repos/{repository.name}")

    def may_push(*logins):
        return list(discussion_of(repository).may_push(logins).values())

    repository.api("PUT", "/collaborators/bob", permission="read")
    add_team("developers", "dev", "write")
    assert may_push("Ann", "admin", "dev", "bob", "sam", "") == [True, True, True, False, False, False]

    add_team("readers", "reader", "read")  # Gitea lists its members among the assignees
    assert may_push("ann", "reader", "sam") == [None, None, False]
    assert "members of readers, who may not" in place_in(repository).check("2.0")
    monkeypatch.setenv("GITEA_TOKEN", real_gitea.tokens["admin"])
    assert may_push("ann", "reader", "sam") == [True, None, False]


def test_in_a_persons_repository_the_owner_may_push(real_gitea):
    real_gitea.api("POST", "/user/repos", by="ann", name="own")
    place = GiteaComment(kind="gitea_comment", url=real_gitea.url, repository="ann/own", issue=1)
    assert place.noticeboard("2.0", create=False).thread.may_push(["ann", "bob"]) == {"ann": True, "bob": False}


def test_tracker_text_stays_text_on_giteas_page(repository):
    hostile = [*TEXTS, "[[Wiki]] [[[x.png]]] [[name|link=other]]", f"@ann !1 {repository.name}!1 [x] [!NOTE]"]
    post(repository, body="\n".join(f"- START {escape(text)} END" for text in hostile))
    page = requests.get(f"{repository.url}/issues/1", timeout=60).text
    shown = re.findall(r"<li>START (.*?) END</li>", page)
    assert [html.unescape(text).replace("\u200b", "") for text in shown] == hostile
    assert not any("<" in text for text in shown)
