"""Finds the nights on which a low rate is not to be believed. Each array has an entry for every tested period."""

from dataclasses import dataclass

import numpy as np

from bot.models.adaptive.periods import Tested
from bot.models.adaptive.rates import Rates
from bot.models.series import BugSeries, Flags, Floats, Ints, periods_since
from bot.models.timing import silence

LONG_QUIET = 28  # periods without a bug, after which a small release is judged on the few it has
LONGEST_QUIET = 84  # the same after a single bug, which may well be a stray; half of it after two
SETTLING = 7  # periods of testing for new code, or a surge of reports, to show what it is

RECOVERY = 2  # periods after a silence for the estimate of the rate to climb back
SURGE_SPANS = np.array([1, 2, 3, SETTLING])
SURGE_Z = 3.0

USUAL_CHURN = 28  # periods over which the usual change of code is measured
DROP_FACTOR = 10  # a drop is worth this many periods of the usual change


@dataclass(frozen=True)
class Surge:
    """The latest reports, where they are far above what was forecast."""

    bugs: int
    periods: int  # the last tested ones, in which they came


def long_quiet(tested: Tested) -> Flags:
    """Flag the nights on which a release with few bugs has been quiet for long enough to be judged."""
    quiet = periods_since(tested.reported > 0)
    needed = np.maximum(LONGEST_QUIET / np.maximum(tested.found.cumsum(), 1), LONG_QUIET)
    long_enough: Flags = np.isfinite(quiet) & (quiet >= needed)
    return long_enough


def sudden_silence(tested: Tested, rates: Rates) -> Flags:
    """Flag the nights with far fewer reports than forecast, or none since an import, unless confirmed."""
    doubtful = np.arange(len(tested.found)) + 1 - tested.confirmed
    spans = np.clip(doubtful, 0, silence.SPANS[:, None])
    seen, expected, basis, _ = _forecasts(tested.found, tested, rates, spans)
    quiet = periods_since(tested.reported > 0)
    # Testing itself has yet to report a bug.
    after_import = (quiet < np.minimum(LONGEST_QUIET, 2 * doubtful)) & (not tested.found.any())
    silent: Flags = (silence.far_below_forecast(seen, expected, basis, quiet) | after_import) & (doubtful > 0)
    return silent


def unbroken_silence(tested: Tested, rates: Rates) -> bool:
    """Return whether there is a sudden silence tonight, or was one that no report has broken since."""
    return bool(periods_since(sudden_silence(tested, rates))[-1] < max(periods_since(tested.reported > 0)[-1], 1))


def surge_pace(tested: Tested, rates: Rates) -> Floats:
    """Return, for each night, the pace of the latest reports if it is far above the forecast, and else 0."""
    pace: Floats = _surge_paces(tested, rates).max(axis=0)
    return pace


def surge_tonight(tested: Tested, rates: Rates) -> Surge | None:
    """Return the fastest of the last few periods' stretches that is far above the forecast, if any is."""
    paces = _surge_paces(tested, rates)[:, -1]
    periods = min(int(SURGE_SPANS[paces.argmax()]), len(tested.reported) - 1)
    return Surge(int(tested.reported[-periods:].sum()), periods) if paces.any() else None


def untested_code(series: BugSeries, tested: Tested, fewest_lines: float) -> Floats:
    """Return, for each night, the periods of testing that the latest large change of code still needs."""
    if series.code_changed is None or not series.periods:
        return np.zeros(len(tested.clock))
    lines = abs(series.code_changed)
    before, periods = np.append(0, lines.cumsum()), np.arange(len(lines))
    usual = (before[periods] - before[np.maximum(periods - USUAL_CHURN, 0)]) / np.clip(periods, 1, USUAL_CHURN)
    drops = np.flatnonzero((lines >= fewest_lines) & (lines >= DROP_FACTOR * usual))
    nights = np.maximum(np.searchsorted(tested.places, drops, side="right") - 1, 0)
    settled = np.zeros(len(tested.clock))
    settled[nights] = nights + SETTLING
    return np.maximum(np.maximum.accumulate(settled) - np.arange(len(settled)), 0)


def _surge_paces(tested: Tested, rates: Rates) -> Floats:
    seen, expected, basis, effort = _forecasts(tested.reported, tested, rates, SURGE_SPANS[:, None])
    surging = (silence.deviance_z(seen, expected, basis) > SURGE_Z) & (seen > expected)
    return np.where(surging, seen / effort, 0)


def _forecasts(found: Floats, tested: Tested, rates: Rates, spans: Ints) -> tuple[Floats, Floats, Floats, Floats]:
    """Compare the last `spans` periods of each night with the forecast made just before them.

    Returns the bugs seen, the bugs expected, the number of bugs that the forecast is worth, and the effort.
    """
    eve = np.maximum(np.arange(len(found)) - spans, 0)
    so_far = found.cumsum()
    seen, effort = so_far - so_far[eve], np.maximum(tested.clock - tested.clock[eve], 1e-9)
    fall = np.maximum(rates.decay[eve], 1e-9) * effort
    expected = rates.mean[eve] * effort * -np.expm1(-fall) / fall
    basis = expected / (rates.burstiness[eve] - 1 + expected * (rates.variance / rates.mean**2)[eve])
    return seen, expected, basis, effort
