"""A set of distinct bugs, each with its reports and its severity."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from bot.classification.severity import RANKS
from bot.discovery.issue_table import IssueTable
from bot.models.series import Flags, Floats, Ints
from connectors.issue import Issue


@dataclass(frozen=True, slots=True)
class Bug:
    issue: Issue  # its original
    severity: str


@dataclass(frozen=True, eq=False)
class Bugs:
    """Distinct bugs as rows of a table, in the order of their first reports."""

    table: IssueTable
    original: Ints  # the row of each
    rank: Ints  # of its severity, in RANKS
    until: float  # later duplicates are not among its reports

    @classmethod
    def of(cls, table: IssueTable, originals: Flags, rank: Ints, until: float) -> "Bugs":
        """Gather the flagged originals. `rank` has an entry for each row."""
        rows = np.flatnonzero(originals)
        rows = rows[table.links.first[rows].argsort(kind="stable")]
        return cls(table, rows, rank[rows], until)

    def __len__(self) -> int:
        return len(self.original)

    def __iter__(self) -> Iterator[Bug]:
        return map(Bug, self.table.at(self.original), (RANKS[rank] for rank in self.rank.tolist()))

    @property
    def first(self) -> Ints:
        """The row of each bug's first report."""
        return self.table.links.first[self.original]

    @property
    def came(self) -> Floats:
        """When each bug was first reported."""
        return self.table.created[self.first]

    @property
    def went(self) -> Floats:
        """When each bug was closed: infinite while it is open, and as it came if the source does not say."""
        return np.maximum(self.came, self.table.closed[self.original])

    @property
    def flags(self) -> Flags:
        """For each row of the table, whether it is the original of one of these."""
        flags = np.zeros(len(self.table.issues), dtype=bool)
        flags[self.original] = True
        return flags

    @property
    def by_severity(self) -> dict[str, int]:
        counts = np.bincount(self.rank, minlength=len(RANKS)).tolist()
        return {name: count for name, count in zip(RANKS, counts, strict=True) if count}

    def only(self, chosen: Flags | Ints) -> "Bugs":
        return replace(self, original=self.original[chosen], rank=self.rank[chosen])

    def worst_first(self) -> "Bugs":
        return self.only(self.rank.argsort(kind="stable"))

    def every_report(self) -> tuple[Ints, Ints]:
        """Return the row of each report, duplicates too, and the place of its bug among these."""
        places = np.full(len(self.table.issues), -1)
        places[self.original] = np.arange(len(self))
        places = places[self.table.links.original]
        rows = np.flatnonzero((places >= 0) & (self.table.created < self.until))
        return rows, places[rows]


def of_classes(rank: Ints, classes: Iterable[str]) -> Flags:
    """Flag the ranks that belong to one of these severity classes."""
    return np.isin(RANKS, list(classes))[rank]
