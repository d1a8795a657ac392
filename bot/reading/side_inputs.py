"""Reads what a release may have beside its bug reports: effort, changed code and a log of test runs."""

from datetime import date

from bot.config.schema import Config
from bot.discovery.side_inputs import SideInputs
from connectors.files.counts import read_effort
from connectors.files.runs import read_runs
from connectors.git import changed_lines


def read_side_inputs(config: Config, since: date) -> SideInputs:
    """Read the files and the git history that the config names."""
    effort, code, runs, zone = config.effort, config.code, config.models.size_biased.runs, config.release.zone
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
