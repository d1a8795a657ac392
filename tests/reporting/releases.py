"""Made-up releases for the pictures, read and assessed as a user's would be."""

import json
import tempfile
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

from bot.cli import demo
from bot.cli.simulated import LAST_DAY, write_example
from tests.nights import FINISHED, MIDWAY, assessed_on, declining

START = date(2022, 1, 3)
COSTS = 'testing_per_day = 800\nescaped_bug = 2500\ncurrency = "EUR"'
ONLY_ADAPTIVE = '[models]\nrun = ["adaptive"]'
MARKUP = '<img src=x onerror="alert(1)"> $x_{1$ ```'


def falling(days, first_rate, last_rate):
    return np.random.default_rng(1).poisson(np.geomspace(first_rate, last_rate, days)).tolist()


def assessed(files, last_day, *, name="2.0", release="", costs=COSTS, more=ONLY_ADAPTIVE):
    """`files` maps names to lines, and has bugs.csv."""
    with tempfile.TemporaryDirectory() as folder:
        for file, lines in files.items():
            Path(folder, file).write_text("\n".join(lines) + "\n", encoding="utf-8")
        config = Path(folder, "shipgauge.toml")
        config.write_text(
            f"[release]\nname = {json.dumps(name, ensure_ascii=False)}\ntesting_started = {START}\n{release}\n"
            f'[source]\nkind = "file"\npath = "bugs.csv"\n[costs]\n{costs}\n{more}\n',
            encoding="utf-8",
        )
        return assessed_on(config, last_day)


def of_counts(found, files=None, **config):
    """One count for each calendar day."""
    rows = [f"{START + timedelta(day)},{count}" for day, count in enumerate(found)]
    return assessed({"bugs.csv": ["date,found", *rows], **(files or {})}, START + timedelta(len(found) - 1), **config)


def of_issues(found, blocker=None, **config):
    """Closed bugs of three severities in turn, and an open blocker with this title."""
    days = [START + timedelta(day) for day, count in enumerate(found) for _ in range(count)]
    last_day = START + timedelta(len(found) - 1)
    rows = [
        f"W-{number},A bug,{('Major', 'Minor', 'Major', 'Critical')[number % 4]},Closed,{day},{last_day}"
        for number, day in enumerate(days, 2)
    ]
    if blocker:
        rows.append(f'W-1,"{blocker.replace(chr(34), chr(34) * 2)}",Blocker,Open,{START},')
    return assessed({"bugs.csv": ["key,title,priority,status,created,resolved", *rows]}, last_day, **config)


def bug(number, day, priority="Major", *, closed=None, title="A bug", component="", label="", kind="Bug"):
    """A row for `of_tracker`. Days count from the start of testing."""
    opened, resolved = (START + timedelta(each) if each is not None else "" for each in (day, closed))
    cells = (f"W-{number}", title, kind, priority, "Closed" if resolved else "Open", opened, resolved, component, label)
    return ",".join('"' + str(cell).replace('"', '""') + '"' for cell in cells)


def of_tracker(found, rows=(), *, earlier=(), release="", fixed_in=3, **config):
    """Widget 2.0, with one count for each day, and the same for each earlier release. A bug was once a blocker."""
    counts = [count for before in earlier for count in before] + list(found)
    first, last = len(found) - len(counts), len(found) - 1
    days = [day for day, count in enumerate(counts, first) for _ in range(count)]
    bugs = [
        bug(
            1000 + number,
            day,
            ("Major", "Minor")[number % 2] if number else "Blocker",
            closed=day + fixed_in * bool(number) if day + fixed_in * bool(number) <= last else None,
            component=("Editor", "Search", "Sync")[number % 3],
        )
        for number, day in enumerate(days)
    ]
    files = {"bugs.csv": ["key,title,type,priority,status,created,resolved,component,labels", *bugs, *rows]}
    if earlier:
        starts = [START + timedelta(day) for day in accumulate(map(len, earlier), initial=first)]
        rows = [f"1.{number},{started},{shipped}" for number, (started, shipped) in enumerate(pairwise(starts), 1)]
        files["releases.csv"] = ["version,started,released", *rows]
        release += '\ncalendar = "releases.csv"'
    return assessed(files, START + timedelta(last), release=f'product = "Widget"\n{release}', **config)


def simulated():
    with tempfile.TemporaryDirectory() as folder:
        return assessed_on(write_example(Path(folder)), LAST_DAY)


def on(day):
    return START + timedelta(day)


def with_run_log():
    rng = np.random.default_rng(1)
    sizes, rows = rng.gamma(0.5, 0.03, 60), ["phase,run,bugs"]
    for phase in range(1, 5):
        hits = rng.random((200, len(sizes))) < sizes
        rows += [f"{phase},{run},{' '.join(f'B{bug}' for bug in np.flatnonzero(hit))}" for run, hit in enumerate(hits)]
        sizes = sizes * ~hits.any(axis=0)
    more = '[models]\nrun = ["adaptive", "size_biased"]\n[models.size_biased]\nruns = "runs.csv"\ndraws = 500'
    return of_counts(falling(40, 4, 0.3), {"runs.csv": rows}, more=more)


USUAL = declining(70, 40, 16)
LATE_PAYMENTS = [bug(number, 69 - number % 7, "Minor", component="Payments") for number in range(9)]
CRITICAL = [bug(number, number, "Critical", title="Loses a draft") for number in range(1, 4)]

RELEASES = {
    "simulated": simulated,
    "clean": lambda: of_tracker(FINISHED, release=f"planned = {on(80)}"),
    "midway": lambda: of_tracker(MIDWAY, release=f"planned = {on(44)}", fixed_in=9),
    "over_limit": lambda: of_tracker(FINISHED, CRITICAL, more=f"{ONLY_ADAPTIVE}\n[limits]\nopen = {{ critical = 1 }}"),
    "testers_left": lambda: of_tracker([3] * 55 + [0] * 45),
    "silence": lambda: of_tracker([5] * 30 + [0] * 5),
    "unknown_priority": lambda: of_tracker(FINISHED, [bug(1, 20, "Wibble")]),
    "renamed": lambda: of_tracker(FINISHED, [bug(n, 40 + n // 2, closed=69, kind="Glitch") for n in range(60)]),
    "as_usual": lambda: of_tracker(USUAL, earlier=[USUAL] * 3, costs="", more=""),
    "above_usual": lambda: of_tracker([3] * 40, earlier=[USUAL] * 3, costs="", more=""),
    "shipped": lambda: of_tracker(FINISHED, release=f"shipped = {on(40)}"),
    "system_a": lambda: assessed_on(demo.CONFIG, demo.LAST_DAY),
    "ship": lambda: of_issues(falling(120, 8, 0.02)),
    "fix_blockers": lambda: of_issues(falling(120, 8, 0.02), blocker=MARKUP + "x" * 70, name=MARKUP),
    "keep_testing": lambda: of_issues(
        falling(40, 9, 1.2), release='working_days = ["mon", "tue", "wed", "thu", "fri"]'
    ),
    "twelve_bugs": lambda: of_issues([2, 0, 1, 3, 0, 0, 1, 0, 2, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0]),
    "no_bugs": lambda: of_counts([0] * 20),
    "ten_days": lambda: of_counts([9, 12, 7, 8, 5, 6, 3, 4, 4, 2]),
    "three_years": lambda: of_counts(falling(1096, 6, 0.5)),
    "guarantee": lambda: of_counts(falling(60, 9, 1), costs="max_remaining = { bugs = 5, confidence = 0.9 }"),
    "run_log": with_run_log,
}


@cache
def release(name):
    return RELEASES[name]()


def with_result(assessment, model="adaptive", **changes):
    """The assessment, had this model answered otherwise."""
    outcome, night = assessment.models[model], assessment.tonight
    models = {**assessment.models, model: replace(outcome, result=replace(outcome.result, **changes))}
    return replace(
        assessment,
        models=models,
        tonight=replace(night, testing=replace(night.testing, outcome=models[night.deciding.name])),
    )


def with_testing(night, status, **changes):
    """The decision, had the check `testing` come out otherwise."""
    checks = {**night.checks, "testing": replace(night.checks["testing"], status=status)}
    return replace(night, checks=checks, testing=replace(night.testing, status=status, **changes))
