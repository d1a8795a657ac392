"""Finds the open blockers that hold up a release, and names those that only look as if they might."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from enum import Enum

from bot.discovery.duplicates import Group, age, in_release
from bot.discovery.marks import Rules
from bot.discovery.severity import UNRATED
from connectors.issue import Issue

NAMED = 5  # issues in one warning


class _Doubt(Enum):
    UNASSIGNED = (
        "Open blockers with no milestone or version are not held against this release ({}). "
        "Assign any that belong to it."
    )
    OTHER_WORK = "Open issues of a blocking severity do not hold up this release unless they are bugs ({})."
    OUTRANKED = (
        "A blocker was closed as the duplicate of an open issue that is rated lower ({}). "
        "Raise its severity if it should hold up this release."
    )


def find_blockers(
    groups: Iterable[Group], rules: Rules, end: datetime, *, live: bool
) -> tuple[tuple[Issue, ...], tuple[str, ...]]:
    """Those open at `end`, oldest first, and any warnings. With `live`, also those filed since and open now."""
    found: dict[_Doubt | None, list[Issue]] = {}
    for original, group in groups:
        reports = group if live else [issue for issue in group if issue.created < end]
        if not reports or rules.is_own(original):
            continue
        existed = reports[0].created < end
        still_open = [
            issue
            for issue in (original, *reports)
            if issue.is_open or (existed and issue.closed and issue.closed >= end and not rules.marks(issue).no_bug)
        ]
        if still_open and (standing := _standing(original, reports, still_open, rules)):
            found.setdefault(standing[1], []).append(standing[0])
    for issues in found.values():
        issues.sort(key=age)
    warnings = (doubt.value.format(listed(found[doubt])) for doubt in _Doubt if doubt in found)
    return tuple(found.get(None, ())), tuple(warnings)


def listed(issues: Sequence[Issue]) -> str:
    """The latest few keys, and how many more there are."""
    keys = ", ".join(issue.key for issue in issues[-NAMED:])
    return keys if len(issues) <= NAMED else f"{keys} and {len(issues) - NAMED:,} more"


def _standing(
    original: Issue, reports: Sequence[Issue], still_open: Sequence[Issue], rules: Rules
) -> tuple[Issue, _Doubt | None] | None:
    """The issue to name, with what keeps it from blocking, if anything does."""
    marks = [rules.marks(issue) for issue in (original, *reports)]
    if not any(mark.blocks for mark in marks):
        return None
    # The original is the one that was triaged; its duplicates speak only where it is silent.
    inherits = marks[0].severity == UNRATED
    blocker = next(
        (issue for issue in still_open if rules.marks(issue).blocks or (inherits and issue is original)), None
    )
    # A "release-blocker" that nobody labelled "bug" still blocks; a top-priority feature does not.
    is_bug = any(mark.bug for mark in marks) or not marks[0].other_work
    if not in_release(reports):
        return (
            (blocker, _Doubt.UNASSIGNED) if blocker and is_bug and not (blocker.versions or blocker.foreign) else None
        )
    if blocker:
        return blocker, None if is_bug else _Doubt.OTHER_WORK
    return (original, _Doubt.OUTRANKED) if is_bug and still_open[0] is original else None
