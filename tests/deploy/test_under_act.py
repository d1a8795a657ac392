"""Runs the workflows in deploy/, unchanged, under the real runner `act`, against the fake GitHub.

The install is real. `setup-python` and `upload-artifact` are stand-ins, and act does the checkout itself.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import pytest

from tests.fakes.github import TOKEN
from tests.init.checkouts import git
from tests.nights import ALONE, FINISHED, fill, github_source, reports, write_config
from tests.shared import ROOT, program

NESTED = dict(re.findall(r"uses: actions/([\w-]+)@(\w+)", (ROOT / "deploy/action.yml").read_text()))
STAND_INS = {
    "setup-python": """
inputs: {python-version: {}, update-environment: {}}
outputs: {python-path: {value: PYTHON}}
runs: {using: composite, steps: [{shell: bash, run: "true"}]}
""",
    "upload-artifact": """
inputs: {name: {}, path: {}, overwrite: {}}
runs: {using: composite, steps: [{shell: bash, run: 'cp "${{ inputs.path }}" "UPLOADS/${{ inputs.name }}"'}]}
""",
}


@dataclass
class Run:
    status: int
    jobs: dict  # the result of each job that started
    log: str


class Act:
    """A checkout with a config in it, a copy of Shipgauge for `uses:`, and act to run workflows there."""

    def __init__(self, folder):
        self.program, self.folder = program("act"), folder
        self.checkout, self.uploads = folder / "widget", folder / "uploads"
        self.uploads.mkdir()
        self.checkout.mkdir()
        git(self.checkout, "init")
        git(self.checkout, "remote", "add", "origin", "https://github.com/acme/widget.git")
        git(self.checkout, "commit", "--allow-empty", "-m", "Start")
        shutil.copytree(ROOT, folder / "shipgauge", ignore=shutil.ignore_patterns(".*", "tests", "__pycache__"))
        self.actions = {"OWNER/REPO@REF": folder / "shipgauge"}
        for name, text in STAND_INS.items():
            (folder / name).mkdir()
            text = text.replace("PYTHON", sys.executable).replace("UPLOADS", str(self.uploads))
            (folder / name / "action.yml").write_text(f"name: {name}{text}")
            self.actions[f"actions/{name}@{NESTED[name]}"] = folder / name

    def run(self, workflow, event, payload):
        """Run a workflow, given as text, for an event."""
        (self.folder / "workflow.yml").write_text(workflow)
        (self.folder / "event.json").write_text(json.dumps(payload))
        command = [self.program, event, "--json", "-W", "../workflow.yml", "-e", "../event.json"]
        command += ["-P", "ubuntu-latest=-self-hosted", "-s", f"GITHUB_TOKEN={TOKEN}"]
        command += ["--var", "SHIPGAUGE_APPROVERS=cy bobby"]
        command += ["--action-cache-path", self.folder / "cache", "--action-offline-mode"]
        command += ["--no-cache-server", "--container-daemon-socket", "-"]
        command += [f"--local-repository={name}={folder}" for name, folder in self.actions.items()]
        environment = os.environ | {"ACT_DISABLE_VERSION_CHECK": "1", "XDG_CONFIG_HOME": str(self.folder)}
        done = subprocess.run(
            command, cwd=self.checkout, env=environment, capture_output=True, text=True, timeout=900, check=False
        )
        lines = [json.loads(line) for line in (done.stdout + done.stderr).splitlines() if line.startswith("{")]
        jobs = {line["jobID"]: line["jobResult"] for line in lines if line.get("jobResult") not in (None, "skipped")}
        return Run(done.returncode, jobs, "\n".join(line["msg"].rstrip() for line in lines) + done.stderr)


@pytest.fixture
def act(tmp_path, github, monkeypatch):
    monkeypatch.delenv("GITHUB_TOKEN")  # the workflow must bring its own
    return Act(tmp_path)


def workflow(name):
    return (ROOT / "deploy" / name).read_text()


def comment(
    body="/shipgauge waive #1 Only on IE 11", association="MEMBER", kind="User", issue=(), login="ann", private=False
):
    written = {"body": body, "author_association": association, "user": {"login": login, "type": kind}}
    return {
        "action": "created",
        "issue": {"number": 1, **dict(issue)},
        "comment": written,
        "repository": {"private": private},
    }


@pytest.mark.parametrize(
    ("payload", "starts"),
    [
        pytest.param(comment(), True, id="a member"),
        pytest.param(comment("Agreed.\r\n/shipgauge unwaive #1", "COLLABORATOR"), True, id="on a later line"),
        pytest.param(comment(association="NONE", login="bobby"), True, id="a listed private member"),
        pytest.param(comment(association="NONE", private=True), True, id="anyone in a private repository"),
        pytest.param(comment(association="NONE"), False, id="a stranger"),
        pytest.param(comment(association="NONE", login="bob"), False, id="part of a listed login"),
        pytest.param(comment(association="CONTRIBUTOR"), False, id="a past contributor"),
        pytest.param(comment("Seen here too"), False, id="no command"),
        pytest.param(comment(issue={"pull_request": {"url": "x"}}), False, id="a pull request"),
        pytest.param(comment(kind="Bot"), False, id="the bot as an App"),
        pytest.param(comment("<!-- shipgauge-notice-x -->\n/shipgauge waive #1"), False, id="the bot as a person"),
    ],
)
def test_only_a_teammates_command_starts_a_job(act, payload, starts):
    without_steps = workflow("nightly.yml").partition("    steps:\n")[0] + "    steps: [run: 'true']\n"
    run = act.run(without_steps, "issue_comment", payload)
    assert (run.status, run.jobs) == (0, {"report": "success"} if starts else {}), run.log


@pytest.fixture
def blocker(act, github):
    """The one open blocker of release 2.0, whose testing has otherwise run its course by today."""
    start = datetime.now(UTC).date() - timedelta(days=len(FINISHED))
    fill(github, FINISHED, start, labels=["bug"])
    write_config(act.checkout, github_source(github), ALONE, start=start)
    return github.add_issue(start, labels=["bug", "P0"], title="Crash on save")


def test_a_blocker_closes_the_gate_until_a_comment_waives_it(act, github, blocker):
    night = act.run(workflow("nightly.yml"), "schedule", {})
    assert (night.status, night.jobs) == (0, {"report": "success"}), night.log
    (report,) = reports(github.comments())
    assert (blocker.title in report.body, "Verdict: fix_blockers" in night.log) == (True, True)
    assert ("so pip does it" in night.log, TOKEN in night.log) == (False, False)

    tag = {"ref": "refs/tags/v2.0.0"}
    closed = act.run(workflow("gate.yml"), "push", tag)
    assert (closed.status, closed.jobs, "Verdict: fix_blockers" in closed.log) == (1, {"gate": "failure"}, True)
    assert blocker.title in (act.uploads / "release-readiness").read_text(encoding="utf-8")

    github.roles["ann"] = "write"
    command = f"/shipgauge waive #{blocker.number} in 2.0 Only on IE 11"
    github.add_comment(max(github.issues), command, author="ann")
    answer = act.run(workflow("nightly.yml"), "issue_comment", comment(command))
    assert (answer.status, "Verdict: ship" in answer.log) == (0, True), answer.log
    assert ["🟢" in report.body for report in reports(github.comments())] == [True]

    writes = len(github.writes)
    opened = act.run(workflow("gate.yml"), "push", tag)
    assert (opened.status, opened.jobs) == (0, {"gate": "success", "release": "success"}), opened.log
    assert len(github.writes) == writes


ON_ENTERPRISE_SERVER = """
on: workflow_dispatch
jobs:
  report:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - id: shipgauge
        uses: OWNER/REPO/deploy/self-hosted@REF
        with: {dry-run: true, page: true, python: PYTHON}
      - run: grep -q '<html' "${{ steps.shipgauge.outputs.page }}" && echo "Got ${{ steps.shipgauge.outputs.verdict }}"
"""


def test_the_self_hosted_action_needs_no_other_and_a_title_is_no_command(act, github, blocker):
    act.actions = {"OWNER/REPO@REF": act.actions["OWNER/REPO@REF"]}
    blocker.title = "Crash ##[error]on save"
    run = act.run(ON_ENTERPRISE_SERVER.replace("PYTHON", sys.executable), "workflow_dispatch", {})
    assert (run.status, "Got fix_blockers" in run.log, github.writes) == (0, True, []), run.log
    assert ("on save" in run.log, "##[error]" in run.log) == (True, False)
