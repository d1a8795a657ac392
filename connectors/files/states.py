"""Tells from an export's statuses, resolutions and closing dates which issues are open, and how the others ended."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import filterfalse
from operator import attrgetter
from typing import NamedTuple

from connectors.files.explain import explain_values
from connectors.files.remarks import quoted, some
from connectors.files.table import Table
from connectors.vocabulary.meanings import is_unset, means_duplicate, resolution_of, status_of, tick_of
from connectors.vocabulary.words import is_word, meaning

STATE_COLUMNS = ("status", "status_category", "retest", "resolution", "resolved")
_DIGIT = re.compile(r"\d")
_GITHUB_REASONS = {"completed": "Completed", "not_planned": "Not planned"}
_STATUSES = {
    "open": "open",
    "waiting": "open, unless it has a known resolution or a closing date",
    None: "not known, so open unless it has a resolution or a closing date",
}


class State(NamedTuple):
    """Whether a row is open, and how it ended if not."""

    is_open: bool
    resolution: str | None = None
    is_duplicate: bool = False
    duplicate_of: str | None = None
    in_doubt: bool = False  # closed by nothing but a word that is not known

    @staticmethod
    def as_fields(states: Sequence["State"]) -> dict[str, Iterable[object]]:
        """Turn each row's open or closed state into columns, named as the fields of `Issue` that they fill."""
        return {name: map(attrgetter(name), states) for name in State._fields if name != "in_doubt"}


def closing_words(table: Table) -> set[str]:
    """Return the words that stand in the column of closing dates, such as "yes" and "pending"."""
    words = set(filterfalse(_DIGIT.search, filter(None, table.cells.get("resolved", ()))))
    if unknown := sorted(cell for cell in words if not (status_of(cell) or is_unset(cell)) and tick_of(cell) is None):
        heading = quoted(table.columns["resolved"].heading)
        table.remarks.notes.append(f"In {heading}, these are no dates and close nothing: {some(unknown)}.")
    return words


def read_states(
    table: Table, marked: Sequence[bool], originals: Sequence[str | None], tracker: str | None
) -> list[State]:
    """Return each row's state, given whether it has a closing date or tick and the issue that it is linked to."""
    statuses = set(table.cells.get("status", ()))
    # Jira leaves an open issue's resolution empty. Mantis has a word for it, which may be one that is not known.
    otherwise_closed = any(marked) or "closed" in map(status_of, statuses)
    unknown_closes = not otherwise_closed and any(map(_says_open, table.column("resolution")))

    def stage_of(status: str) -> str | None:
        return "waiting" if meaning(tracker or "", status) == "waiting" else status_of(status)

    @cache
    def state(is_marked: bool, original: str | None, *cells: str) -> State:
        row = _row(*cells)
        own = _state(row, stage_of(row.status), is_marked, unknown_closes=unknown_closes)
        # People draw duplicate links both ways round, so a link does not outweigh a resolution such as Fixed.
        is_duplicate = means_duplicate(own.resolution) or bool(original and not own.resolution)
        return own._replace(is_duplicate=True, duplicate_of=original) if is_duplicate else own

    columns = map(table.column, ("status", "status_category", "retest", "resolution", "reason"))
    states = list(map(state, marked, originals, *columns))

    explain_values(table, "Status", table.cells.get("status", ()), lambda word: _STATUSES.get(stage_of(word), "closed"))
    if unknown := {word for word in statuses if word and not status_of(word)}:
        still_open = {word for word, each in zip(table.cells["status"], states, strict=True) if each.is_open}
        if left_open := sorted(unknown & still_open):
            table.remarks.notes.append(f"Statuses that are not known were taken as open: {some(left_open)}.")
    explain_values(table, "Resolution", table.cells.get("resolution", ()), _explain_resolution)
    return states


class _Row(NamedTuple):
    status: str
    category: str
    resolution: str


def _row(status: str, category: str, retest: str, resolution: str, reason: str) -> _Row:
    """Fold a retest into the status, and a reason into the resolution."""
    # A failed retest reopens a bug that its developer has marked as fixed.
    has_failed = status_of(retest) == "open" or is_word("failed", retest)
    # Azure DevOps gives a reason for every state, so it tells only how a closed issue ended.
    has_ended = status_of(status) in ("closed", "ended") and resolution_of(reason) not in (None, "unresolved")
    return _Row("Reopened" if has_failed else status or retest, category, resolution or (reason if has_ended else ""))


def _state(row: _Row, stage: str | None, marked_closed: bool, *, unknown_closes: bool) -> State:
    """Decide whether a row is open. In doubt it is, since an open blocker stops a release."""
    status, category, resolution = row
    stages = {stage, status_of(category)}
    if "open" in stages:
        return State(True)  # a reopened issue may keep its old resolution and date
    own = None if _says_open(resolution) else _GITHUB_REASONS.get(resolution.lower(), resolution)
    ending = resolution_of(own) if own else None
    is_closed = bool(stages & {"closed", "ended"} or ending)
    if not is_closed and resolution_of(resolution) == "unresolved":
        return State(True)
    if is_closed or marked_closed:
        # Workflows with no resolution field say in the status how an issue ended.
        tells_how = stage == "ended" or (stage == "waiting" and resolution_of(status) in ("incomplete", "postponed"))
        return State(False, status if tells_how and (not own or ending == "done") else own)
    return State(False, own, in_doubt=True) if own and unknown_closes and stage is None else State(True)


def says_closed(word: str) -> bool:
    """Tell whether a word in the column of closing dates, such as "yes" or "done", closes its row."""
    return stage in ("closed", "ended") if (stage := status_of(word)) else bool(tick_of(word))


def _says_open(resolution: str) -> bool:
    return is_unset(resolution) or resolution_of(resolution) == "unresolved"


def _explain_resolution(resolution: str) -> str:
    if _says_open(resolution):
        return "closes nothing"
    return resolution_of(resolution) or "not known, so it closes no issue whose status is open"
