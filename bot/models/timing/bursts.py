"""Measures how much bugs come in bursts, from the differences between neighbouring periods.

A slow change of rate leaves those differences alone, so it does not pass for bursts.
"""

import numpy as np

from bot.models.series import Floats

PRIOR_BUGS = 10  # how many bugs' worth of the prior steadies the measure


def variance_ratio(jumps: Floats, by_chance: Floats, prior: Floats | float) -> Floats:
    """Return variance over mean, at least 1, from summed squared differences and what a Poisson count would give."""
    ratio: Floats = np.maximum((jumps + 2 * PRIOR_BUGS * prior) / (by_chance + 2 * PRIOR_BUGS), 1)
    return ratio


def neighbour_sums(found: Floats) -> tuple[Floats, Floats]:
    """Return the `jumps` and `by_chance` of `variance_ratio`, summed along the last axis."""
    return (np.diff(found) ** 2).sum(axis=-1), (found[..., 1:] + found[..., :-1]).sum(axis=-1)


def burstiness(found: Floats) -> float:
    """Return the variance over the mean of a period's count, which is 1 for bugs that come one by one."""
    return float(variance_ratio(*neighbour_sums(found), prior=1))
