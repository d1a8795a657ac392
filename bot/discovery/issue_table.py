"""Holds a source's issues as arrays, so that a rule is applied once to all the issues that look alike."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cached_property
from itertools import count
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from bot.discovery.duplicates import follow_links
from bot.models.series import Flags, Floats, Ints
from connectors.issue import Issue, IssueList


class Traits(NamedTuple):
    """The fields that many issues share. A rule sees only these, so it cannot mistake one issue's title for all's."""

    issue_type: str | None
    labels: tuple[str, ...]
    priority: str | None
    resolution: str | None
    is_open: bool
    by_member: bool | None
    is_duplicate: bool
    foreign: bool
    versions: tuple[str, ...]
    found_in: tuple[str, ...]
    fix_in: tuple[str, ...]
    components: tuple[str, ...]
    in_release: bool
    in_query: bool

    @property
    def type_and_labels(self) -> tuple[str, ...]:
        return (self.issue_type, *self.labels) if self.issue_type else self.labels


_SHARED_FIELDS = attrgetter(*Traits._fields)


def traits_of(issue: Issue) -> Traits:
    return Traits._make(_SHARED_FIELDS(issue))


class IssueTable:
    """A row for each issue, oldest first. Times are timestamps."""

    def __init__(self, listed: IssueList) -> None:
        self.listed = listed
        # Each pass takes the issues as they lie in memory, which is much quicker, and its result is put in order.
        issues = listed.issues
        created = _timestamps([issue.created for issue in issues])
        order = self._order = _by_time_and_key(issues, created)
        self.issues: list[Issue] = np.fromiter(issues, object, len(issues))[order].tolist()
        self.created: Floats = created[order]
        # An open issue never closes. One that is closed, and the source does not say when, closed before all time.
        is_open = np.array([issue.is_open for issue in issues], dtype=bool)
        self.closed: Floats = np.where(is_open, math.inf, _timestamps([issue.closed for issue in issues]))[order]
        self.reopened: Floats = _timestamps([issue.reopened for issue in issues])[order]
        numbers: defaultdict[object, int] = defaultdict(count().__next__)
        unordered = np.fromiter(map(numbers.__getitem__, map(_SHARED_FIELDS, issues)), np.int64, len(issues))[order]
        oldest = np.full(len(numbers), len(issues))
        np.minimum.at(oldest, unordered, np.arange(len(issues)))
        self.samples = self.at(np.sort(oldest))  # the oldest issue with each set of traits
        self.traits = list(map(traits_of, self.samples))
        self.traits_of_row: Ints = oldest.argsort().argsort()[unordered]
        self.links = follow_links(self.issues, self.rows_with(attrgetter("duplicate_of")))

    def at(self, rows: Ints | Flags) -> list[Issue]:
        """Return the issues of these rows."""
        return [self.issues[row] for row in (np.flatnonzero(rows) if rows.dtype == bool else rows).tolist()]

    def per_row(self, per_traits: Iterable[int]) -> Ints:
        """Turn a number for each set of traits into a number for each row."""
        return np.fromiter(per_traits, np.int64, len(self.traits))[self.traits_of_row]

    def where(self, rule: Callable[[Traits], object], among: Flags | None = None) -> Flags:
        """Flag the rows whose traits meet a rule. With `among`, the rule is applied to those rows only."""
        asked = np.arange(len(self.traits)) if among is None else np.unique(self.traits_of_row[among])
        flags = np.zeros(len(self.traits), dtype=bool)
        flags[asked] = [bool(rule(self.traits[index])) for index in asked.tolist()]
        return flags[self.traits_of_row] if among is None else flags[self.traits_of_row] & among

    def rows_with(self, rule: Callable[[Issue], object]) -> list[int]:
        """Return the rows whose issue meets a rule. It may read any field, and is slower than `where`."""
        return self._flagged_rows(map(bool, map(rule, self.listed.issues)))

    def rows_titled(self, start: str) -> list[int]:
        """Return the rows whose title begins with this text."""
        return self._flagged_rows([issue.title.startswith(start) for issue in self.listed.issues])

    def _flagged_rows(self, flags: Iterable[bool]) -> list[int]:
        """Turn a flag for each issue, in the source's own order, into the rows of those that are flagged."""
        rows: list[int] = np.flatnonzero(np.fromiter(flags, bool, len(self.issues))[self._order]).tolist()
        return rows

    def count_names(self, rows: Flags | Ints, names_of: Callable[[Traits], Iterable[str | None]]) -> Counter[str]:
        """Count on how many of these rows each label, type or other name is used."""
        uses: Counter[str] = Counter()
        for index, times in zip(*np.unique(self.traits_of_row[rows], return_counts=True), strict=True):
            uses.update(dict.fromkeys(filter(None, names_of(self.traits[index])), int(times)))
        return uses

    @cached_property
    def picks_by_fix_version(self) -> bool:
        """Whether `versions` are milestones or fix versions, and not those in which bugs were found."""
        return any(set(issue.versions) & (set(issue.fix_in) - set(issue.found_in)) for issue in self.traits)

    @cached_property
    def reporters(self) -> tuple[list[str | None], Ints]:
        """The reporters' names, of which the first is None, and each row's place among them."""
        places: defaultdict[str | None, int] = defaultdict(count(1).__next__, {None: 0})
        names = np.fromiter(map(attrgetter("reporter"), self.listed.issues), object, len(self.issues))[self._order]
        rows = np.fromiter(map(places.__getitem__, names.tolist()), np.int64, len(names))
        return list(places), rows


def _by_time_and_key(issues: Sequence[Issue], created: Floats) -> Ints:
    """Return the order that sorts issues by their time of creation, and those of one moment by their keys."""
    _, moment, sharing = np.unique(created, return_inverse=True, return_counts=True)
    tied = np.flatnonzero(sharing[moment] > 1)
    keys, places = [issues[row].key for row in tied.tolist()], moment * len(issues)
    places[tied[sorted(range(len(keys)), key=keys.__getitem__)]] += np.arange(len(tied))
    return places.argsort()


def _timestamps(moments: Sequence[datetime | None]) -> Floats:
    """Turn moments into timestamps, and None into minus infinity. A moment that rows share is converted once."""
    identities = np.fromiter(map(id, moments), np.int64, len(moments))
    _, first, same_as = np.unique(identities, return_index=True, return_inverse=True)
    distinct = map(moments.__getitem__, first.tolist())
    return np.array([moment.timestamp() if moment else -math.inf for moment in distinct], dtype=float)[same_as]
