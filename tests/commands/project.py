"""A finished release 2.0 with one open blocker, on GitHub or Jira, where ann is an approver and eve is not."""

import json
from dataclasses import dataclass
from pathlib import Path

import pytest

from bot.commands.instructions import read_instructions
from bot.config.load import load_config
from tests.fakes import github, jira
from tests.nights import ALONE, COSTS, FINISHED, START, day, fill, github_source, in_process, jira_source, reports

NAMED = f'name = "2.0"\ntesting_started = {START}'
FOLLOWED = 'follow = true\nproduct = "Widget"'
SAMPLES = Path(__file__).parents[1] / "data" / "comments"

everywhere = pytest.mark.parametrize("project", ["github", "jira"], indirect=True)


@dataclass
class Project:
    tracker: object
    folder: Path

    def __post_init__(self):
        self.on_github = isinstance(self.tracker, github.FakeGitHub)
        self.bot = (github if self.on_github else jira).BOT
        if self.on_github:
            self.tracker.roles = {"ann": "write", "bob": "maintain", "eve": "triage"}
            fill(self.tracker, FINISHED, labels=["bug"])
            self.blocker = self.tracker.add_issue("2023-01-01", labels=["bug", "blocker"], title="Loses data")
            self.issue = self.tracker.add_issue("2023-01-01", title="Release readiness: all")
            self.key = f"#{self.blocker.number}"
        else:
            self.tracker.page_size = 100
            fill(self.tracker, FINISHED)
            self.blocker = self.tracker.add_issue("2023-01-01", priority="Blocker", title="Loses data")
            self.issue = self.tracker.add_issue("2023-01-01", type="Task")
            self.key = self.blocker.key
        self.config = self.configure()

    def configure(self, more="", *, release=NAMED, source="", report="", approvers=None, file="shipgauge.toml"):
        if self.on_github:
            source = f"{github_source(self.tracker)}\n{source}"
            report = f'kind = "github_comment"\nissue = {self.issue.number}\n{report}'
        else:
            source = f"{jira_source(self.tracker)}\n{source}"
            report = f'kind = "jira_comment"\nissue = "{self.issue.key}"\npicture = false\n{report}'
            approvers = list(map(self.tracker.account, ("ann", "bob"))) if approvers is None else approvers
        path = self.folder / file
        path.write_text(
            f"[release]\n{release}\n[source]\n{source}\n[costs]\n{COSTS}\n{ALONE}"
            f"[gate]\napprovers = {json.dumps(approvers or [])}\n[[report]]\n{report}\n{more}\n"
        )
        return path

    def follow(self, more=""):
        """1.9 shipped on the first day, and 2.0 is next."""
        if self.on_github:
            self.tracker.add_release("v1.9.0", str(day(1)))
            self.tracker.add_milestone("2.0", due=str(day(71)))
        else:
            self.tracker.add_version("1.9", released=day(1))
            self.tracker.add_version("2.0", planned=day(71))
            self.tracker.add_version("2.1")
        return self.configure(more, release=FOLLOWED)

    def unlabel_blocker(self):
        setattr(self.blocker, *(("labels", ["bug"]) if self.on_github else ("priority", "Minor")))

    def say(self, text, author="ann", on=69):
        """Write a comment, in which BUG stands for the blocker's key."""
        issue = self.issue.number if self.on_github else self.issue
        return self.tracker.add_comment(issue, text.replace("BUG", self.key), author, at=f"{day(on)}T12:00")

    def instructions(self, on=70, config=None):
        return read_instructions(load_config(config or self.config), day(on))

    def waived(self, on=70, config=None, release="2.0"):
        return [(waiver.of, waiver.release) for waiver in self.instructions(on, config).waivers(lambda day: release)]

    def run(self, on=70, config=None, *more):
        return in_process("run", "-c", config or self.config, "--as-of", day(on), *more)

    def check(self, *more, on=70):
        return in_process("check", "-c", self.config, "--as-of", day(on), *more)

    def data(self, *more, on=70):
        return json.loads(self.check("--format", "json", *more, on=on).out)

    @property
    def reports(self):
        return [comment.body for comment in reports(self.issue.comments)]

    @property
    def replies(self):
        return [comment.body for comment in self.issue.comments if "shipgauge-reply-" in comment.body]
