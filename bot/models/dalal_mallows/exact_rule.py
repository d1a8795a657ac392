"""Dalal and Mallows' exact stopping rule, by backward induction under a Poisson-gamma prior on the number of bugs."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, xlog1py

from bot.models.series import Floats

MAX_PERIODS = 1000  # to look ahead
MAX_TRANSITIONS = 4_000_000  # shortens the look ahead only with so many bugs that it has next to no worth
REACH = 6  # standard deviations of the future count to follow


@dataclass(frozen=True)
class ExactRule:
    """The rule for a Poisson number of bugs with a Gamma(alpha, beta) mean, and a choice after every period."""

    mu: float
    step: float  # the effort in a period
    break_even: float
    alpha: float
    beta: float

    def worth(self, elapsed: float, found: float) -> float:
        """Return the expected gain, in bugs, of one more period and the best choices after it. Stop unless above 0.

        It can be positive when the next period alone is a loss, since a find would show that more bugs are there.
        """
        shape, cost = self.alpha + found, self.break_even * self.step
        growth = self._growth(elapsed, np.arange(MAX_PERIODS + 1.0))
        next_share = np.diff(growth) / (1 + growth[:-1])  # the next period's expected finds, for each unit of shape
        mean, reach = shape * growth, REACH * (np.sqrt(shape * growth * (1 + growth)) + growth + (growth > 0))
        fewest, most = np.maximum(mean - reach, 0).astype(int), (mean + reach).astype(int)

        can_pay = np.flatnonzero((shape + most[:-1]) * next_share > cost)
        affordable = np.searchsorted(((most - fewest + 1.0) ** 2).cumsum(), MAX_TRANSITIONS) - 1
        last = max(min(int(can_pay.max(initial=0)), int(affordable)), 0)

        later = np.arange(fewest[last], most[last] + 1.0)
        gain = (shape + later) * next_share[last] - cost
        for period in reversed(range(last)):
            extra = np.arange(fewest[period], most[period] + 1.0)
            chances = _negative_binomial(shape + extra, shape + later, next_share[period])
            gain, later = (shape + extra) * next_share[period] - cost + chances @ np.maximum(gain, 0), extra
        return float(gain[0])

    def wait(self, elapsed: float, found: float) -> int:
        """Count the periods until the rule stops, if bugs keep coming as expected."""

        def stops(periods: int) -> bool:
            expected = (self.alpha + found) * float(self._growth(elapsed, np.array([periods * 1.0]))[0])
            return self.worth(elapsed + periods * self.step, found + expected) <= 0

        # The rule cannot stop while the next period alone pays, so the search starts where that ends.
        pays = (self.alpha + found) * float(self._growth(elapsed, np.ones(1))[0]) / (self.break_even * self.step)
        first, bound = math.ceil(math.log(max(pays, 1)) / (self.mu * self.step)), 1
        while bound < 2**20 and not stops(first + bound - 1):
            bound *= 2
        return first + bisect_left(range(first, first + bound - 1), True, lo=bound // 2, key=stops)

    def _growth(self, elapsed: float, periods: Floats) -> Floats:
        """Return the finds expected in so many further periods, for each unit of the posterior's shape."""
        seen = self.beta - float(np.expm1(-self.mu * elapsed))
        return -np.expm1(-self.mu * self.step * periods) * float(np.exp(-self.mu * elapsed)) / seen


def _negative_binomial(before: Floats, after: Floats, share: float) -> Floats:
    """Return the chance of going from each shape to each other in one period. A find adds 1 to the shape."""
    finds = np.rint(after - before[:, None]).astype(int)
    possible = np.maximum(finds, 0)
    log_chance = (
        gammaln(after)
        - gammaln(before)[:, None]
        - gammaln(np.arange(possible.max() + 1) + 1)[possible]
        + possible * np.log(share)
        - xlog1py(after, share)
    )
    return np.exp(np.where(finds >= 0, log_chance, -np.inf))
