"""Decides which reports are distinct bugs of the release, and tallies what was left out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto

import numpy as np

from bot.classification.classifier import Classifier
from bot.classification.severity import RANKS, UNRATED, worst
from bot.discovery.issue_table import IssueTable
from bot.discovery.scope import Scope
from bot.models.series import Flags, Floats, Ints
from connectors.issue import Issue


class LeftOut(StrEnum):
    """Why an issue is not counted. The values are keys of the JSON."""

    DUPLICATE = auto()
    NO_BUG = auto()  # by its resolution
    NOT_MARKED_AS_BUG = auto()
    OTHER_RELEASE = auto()
    RELEASE_ISSUE = auto()

    @property
    def words(self) -> str:
        return {
            LeftOut.DUPLICATE: "duplicates",
            LeftOut.NO_BUG: "resolved as no bug",
            LeftOut.NOT_MARKED_AS_BUG: "no bug label or type",
            LeftOut.OTHER_RELEASE: "not of this release",
            LeftOut.RELEASE_ISSUE: "the release issue",
        }[self]


CODES: dict[LeftOut | None, int] = {why: code for code, why in enumerate((None, *LeftOut))}  # None is a bug that counts


@dataclass(frozen=True, slots=True)
class Bug:
    original: Issue
    reports: tuple[Issue, ...]  # up to the day assessed, earliest first
    severity: str


@dataclass(frozen=True, eq=False)
class Bugs:
    """Distinct bugs as rows of a table, earliest first."""

    table: IssueTable
    first: Ints  # the row of each one's first report
    original: Ints
    rank: Ints  # of its severity, in RANKS
    reports: Mapping[int, Sequence[int]]  # by the first row, where there are more

    def __len__(self) -> int:
        return len(self.first)

    def __iter__(self) -> Iterator[Bug]:
        issues = self.table.issues
        for first, original, rank in zip(self.first.tolist(), self.original.tolist(), self.rank.tolist(), strict=True):
            yield Bug(issues[original], tuple(issues[row] for row in self.reports.get(first, [first])), RANKS[rank])

    @property
    def came(self) -> Floats:
        return self.table.created[self.first]

    @property
    def went(self) -> Floats:
        """Infinite while open. One that was closed at an unknown time went as it came."""
        return np.maximum(self.came, self.table.closed[self.original])

    @property
    def by_severity(self) -> dict[str, int]:
        counts = np.bincount(self.rank, minlength=len(RANKS)).tolist()
        return {name: count for name, count in zip(RANKS, counts, strict=True) if count}

    def only(self, chosen: Flags) -> "Bugs":
        return replace(self, first=self.first[chosen], original=self.original[chosen], rank=self.rank[chosen])

    def every_report(self) -> tuple[Ints, Ints]:
        """The row of each report, and the place of its bug."""
        places = np.flatnonzero(np.isin(self.first, list(self.reports))).tolist()
        more = [(row, place) for place in places for row in self.reports[int(self.first[place])][1:]]
        rows, owners = np.array(more, dtype=np.int64).reshape(-1, 2).T
        return np.concatenate([self.first, rows]), np.concatenate([np.arange(len(self)), owners])


@dataclass(frozen=True, kw_only=True, eq=False)
class Sorted:
    """A table's issues, sorted for one window."""

    bugs: Bugs  # first reported in the window
    standing: Bugs  # the release's own, of any age, which stand against it while they are open
    why: Ints  # in CODES, for each row
    in_window: Flags

    @property
    def left_out(self) -> dict[LeftOut, int]:
        """With `bugs`, it adds up to the issues created in the window."""
        counts = np.bincount(self.why[self.in_window], minlength=len(CODES))
        return {why: int(counts[CODES[why]]) for why in sorted(LeftOut) if counts[CODES[why]]}

    def left_out_as(self, why: LeftOut) -> Flags:
        flags: Flags = self.in_window & (self.why == CODES[why])
        return flags


class Sorter:
    """Sorts a table's issues for one release. What no day can change is worked out once."""

    def __init__(self, table: IssueTable, rules: Classifier, scope: Scope) -> None:
        self.table, self.rules, self.scope = table, rules, scope
        self._marks = [rules.classify(issue) for issue in table.samples]
        self._belongs = [scope(issue) for issue in table.samples]
        self._wording: list[int] = table.wording.tolist()
        self.foreign = table.where(lambda issue: issue.foreign)
        self.own = np.zeros(len(table.issues), dtype=bool)
        self.own[[row for row in table.own_candidates(rules.own_keys) if rules.is_own(table.issues[row])]] = True
        self.against = table.spread(each.against for each in self._belongs).astype(bool) & ~self.foreign
        # A row for each of why, rank, is a bug, stands against, and is assigned; as if no issue had duplicates.
        alone = [self._judge(issue, [index], index) for index, issue in enumerate(table.samples)]
        self._alone = np.array(alone, dtype=np.int8).reshape(-1, 5)[table.wording].T

    def under(self, rules: Classifier) -> "Sorter":
        """Which labels block differs from release to release."""
        return self if rules is self.rules else Sorter(self.table, rules, self.scope)

    def sort(self, start: float, end: float) -> Sorted:
        """`start` and `end` are timestamps, and the window ends just before `end`."""
        table, judged = self.table, self._alone.copy()
        original, is_first = np.arange(len(table.issues)), np.ones(len(table.issues), dtype=bool)
        known = int(np.searchsorted(table.created, end))
        reports, repeats = {}, []
        for root, group in table.groups:
            rows = [row for row in group if row < known] or list(group)
            issue = table.issues[root]
            in_cycle = any(table.issues[row].key == issue.duplicate_of for row in group)
            wordings = [self._wording[row] for row in rows]
            judged[:, rows[0]] = self._judge(
                issue, wordings, self._wording[root], in_cycle=in_cycle, unfollowed=issue.duplicate_of is not None
            )
            original[rows[0]], reports[rows[0]] = root, rows
            repeats.append((rows[0], group))
        why, rank, is_bug, against, assigned = judged
        why[self.own[original]], is_bug[self.own[original]] = CODES[LeftOut.RELEASE_ISSUE], False
        counts = (why == CODES[None]) & (table.created >= start)
        for first, group in repeats:
            is_first[list(group[1:])] = False
            why[list(group)] = why[first] or CODES[LeftOut.DUPLICATE]
            if counts[first]:  # the tally has no foreign issue, so one of ours stands for the bug
                why[next(row for row in group if not self.foreign[row])] = CODES[None]
        bugs = Bugs(table, np.arange(len(table.issues)), original, rank.astype(np.int64), reports)
        return Sorted(
            bugs=bugs.only(is_first & counts & (table.created < end)),
            standing=bugs.only(is_first & (is_bug & against).astype(bool) & (counts | assigned.astype(bool))),
            why=why.astype(np.int64),
            in_window=(table.created >= start) & (table.created < end) & ~self.foreign,
        )

    def _judge(
        self, original: Issue, reports: Sequence[int], own: int, *, in_cycle: bool = False, unfollowed: bool = False
    ) -> tuple[int, ...]:
        """Takes the wordings of the reports and of their original, whose own link may be `unfollowed`."""
        marks = [self._marks[wording] for wording in (own, *reports)]
        # One report against the release is enough, wherever the original was filed.
        belongs = [self._belongs[wording] for wording in reports if not self.table.samples[wording].foreign]
        repeats = original.is_duplicate or unfollowed or marks[0].duplicate
        fault = None
        if not any(mark.bug for mark in marks):
            fault = LeftOut.NOT_MARKED_AS_BUG
        elif marks[0].no_bug:
            fault = LeftOut.NO_BUG
        elif original.foreign or (repeats and not in_cycle):
            fault = LeftOut.DUPLICATE
        why = fault if any(each.find for each in belongs) else LeftOut.OTHER_RELEASE
        # The original is the one that was triaged; its duplicates speak only where it is silent.
        severity = marks[0].severity if marks[0].severity != UNRATED else worst(mark.severity for mark in marks)
        against, assigned = any(each.against for each in belongs), any(each.assigned for each in belongs)
        return CODES[why], RANKS.index(severity), fault is None, against, assigned
