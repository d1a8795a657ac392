"""A source's issues as arrays. A large tracker has few distinct wordings, and each needs reading only once."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cached_property
from itertools import count
from operator import attrgetter

import numpy as np

from bot.classification.classifier import OWN_TITLE
from bot.discovery.duplicates import linked_groups
from bot.models.series import Flags, Floats, Ints
from connectors.issue import Issue, IssueList

_WORDING = attrgetter(
    *("issue_type", "labels", "priority", "resolution", "is_open", "by_member", "is_duplicate", "foreign"),
    *("versions", "found_in", "fix_in", "components", "in_release", "in_query"),
)


class IssueTable:
    """A row for each issue, oldest first."""

    def __init__(self, listed: IssueList) -> None:
        self.listed = listed
        # Each pass takes the issues as they lie in memory, which is much quicker, and its result is put in order.
        issues = listed.issues
        created = np.fromiter(map(datetime.timestamp, map(attrgetter("created"), issues)), float, len(issues))
        order = _by_time_and_key(issues, created)
        self.issues: list[Issue] = np.fromiter(issues, object, len(issues))[order].tolist()
        self.created: Floats = created[order]
        self.closed: Floats = np.fromiter(map(_closing, issues), float, len(issues))[order]
        numbers: defaultdict[object, int] = defaultdict(count().__next__)
        wording = np.fromiter(map(numbers.__getitem__, map(_WORDING, issues)), np.int64, len(issues))[order]
        oldest = np.full(len(numbers), len(issues))
        np.minimum.at(oldest, wording, np.arange(len(issues)))
        self.wording: Ints = oldest.argsort().argsort()[wording]
        self.samples = self.at(np.sort(oldest))  # the oldest issue of each wording
        self.groups = linked_groups(self.issues) if any(map(attrgetter("duplicate_of"), issues)) else []
        titled = np.array([issue.title.startswith(OWN_TITLE) for issue in issues], dtype=bool)
        self._titled: list[int] = np.flatnonzero(titled[order]).tolist()
        self._order = order

    def at(self, rows: Ints | Flags) -> list[Issue]:
        return [self.issues[row] for row in (np.flatnonzero(rows) if rows.dtype == bool else rows).tolist()]

    def spread(self, of_samples: Iterable[int]) -> Ints:
        """From a value for each wording, one for each row."""
        return np.fromiter(of_samples, np.int64, len(self.samples))[self.wording]

    def where(self, holds: Callable[[Issue], object], among: Flags | None = None) -> Flags:
        """`holds` must not look at an issue's key, title, times or reporter. Rows not `among` those given are False."""
        if among is None:
            return np.fromiter(map(bool, map(holds, self.samples)), bool, len(self.samples))[self.wording]
        flags = np.zeros(len(self.samples), dtype=bool)
        flags[self.wording[among]] = True
        asked = np.flatnonzero(flags)
        flags[asked] = [bool(holds(self.samples[wording])) for wording in asked.tolist()]
        held: Flags = flags[self.wording] & among
        return held

    def own_candidates(self, keys: frozenset[str]) -> list[int]:
        """The rows that may hold a report of ours."""
        return self._titled + [row for row, issue in enumerate(self.issues if keys else ()) if issue.key in keys]

    @cached_property
    def picks_by_fix_version(self) -> bool:
        """Whether `versions` are milestones or fix versions, and not those in which bugs were found."""
        return any(set(issue.versions) & (set(issue.fix_in) - set(issue.found_in)) for issue in self.samples)

    @cached_property
    def reporters(self) -> tuple[list[str | None], Ints]:
        """The names, of which the first is None, and each row's place among them."""
        names = np.fromiter(map(attrgetter("reporter"), self.listed.issues), object, len(self.issues))[self._order]
        places: defaultdict[str | None, int] = defaultdict(count(1).__next__, {None: 0})
        rows = np.fromiter(map(places.__getitem__, names.tolist()), np.int64, len(names))
        return list(places), rows


def _by_time_and_key(issues: Sequence[Issue], created: Floats) -> Ints:
    """Only issues of the same moment have their keys compared."""
    _, moment, sharing = np.unique(created, return_inverse=True, return_counts=True)
    tied = sorted(np.flatnonzero(sharing[moment] > 1).tolist(), key=lambda row: issues[row].key)
    places = moment * len(issues)
    places[tied] += np.arange(len(tied))
    return places.argsort()


def _closing(issue: Issue) -> float:
    """Before all time where the source does not say when."""
    return math.inf if issue.is_open else issue.closed.timestamp() if issue.closed else -math.inf
