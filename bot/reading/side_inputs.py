"""Reads what a release may have beside its bug reports: effort, changed code and a log of test runs."""

from datetime import date, tzinfo
from pathlib import Path

from bot.config.schema import Code, Effort
from bot.discovery.side_inputs import SideInputs
from connectors.files.effort import read_effort
from connectors.files.runs import read_runs
from connectors.git import changed_lines


def read_side_inputs(effort: Effort | None, code: Code, runs: Path | None, since: date, zone: tzinfo) -> SideInputs:
    lines = None
    if code.checkout:
        lines = changed_lines(
            code.checkout, since=since, zone=zone, include=code.include, exclude=code.exclude, branch=code.branch
        )
    return SideInputs(
        effort=read_effort(
            effort.path, date_format=effort.date_format, encoding=effort.encoding, setting="effort.{}".format
        )
        if effort
        else None,
        runs=read_runs(runs) if runs else None,
        changed_lines=lines,
        planned=code.planned,
    )
