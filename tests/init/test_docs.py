"""Follows the first steps against the fakes."""

import re
import shlex

import pytest

from tests.gitea_server import issue, release
from tests.init.checkouts import add_bugs, ago, enter_checkout, git, shipped, with_releases
from tests.nights import MIDWAY, START, export_config, fill, in_process, reports
from tests.shared import ROOT, long

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(text, language):
    return re.findall(rf"^ *```{language}\n(.*?)^ *```", text, re.MULTILINE | re.DOTALL)


def test_nothing_installs_shipgauge_by_name():
    by_name = re.compile(r"(pip3?|pipx|uv tool) (install|run)( -\S+)* ['\"]?shipgauge|uvx shipgauge")
    files = [*PAGES, *(path for path in ROOT.glob("deploy/*") if path.is_file())]
    assert [path.name for path in files if by_name.search(path.read_text(encoding="utf-8"))] == []


@pytest.fixture
def follow(tmp_path, monkeypatch):
    """Runs the commands of one section, with `changes` for what differs here. Gives each one's outcome."""
    enter_checkout(tmp_path, monkeypatch)

    def follow(heading, changes):
        section = (ROOT / "docs/getting-started.md").read_text().partition(f"## {heading}\n")[2].partition("\n## ")[0]
        script = "".join(blocks(section, "sh")).replace("\\\n", "").replace("2026-10-01", str(START))
        for old, new in changes.items():
            script = script.replace(old, new)
        commands = [shlex.split(line, comments=True) for line in re.findall(r"^ *shipgauge .*", script, re.MULTILINE)]
        return {words[1]: in_process(*words[1:]) for words in commands}

    return follow


def statuses(outcomes):
    return {command: ran.status for command, ran in outcomes.items()}


@long
def test_getting_started_on_github(follow, github):
    with_releases(github)
    outcomes = follow("GitHub", {"shipgauge init": f"shipgauge init --api-url {github.url}"})
    assert statuses(outcomes) == {"init": 0, "doctor": 0, "check": 0, "run": 0}
    assert len(reports(github.comments())) == 1


@long
@pytest.mark.parametrize("jira", ["cloud"], indirect=True)
def test_getting_started_on_jira(follow, jira):
    jira.add_issue(ago(1).isoformat(), key="REL-7", type="Task")
    for version, day in shipped(4):
        jira.add_version(version, released=day)
    jira.add_version("2.0")
    add_bugs(jira, 120)
    assert statuses(follow("Jira", {"https://NAME.atlassian.net": jira.url})) == {"init": 0, "doctor": 0, "run": 0}
    assert len(jira.comments("REL-7")) == 1


def test_getting_started_on_gitea(real_gitea, follow, tmp_path):
    bugs = [issue(ago(days), closed=ago(days)) for days in range(120, 0, -5)]
    repository = real_gitea.repository(bugs, releases=[release(*each) for each in shipped(4)])
    git(tmp_path, "remote", "set-url", "origin", f"{repository.url}.git")
    outcomes = follow("Gitea or Forgejo", {"https://gitea.example.com": real_gitea.url})
    assert statuses(outcomes) == {"init": 0, "doctor": 0, "run": 0}
    assert len(repository.comments(len(bugs) + 1)) == 1


@long
def test_getting_started_with_blockers_alone(follow, github):
    github.add_milestone("1.0")
    github.add_issue(START, labels=["bug", "blocker"], closed=START)
    outcomes = follow("With few earlier releases", {"init --": f"init --api-url {github.url} --"})
    assert statuses(outcomes) == {"init": 0, "check": 0}
    github.add_issue(START, labels=["bug", "blocker"])
    assert in_process("check").status == 1


def test_getting_started_with_a_single_release(follow, github):
    fill(github, MIDWAY[:2], labels=["type: bug"], milestone="2.0")
    assert statuses(follow("A single release", {"init --": f"init --api-url {github.url} --"})) == {"init": 0}


@long
def test_getting_started_with_a_file(follow, tmp_path):
    export_config(tmp_path, MIDWAY).unlink()
    outcomes = follow("A file", {"shipgauge check": "shipgauge check --as-of 2025-01-30"})
    assert statuses(outcomes) == {"init": 0, "doctor": 0, "check": 1}
    assert "2.0: keep testing" in outcomes["check"].out
