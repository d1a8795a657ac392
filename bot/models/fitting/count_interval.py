"""Intervals for a number of bugs whose mean is itself uncertain."""

import math
from bisect import bisect_left

import numpy as np
from scipy.special import betainc, pdtr

from bot.models.protocol import Estimate
from bot.models.series import Floats

COUNTLESS = 1e9  # a mean beyond this is taken as unbounded


def chance_at_most(bugs: int, means: Floats, dispersion: float) -> float:
    """Return the chance of at most so many bugs, over equally likely means, with variance dispersion x mean."""
    bounded = np.maximum(means[means < COUNTLESS], 1e-12)
    if dispersion > 1:
        return float(betainc(bounded / (dispersion - 1), bugs + 1, 1 / dispersion).sum()) / len(means)
    return float(pdtr(bugs, bounded).sum()) / len(means)


def count_estimate(means: Floats, dispersion: float) -> Estimate:
    """Estimate a count from the best fit's mean, followed by equally likely others."""
    best, others = float(means[0]), means[1:]
    low, high = (_quantile(level, others, dispersion) for level in (0.05, 0.95))
    return Estimate(best, min(low, math.floor(best)), max(high, best))


def _quantile(level: float, means: Floats, dispersion: float) -> float:
    """Return the smallest count whose `chance_at_most` reaches `level`."""
    guess = float(np.sort(means)[int(level * len(means))])
    if guess >= COUNTLESS:
        return math.inf
    reach = 5 * (math.sqrt(dispersion * guess) + dispersion)
    counts = range(max(int(guess - reach), 0), int(guess + reach))
    return float(counts.start + bisect_left(counts, level, key=lambda bugs: chance_at_most(bugs, means, dispersion)))
