"""Tells when reports stopped so abruptly that testing may have stopped too.

`adaptive` judges a silence against its own forecasts, and the other models against the last bugs before it. Periods in
which the team has confirmed that testing went on are taken as they are, and only the rest of a silence is judged.
"""

import numpy as np
from scipy.special import xlogy

from bot.models.series import BugSeries, Flags, Floats, periods_since

ABRUPT = 0.001  # a silence less likely than this is distrusted
DISTRUSTED_PERIODS = 30  # of testing, after which it is believed
LAST_BUGS, LAST_PERIODS = 8, 5  # the pace before a silence is taken over at least so many of each
MIN_PERIODS_WITH_BUGS = 3  # fewer looks like an import, and any curve can fall steeply enough to fit it

SPANS = np.array([3, 5, 7, 10, 14])
SHARE = 0.5  # of the pace before; a smaller drop is not a silence, however sure
SUDDEN_Z = 2.3  # standard deviations: a chance of about 1%
LASTING_Z = 3.0  # from which a total silence stays suspect beyond the longest span


def deviance_z(seen: Floats | float, expected: Floats | float, basis: Floats | float) -> Floats:
    """Return how far a count is from a forecast that rests on `basis` bugs, in standard deviations.

    It is the root of the negative binomial deviance. Seeing nothing has the chance exp(-surprise ** 2 / 2).
    """
    deviance = xlogy(seen, seen / expected) - (seen + basis) * np.log((seen + basis) / (expected + basis))
    root: Floats = np.sqrt(2 * np.maximum(deviance, 0))
    return root


def unconfirmed(series: BugSeries, quiet: float) -> float:
    """Return the part of the last `quiet` testing that the team has not confirmed."""
    return min(quiet, float(series.exposure[series.confirmed :].sum())) if series.confirmed else quiet


def mostly_unconfirmed(series: BugSeries) -> bool:
    """Return whether the team has confirmed less than half of the time since the last bug."""
    confirmed_quiet = series.confirmed - len(np.trim_zeros(series.found, "b"))
    return series.periods - series.confirmed > max(confirmed_quiet, 0)


def stopped_abruptly(series: BugSeries) -> bool:
    """Return whether the quiet since the last bug is too unlikely at the pace of the bugs just before it."""
    if not series.total or not series.exposure.any():
        return False
    found, effort = series.tested()
    busy = np.flatnonzero(found)
    if len(busy) < MIN_PERIODS_WITH_BUGS:
        return mostly_unconfirmed(series)
    end = int(busy[-1]) + 1
    if len(found) - end > DISTRUSTED_PERIODS:
        return False
    start = max(min(end - LAST_PERIODS, int(np.searchsorted(found.cumsum(), series.total - LAST_BUGS, "right"))), 0)
    quiet = unconfirmed(series, float(effort[end:].sum()))
    # At a steady pace, this is the chance that all of those bugs come before the quiet.
    return bool((1 - quiet / effort[start:].sum()) ** found[start:].sum() < ABRUPT)


def far_below_forecast(seen: Floats, expected: Floats, basis: Floats, quiet: Floats) -> Flags:
    """Flag the nights on which any of the last SPANS periods had far fewer bugs than forecast.

    `quiet` counts the periods since a bug. A total silence stays suspect until it outlasts the testing before it.
    """
    drop = np.where(seen < SHARE * expected, deviance_z(seen, expected, basis), 0).max(axis=0)
    unbroken = (periods_since(drop > LASTING_Z) < quiet) & (2 * quiet <= np.arange(len(quiet)))
    silent: Flags = (drop > SUDDEN_Z) | unbroken
    return silent
