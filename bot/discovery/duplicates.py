"""Follows duplicate links, to gather the reports of one bug."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bot.models.series import Flags, Ints
from connectors.issue import Issue


@dataclass(frozen=True, eq=False)
class Links:
    """For each row of a table, the rows that report the same bug. Most rows are their own original."""

    original: Ints
    first: Ints  # the earliest report
    is_loop: Flags  # an original whose own link leads back to one of its duplicates
    dangles: Flags  # an original whose own link leads to an issue that was not read

    @property
    def is_original(self) -> Flags:
        flags: Flags = self.original == np.arange(len(self.original))
        return flags

    def any_report(self, flags: Flags) -> Flags:
        """Flag each original that is flagged itself, or has a flagged duplicate."""
        merged = np.zeros(len(flags), dtype=bool)
        merged[self.original[flags]] = True
        return merged

    def earliest(self, flags: Flags) -> Ints:
        """Return the earliest flagged row of each bug that has one, in the order of the rows."""
        rows = np.flatnonzero(flags)
        later = rows[self.first[rows] != rows]
        later = later[~flags[self.first[later]]]
        chosen = later[np.unique(self.original[later], return_index=True)[1]]
        return np.sort(np.concatenate([rows[self.first[rows] == rows], chosen]))


def follow_links(issues: Sequence[Issue], linked: Sequence[int]) -> Links:
    """Find each issue's original. `issues` are oldest first, and `linked` has the rows that name an original."""
    targets = {issues[row].key: issues[row].duplicate_of or "" for row in linked}
    keys = {*targets, *targets.values()}
    rows = {issue.key: row for row, issue in enumerate(issues if keys else ()) if issue.key in keys}
    ends = _chain_ends({key: target for key, target in targets.items() if target in rows}, rows)
    original, first = np.arange(len(issues)), np.arange(len(issues))
    original[[rows[key] for key in ends]] = [rows[end] for end in ends.values()]
    np.minimum.at(first, original[linked], linked)
    is_loop, dangles = np.zeros((2, len(issues)), dtype=bool)
    is_loop[[rows[key] for key, end in ends.items() if key == end]] = True
    dangles[[rows[key] for key, target in targets.items() if target not in rows]] = True
    return Links(original, first[original], is_loop, dangles)


def _chain_ends(targets: Mapping[str, str], rows: Mapping[str, int]) -> dict[str, str]:
    """Say where each link leads in the end. In a loop, that is its earliest issue. No link is followed twice."""
    ends: dict[str, str] = {}
    for key in targets:
        path: dict[str, int] = {}
        while key in targets and key not in ends and key not in path:
            path[key] = len(path)
            key = targets[key]
        if key in path:
            key = min(list(path)[path[key] :], key=rows.__getitem__)
        ends.update(dict.fromkeys(path, ends.get(key, key)))
    return ends
