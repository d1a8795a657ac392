"""Finds the day from which reports that are not counted rose while bugs fell."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from bot.models.series import Floats, Ints
from bot.models.timing.bursts import burstiness

FEWEST_RISEN = 5
FEWEST_DAYS = 3  # on which they came; one afternoon's batch is no trend
RISE = 2.0  # times their earlier pace
CLEAR = 14.0  # in deviance; every day and many names are tried
# Where the rise makes up for most of a fall in bugs, that agreement is evidence too.
FALL = 5.0
MAKES_UP = 0.6
CLEAR_IF_IT_MAKES_UP = 7.0


@dataclass(frozen=True)
class Rise:
    first: int  # period
    new_share: float  # of the reports since then, those beyond the earlier pace
    deviance: float


def find_rise(others: Ints, bugs: Ints) -> Rise | None:
    """Find the period from which uncounted reports rose while bugs fell, given the counts of both in each period."""
    if others.sum() < FEWEST_RISEN or len(others) <= FEWEST_DAYS:
        return None
    before, after, deviance = _steps(others)
    bugs_before, bugs_after, bugs_deviance = _steps(bugs)
    many = others.sum() - others.cumsum()[:-1] >= FEWEST_RISEN
    often = np.count_nonzero(others) - (others > 0).cumsum()[:-1] >= FEWEST_DAYS
    doubled = (after >= RISE * before) & (deviance >= CLEAR)
    makes_up = (after - before >= MAKES_UP * (bugs_before - bugs_after)) & (bugs_deviance >= FALL)
    found = many & often & (bugs_after < bugs_before) & (doubled | (makes_up & (deviance >= CLEAR_IF_IT_MAKES_UP)))
    if not found.any():
        return None
    at = int((deviance * found).argmax())
    return Rise(at + 1, float(1 - before[at] / after[at]), float(deviance[at]))


def _steps(counts: Ints) -> tuple[Floats, Floats, Floats]:
    """Try a step before each period but the first, and return the pace before it, the pace after and its deviance."""
    periods, total = len(counts), int(counts.sum())
    first, early = np.arange(1, periods), counts.cumsum()[:-1]
    before, after = early / first, (total - early) / (periods - first)
    fit = xlogy(early, before) + xlogy(total - early, after) - total * math.log(max(total, 1) / periods)
    return before, after, 2 * fit / burstiness(counts.astype(float))
