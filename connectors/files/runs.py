"""Reads a log of test runs and the bugs that each one hit."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.columns import RUN_LOG
from connectors.files.header import Layout
from connectors.files.table import Table, read_table

_LAYOUT = Layout(
    known=RUN_LOG,
    chosen={},
    suffices=lambda names: "phase" in names and "bugs" in names,
    needs="A run log needs the columns 'phase' and 'bugs', and may have 'run'.",
)
_PHASE = re.compile(r"(?:[^\W\d]+\.? ?)?(\d{1,7})(?:[.,]0+)?")  # 2, 2.0, Cycle 2
_BUG = re.compile(r"[^\s,;|]+")
_NO_BUG = ("-", "none", "n/a")


@dataclass(frozen=True)
class RunLog:
    runs_per_phase: tuple[int, ...]
    hits: Mapping[str, tuple[int, ...]]  # for each bug, the runs that hit it in each phase


def read_runs(path: Path, *, encoding: str | None = None) -> RunLog:
    """Phases come in the order of their numbers. Rows with the same phase and run are one run."""
    table = read_table(path, _LAYOUT, encoding=encoding)
    if not table.lines:
        raise InputError(f"{path} has a header and no rows. Add a row for each test run.")
    runs: set[tuple[int, str]] = set()
    sightings: set[tuple[str, int, str]] = set()
    for row, cell in enumerate(table.cells["bugs"]):
        run = _run(table, row)
        runs.add(run)
        if cell.lower() not in _NO_BUG:
            sightings.update((bug, *run) for bug in _BUG.findall(cell))
        if len(sightings) > limits.RUN_LOG_HITS:
            raise InputError(f"{path} has more than the limit of {limits.RUN_LOG_HITS:,} hits. Log one release only.")

    runs_in = Counter(phase for phase, _ in runs)
    hits = Counter((bug, phase) for bug, phase, _ in sightings)
    phases, bugs = sorted(runs_in), sorted({bug for bug, _ in hits})
    if len(phases) > limits.RUN_LOG_PHASES or len(bugs) > limits.RUN_LOG_BUGS:
        raise InputError(
            f"{path} is past the limit of {limits.RUN_LOG_PHASES:,} phases or {limits.RUN_LOG_BUGS:,} bugs. "
            "Log one release only, in longer phases."
        )
    return RunLog(
        runs_per_phase=tuple(runs_in[phase] for phase in phases),
        hits={bug: tuple(hits.get((bug, phase), 0) for phase in phases) for bug in bugs},
    )


def _run(table: Table, row: int) -> tuple[int, str]:
    """The row's phase, and its run within the phase."""
    if not (phase := _PHASE.fullmatch(table.cells["phase"][row])):
        raise table.error(row, "phase", ". Number the phases 1, 2, 3 and so on.")
    if "run" not in table.cells:
        return int(phase[1]), str(row)
    if not table.cells["run"][row]:
        raise table.error(row, "run", ". Give the run's number or name.")
    return int(phase[1]), table.cells["run"][row]
