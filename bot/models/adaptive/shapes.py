"""Fits one shape, exp(-decay x period) + floor, to releases that each have a size of their own.

Each night sets this release beside the same first periods of the earlier ones, which give the prior on the shape.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bot.models.adaptive.rates import PRIOR_BURSTS, normalised
from bot.models.series import Floats, Ints

LONGEST = 91  # periods, after which a release speaks for itself
BORROWED_BUGS = 100  # the most that the earlier releases count for, since no two releases are quite the same
ODDS_ALIKE = 9.0  # before its bugs are seen, that this release has the shape of the earlier ones

# Each table has a row for each shape, and a column for each period.
_DECAYS, _FLOORS = 0.8 * 2 ** (-np.arange(20) / 3), np.append(0, 1.7 ** -np.arange(11.0))
DECAY, FLOOR = (axis.reshape(-1, 1) for axis in np.meshgrid(_DECAYS, _FLOORS))
RATE = np.exp(-DECAY * np.arange(LONGEST + 1)) + FLOOR
TOTAL = RATE.cumsum(axis=1)
MEAN_PERIOD = (RATE * np.arange(LONGEST + 1)).cumsum(axis=1) / TOTAL  # of the bugs up to each period
PERIOD_VARIANCE = (RATE * np.arange(LONGEST + 1) ** 2).cumsum(axis=1) / TOTAL - MEAN_PERIOD**2
_LOG_RATE, _LOG_TOTAL = np.log(RATE), np.log(TOTAL)
_PRIOR = np.where(FLOOR == 0, len(_FLOORS) - 1.0, 1.0)  # half of it is on no floor at all
_PRIOR /= _PRIOR.sum()


@dataclass(frozen=True, kw_only=True)
class AlignedReleases:
    """The earlier releases before they shipped: a row for each, and a column for each period."""

    found: Floats  # 0 past a release's end
    so_far: Floats
    last: Ints  # the period itself, or the release's last if that came sooner


@dataclass(frozen=True, kw_only=True)
class ShapeFit:
    """The fitted shapes. The last axis is the night; `weights` and `sizes` are shapes x nights."""

    weights: Floats
    sizes: Floats  # this release's rate over the shape's
    bursts: Floats  # the shape of a size's gamma posterior
    usual: Ints  # the shape that fits the earlier releases best
    chance_alike: Floats  # that this release has their shape, and not one of its own
    mean: Floats  # of the rate in the next period
    variance: Floats


def aligned(releases: Sequence[Ints], periods: int) -> AlignedReleases:
    """Lay the releases side by side from their first period, cut or padded to so many periods."""
    found = np.zeros((len(releases), periods))
    for row, release in zip(found, releases, strict=True):
        row[: len(release)] = release[:periods]
    last = np.minimum(np.arange(periods), [[len(release) - 1] for release in releases])
    return AlignedReleases(found=found, so_far=found.cumsum(axis=1), last=last)


def fit_shapes(found: Floats, cycles: AlignedReleases, burstiness: Floats) -> ShapeFit:
    """Weigh every shape on every night, with the earlier releases as the prior. A release's size drops out."""
    nights, so_far = len(found), found.cumsum()
    log_rate, their_bugs = _LOG_RATE[:, :nights], cycles.so_far[:, :nights]
    own = (log_rate * found).cumsum(axis=1) - so_far * _LOG_TOTAL[:, :nights]
    theirs = (log_rate * cycles.found[:, :nights].sum(axis=0)).cumsum(axis=1)
    for bugs, last in zip(their_bugs, cycles.last[:, :nights], strict=True):
        theirs -= bugs * _LOG_TOTAL[:, last]
    borrowed = np.minimum(1 / burstiness, BORROWED_BUGS / np.maximum(their_bugs.sum(axis=0), 1))

    likelihood = normalised(own / burstiness, axis=0)
    alike = ODDS_ALIKE * normalised(np.log(_PRIOR) + borrowed * theirs, axis=0) * likelihood
    weights = alike + _PRIOR * likelihood
    either = weights.sum(axis=0)
    weights /= either

    bursts = so_far / burstiness + PRIOR_BURSTS
    sizes = bursts * burstiness / TOTAL[:, :nights]
    rates = sizes * RATE[:, 1 : nights + 1]
    mean = (weights * rates).sum(axis=0)
    return ShapeFit(
        weights=weights,
        sizes=sizes,
        bursts=bursts,
        usual=theirs.argmax(axis=0),
        chance_alike=alike.sum(axis=0) / either,
        mean=mean,
        variance=(weights * rates**2).sum(axis=0) * (1 + 1 / bursts) - mean**2,
    )
