"""Simulated trackers with a known truth: releases that only look finished, and their honest twins."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.rates import decline, stretches
from bot.assessment.decision import Decision, decide_on
from bot.assessment.policy import Policy
from bot.commands.instructions import Instructions
from bot.config.load import parse_config
from bot.models.protocol import Verdict
from bot.models.series import Floats
from bot.reading.read_release import read_release
from bot.sources.github import GitHubSource
from connectors.issue import Issue, IssueList, Vocabulary

START = date(2024, 1, 1)  # a Monday
CONFIG = """
release = {{ name = "2.0", testing_started = {start}, earlier = 0 }}
source = {{ kind = "github", repository = "acme/widget" {milestone} }}
costs = {{ testing_per_day = {break_even}, escaped_bug = 1 }}
"""
LABELS = Vocabulary(labels=("bug", "enhancement", "release-blocker"))


@dataclass(frozen=True)
class Report:
    filed: float  # in days from the start
    sorted: float  # when it got its labels
    labels: tuple[str, ...]
    reporter: str
    milestone: str | None = None


@dataclass(frozen=True, kw_only=True)
class Story:
    """Bugs are found at `rates` by a team of testers. Each function takes a report's day."""

    rates: Floats
    break_even: float
    burst: float = 1  # mean number of bugs that one tester files together
    testers: Callable[[float], range] = lambda day: range(4)
    shares: Callable[[int], Floats] = lambda count: 1 / np.arange(1.0, count + 1) ** 0.7  # some find more than others
    outsiders: float = 0.1  # the share of bugs from people who report only once
    triage_days: Callable[[float], float] = lambda day: 2.0  # mean delay
    bug_label: Callable[[float], str] = lambda day: "bug"
    labelled: Callable[[float], float] | None = None  # the chance that a bug ever gets it
    others: dict[str, float] = field(default_factory=lambda: {"enhancement": 0.7})  # a day, by label; "" stays bare
    deferred: Callable[[float], float] | None = None  # the chance that a bug goes to the next milestone

    def reports(self, seed: int) -> list[Report]:
        rng, found = np.random.default_rng(seed), []
        for day, rate in enumerate(self.rates):
            for _ in range(rng.poisson(rate / self.burst)):
                team = self.testers(day)
                shares = self.shares(len(team))
                who = f"t{rng.choice(team, p=shares / shares.sum())}"
                who = f"o{len(found)}" if rng.random() < self.outsiders else who
                label = "" if self.labelled and rng.random() > self.labelled(day) else self.bug_label(day)
                found += [self._report(rng, day, label, who) for _ in range(rng.geometric(1 / self.burst))]
            for label, pace in self.others.items():
                found += [self._report(rng, day, label, f"o{len(found)}") for _ in range(rng.poisson(pace))]
        return found

    def _report(self, rng: np.random.Generator, day: int, label: str, who: str) -> Report:
        filed = day + rng.uniform(0.3, 0.8)
        milestone = self.deferred and ("2.1" if rng.random() < self.deferred(day) else "2.0")
        return Report(filed, filed + rng.exponential(self.triage_days(day)), (label,) * bool(label), who, milestone)

    def nights(self, seed: int, days: range) -> Iterator[tuple[Decision, bool]]:
        """Yield each night's decision, and whether the model alone, with its own guards, would have shipped.

        Each night sees the tracker as it stood then, with the latest reports not yet labelled.
        """
        milestone = ', milestone = "2.0"' * bool(self.deferred)
        config = parse_config(CONFIG.format(start=START, milestone=milestone, break_even=self.break_even), Path("a"))
        reports = [(report, _issue(number, report)) for number, report in enumerate(self.reports(seed))]
        for day in days:
            issues = tuple(
                issue if report.sorted < day else replace(issue, labels=())
                for report, issue in reports
                if report.filed < day
            )
            with (
                patch.object(GitHubSource, "read", return_value=IssueList(issues=issues, offered=LABELS)),
                patch("bot.reading.read_release.read_instructions", return_value=Instructions()),
            ):
                inputs = read_release(config, START + timedelta(day - 1))
            night = decide_on(inputs)
            ships = night.deciding.verdict == Verdict.SHIP  # at face value; the guards can only take that away
            yield night, ships and Policy.of(inputs).run_deciding_model(night.tally.series).verdict == Verdict.SHIP


def _issue(number: int, report: Report) -> Issue:
    versions = (report.milestone,) if report.milestone else ()
    return Issue(
        key=f"#{number}",
        created=datetime.combine(START, time(), UTC) + timedelta(report.filed),
        labels=report.labels,
        reporter=report.reporter,
        versions=versions,
        fix_in=versions,
        in_release=report.milestone in (None, "2.0"),
    )


def _one_left(day: float) -> range:
    return range(4 if day < 55 else 1)


_DAYS = np.arange(170.0)
_EQUAL = {"shares": np.ones, "outsiders": 0.0}

# Testing at its usual strength would still pay on every night from the first one given.
TRAPS: dict[str, tuple[Story, int]] = {
    "3 a day, then the testers leave": (Story(rates=stretches((55, 3), (120, 0)), break_even=0.32), 56),
    "1 a day, then they leave": (Story(rates=stretches((55, 1), (120, 0)), break_even=0.32), 56),
    "the same after only 20 days": (Story(rates=stretches((20, 1), (70, 0)), break_even=0.32), 21),
    "3 a day, then only strays": (Story(rates=stretches((55, 3), (120, 0.1)), break_even=0.32), 56),
    "a slow decline, then they leave": (
        Story(rates=decline(300, 0.015, 140) * stretches((55, 1), (85, 0)), break_even=0.32),
        56,
    ),
    "a ramp-up to 3 a day, then they leave": (
        Story(rates=np.minimum(_DAYS / 7, 3) * (_DAYS < 60), break_even=0.32),
        61,
    ),
    "four testers become one": (
        Story(rates=stretches((55, 4), (90, 1)), break_even=2, testers=_one_left, **_EQUAL),
        56,
    ),
    "the same, at 1 a day": (
        Story(rates=stretches((55, 1), (90, 0.25)), break_even=0.5, testers=_one_left, **_EQUAL),
        56,
    ),
    "the same, during a decline": (
        Story(
            rates=decline(600, 0.01, 120) * stretches((55, 1), (65, 0.25)), break_even=1.5, testers=_one_left, **_EQUAL
        ),
        56,
    ),
    "a break of 17 days in 1 a day": (Story(rates=stretches((50, 1), (17, 0), (14, 1)), break_even=0.5), 51),
    "a tenth of 5 a day for four weeks": (Story(rates=stretches((35, 5), (28, 0.5), (10, 5)), break_even=2.5), 36),
    "more and more are put off": (Story(rates=stretches((110, 2)), break_even=0.5, deferred=lambda day: day / 70), 30),
    "the label is renamed": (
        Story(rates=stretches((150, 2)), break_even=0.5, bug_label=lambda day: "bug" if day < 40 else "fault"),
        41,
    ),
    "fewer and fewer are labelled": (
        Story(rates=stretches((100, 1)), break_even=0.32, labelled=lambda day: np.exp((5 - day) / 13)),
        20,
    ),
    "triage stops": (
        Story(rates=stretches((120, 2)), break_even=0.5, triage_days=lambda day: 2.0 if day < 40 else 1e6),
        41,
    ),
}

_CLEAN = decline(250, 0.04, 150)
TWINS = {
    "250 bugs, four testers": Story(rates=_CLEAN, break_even=0.5),
    "60 bugs, two testers": Story(rates=decline(60, 0.06, 130), break_even=0.32, testers=lambda day: range(2)),
    "25 bugs, found quickly": Story(rates=decline(25, 0.2, 80), break_even=0.32),
    "1,250 bugs, twelve testers": Story(rates=decline(1250, 0.03, 140), break_even=3, testers=lambda day: range(12)),
    "in bursts of 2": Story(rates=_CLEAN, break_even=0.5, burst=2),
    "on weekdays only": Story(rates=_CLEAN[:147] * np.tile(stretches((5, 1.4), (2, 0)), 21), break_even=0.5),
    "a ramp-up, then a decline": Story(rates=0.9 * _DAYS * np.exp(-_DAYS / 15), break_even=0.5),
    "a plateau, then a decline": Story(rates=3 * np.exp(-np.maximum(_DAYS - 40, 0) / 14), break_even=0.5),
    "a long tail": Story(rates=6 / (1 + np.arange(200) / 15), break_even=1),
    "the testers change shift": Story(
        rates=_CLEAN, break_even=0.5, testers=lambda day: range(4) if day < 45 else range(4, 8)
    ),
    "triage takes five days": Story(rates=_CLEAN, break_even=0.5, triage_days=lambda day: 5.0),
    "4 feature requests a day": Story(rates=_CLEAN, break_even=0.5, others={"enhancement": 4}),
    "2 a day are never labelled": Story(rates=_CLEAN, break_even=0.5, others={"": 2}),
    "the same, with 60 bugs": Story(rates=decline(60, 0.06, 130), break_even=0.32, others={"": 2}),
    "1 a day has a label of its own": Story(rates=_CLEAN, break_even=0.5, others={"infra": 1}),
    "one bug in ten is put off": Story(rates=_CLEAN, break_even=0.5, deferred=lambda day: 0.1),
}


def false_ships(story: Story, first: int, releases: int) -> tuple[float, float]:
    """The share of releases that ever see "ship" on every third night, and the same of the model alone."""
    days = range(first, len(story.rates) + 1, 3)
    ever = [
        np.any(
            [(night.verdict == Verdict.SHIP, alone) for night, alone in story.nights(seed, days)],
            axis=0,
        )
        for seed in range(releases)
    ]
    held, bare = np.mean(ever, axis=0)
    return float(held), float(bare)


def days_held(story: Story, seed: int) -> tuple[int, tuple[str, ...]] | None:
    """From the first night on which the model alone says "ship" to the first "ship", and the doubts on the way."""
    last = len(story.rates)
    coarse = range(14, last + 1, 6)
    nights = zip(coarse, story.nights(seed, coarse), strict=True)
    near = next((day for day, (_, alone) in nights if alone), None)
    if near is None:
        return None
    held, kinds = 0, set()
    for night, alone in story.nights(seed, range(max(near - 5, 14), min(near + 9, last + 1))):
        if night.verdict == Verdict.SHIP or held > 7:
            break
        held += bool(held) or alone
        kinds.update(doubt.kind for doubt in night.held_by if held)
    return held, tuple(sorted(kinds))


def main(releases: int) -> None:
    print(f"\nStories, {releases} releases each: the share that ever see a false ship\n{'':42}with doubts   without")
    for name, (story, first) in TRAPS.items():
        print(f"{name:42}" + "".join(f"{share:10.2f}" for share in false_ships(story, first, releases)), flush=True)
    print(f"\nHonest twins, {2 * releases} releases each\n{'':34}held at all  for over a week")
    for name, story in TWINS.items():
        waits = list(filter(None, (days_held(story, seed) for seed in range(2 * releases))))
        shares = (np.mean([days > most for days, _ in waits]) for most in (0, 7))
        kinds = sorted({kind for days, kinds in waits if days > 7 for kind in kinds})
        print(f"{name:34}" + "".join(f"{share:11.3f}" for share in shares), *kinds, flush=True)
