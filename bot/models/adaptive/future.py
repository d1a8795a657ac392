"""Forecasts from the fitted rates: the bugs to come, the bugs left, and the wait for "ship"."""

import math

import numpy as np
from scipy.special import gammaincinv, ndtri

from bot.models.adaptive.rates import DECAYS, Rates
from bot.models.adaptive.tuning import Tuning
from bot.models.protocol import Estimate
from bot.models.series import Flags, Floats

SAG_TIME = 0.05  # half the sag has come after this share of the time tested so far
SLOWEST_FALL = 0.25  # in the log of the rate since testing began; a slower one sets no bound on the bugs left
# Equally likely draws of the noise in the counts. They lean low, since a nightly look catches the first lull.
NORMAL_DRAWS = ndtri((np.arange(15) + 0.5) / 15)[:, None, None] - 0.25


def count_bound(mean: Floats, variance: Floats, chance: float) -> Floats:
    """Return a quantile of a count with this mean and variance, unrounded, from a gamma distribution."""
    centre = mean + 0.5
    bound: Floats = gammaincinv(centre**2 / variance, chance) * variance / centre - 0.5
    return bound


def count_estimate(mean: Floats, variance: Floats) -> Estimate:
    """Return the mean and the 90% interval of a count with this mean and variance."""
    return Estimate.of_count(float(mean), *(float(count_bound(mean, variance, chance)) for chance in (0.05, 0.95)))


def forecast(rates: Rates, tuning: Tuning, effort: float, periods: int) -> Estimate:
    """Forecast the bugs in so many more periods of this effort. A rise is not carried forward."""
    if periods <= 0:
        return Estimate(0.0, 0.0, 0.0)
    step = np.maximum(DECAYS * effort, 1e-12)
    later = (periods - 1) * effort / rates.clock[-1]
    sagged = periods * (1 - tuning.sag * later / (later + SAG_TIME))
    means = rates.fits[..., -1] * effort * np.minimum(np.expm1(-step * periods) / np.expm1(-step), sagged)
    weighted = rates.weights[..., -1] * means
    mean = weighted.sum()
    square = (weighted * means).sum(axis=1) @ (1 + 1 / rates.bursts[:, -1]) * (1 + tuning.drift * math.sqrt(later))
    return count_estimate(mean, max(square - mean**2, 0) + mean * rates.burstiness[-1])


def bugs_left(rates: Rates, tuning: Tuning) -> tuple[Floats, Floats, Flags]:
    """Return each night's mean and variance of the bugs left, and whether the data bounds them.

    The total is a long-run matter, so it takes today's rate and the decay of the whole history.
    """
    decays = rates.weights[0] / rates.weights[0].sum(axis=0)
    slowest = SLOWEST_FALL / rates.clock
    spans = 1 / np.maximum(DECAYS[:, None], slowest)
    mean = rates.mean * (decays * spans).sum(axis=0)
    square = (rates.mean**2 + rates.variance) * (decays * spans**2).sum(axis=0) * (1 + tuning.drift)
    bounded = (decays * (DECAYS[:, None] < slowest)).sum(axis=0) < 0.05
    return mean, square - mean**2 + mean * rates.burstiness, bounded


def wait(rates: Rates, excess: float, effort: float, soonest: float) -> Estimate | None:
    """Estimate the periods until a bound that is now `excess` times its limit has fallen to that limit."""
    fits = rates.fits[..., -1]
    to_fall = math.log(excess) + np.log(fits / rates.mean[-1]) + NORMAL_DRAWS / np.sqrt(rates.bursts[:, -1:])
    return wait_estimate(to_fall / (np.maximum(DECAYS, 1e-12) * effort), rates.weights[..., -1], soonest)


def wait_estimate(waits: Floats, weights: Floats, soonest: float) -> Estimate | None:
    """Return the weighted median and 90% interval of each fit's waits. None if the median wait has no end."""
    order = waits.argsort(axis=None)
    chances = np.broadcast_to(weights, waits.shape).ravel()[order].cumsum() / len(NORMAL_DRAWS)
    quantiles = waits.ravel()[order[np.searchsorted(chances, (0.05, 0.5, 0.95))]]
    low, middle, high = np.maximum(quantiles, soonest).tolist()
    return None if middle > 1e6 else Estimate(middle, low, math.inf if high > 1e6 else high)
