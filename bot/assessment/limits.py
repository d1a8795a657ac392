"""Holds the open bugs against the most that may be open."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bot.classification.severity import RANKS
from bot.discovery.bugs import Bugs
from bot.doubts.doubt import WorstCase
from connectors.issue import Issue

TOTAL = "total"


@dataclass(frozen=True)
class Excess:
    name: str  # a severity class, or TOTAL
    limit: int
    issues: tuple[Issue, ...]  # every open bug that counts toward it: the worst first, then the oldest


def exceeded(limits: Mapping[str, int], open_bugs: Bugs | None) -> tuple[Excess, ...]:
    if open_bugs is None:
        return ()
    order, found = np.argsort(open_bugs.rank, kind="stable"), []
    for name in (name for name in (*RANKS, TOTAL) if name in limits):
        places = order if name == TOTAL else np.flatnonzero(open_bugs.rank == RANKS.index(name))
        if len(places) > limits[name]:
            found.append(Excess(name, limits[name], tuple(open_bugs.table.at(open_bugs.original[places]))))
    return tuple(found)


def stands_in_the_way(
    worries: Sequence[WorstCase], blocking: frozenset[str], limits: Mapping[str, int], open_bugs: Bugs | None
) -> bool:
    """Whether these readings rule out "ship" whatever a model says. `blocking` has the classes that block."""
    more = Counter(rank for worry in worries for rank in worry.open_bugs)
    if any(worry.unbounded for worry in worries) or not blocking.isdisjoint(more):
        return True
    counts = Counter(open_bugs.by_severity if open_bugs else {}) + more
    counts[TOTAL], more[TOTAL] = counts.total(), more.total()
    return any(more[name] and counts[name] > limit for name, limit in limits.items())
