"""What testing costs and what an escaped bug costs, or a guarantee in their place."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from bot.models.series import BugSeries, Floats

BORROWED_BUGS = 10  # how many bugs' worth of the overall mix steadies the recent one


@dataclass(frozen=True)
class Guarantee:
    """Stop once at most `bugs` are left, with this confidence."""

    bugs: int
    confidence: float


@dataclass(frozen=True)
class Prices:
    """The cost of testing and the cost of an escaped bug."""

    testing: float  # f, for one unit of exposure
    escaped_bug: float  # c
    by_class: Mapping[str, float] = field(default_factory=dict)  # c for a severity class that has its own

    def of_class(self, name: str) -> float:
        """Return the cost of an escaped bug of this severity class."""
        return self.by_class.get(name, self.escaped_bug)

    def of_next_bug(self, series: BugSeries) -> float:
        """Return the expected cost of the next bug found, had it escaped.

        The mix of classes is that of recent bugs, pulled toward the overall mix. A large class thus shows its own
        decline, while one with two bugs declines with the rest.
        """
        if not self.by_class or not series.by_class or not series.total:
            return self.escaped_bug
        age = np.arange(series.periods)[::-1]
        recency = 0.5 ** (age / max(series.periods / 4, 1))
        weights = {
            name: float(found @ recency) + BORROWED_BUGS * float(found.sum()) / series.total
            for name, found in series.by_class.items()
        }
        return sum(weight * self.of_class(name) for name, weight in weights.items()) / sum(weights.values())

    def break_even(self, series: BugSeries) -> float:
        """Return f/c, the bugs per unit of exposure at which testing just pays."""
        return self.testing / self.of_next_bug(series)

    def benefit(self, series: BugSeries) -> Floats:
        """Return, after each period, what the bugs found so far would have cost, less the cost of testing."""
        classes = series.by_class or {"": series.found}
        saved = np.sum([self.of_class(name) * found for name, found in classes.items()], axis=0)
        return np.cumsum(saved - self.testing * series.exposure)


Costs = Prices | Guarantee
