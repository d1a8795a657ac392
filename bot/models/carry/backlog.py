"""Estimates the bugs open on a future day: those open now and those yet to be found, less those closed by then.

A bug's chance of being closed on a day depends on its age, as it has for this team's bugs so far.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from bot.models.carry.arguments import MOST_DAYS
from bot.models.carry.bug_history import Release
from bot.models.carry.forecast import Z90, Forecast, bounded, untested_share
from bot.models.carry.tuning import BACKLOG, BacklogTuning
from bot.models.protocol import Estimate
from bot.models.series import RECENT_RELEASES, Floats, Ints

AGES = np.array([0, 1, 3, 7, 14, 28, 56, 112, 224, 448, 896, 2 * MOST_DAYS])  # the edges of the bands, in days
USUAL_HAZARD = 0.2 / (1.5 * AGES[:-1] + 2.5)  # closings a day for each open bug of a band, before any are seen
USUAL_CLOSINGS = 1  # how many closings' worth of that shape steadies each band
NORMAL_DRAWS = ndtri((np.arange(21) + 0.5) / 21)  # equally likely draws of a standard normal


def open_in(
    release: Release, earlier: Sequence[Release], ahead: int, forecast: Forecast, tuning: BacklogTuning = BACKLOG
) -> Estimate:
    """Estimate the bugs that will be open after `ahead` more days. With 0, count those open now."""
    opened, ends = release.spans
    ages, waiting = np.unique(release.days - opened[ends == release.days], return_counts=True)
    if not ahead:
        return Estimate(*[float(waiting.sum())] * 3)

    earlier = earlier[-RECENT_RELEASES:]
    cumulative_hazard = np.append(0, np.cumsum(_hazard(release, earlier, tuning) * np.diff(AGES)))
    paces = np.exp(tuning.pace_spread * NORMAL_DRAWS)[:, None]
    stays = np.exp(
        -paces * (np.interp(ages + ahead, AGES, cumulative_hazard) - np.interp(ages, AGES, cumulative_hazard))
    )
    old, old_variance = stays @ waiting, (stays * (1 - stays)) @ waiting

    # New bugs go by wider bands, since each costs a forecast.
    edges = np.append(AGES[ahead > AGES][::2], ahead)
    coming = _new_bugs_by_age(edges, release.days, earlier, forecast)
    lasts = np.exp(-paces * np.interp((edges[:-1] + edges[1:] + 1) / 2, AGES, cumulative_hazard)) @ (
        coming / coming.sum()
    )
    new = lasts[:, None] * _draws(coming.sum(), bounded(forecast, ahead), tuning.find_spread)

    means = old[:, None] + new
    spreads = np.sqrt(old_variance[:, None] + new * (1 - lasts[:, None]))
    low, high = np.quantile(means[..., None] + spreads[..., None] * NORMAL_DRAWS, (0.05, 0.95))
    middle = len(NORMAL_DRAWS) // 2
    return Estimate.of_count(float(means[middle, middle]), low, high)


def _hazard(release: Release, earlier: Sequence[Release], tuning: BacklogTuning) -> Floats:
    """Estimate a bug's daily chance of being closed, by band of age, from this release and the earlier ones."""
    own_closings, own_days = own = _life_table(release)
    closings, days = sum(map(_life_table, earlier), own)
    usual = USUAL_HAZARD * (closings.sum() + 0.5) / (days @ USUAL_HAZARD + 0.5)
    pooled = (closings + USUAL_CLOSINGS) / (days + USUAL_CLOSINGS / usual)
    hazard: Floats = pooled * (own_closings.sum() + tuning.borrowed) / (own_days @ pooled + tuning.borrowed)
    return hazard


def _life_table(release: Release) -> Floats:
    """Return two rows: the bugs closed in each band of age, and the days that bugs spent in it."""
    opened, ends = release.spans
    closed = ends < release.days
    lived = ends - opened + closed
    closings = np.bincount(np.searchsorted(AGES, lived[closed]) - 1, minlength=len(AGES) - 1)
    return np.array([closings, np.diff(np.minimum(lived, AGES[:, None]).sum(axis=1))], dtype=np.float64)


def _new_bugs_by_age(edges: Ints, days: int, earlier: Sequence[Release], forecast: Forecast) -> Floats:
    """Forecast the new bugs by their age on the ship day. A young release leans on earlier ones' last weeks."""
    ahead = int(edges[-1])
    own = np.maximum(-np.diff([bounded(forecast, ahead - int(age)).mean for age in edges]), 0)
    ages = [each.shipped - 1 - each.spans[0] for each in earlier if each.shipped and each.opened]
    if ages:
        theirs = np.mean([np.histogram(each, edges - 0.5)[0] for each in ages], axis=0)
        lean = untested_share(days, ahead, (each.shipped for each in earlier)) ** 2 * len(ages) / (len(ages) + 0.5)
        own += lean * (theirs - own)
    coming: Floats = own + 1e-12
    return coming


def _draws(mean: float, like: Estimate, spread: float) -> Floats:
    """Return equally likely counts around `mean`, spread on a log scale as widely as `like`, plus `spread`."""
    centre = math.log1p(like.mean)
    reach = np.where(NORMAL_DRAWS < 0, centre - math.log1p(like.low), math.log1p(like.high) - centre) / Z90
    logs = math.log1p(mean) + NORMAL_DRAWS * np.hypot(reach, spread * mean / (mean + 1))
    draws: Floats = np.maximum(np.expm1(logs), 0)
    return draws
