"""Estimates this release's rate, its bugs to come and its wait for "ship" from the shape of the earlier releases."""

import math
from dataclasses import dataclass

import numpy as np

from bot.models.adaptive import future
from bot.models.adaptive.likeness import FEWEST_PERIODS, FEWEST_RELEASES, REACH, follows
from bot.models.adaptive.periods import Tested
from bot.models.adaptive.rates import Rates
from bot.models.adaptive.shapes import DECAY, FLOOR, LONGEST, TOTAL, ShapeFit, aligned, fit_shapes
from bot.models.adaptive.tuning import Tuning
from bot.models.protocol import Estimate
from bot.models.series import BugSeries, Flags, Floats, periods_since
from bot.models.timing import silence


@dataclass(frozen=True, kw_only=True)
class Precedent:
    """The fit that borrows the earlier releases' shape. It counts only on the nights flagged in `followed`."""

    followed: Flags
    mean: Floats
    variance: Floats
    usual_quiet: Flags  # the latest reports are about as few as the earlier releases had by then
    fit: ShapeFit
    burstiness: float

    def forecast(self, tuning: Tuning, periods: int) -> Estimate:
        """Forecast the bugs in so many more periods."""
        if periods <= 0:
            return Estimate(0.0, 0.0, 0.0)
        age, weights = len(self.mean), self.fit.weights[:, -1:]
        fading = np.exp(-DECAY * age) * np.expm1(-DECAY * periods) / np.expm1(-DECAY)
        means = self.fit.sizes[:, -1:] * (fading + FLOOR * periods)
        mean = (weights * means).sum()
        square = (weights * means**2).sum() * (1 + 1 / self.fit.bursts[-1])
        square *= 1 + tuning.drift * math.sqrt((periods - 1) / age)
        return future.count_estimate(mean, max(square - mean**2, 0) + mean * self.burstiness)

    def wait(self, excess: float, soonest: float) -> Estimate | None:
        """Estimate the periods until a bound that is now `excess` times its limit has fallen to that limit."""
        luck = np.exp(future.NORMAL_DRAWS / math.sqrt(self.fit.bursts[-1]))
        room = self.mean[-1] / (excess * self.fit.sizes[:, -1:] * luck) - FLOOR
        waits = -np.log(np.maximum(room, 1e-300)) / DECAY - len(self.mean)
        return future.wait_estimate(np.where(room > 0, waits, np.inf), self.fit.weights[:, -1:], soonest)


def precedent(series: BugSeries, tested: Tested, burstiness: Floats) -> Precedent | None:
    """Fit this release with the earlier releases' shape. None if it has not followed them on any night."""
    # What came after a release shipped was not found by testing it, and may belong to the next.
    releases = [other.found[: other.shipped] for other in series.latest_earlier]
    releases = [found for found in releases if len(found) >= FEWEST_PERIODS]
    if len(releases) < FEWEST_RELEASES or series.periods < FEWEST_PERIODS:
        return None
    if series.effort is not None:  # the earlier releases have none to set beside it
        return None
    found, burstiness = tested.found[:LONGEST], burstiness[:LONGEST]
    cycles = aligned(releases, REACH * len(found))
    fit = fit_shapes(found, cycles, burstiness)
    followed = follows(found, cycles, fit, burstiness)
    if not followed.any():
        return None
    later = (0, series.periods - len(found))
    return Precedent(
        followed=np.pad(followed, later),
        mean=np.pad(fit.mean, later),
        variance=np.pad(fit.variance, later),
        usual_quiet=np.pad(followed & ~_silence(found, fit, burstiness), later),
        fit=fit,
        burstiness=float(burstiness[-1]),
    )


def rate_of_each_night(rates: Rates, earlier: Precedent | None) -> tuple[Floats, Floats]:
    """Return the rate's mean and variance on each night, from the earlier releases' shape where it is followed."""
    if earlier is None:
        return rates.mean, rates.variance
    followed = earlier.followed
    return np.where(followed, earlier.mean, rates.mean), np.where(followed, earlier.variance, rates.variance)


def _silence(found: Floats, fit: ShapeFit, burstiness: Floats) -> Flags:
    """Flag the nights with far fewer reports than the earlier releases' shape foretold at this release's size."""
    night, so_far = np.arange(len(found)), found.cumsum()
    eve = np.maximum(night - silence.SPANS[:, None], 0)
    before = np.maximum(so_far[eve], 1)
    expected = np.maximum(before * (TOTAL[fit.usual, night] / TOTAL[fit.usual, eve] - 1), 1e-9)
    basis = expected / (burstiness - 1 + expected * burstiness / before)
    return silence.far_below_forecast(so_far - so_far[eve], expected, basis, periods_since(found > 0))
