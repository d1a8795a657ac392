"""The gaps between failures, measured in testing done."""

import numpy as np

from bot.models.series import BugSeries, Floats

SHORTEST_GAP = 1e-9  # keeps logarithms finite where ties have no room to spread


def failure_gaps(series: BugSeries) -> tuple[Floats, float]:
    """Return the testing done before each bug since the one before it, and the testing since the last."""
    if series.times is None:
        times = _spread_within_periods(series)
    else:
        times = _spread_ties(series.times, end=series.periods, widest=1.0)
    tested = np.concatenate(([0.0], np.cumsum(series.exposure)))
    # Bugs of a period without effort fall on one point of the effort axis, so they are ties again.
    times = _spread_ties(np.interp(times, np.arange(len(tested)), tested), tested[-1], series.usual_effort)
    gaps = np.diff(times, prepend=0.0, append=tested[-1])
    return np.maximum(gaps[:-1], SHORTEST_GAP), max(float(gaps[-1]), 0.0)


def _spread_within_periods(series: BugSeries) -> Floats:
    """Give each period's bugs evenly spaced times within it."""
    period = np.repeat(np.arange(series.periods), series.found)
    rank = np.arange(len(period)) - np.searchsorted(period, period)
    return np.asarray(period + (rank + 0.5) / series.found[period], dtype=float)


def _spread_ties(times: Floats, end: float, widest: float) -> Floats:
    """Spread equal times evenly over the room up to the next time.

    They move forward, because reports dated at midnight would otherwise end each day with a false silence.
    """
    first = np.searchsorted(times, times)
    following = np.searchsorted(times, times, side="right")
    room = np.clip(np.append(times, end)[following] - times, 0.0, widest)
    return np.asarray(times + room * (np.arange(len(times)) - first) / (following - first), dtype=float)
