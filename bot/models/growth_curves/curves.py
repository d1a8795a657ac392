"""The table of classical growth curves. Time runs from 0 at the start of testing to 1 now.

A curve's parameters are on scales that suit a search and a flat prior, and reach the simpler curves that it tends to.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import gammainc, gammaincc, log_expit, log_ndtr

from bot.models.series import Floats

Tail = Callable[[Floats], Floats]

DECLINE = (2e-6, 10.0)  # asinh of a rate
STEEPNESS = (-5.0, 7.0)  # log of 1 / scale
CENTRE = (-1.57, 1.57)  # an angle, whose tangent gives the location: most of its range lies within the testing so far
SHAPE = (-4.0, 6.0)  # log
HEAVINESS = (1e-5, 1 - 1e-5)  # 1 / (1 + Pareto's shape): from the exponential curve to Musa-Okumoto


@dataclass(frozen=True)
class Curve:
    title: str
    log_tail: Callable[..., Floats]  # of time and parameters: log of the bugs before it, or after it, up to a factor
    bounds: tuple[tuple[float, float], ...]


def _normal(z: Floats) -> Floats:
    return log_ndtr(-z)


def _logistic(z: Floats) -> Floats:
    return log_expit(-z)


def _smallest_extreme(z: Floats) -> Floats:
    return -np.exp(z)


def _largest_extreme(z: Floats) -> Floats:
    return -np.exp(-z)


def _truncated(tail: Tail, time: Floats, steepness: Floats, centre: Floats) -> Floats:
    """Evaluate a distribution's log tail in time, with this scale and location."""
    return tail(np.exp(steepness) * (time - (1 + np.tan(centre)) / 2))


def _in_log_time(tail: Tail, time: Floats, steepness: Floats, centre: Floats) -> Floats:
    """Evaluate a distribution's log tail in the log of time, with this scale and location."""
    return tail(np.exp(steepness) * (np.log(time) + 1 - np.tan(centre)))


def _exponential(time: Floats, decline: Floats) -> Floats:
    return -np.sinh(decline) * time


def _gamma(time: Floats, decline: Floats, log_shape: Floats) -> Floats:
    shape, x = np.broadcast_arrays(np.exp(log_shape), np.exp(log_shape) * np.sinh(decline) * time)
    early, log_before = x < shape + 10, np.empty(x.shape)
    log_before[early] = np.log(gammainc(shape[early], x[early]))
    log_before[~early] = np.log1p(-gammaincc(shape[~early], x[~early]))  # keeps the digits of a thin tail
    return log_before


def _delayed_s(time: Floats, decline: Floats) -> Floats:
    return _gamma(time, decline, np.log([2.0]))


def _pareto(time: Floats, decline: Floats, heaviness: Floats) -> Floats:
    return (1 - 1 / heaviness) * np.log1p(heaviness * np.sinh(decline) * time)


def _musa_okumoto(time: Floats, decline: Floats) -> Floats:
    return np.log(np.log1p(np.sinh(decline) * time))


_PLACED = (STEEPNESS, CENTRE)
CURVES = {
    "exponential": Curve("exponential", _exponential, (DECLINE,)),
    "delayed_s": Curve("delayed S", _delayed_s, (DECLINE,)),
    "musa_okumoto": Curve("Musa-Okumoto", _musa_okumoto, (DECLINE,)),
    "gamma": Curve("gamma", _gamma, (DECLINE, SHAPE)),
    "pareto": Curve("Pareto", _pareto, (DECLINE, HEAVINESS)),
    "weibull": Curve("Weibull", partial(_in_log_time, _smallest_extreme), _PLACED),
    "log_logistic": Curve("log-logistic", partial(_in_log_time, _logistic), _PLACED),
    "log_normal": Curve("log-normal", partial(_in_log_time, _normal), _PLACED),
    "log_extreme_max": Curve("log extreme-value (max)", partial(_in_log_time, _largest_extreme), _PLACED),
    "truncated_normal": Curve("truncated normal", partial(_truncated, _normal), _PLACED),
    "truncated_logistic": Curve("truncated logistic", partial(_truncated, _logistic), _PLACED),
    "truncated_extreme_max": Curve("truncated extreme-value (max)", partial(_truncated, _largest_extreme), _PLACED),
    "truncated_extreme_min": Curve("truncated extreme-value (min)", partial(_truncated, _smallest_extreme), _PLACED),
}
