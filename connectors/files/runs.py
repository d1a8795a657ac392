"""Reads a log of test runs and the bugs that each one hit."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.columns import RUN_LOG
from connectors.files.layout import Layout
from connectors.files.table import Table, read_table

_LAYOUT = Layout(
    known=RUN_LOG,
    suffices=lambda names: "phase" in names and "bugs" in names,
    needs="A run log needs the columns 'phase' and 'bugs', and may have 'run'.",
)
_PHASE = re.compile(r"([^\W\d]*)\.? ?(\d{1,7})(?:[.,]0+)?")  # 2, 2.0, Cycle 2
_BUG = re.compile(r"[^\s,;|]+")
_NO_BUG = ("-", "none", "n/a")


@dataclass(frozen=True)
class RunLog:
    runs_per_phase: tuple[int, ...]
    hits: Mapping[str, tuple[int, ...]]  # for each bug, the runs that hit it in each phase


def read_runs(path: Path) -> RunLog:
    """Read a run log, with its phases in order. Rows with the same phase and run are one run."""
    table = read_table(path, _LAYOUT)
    if not table.lines:
        raise InputError(f"{path} has a header and no rows. Add a row for each test run.")
    _check_bugs_are_named(table)
    runs: set[tuple[int, str]] = set()
    sightings: set[tuple[str, int, str]] = set()
    for run, cell in zip(zip(_phases(table), _runs(table), strict=True), table.cells["bugs"], strict=True):
        runs.add(run)
        if cell.lower() not in _NO_BUG:
            sightings.update((bug, *run) for bug in _BUG.findall(cell))

    runs_in = Counter(phase for phase, _ in runs)
    hits = Counter((bug, phase) for bug, phase, _ in sightings)
    phases, bugs = sorted(runs_in), sorted({bug for bug, _ in hits})
    limits.check(str(path), len(phases), limits.RUN_LOG_PHASES, "phases", "Log one release only, in longer phases.")
    limits.check(str(path), len(bugs), limits.RUN_LOG_BUGS, "bugs")
    return RunLog(
        runs_per_phase=tuple(runs_in[phase] for phase in phases),
        hits={bug: tuple(hits.get((bug, phase), 0) for phase in phases) for bug in bugs},
    )


def _check_bugs_are_named(table: Table) -> None:
    cells = table.cells["bugs"]
    if "0" in cells and all(map(str.isdecimal, cells)):
        raise table.error(
            cells.index("0"),
            "bugs",
            ", so the column seems to count bugs. Give their ids, and leave it empty for a run that hit none.",
        )


def _phases(table: Table) -> list[int]:
    """Return the number of each row's phase."""
    phases = []
    words: dict[int, str] = {}
    for row, cell in enumerate(table.cells["phase"]):
        if not (phase := _PHASE.fullmatch(cell)):
            raise table.error(row, "phase", ". Number the phases 1, 2, 3 and so on.")
        if words.setdefault(int(phase[2]), phase[1].lower()) != phase[1].lower():  # Alpha 1 and Beta 1
            raise table.error(row, "phase", ", but another name has that number. Number the phases 1, 2, 3 and so on.")
        phases.append(int(phase[2]))
    return phases


def _runs(table: Table) -> Sequence[str]:
    """Return the name of each row's run. Without that column, each row is a run."""
    runs = table.cells.get("run") or list(map(str, table.lines))
    if "" in runs:
        raise table.error(runs.index(""), "run", ". Give the run's number or name.")
    return runs
