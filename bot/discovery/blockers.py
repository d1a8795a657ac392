"""Finds the open blockers that hold up a release, and those that only may."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto

import numpy as np

from bot.classification.guesses import likely_bugs
from bot.classification.severity import UNRATED
from bot.discovery.bugs import Sorter
from bot.models.series import Flags
from connectors.issue import Issue

NAMED = 5  # issues in one message


class Standing(Enum):
    BLOCKS = auto()
    UNASSIGNED = auto()  # a milestone or version is configured, and it has none
    UNKNOWN_TYPE = auto()
    OTHER_WORK = auto()
    OUTRANKED = auto()  # closed as the duplicate of an open issue that is rated lower


Blockers = dict[Standing, list[Issue]]  # oldest first

_WARNINGS = {
    Standing.OTHER_WORK: "Open issues of a blocking severity do not hold up this release unless they are bugs ({}).",
    Standing.OUTRANKED: "A blocker was closed as the duplicate of an open issue that is rated lower ({}). "
    "Raise its severity if it should hold up this release.",
}


def still_open(sorter: Sorter, end: float, *, live: bool) -> Flags:
    """The rows open at `end`. With `live`, also those filed since and open now."""
    table = sorter.table
    existed = table.created < end
    no_bug = table.where(
        lambda issue: sorter.rules.classify(issue).no_bug, np.isfinite(table.closed) & (table.closed >= end)
    )
    is_open: Flags = (np.isposinf(table.closed) & (existed | live)) | (existed & (table.closed >= end) & ~no_bug)
    return is_open & ~sorter.own


def find_blockers(sorter: Sorter, end: float, *, live: bool) -> Blockers:
    found: dict[Standing, list[int]] = {}
    for original, reports, open_rows in _suspects(sorter, end, live=live):
        if open_rows and (standing := _standing(sorter, original, reports, open_rows)):
            found.setdefault(standing[1], []).append(standing[0])
    return {standing: sorter.table.at(np.sort(rows)) for standing, rows in found.items()}


def blocker_warnings(blockers: Blockers) -> tuple[str, ...]:
    return tuple(
        text.format(listed(blockers[standing])) for standing, text in _WARNINGS.items() if standing in blockers
    )


def listed(issues: Sequence[Issue]) -> str:
    """The latest few keys, and how many more there are."""
    keys = ", ".join(issue.key for issue in issues[-NAMED:])
    return keys if len(issues) <= NAMED else f"{keys} and {len(issues) - NAMED:,} more"


def _suspects(sorter: Sorter, end: float, *, live: bool) -> Iterator[tuple[int, Sequence[int], list[int]]]:
    """Each thing with a blocking report: the rows of its original, of its reports, and of those that are open."""
    table, is_open = sorter.table, still_open(sorter, end, live=live)
    blocks = table.where(lambda issue: sorter.rules.classify(issue).blocks)
    alone = blocks & is_open
    for original, group in table.groups:
        if not any(blocks[row] for row in group):
            continue
        alone[list(group)] = False
        reports = [row for row in group if live or table.created[row] < end]
        if reports and not sorter.own[original]:
            # An original that was filed later stands for the earlier report.
            awaited = table.created[reports[0]] < end <= min(table.created[original], table.closed[original])
            rows = [row for row in (original, *reports) if is_open[row] or (awaited and row == original)]
            yield original, reports, rows
    for row in np.flatnonzero(alone).tolist():
        yield row, [row], [row]


def _standing(
    sorter: Sorter, original: int, reports: Sequence[int], open_rows: Sequence[int]
) -> tuple[int, Standing] | None:
    """The row to name, and how it stands."""
    issues = sorter.table.issues
    marks = {row: sorter.rules.classify(issues[row]) for row in (original, *reports)}
    if not any(mark.blocks for mark in marks.values()):
        return None
    # The original is the one that was triaged; its duplicates speak only where it is silent.
    inherits = marks[original].severity == UNRATED
    blocker = next((row for row in open_rows if marks[row].blocks or (inherits and row == original)), None)
    # A "release-blocker" that nobody labelled "bug" still blocks; a top-priority feature does not.
    standing, kind = Standing.BLOCKS, issues[original].issue_type
    if not any(mark.bug or mark.explicit_blocker for mark in marks.values()):
        if marks[original].other_work:
            standing = Standing.OTHER_WORK
        elif kind and not likely_bugs([kind]):
            standing = Standing.UNKNOWN_TYPE
    if not any(sorter.against[row] for row in reports):
        if blocker is None or standing is Standing.OTHER_WORK or not is_unassigned(issues[blocker]):
            return None
        return blocker, Standing.UNASSIGNED
    if blocker is not None:
        return blocker, standing
    return (original, Standing.OUTRANKED) if standing is Standing.BLOCKS and open_rows[0] == original else None


def is_unassigned(issue: Issue) -> bool:
    return issue.in_query and not (issue.in_release or issue.versions or issue.foreign)
