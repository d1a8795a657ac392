"""`init` for Gitea, and its workflow as a real Gitea hands it to a runner."""

import base64
import sys
import time
from pathlib import Path

import pytest
import requests
import yaml

from tests.deploy import test_under_act
from tests.gitea_server import issue
from tests.init.checkouts import RELEASE, ago, git, init, written
from tests.nights import in_process
from tests.shared import ROOT

pytestmark = pytest.mark.usefixtures("checkout")
WORKFLOW = Path(".gitea/workflows/shipgauge.yml")


def action_in(path=WORKFLOW):
    return yaml.safe_load(path.read_text())["jobs"]["report"]["steps"][1]


@pytest.mark.parametrize(
    ("remote", "flags", "url"),
    [
        ("git@codeberg.org:acme/widget.git", (), "https://codeberg.org"),
        (
            "https://example.com/gitea/acme/widget.git",
            ("--url", "https://example.com/gitea/"),
            "https://example.com/gitea",
        ),
        ("git@ssh.example.com:acme/widget.git", ("--url", "https://example.com/acme/widget"), "https://example.com"),
    ],
)
def test_the_repository_comes_from_the_remote(checkout, remote, flags, url):
    git(checkout, "remote", "set-url", "origin", remote)
    ran = init(*RELEASE, *flags)
    assert written()["source"] == {"kind": "gitea", "url": url, "repository": "acme/widget"}
    assert written()["report"] == [{"kind": "gitea_comment"}]
    assert ("No Gitea token was found" in ran.err, "Set GITEA_TOKEN" in ran.out, WORKFLOW.exists()) == (True,) * 3


def test_no_token_goes_to_a_server_that_was_only_guessed(checkout, gitea):
    git(checkout, "remote", "set-url", "origin", f"{gitea.url}/acme/widget.git")
    ran = init(*RELEASE, "--source", "gitea")
    assert (ran.status, "Give --url," in ran.err, gitea.requests) == (2, True, [])


def test_it_proposes_the_stock_labels(gitea):
    gitea.add_issue(labels=["Kind/Bug", "Priority/Critical", "Status/Blocked"])
    assert init(*RELEASE, "--url", gitea.url, "--repository", "acme/widget").status == 0
    assert (written()["source"]["bug_labels"], written()["severity"]) == (
        ["Kind/Bug"],
        {"critical": ["Priority/Critical"]},
    )
    found = in_process("doctor")
    assert (found.status, f"{WORKFLOW} cannot run until" in found.out) == (0, True)
    assert {request.method for request in gitea.requests} == {"GET"}


def test_the_workflow_is_the_one_in_deploy():
    init(*RELEASE, "--offline", "--url", "https://gitea.example.com", "--repository", "acme/widget")
    assert WORKFLOW.read_text() == (ROOT / "deploy/gitea.yml").read_text()


@pytest.mark.parametrize("folder", [".github/workflows", ".forgejo/workflows"])
def test_a_folder_of_workflows_that_is_in_use_is_not_hidden_by_a_new_one(checkout, folder):
    Path(folder).mkdir(parents=True)
    git(checkout, "remote", "set-url", "origin", "git@codeberg.org:acme/widget.git")
    init(*RELEASE, "--offline", "--action", "acme/tools@v1")
    assert action_in(Path(folder, WORKFLOW.name))["uses"] == "https://codeberg.org/acme/tools/deploy/self-hosted@v1"
    assert not WORKFLOW.parent.exists()


class Runner:
    """Registers with the server as a runner does, and takes its jobs."""

    def __init__(self, repository):
        self.address, self.headers = f"{repository.gitea.url}/api/actions/runner.v1.RunnerService", {}
        token = repository.api("POST", "/actions/runners/registration-token")["token"]
        runner = self.call("Register", name="test", token=token, labels=["ubuntu-latest"])["runner"]
        self.headers = {"x-runner-uuid": runner["uuid"], "x-runner-token": runner["token"]}

    def call(self, method, **body):
        return requests.post(f"{self.address}/{method}", json=body, headers=self.headers, timeout=60).json()

    def next_job(self):
        deadline = time.monotonic() + 60
        while not (task := self.call("FetchTask").get("task")):
            assert time.monotonic() < deadline, "Gitea handed out no job"
            time.sleep(0.1)
        return task["context"]


def test_a_writers_command_runs_the_workflow_with_giteas_own_token(real_gitea, tmp_path, monkeypatch):
    """Gitea reads the workflow and makes the event and the token. `act`, which its runner is built on, runs the job."""
    repository = real_gitea.repository([issue(ago(3), ["Kind/Bug", "blocker"], title="Crash on save")])
    (tmp_path / "runner").mkdir()
    act, runner = test_under_act.Act(tmp_path / "runner"), Runner(repository)
    monkeypatch.chdir(act.checkout)
    init(*RELEASE, "--started", ago(9), "--url", real_gitea.url, "--repository", repository.name)
    repository.api("POST", f"/contents/{WORKFLOW}", content=base64.b64encode(WORKFLOW.read_bytes()).decode())
    monkeypatch.delenv("GITEA_TOKEN")

    def run_after_command(login):
        repository.comment(1, "/shipgauge waive #1 Only on IE 11", by=login)
        context = runner.next_job()
        monkeypatch.setattr(test_under_act, "TOKEN", context["token"])
        job = WORKFLOW.read_text().replace(
            f"https://127.0.0.1:{real_gitea.port}/OWNER", "OWNER"
        )  # act takes no address
        run = act.run(job.replace("python3", sys.executable), context["event_name"], context["event"])
        assert run.status == 0, run.log
        return run.jobs

    assert [run_after_command("sam"), run_after_command("ann")] == [{}, {"report": "success"}]
    (report,) = repository.comments(2)
    assert (report["user"]["login"], "Crash on save" in report["body"]) == ("gitea-actions", True)
