"""Holds the open bugs against the most that may be open."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bot.classification.severity import RANKS
from bot.discovery.bugs import Bugs
from bot.discovery.serious_bugs import TOTAL


@dataclass(frozen=True)
class Excess:
    name: str  # a severity class, or TOTAL
    limit: int
    bugs: Bugs  # every open bug that counts toward it: the worst first, then the oldest


def exceeded_limits(limits: Mapping[str, int], open_bugs: Bugs | None) -> tuple[Excess, ...]:
    """Return the limits that the open bugs exceed, the worst class first."""
    if open_bugs is None or not limits:
        return ()
    counted = {name: open_bugs.only(open_bugs.rank == rank) for rank, name in enumerate(RANKS) if name in limits}
    counted |= {TOTAL: open_bugs.worst_first()} if TOTAL in limits else {}
    return tuple(Excess(name, limits[name], bugs) for name, bugs in counted.items() if len(bugs) > limits[name])


def would_exceed(limits: Mapping[str, int], open_bugs: Bugs | None, further: Sequence[str]) -> bool:
    """Tell whether further open bugs, given by their classes, would exceed a limit."""
    counts = Counter(open_bugs.by_severity if open_bugs else {}) + Counter(further)
    counts[TOTAL] = counts.total()
    return any(counts[name] > limit for name, limit in limits.items())
