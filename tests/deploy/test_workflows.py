import re
import shutil
import textwrap

import pytest
import yaml

from tests.init.checkouts import RELEASE, enter_checkout, git
from tests.nights import in_process
from tests.shared import ROOT, long


@pytest.fixture
def workflows(tmp_path, monkeypatch):
    """Those in deploy/, those that init writes, and one made of the steps in the docs."""
    folder = enter_checkout(tmp_path, monkeypatch) / ".github/workflows"
    jira = ("--jira-url", "https://jira.example.com", "--project", "REL", "--timezone", "Asia/Kolkata")
    assert in_process("init", *RELEASE, "--offline", *jira, "-c", "jira.toml").status == 0
    git(tmp_path, "remote", "set-url", "origin", "git@git.example.com:acme/widget.git")
    assert in_process("init", *RELEASE, "--offline", "-c", "enterprise.toml").status == 0
    for name in ("nightly.yml", "gate.yml"):
        shutil.copy(ROOT / "deploy" / name, folder)
    steps = re.findall(r"```yaml\n(- .*?)```", (ROOT / "docs/deployment.md").read_text(), re.DOTALL)
    job = "on: workflow_dispatch\npermissions: {}\njobs:\n  docs:\n    runs-on: ubuntu-latest\n    steps:\n"
    (folder / "docs.yml").write_text(job + textwrap.indent("".join(steps), " " * 6))
    return sorted(folder.iterdir())


@long
def test_they_fit_the_schema(tool, workflows):
    status, output = tool("check-jsonschema")("--builtin-schema", "vendor.github-workflows", *workflows)
    assert (status, len(workflows)) == (0, 5), output


def test_actionlint_has_no_complaint(tool, workflows, tmp_path):
    assert tool("actionlint")(*workflows) == (0, "")
    # As a local action, its inputs and outputs are checked too.
    shutil.copytree(ROOT / "deploy", tmp_path / "deploy")
    for path in workflows:
        path.write_text(path.read_text().replace("OWNER/REPO/deploy@REF", "./deploy"))
    assert tool("actionlint")(*workflows) == (0, "")
    workflows[0].write_text(workflows[0].read_text().replace("outputs.verdict", "outputs.verdikt"))
    assert "verdikt" in tool("actionlint")(workflows[0])[1]


def test_the_nightly_workflow_may_only_comment():
    workflow = yaml.safe_load((ROOT / "deploy/nightly.yml").read_text())
    assert workflow["permissions"] == {"contents": "read", "issues": "write"}
    assert workflow["jobs"]["report"]["concurrency"]["cancel-in-progress"] is False


def test_the_gate_only_reads_and_the_release_waits_for_it():
    jobs = yaml.safe_load((ROOT / "deploy/gate.yml").read_text())["jobs"]
    assert set(jobs["gate"]["permissions"].values()) == {"read"}
    assert (jobs["gate"]["steps"][-1]["with"]["command"], jobs["release"]["needs"]) == ("check", "gate")
