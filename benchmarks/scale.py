"""Times the installed command on large and many releases: python -m benchmarks.scale [PART...]."""

import compileall
import contextlib
import csv
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.following import following
from tests.fakes.chat import FakeChat
from tests.fakes.github import TOKEN, FakeGitHub
from tests.fakes.jira import FakeJira
from tests.nights import (
    SHIPGAUGE,
    START,
    chat_report,
    day,
    declining,
    fill,
    github_source,
    jira_source,
    reports,
    table_config,
    write_config,
)
from tests.shared import ROOT, SHARED

# The kernel counts a child's peak memory from its parent's size, so a small parent does the measuring.
MEASURE = """
import resource, subprocess, sys, time
began = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024 / 1e6)
"""
COUNT_BY_DAY = """
import sys, pandas
print(pandas.to_datetime(pandas.read_csv(sys.argv[1])["Created"], format=sys.argv[2]).dt.date.value_counts())
"""
JIRAS_DATES = "%d/%b/%y %H:%M"


def measure(*command, statuses=(0, 1), clock="wall"):
    """Seconds and peak megabytes."""
    done = subprocess.run([sys.executable, "-c", MEASURE, *map(str, command)], stdout=subprocess.PIPE, check=True)
    status, wall, cpu, megabytes = map(float, done.stdout.split())
    if status not in statuses:
        sys.exit(f"{command} exited with {status:.0f}")
    return cpu if clock == "cpu" else wall, megabytes


def check(folder):
    source = f"kind = 'file'\npath = '{SHARED / 'data/hadoop-jira-export.csv'}'\naffects_version = '3.3.0'"
    whole = (SHIPGAUGE, "check", "-c", write_config(folder, source, start="2020-01-01"), "--as-of", "2021-12-31")
    commands = (whole, (sys.executable, "-c", "import pandas, scipy.optimize"), (SHIPGAUGE, "--help"))
    rounds = [[measure(*command)[0] for command in commands] for _ in range(11)]
    ours, imports, help_ = map(statistics.median, zip(*rounds, strict=True))
    print(f"check of Hadoop: {ours:.2f} s, {ours / imports:.2f} times the {imports:.2f} s of pandas and scipy.optimize")
    print(f"--help: {help_:.2f} s")


def models(folder):
    from bot.assessment.outcome import run_model
    from bot.cli.demo import CONFIG, LAST_DAY
    from bot.config.load import load_config, parse_config
    from bot.discovery.counting import tally_on
    from bot.models.catalog import MODELS
    from bot.reading.read_release import read_release

    def seconds(config, names):
        series, costs = tally_on(read_release(config, LAST_DAY)).series, config.costs.for_models()
        began = time.perf_counter()
        statuses = {run_model(MODELS[name], series, costs, config.models.settings(name)).status for name in names}
        assert statuses == {"ok"}, statuses
        return time.perf_counter() - began

    # System A has no log of runs, so size_biased gets the paper's.
    more = f"[models.size_biased]\nruns = '{SHARED / 'data/test-cycles.csv'}'\n"
    more += "[models.vasanthi_arulmozhi]\nn = 1200\np = 0.9\nq0 = 0.9\n"
    everything = parse_config(CONFIG.read_text() + more, load_config(CONFIG).path)
    print(f"all {len(MODELS)} models on System A: {seconds(everything, MODELS):.2f} s")
    print(f"size_biased on test-cycles.csv: {seconds(everything, ['size_biased']):.2f} s")


def write_export(path, rows, form=JIRAS_DATES, teams=0):
    """As Jira writes it, over two years, with repeated columns and descriptions of several lines."""
    chance = random.Random(rows)
    header = [
        "Summary",
        "Issue key",
        "Issue Type",
        "Status",
        "Priority",
        "Resolution",
        "Reporter",
        "Created",
        "Resolved",
    ]
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow([*header, "Affects Version/s", "Labels", "Labels", "Description"])
        for key in range(rows):
            created = datetime.combine(START, datetime.min.time()) + timedelta(days=chance.triangular(0, 700, 0))
            resolution = chance.choices(["", "Fixed", "Duplicate", "Invalid"], [20, 70, 5, 5])[0]
            table.writerow(
                [
                    f"The widget fails when case {key} is opened twice",
                    f"REL-{key}",
                    chance.choices(["Bug", "Task"], [9, 1])[0],
                    "Closed" if resolution else "Open",
                    chance.choices(["Blocker", "Critical", "Major", "Minor"], [1, 9, 60, 30])[0],
                    resolution,
                    f"tester{chance.randrange(500)}",
                    f"{created:{form}}",
                    f"{created + timedelta(days=chance.random() * 9):{form}}" if resolution else "",
                    "2.0",
                    f"area-{chance.randrange(40)}",
                    f"team-{chance.randrange(teams)}" if teams else chance.choice(["", "regression"]),
                    f"Steps:\n1. Open case {key}.\n2. Open it again.\n\nIt should show the case, but shows an error.",
                ]
            )


def export(folder):
    """In CPU seconds, which others on the machine disturb less. The two commands take turns."""
    config = write_config(folder, 'kind = "file"\npath = "export.csv"')
    large = [(200_000, JIRAS_DATES, 0), (200_000, "%Y-%m-%dT%H:%M:%SZ", 0), (200_000, JIRAS_DATES, 125)]
    for rows, form, teams in ((20_000, JIRAS_DATES, 0), *large):
        write_export(folder / "export.csv", rows, form, teams)
        commands = (
            (SHIPGAUGE, "check", "-c", config, "--as-of", day(700)),
            (sys.executable, "-c", COUNT_BY_DAY, folder / "export.csv", form),
        )
        rounds = [[measure(*command, clock="cpu") for command in commands] for _ in range(5)]
        (ours, megabytes), (theirs, _) = (sorted(runs)[2] for runs in zip(*rounds, strict=True))
        print(
            f"{rows:,} rows ({(folder / 'export.csv').stat().st_size / 1e6:.0f} MB, dates as {form}, "
            f"{40 * (teams or 2):,} sets of labels): {ours:.1f} s, {megabytes:.0f} MB, "
            f"{ours / theirs:.1f} times the {theirs:.1f} s of pandas"
        )


def hadoop(folder, copies=92):
    """Time `check` on the Hadoop export repeated, against pandas, in CPU seconds. The two commands take turns."""
    header, *rows = csv.reader((SHARED / "data/hadoop-jira-export.csv").read_text().splitlines())
    at = header.index("Issue id")
    with (folder / "export.csv").open("w", newline="") as file:
        repeated = ([*row[:at], f"{copy}{row[at]}", *row[at + 1 :]] for copy in range(1, copies + 1) for row in rows)
        csv.writer(file).writerows([header, *repeated])
    config = write_config(folder, "kind = 'file'\npath = 'export.csv'\naffects_version = '3.3.0'", start="2020-01-01")
    commands = (
        (SHIPGAUGE, "check", "-c", config, "--as-of", "2021-12-31"),
        (sys.executable, "-c", COUNT_BY_DAY, folder / "export.csv", JIRAS_DATES),
    )
    rounds = [[measure(*command, clock="cpu")[0] for command in commands] for _ in range(7)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    print(f"Hadoop {copies} times: {ours:.2f} s, {ours / theirs:.2f} times the {theirs:.2f} s of pandas")


def components(folder, rows=20_000, parts=5_000, days=10_000):
    """Measure the memory of `check` on many components over the longest release that is allowed."""
    chance, start = random.Random(1), START - timedelta(days)
    lines = (f"{key},{start + timedelta(chance.randrange(days))},Open,part-{key % parts}" for key in range(rows))
    (folder / "export.csv").write_text("\n".join(["id,created,status,component", *lines]))
    config = write_config(folder, 'kind = "file"\npath = "export.csv"', start=start)
    seconds, megabytes = measure(SHIPGAUGE, "check", "-c", config, "--as-of", day(0), clock="cpu")
    print(f"{rows:,} rows with {parts:,} components over {days:,} days: {seconds:.1f} s, {megabytes:.0f} MB")


def backtest(folder):
    """Time `backtest` on a release and on one five times as long, with the default models and with one alone."""
    alone = ("--model", "adaptive")
    for flags, days in (((), 73), (alone, 146), (alone, 365), (alone, 730)):
        seconds = []
        for length in (days, 5 * days):
            counts, start = declining(3 * length, length, length / 3), START - timedelta(length)
            command = (SHIPGAUGE, "backtest", "-c", table_config(folder, counts, start=start), "--as-of", day(0))
            seconds.append(measure(*command, *flags, clock="cpu")[0])
        times = seconds[1] / seconds[0]
        print("backtest", *flags, f"of {days:,} days: {seconds[0]:.1f} s; of {length:,} days: {times:.1f} times that")


def releases(folder, count=200):
    """Half on GitHub and half on Jira, each with a comment and a Slack message, at the usual pace of writes."""
    counts = declining(510, 90, 23)
    assert sum(counts) == 500
    with contextlib.ExitStack() as stack:
        github, jira, chat = (stack.enter_context(fake) for fake in (FakeGitHub(), FakeJira(), FakeChat()))
        for number in range(count):
            if number % 2:
                fill(github.repository(f"acme/r{number}"), counts, labels=["bug"])
                source, comment = github_source(github, f"acme/r{number}"), 'kind = "github_comment"'
            else:
                fill(jira, counts, project=f"P{number}")
                source = jira_source(jira).replace(jira.project, f"P{number}")
                comment = f'kind = "jira_comment"\nissue = "{jira.add_issue(project=f"P{number}", type="Task").key}"'
            more = f"{chat_report('slack')}[[report]]\n{comment}"
            write_config(folder, source, more, name=f"r{number}", file=f"r{number}.toml")
        os.environ.update(jira.environment, GITHUB_TOKEN=TOKEN, SLACK_URL=chat.address("slack"))
        os.environ["SHIPGAUGE_STATE_DIR"] = str(folder / "state")
        seconds, megabytes = measure(SHIPGAUGE, "run", "-c", folder, "--as-of", day(90), statuses=[0])
        issues = [issue for repository in github.repositories.values() for issue in repository.issues.values()]
        comments = reports(jira.comments() + [comment for issue in issues for comment in issue.comments])
        assert len(comments) == len(chat.messages()) == count
    print(f"{count} releases of 500 issues: {seconds:.0f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    for package in ("bot", "connectors"):
        compileall.compile_dir(ROOT / package, quiet=1)  # as an installation does
    parts = {part.__name__: part for part in (check, models, export, hadoop, components, backtest, releases, following)}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
