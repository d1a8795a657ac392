"""Whatever fails, no verdict comes from partial data, no report is posted twice, and the next run mends it."""

import itertools
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.end_to_end.storm import SECRETS, Release, impatience, weather
from tests.fakes.github import is_write
from tests.fakes.server import FAULTS, FakeServer, Reply
from tests.nights import SHIPGAUGE, in_process, installed, notices, reports
from tests.shared import long

pytestmark = long


@pytest.fixture
def release(tmp_path, github, chat):
    return Release.on(github, chat, tmp_path)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_read_that_keeps_failing_partway_gives_no_verdict(release, github, fault):
    def since_first_page():
        """The requests from the first page of bugs on. Those before it look for commands."""
        return list(itertools.dropwhile(lambda request: b"closedAt" not in request.body, github.requests))

    github.fault = lambda request: fault if len(since_first_page()) > 1 else None
    with impatience():
        ran = installed(*release.arguments)
    assert (ran.status, ran.out, github.comments()) == (3, "", [])
    assert 1 < len(since_first_page()) <= 1 + 2 * 4  # four tries to read on, and four to tell of the failure
    release.check_nothing_is_wrong(ran, "ship")
    release.calm()
    release.check_all_is_right(in_process(*release.arguments), "ship")


def test_writes_whose_replies_are_lost_are_not_repeated(release, github):
    github.fault = lambda request: "lost_reply" if is_write(request) else None
    release.check_all_is_right(installed(*release.arguments), "ship")
    assert len(github.writes) == 2  # the issue and the comment


@pytest.mark.parametrize("mishap", ["locked", "deleted"])
def test_a_locked_or_deleted_issue_is_named_and_chat_still_hears(release, github, mishap):
    issue = github.add_issue("2024-01-01", locked=True)
    release.config.write_text(release.config.read_text() + f"issue = {issue.number}\n")
    if mishap == "deleted":
        release.remove(issue)
    ran = installed(*release.arguments)
    assert (ran.status, len(release.tonights_messages())) == (3, 1)
    assert f"#{issue.number}" in ran.err


def test_a_deleted_issue_of_our_own_is_opened_again(release, github):
    in_process(*release.arguments)
    release.remove(next(issue for issue in github.issues.values() if issue.comments))
    release.check_all_is_right(installed(*release.arguments), "ship")


@pytest.mark.parametrize("machines", [1, 2])
def test_two_runs_at_once(release, github, tmp_path, machines):
    def run(number):
        return installed(
            *release.arguments, env=os.environ | {"SHIPGAUGE_STATE_DIR": f"{tmp_path}/{number % machines}"}
        )

    with ThreadPoolExecutor(2) as pool:
        assert [ran.status for ran in pool.map(run, range(2))] == [0, 0]
    assert (len(reports(github.comments())), len(release.tonights_messages())) == (1, machines)


@pytest.mark.parametrize("night", ["first", "changed"])
def test_kill_9_at_each_step(release, github, night):
    """The request under way still takes effect, which is the harder case; the step before covers the other."""
    blocker = None
    for step in itertools.count():
        if night == "changed":
            in_process(*release.arguments)
            blocker = release.remove(blocker) if blocker else release.open_blocker()
        for issue in [issue for issue in github.issues.values() if issue.comments and night == "first"]:
            release.remove(issue)
        release.night += 1
        told_before, verdict = len(notices(github.comments())), "fix_blockers" if blocker else "ship"
        if not killed_at(release, step):
            break
        release.check_all_is_right(in_process(*release.arguments), verdict)
        assert len(notices(github.comments())) - told_before == (night == "changed")
        assert len(release.tonights_messages()) <= 2
    assert step >= 8


def killed_at(release, step):
    requests = itertools.count()
    release.strike(lambda request: process.kill() if next(requests) == step else None)
    process = subprocess.Popen([SHIPGAUGE, *release.arguments], stdout=subprocess.DEVNULL)
    status = process.wait(120)
    release.calm()
    return status != 0


@pytest.mark.parametrize("state", ["damaged", "unwritable"])
def test_a_bad_journal_does_not_stop_the_night(release, monkeypatch, state):
    journal = Path(os.environ["SHIPGAUGE_STATE_DIR"], "journal.sqlite3")
    journal.write_bytes(b"garbage" * 1000)
    if state == "unwritable":  # a file in place of the folder stops root as well
        monkeypatch.setenv("SHIPGAUGE_STATE_DIR", str(journal))
    ran = installed(*release.arguments)
    release.check_all_is_right(ran, "ship")
    assert "journal" in ran.err


def test_credentials_follow_no_redirect(tmp_path, jira, github, chat):
    with FakeServer() as elsewhere:
        elsewhere.handle = lambda request: Reply(200, {})
        for tracker in (github, jira):
            release = Release.on(tracker, chat, tmp_path)
            release.strike(lambda request: Reply(307, "", {"Location": elsewhere.url + request.path}))
            assert installed(*release.arguments).status == 3
        assert not [request for request in elsewhere.requests if "Authorization" in request.headers]


def test_debug_output_holds_no_secret(release, monkeypatch):
    monkeypatch.setenv("SHIPGAUGE_DEBUG", "1")
    release.strike(lambda request: Reply(400, {"message": f"{request.headers['Authorization']} {request.path}"}))
    ran = installed(*release.arguments)
    assert "Traceback" in ran.err
    assert not any(secret in ran.err for secret in SECRETS)


def test_100_stormy_nights_on_github(release):
    assert 20 < weather(release, in_process, nights=100, seed=1) < 100


def test_50_stormy_nights_on_jira(tmp_path, jira, chat):
    assert 10 < weather(Release.on(jira, chat, tmp_path), in_process, nights=50, seed=2 + jira.cloud) < 50
