"""Finds the nights on which the earlier releases have all declined alike, and this one follows them."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from bot.models.adaptive.shapes import MEAN_PERIOD, PERIOD_VARIANCE, RATE, TOTAL, AlignedReleases, ShapeFit
from bot.models.series import Flags, Floats, from_start_to_end

FEWEST_RELEASES = 3
FEWEST_PERIODS, FEWEST_BUGS = 10, 5  # of each release, this one too
REACH = 4  # the earlier releases are looked at up to this many times this one's age
SPREAD = 0.15  # of the mean period of like releases' bugs, in standard deviations of one bug's period


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The conditions under which a release counts as following the earlier ones."""

    mean_age: float  # the latest that their mean bug came, as a share of the time so far; 0.5 is no decline
    done: float  # the least share of their bugs within reach that they had found by this age
    chance_agree: float  # the least chance of differences among them as large as those seen
    chance_alike: float  # the least chance that this release has their shape
    size: float  # the fewest bugs that it may have, as a share of theirs; fewer may mean less testing
    latest_excess: float  # the most standard deviations by which its latest bugs may top their shape
    next_excess: float  # the same of the bugs that they found next


# It takes less to go on than to start, so that the verdict does not flip.
TO_START = Limits(
    mean_age=0.32, done=0.7, chance_agree=0.03, chance_alike=0.85, size=0.5, latest_excess=1.0, next_excess=2.0
)
TO_GO_ON = Limits(
    mean_age=0.38, done=0.6, chance_agree=0.003, chance_alike=0.5, size=0.4, latest_excess=2.3, next_excess=3.0
)


def follows(found: Floats, cycles: AlignedReleases, fit: ShapeFit, burstiness: Floats) -> Flags:
    """Flag the nights on which the earlier releases declined alike and this one has their shape and size."""
    night, so_far = np.arange(len(found)), found.cumsum()
    their_bugs = cycles.so_far[:, night]
    enough = (night + 1 >= FEWEST_PERIODS) & (so_far >= FEWEST_BUGS)
    enough &= (their_bugs >= FEWEST_BUGS).sum(axis=0) >= FEWEST_RELEASES

    mean_age = (MEAN_PERIOD[fit.usual, night] + 0.5) / (night + 1)
    done = their_bugs.sum(axis=0) / np.maximum(cycles.so_far[:, REACH * (night + 1) - 1].sum(axis=0), 1)
    chance_agree = _chance_agree(cycles, fit, burstiness)
    size = so_far / np.maximum(np.median(their_bugs, axis=0), 1)
    latest, following = (
        excess / np.sqrt(burstiness) for excess in (_latest_excess(so_far, fit), _next_excess(cycles, fit))
    )

    def within(limits: Limits) -> Flags:
        declined = (mean_age <= limits.mean_age) & (done >= limits.done) & (chance_agree >= limits.chance_agree)
        alike = (fit.chance_alike >= limits.chance_alike) & (size >= limits.size)
        no_rise = (latest <= limits.latest_excess) & (following <= limits.next_excess)
        met: Flags = enough & declined & alike & no_rise
        return met

    return from_start_to_end(within(TO_START), ~within(TO_GO_ON))


def _chance_agree(cycles: AlignedReleases, fit: ShapeFit, burstiness: Floats) -> Floats:
    """Return the p-value of a chi-squared test that the earlier releases share one shape, by their mean bug."""
    night = np.arange(len(burstiness))
    bugs, last = np.maximum(cycles.so_far[:, night], 1), cycles.last[:, night]
    gaps = (cycles.found[:, night] * night).cumsum(axis=1) / bugs - MEAN_PERIOD[fit.usual, last]
    variance = np.maximum(PERIOD_VARIANCE[fit.usual, last], 1e-9) * (burstiness / bugs + SPREAD**2)
    chance: Floats = chdtrc(len(bugs) - 1, (gaps**2 / variance).sum(axis=0))
    return chance


def _latest_excess(so_far: Floats, fit: ShapeFit) -> Floats:
    """Return the z-score by which this release's last two fifths exceed what the common shape foretold."""
    night = np.arange(len(so_far))
    eve = night * 3 // 5
    return _excess(so_far - so_far[eve], so_far[eve] * (TOTAL[fit.usual, night] / TOTAL[fit.usual, eve] - 1))


def _next_excess(cycles: AlignedReleases, fit: ShapeFit) -> Floats:
    """Return the z-score of a second wave in the earlier releases, between this age and twice this age."""
    night = np.arange(len(fit.usual))
    bugs, last = cycles.so_far[:, night], cycles.last[:, night]
    rates = bugs * RATE[fit.usual, last] / TOTAL[fit.usual, last]
    expected = rates * (cycles.last[:, 2 * night] - last)
    return _excess((cycles.so_far[:, 2 * night] - bugs).sum(axis=0), expected.sum(axis=0))


def _excess(seen: Floats, expected: Floats) -> Floats:
    """Return the z-score of a Poisson count above its expected value, by Anscombe's transform."""
    excess: Floats = 2 * (np.sqrt(seen + 3 / 8) - np.sqrt(expected + 3 / 8))
    return excess
