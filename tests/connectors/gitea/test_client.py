"""What a real Gitea cannot be made to do on cue: fail, and change between two pages."""

import json

import pytest

from tests.fakes.gitea import REPOSITORY, TOKEN
from tests.fakes.server import FAULTS, Reply
from tests.nights import ALONE, FINISHED, day, fill, in_process, write_config


@pytest.fixture
def command(gitea, tmp_path):
    config = write_config(tmp_path, gitea.source, ALONE)
    return lambda *words: in_process(*words, "-c", config, "--as-of", day(70))


@pytest.fixture
def blockers(command):
    return lambda: [bug["key"] for bug in json.loads(command("check", "--format", "json").out)["open_blockers"]]


def is_list(request, **query):
    return request.path.endswith("/issues") and query.items() <= request.query.items()


def test_two_nights_leave_one_issue_with_one_report(gitea, command):
    fill(gitea, FINISHED)
    gitea.fail("lost_reply", times=2, when=lambda request: request.method == "POST")
    assert [command("run").status, command("run").status] == [0, 0]
    (standing,) = gitea.issues[sum(FINISHED) :]
    (report,) = gitea.comments(standing["number"])
    assert (standing["title"], "ready to ship" in report["body"]) == ("Release readiness: 2.0", True)


@pytest.mark.parametrize("fault", [fault for fault in FAULTS if fault != "stall"])
def test_a_page_that_keeps_failing_gives_no_verdict(gitea, command, fault):
    fill(gitea, FINISHED)
    gitea.fail(fault, times=99, when=lambda request: is_list(request, page="2"))
    ran = command("check")
    assert (ran.status, ran.out, "127.0.0.1" in ran.err, "Unexpected" in ran.err) == (3, "", True, False)


@pytest.mark.parametrize(
    "reply", [Reply(body=[], headers={"X-Total-Count": 3}), Reply(body={}), Reply(body=[{"id": 1}])]
)
def test_a_list_that_is_short_or_malformed_is_not_believed(gitea, command, reply):
    gitea.page_size = 1
    fill(gitea, [3])
    gitea.fail(reply, times=99, when=lambda request: is_list(request, page="2"))
    assert command("check").status == 3


def test_a_blocker_that_moves_to_an_earlier_page_is_still_found(gitea, blockers):
    gitea.page_size = 2
    old = [gitea.add_issue(f"2024-01-0{number}T10:00") for number in range(1, 6)]
    old[2]["labels"].append({"name": "blocker"})  # the first of the second page

    def close_the_newest(request):
        if is_list(request, state="open", page="2"):
            old[4].update(state="closed", closed_at="2025-06-01T00:00:00Z")

    gitea.fault = close_the_newest
    assert blockers() == ["#3"]


def test_a_list_without_its_length_is_read_to_the_end(gitea, blockers, monkeypatch):
    gitea.page_size, handle = 2, gitea.handle
    gitea.add_issue(labels=["bug", "blocker"])
    fill(gitea, [0, 4])
    monkeypatch.setattr(gitea, "handle", lambda request: Reply((reply := handle(request)).status, reply.body))
    assert blockers() == ["#1"]


@pytest.mark.parametrize(
    ("token", "status", "said"),
    [("", 2, "No Gitea token was found. Set GITEA_TOKEN"), ("two words", 2, "stray"), ("expired-token", 3, "accept")],
)
def test_a_bad_token_is_named_and_not_shown(command, monkeypatch, token, status, said):
    monkeypatch.setenv("GITEA_TOKEN", token)
    ran = command("check")
    assert (ran.status, said in ran.err, bool(token) and token in ran.err) == (status, True, False)


def test_a_sign_in_from_netrc_does_not_replace_the_token(gitea, command, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login ann password secret\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    command("check")
    assert {request.headers["Authorization"] for request in gitea.requests} == {f"token {TOKEN}"}


def test_a_write_that_is_redirected_is_a_failure(gitea, command):
    fill(gitea, FINISHED)
    moved = Reply(301, "", {"Location": f"{gitea.url}/api/v1{REPOSITORY}/issues?state=all"})
    gitea.fail(moved, when=lambda request: request.method == "POST")
    ran = command("run")
    assert (ran.status, "Set url to" in ran.err) == (3, True)


def test_a_search_that_fails_does_not_open_a_second_issue(gitea, command):
    fill(gitea, FINISHED)
    command("run")
    gitea.issues[-1].update(state="closed", closed_at="2025-06-02T00:00:00Z")
    gitea.fail("500", times=99, when=lambda request: "q" in request.query)
    assert (command("run").status, len(gitea.issues)) == (0, sum(FINISHED) + 1)
