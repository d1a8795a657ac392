"""One release from its first report to the next cycle: the installed command, a real Gitea and Prisma's real bugs."""

import csv
import json
import subprocess
import time
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.gitea_server import issue, milestone, release, running_gitea
from tests.nights import SHIPGAUGE, installed
from tests.shared import shared_file

VERSION, NEXT_VERSION = "5.20.0", "5.21.0"
ZONE = ZoneInfo(f"Etc/GMT{datetime.now(UTC).hour - 12:+d}")  # it is about noon there, so no day ends in mid-test
NOON = datetime.now(ZONE).replace(hour=12, minute=0, second=0, microsecond=0)


def rows_of(name):
    with shared_file(f"data/trains/prisma-{name}.csv").open() as file:
        return list(csv.DictReader(file))


def prisma_on_the_day_of(version):
    """The releases and a year of bugs up to that version's real day, with all dates moved so that this is today."""
    days = {row["version"]: date.fromisoformat(row["released"]) for row in rows_of("releases")}

    def moved(day):
        return NOON - (days[version] - date.fromisoformat(day)) if day and day < str(days[version]) else None

    bugs = [
        row for row in rows_of("bugs") if str(days[version] - timedelta(365)) <= row["created"] < str(days[version])
    ]
    releases = [release(name, moved(str(day))) for name, day in days.items() if day < days[version]]
    return {
        "issues": [issue(moved(row["created"]), closed=moved(row["closed"]), number=int(row["id"])) for row in bugs],
        "releases": releases,
        "milestones": [milestone(version, releases[-1]["published"][:10], due=NOON.date())],
        "labels": ["blocker"],
    }


class Team:
    """A repository, a folder with its config, and the bot's issue."""

    def __init__(self, repository, folder):
        self.repository, self.folder = repository, folder

    def shipgauge(self, *words, status=0):
        ran = installed(*words, cwd=self.folder)
        assert ran.status == status, ran.out + ran.err
        return ran

    def gate(self, status, version=VERSION):
        return json.loads(self.shipgauge("check", "--release", version, "--format", "json", status=status).out)

    @property
    def issue(self):
        (standing,) = self.repository.issues_by("gauge")
        return standing["number"]

    def posted(self, kind):
        comments = self.repository.comments(self.issue)
        return [comment for comment in comments if comment["body"].startswith(f"<!-- shipgauge-{kind}-")]

    def night(self, *flags):
        """Run the bot, and return its reports, oldest first."""
        self.shipgauge("run", *flags)
        return self.posted("report")


@pytest.fixture
def team(tmp_path, monkeypatch):
    history = prisma_on_the_day_of(VERSION)
    with running_gitea() as gitea:
        monkeypatch.setenv("GITEA_TOKEN", gitea.tokens["gauge"])
        yield Team(gitea.repository(name="prisma", **history), tmp_path)


def headline(comment):
    return comment["body"].splitlines()[1]


def run_across_a_restart(team, monkeypatch):
    """Kill the server once the bot is some pages into the issues, and start it again."""
    gitea = team.repository.gitea
    monkeypatch.setenv("SHIPGAUGE_PAUSE", "8")  # its three waits then outlast a slow start
    logged = gitea.log.stat().st_size
    with subprocess.Popen([SHIPGAUGE, "run"], cwd=team.folder, stderr=subprocess.PIPE, text=True) as run:
        while b"page=3" not in gitea.log.read_bytes()[logged:]:
            assert run.poll() is None
            time.sleep(0.02)
        gitea.stop()
        gitea.start()
        said = run.communicate(timeout=300)[1]
    assert (run.returncode, "Trying again" in said) == (0, True), said


def test_a_release_from_its_first_report_to_the_next_cycle(team, monkeypatch):
    repository = team.repository
    days = ("--timezone", ZONE.key, "--working-days", "all")  # the moved history has its weekends anywhere
    team.shipgauge("init", "--url", repository.gitea.url, "--repository", repository.name, *days)
    assert "Failed: 0." in team.shipgauge("doctor").out

    (first,) = team.night()
    assert headline(first).startswith(f"### 🟢 prisma {VERSION}")

    blocker = repository.open_issue("Migrations drop a column", ["Kind/Bug", "blocker"], assignees=["bob"])
    run_across_a_restart(team, monkeypatch)
    (report,) = team.posted("report")
    assert (report["id"], headline(report).startswith("### 🔴"), len(team.posted("notice"))) == (first["id"], True, 1)
    waive = f"/shipgauge waive #{blocker} in {VERSION}"
    assert all(text in report["body"] for text in ("Migrations drop a column", "bob", waive))

    repository.comment(team.issue, f"{waive} Trust me", by="sam")
    (report,) = team.night()
    assert (headline(report).startswith("### 🔴"), "Trust me" in report["body"]) == (True, False)
    assert (team.gate(status=1)["waivers"], team.posted("reply")) == ([], [])

    waiver = repository.comment(team.issue, f"{waive} Only behind a preview flag", by="ann")
    (report,) = team.night()
    assert (headline(report).startswith("### 🟢"), "Only behind a preview flag" in report["body"]) == (True, True)
    assert [(found["by"], found["url"]) for found in team.gate(status=0)["waivers"]] == [("ann", waiver["html_url"])]

    repository.api("POST", "/releases", by="ann", tag_name=VERSION, target_commitish="main")
    repository.api("PATCH", f"/milestones/{VERSION}", by="ann", state="closed")
    repository.api("POST", "/milestones", by="ann", title=NEXT_VERSION)
    shipped, upcoming = team.night("--as-of", NOON.date())  # as the run after midnight
    assert (shipped["id"], headline(report) in shipped["body"]) == (first["id"], True)
    assert all(text in shipped["body"] for text in ("Migrations drop a column", "Only behind a preview flag"))
    assert (NEXT_VERSION in headline(upcoming), "🟢" in headline(upcoming)) == (True, False)
    next_cycle = team.gate(status=1, version=NEXT_VERSION)
    assert ([bug["key"] for bug in next_cycle["open_blockers"]], next_cycle["waivers"]) == ([f"#{blocker}"], [])
