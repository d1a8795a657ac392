"""Releases with a known verdict, and two ways to run the command on them."""

import contextlib
import io
import logging
import math
import subprocess
import sys
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from pathlib import Path
from unittest import mock

import typer

from bot.assessment.assess import assess
from bot.cli import main
from bot.config.load import load_config
from bot.reading.read_release import read_release

SHIPGAUGE = str(Path(sys.executable).with_name("shipgauge"))
START = date(2025, 1, 1)
COSTS = 'testing_per_day = 800\nescaped_bug = 2500\ncurrency = "EUR"'  # break-even is 0.32 bugs a day
_BUILT_ONCE = cache(typer.main.get_command)
ALONE = "[models]\nrun = []\n"  # only the deciding model, for speed


def declining(bugs, days, mean_life):
    """Whole daily counts that follow bugs * (1 - exp(-t / mean_life))."""
    totals = [round(-bugs * math.expm1(-day / mean_life)) for day in range(days + 1)]
    return [after - before for before, after in pairwise(totals)]


FINISHED = declining(120, 70, 12)  # ends at a tenth of break-even
MIDWAY = declining(300, 30, 15)  # ends at nine times break-even
STEADY = [3] * 30


def day(number, start=START):
    """Day 1 is the start."""
    return start + timedelta(days=number - 1)


def fill(tracker, counts, start=START, **fields):
    return [
        tracker.add_issue(f"{day(number, start)}T{8 + index % 12:02}:00", **fields)
        for number, found in enumerate(counts, 1)
        for index in range(found)
    ]


def write_config(folder, source, more="", *, name="2.0", costs=COSTS, release="", start=START, file="shipgauge.toml"):
    path = folder / file
    text = f"[release]\nname = '''{name}'''\ntesting_started = {start}\n{release}\n"
    path.write_text(f"{text}[source]\n{source}\n[costs]\n{costs}\n{more}\n", encoding="utf-8")
    return path


def table_config(folder, counts, more="", **settings):
    rows = "".join(f"{day(number, settings.get('start', START))},{found}\n" for number, found in enumerate(counts, 1))
    (folder / "counts.csv").write_text("date,found\n" + rows)
    return write_config(folder, 'kind = "file"\npath = "counts.csv"', more, **settings)


def export_config(folder, counts, more="", *, rows=(), **settings):
    """`rows` are more lines of "Issue key,Summary,Issue Type,Priority,Status,Created,Resolved"."""
    dates = [day(number, settings.get("start", START)) for number, found in enumerate(counts, 1) for _ in range(found)]
    lines = [f"REL-{key},Wrong,Bug,Major,Closed,{at} 10:00,{at} 11:00" for key, at in enumerate(dates, 1)]
    header = "Issue key,Summary,Issue Type,Priority,Status,Created,Resolved"
    (folder / "export.csv").write_text("\n".join([header, *lines, *rows]) + "\n", encoding="utf-8")
    return write_config(folder, 'kind = "file"\npath = "export.csv"', more, **settings)


def github_source(github, repository="acme/widget"):
    return f'kind = "github"\nrepository = "{repository}"\napi_url = "{github.url}"'


def jira_source(jira):
    return f'kind = "jira"\nurl = "{jira.url}"\nproject = "{jira.project}"'


def chat_report(kind, when="nightly"):
    return f'[[report]]\nkind = "{kind}"\nurl_env = "{kind.upper()}_URL"\nwhen = "{when}"\n'


def assessed(config, days):
    return assessed_on(config, day(days))


def assessed_on(path, as_of):
    config = load_config(path)
    return assess(read_release(config, as_of))


def reports(comments):
    return [comment for comment in comments if "shipgauge-report-" in comment.body.partition("\n")[0]]


def notices(comments):
    return [comment for comment in comments if "shipgauge-notice-" in comment.body.partition("\n")[0]]


@dataclass
class Ran:
    status: int
    out: str
    err: str


def installed(*arguments, **options):
    done = subprocess.run(
        [SHIPGAUGE, *map(str, arguments)], capture_output=True, encoding="utf-8", timeout=120, check=False, **options
    )
    return Ran(done.returncode, done.stdout, done.stderr)


def in_process(*arguments):
    """The same entry point, without the second that a new process spends on imports."""
    out, err, root = io.StringIO(), io.StringIO(), logging.getLogger()
    with (
        mock.patch.object(sys, "argv", ["shipgauge", *map(str, arguments)]),
        mock.patch.object(root, "handlers", []),
        mock.patch.object(typer.main, "get_command", _BUILT_ONCE),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        level = root.level
        try:
            main()
        except SystemExit as ending:
            return Ran(ending.code or 0, out.getvalue(), err.getvalue())
        finally:
            root.setLevel(level)
            for package in ("bot", "connectors"):
                logging.getLogger(package).setLevel(logging.NOTSET)
    raise AssertionError("the command did not exit")
