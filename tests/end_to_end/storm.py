"""One release, on GitHub or Jira and with a chat channel, whose services can be made to fail."""

import os
import random
import re
from dataclasses import dataclass
from unittest import mock

from tests.fakes import chat, github, jira
from tests.fakes.server import FAULTS
from tests.nights import ALONE, FINISHED, chat_report, day, fill, github_source, jira_source, reports, write_config

SECRETS = (github.TOKEN, jira.TOKEN, chat.SECRET)
FIRST_NIGHT = len(FINISHED)
STRANGERS_WORD = "Trustme"


@dataclass
class Release:
    tracker: object
    channel: chat.FakeChat
    config: object
    night: int = FIRST_NIGHT
    mistyped: int = 0  # the commands that are owed a reply

    @classmethod
    def on(cls, tracker, channel, folder):
        gate = ""
        if isinstance(tracker, github.FakeGitHub):
            fill(tracker, FINISHED, labels=["bug"])
            tracker.roles = {"ann": "write", "bob": "write"}
            source, comment = github_source(tracker), 'kind = "github_comment"'
        else:
            fill(tracker, FINISHED)
            tracker.page_size, source = 50, jira_source(tracker)
            comment = f'kind = "jira_comment"\nissue = "{tracker.add_issue(type="Task").key}"\npicture = false'
            gate = f"[gate]\napprovers = {[tracker.account('ann'), tracker.account('bob')]}\n"
        more = f"{ALONE}{gate}{chat_report('webhook')}[[report]]\n{comment}"
        return cls(tracker, channel, write_config(folder, source, more))

    @property
    def arguments(self):
        return ["run", "-c", str(self.config), "--as-of", str(day(self.night))]

    def open_blocker(self):
        """From long before the release, so that it changes the verdict and not the count."""
        if isinstance(self.tracker, github.FakeGitHub):
            return self.tracker.add_issue("2023-01-01", labels=["bug", "blocker"])
        return self.tracker.add_issue("2023-01-01", priority="Blocker")

    def remove(self, issue):
        issue.hidden = True
        del self.tracker.issues[getattr(issue, "key", None) or issue.number]

    def say(self, text, author):
        """Comment on the release issue, at noon of the last day counted."""
        issue = next(issue for issue in self.tracker.issues.values() if reports(issue.comments))
        self.tracker.add_comment(
            getattr(issue, "key", None) or issue.number, text, author, at=f"{day(self.night)}T12:00"
        )

    def strike(self, fault):
        self.tracker.fault = self.channel.fault = fault

    def calm(self):
        self.strike(lambda request: None)

    def check_nothing_is_wrong(self, ran, verdict):
        """Whatever failed, nothing false or secret has come out. An unchecked waiver holds the release."""
        bodies = [comment.body for comment in self.tracker.comments()]
        assert ran.status in (0, 3), ran.err
        assert not re.search("Traceback|Unexpected", ran.err), ran.err
        assert not any(
            secret in text for secret in SECRETS for text in [ran.out, ran.err, *bodies, *self.channel.texts()]
        )
        assert len(reports(self.tracker.comments())) <= 1
        for comment in reports(self.tracker.comments()):
            assert f"{sum(FINISHED)} bugs" in comment.body or "No verdict" in comment.body
            assert STRANGERS_WORD not in comment.body
        assert len(self.replies()) <= self.mistyped
        for message in self.tonights_messages():
            is_unchecked = "could not be checked" in str(message["data"].get("warnings"))
            assert message["state"] in (verdict, "unassessed", "fix_blockers" if is_unchecked else verdict)
            assert message["state"] == "unassessed" or message["data"]["bugs_found"] == sum(FINISHED)

    def check_all_is_right(self, ran, verdict):
        self.check_nothing_is_wrong(ran, verdict)
        (report,) = reports(self.tracker.comments())
        assert ran.status == 0, ran.err
        assert f"{day(self.night)}-{verdict}" in report.body.partition("\n")[0]
        assert {"ship": "2.0: ready to ship", "fix_blockers": "fix 1 blocker"}[verdict] in report.body
        assert self.tonights_messages()[-1]["state"] == verdict
        assert len(self.replies()) == self.mistyped

    def replies(self):
        return [comment for comment in self.tracker.comments() if "shipgauge-reply-" in comment.body]

    def tonights_messages(self):
        return [message for message in self.channel.messages("webhook") if message["day"] == str(day(self.night))]


def impatience():
    """Only for runs that may stall: on a busy machine, so short a timeout could fail a clean run."""
    return mock.patch.dict(os.environ, SHIPGAUGE_TIMEOUT="0.3")


def weather(release, run, nights, seed):
    """Each night has a run under random faults and then a clean one. Returns how many of the first kind failed."""
    chance, blocker, is_waived, failed, waived_nights = random.Random(seed), None, False, 0, 0
    for night in range(nights):
        release.night += 1
        if chance.random() < 0.3:
            blocker, is_waived = release.remove(blocker) if blocker else release.open_blocker(), False
        if blocker and night:
            is_waived = _write_commands(
                release, chance, getattr(blocker, "key", None) or f"#{blocker.number}", is_waived
            )
        waived_nights += is_waived
        verdict, rate = "fix_blockers" if blocker and not is_waived else "ship", chance.choice([0.1, 0.3, 0.6])
        faults = random.Random(chance.random())
        release.strike(
            lambda request, faults=faults, rate=rate: faults.choice(FAULTS) if faults.random() < rate else None
        )
        with impatience():
            ran = run(*release.arguments)
        release.check_nothing_is_wrong(ran, verdict)
        failed += ran.status != 0
        release.calm()
        release.check_all_is_right(run(*release.arguments), verdict)
    assert waived_nights > 0 < release.mistyped
    return failed


def _write_commands(release, chance, key, is_waived):
    """Let approvers and a stranger write about the open blocker. Returns whether it is waived after that."""
    if chance.random() < 0.5:
        release.say(
            f"/shipgauge {'unwaive' if is_waived else 'waive'} {key} in 2.0 Rare", "bob" if is_waived else "ann"
        )
        is_waived = not is_waived
    if chance.random() < 0.3:
        release.say(f"/shipgauge waive {key} in 2.0 {STRANGERS_WORD}", "eve")
    if chance.random() < 0.25:
        release.say(f"/shipgauge waive {key} in 2.0", "ann")
        release.mistyped += 1
    return is_waived
