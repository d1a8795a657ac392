"""Counts the bugs found by the team, by outsiders and by both, for the bug formula."""

import numpy as np

from bot.classification.names import Names
from bot.config.schema import BugFormula
from bot.discovery.bugs import Bugs
from bot.models.series import Ints, Overlap

_NOBODY, _TEAM, _OUTSIDE, _BOTH = range(4)  # two bits


def count_overlap(bugs: Bugs | None, table: BugFormula) -> Overlap | None:
    """Count who found the bugs, or take the config's figures. Return None where nothing tells."""
    if table.known is not None and table.reported is not None and table.shared is not None:
        return Overlap(table.known, table.reported, table.shared)
    if bugs is None:
        return None
    rows, places = bugs.every_report()
    sides = np.zeros(len(bugs), dtype=np.int64)
    np.bitwise_or.at(sides, places, _finders(bugs, rows, table))
    _, team, outside, both = np.bincount(sides, minlength=4).tolist()
    return Overlap(known=team + both, reported=outside + both, shared=both) if sides.any() else None


def _finders(bugs: Bugs, rows: Ints, table: BugFormula) -> Ints:
    """Say of each report whether the team or an outsider made it: by its labels, or else by its reporter."""
    issues, team_labels, outside_labels = bugs.table, Names(table.team_labels), Names(table.outside_labels)
    labelled = issues.per_row(
        _TEAM * team_labels.any_of(issue.labels) | _OUTSIDE * outside_labels.any_of(issue.labels)
        for issue in issues.traits
    )[rows]
    team = {name.casefold().removeprefix("@") for name in table.team}
    # An export without reporters would make outsiders of everyone.
    if team and (reporters := issues.reporters[1][rows]).any():
        rest = np.array([_TEAM if (name or "").casefold() in team else _OUTSIDE for name in issues.reporters[0]])
        rest = rest[reporters]
    elif bool(table.team_labels) != bool(table.outside_labels):  # one side is labelled, so the rest are the other
        rest = np.full(len(rows), _TEAM if table.outside_labels else _OUTSIDE)
    else:
        by_member = {None: _NOBODY, True: _TEAM, False: _OUTSIDE}
        rest = issues.per_row(by_member[issue.by_member] for issue in issues.traits)[rows]
    return np.where(labelled, labelled, rest)
