"""Finds the best value of a curve's one or two shape parameters, and other values that the data allows."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import chdtrc, gammaincinv, gammaln, xlogy

from bot.models.series import Floats

LogLikelihood = Callable[..., Floats]  # takes an array for each parameter, and broadcasts them
Bounds = Sequence[tuple[float, float]]

DRAWS = 256
GRID = 25
FIRST_STEP = 0.05
NEGLIGIBLE = 7.0  # a drop in log-likelihood beyond which a value is too unlikely to matter
NO_SUPPORT = 1e-6  # a log-likelihood ratio that is only rounding error
CLEAR_SUPPORT = 1.353  # one that is significant at 5%, one-sided
TINY = 1e-300
POOLED_BUGS = 3  # expected in each group of periods, for Pearson's statistic to be near chi-squared


def decline_bounds(periods: int) -> tuple[float, float]:
    """Return the bounds of asinh(mu t), from no decline to all bugs in the first period."""
    return 1e-8, float(np.arcsinh(20 * periods))


def maximize(log_likelihood: LogLikelihood, bounds: Bounds, rough: LogLikelihood | None = None) -> Floats:
    """Find the most likely parameters, starting from the best point of a grid, which a cheaper `rough` may judge.

    A climb can stall where a curve flattens into its limit, so one that ends near a bound is tried again from inside.
    """
    axes = [np.linspace(low, high, GRID) for low, high in bounds]
    surface = (rough or log_likelihood)(*np.ix_(*axes))

    def climb_from_best(margin: int) -> tuple[float, Floats]:
        inner = surface[(slice(margin, GRID - margin),) * len(axes)]
        place = np.unravel_index(inner.argmax(), inner.shape)
        return _climb(
            log_likelihood, bounds, np.array([axis[margin + at] for axis, at in zip(axes, place, strict=True)])
        )

    climbs = [climb_from_best(0)]
    if len(axes) > 1 and not all(axis[2] < value < axis[-3] for axis, value in zip(axes, climbs[0][1], strict=True)):
        climbs.append(climb_from_best(3))
    return max(climbs, key=lambda climb: climb[0])[1]


def _climb(log_likelihood: LogLikelihood, bounds: Bounds, start: Floats) -> tuple[float, Floats]:
    """Maximize the log-likelihood locally from `start`. Return its value and the parameters."""
    size, step = len(bounds), 1e-6
    stencil = step * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])

    def height_and_slope(point: Floats) -> tuple[float, Floats]:
        heights = log_likelihood(*(point + stencil).T)
        return float(heights[0]), (heights[1 : size + 1] - heights[size + 1 :]) / (2 * step)

    base, slope = height_and_slope(start)
    scale = max(float(abs(slope).max()) / FIRST_STEP, 1)  # L-BFGS-B's first step is as long as the slope is steep

    def loss(point: Floats) -> tuple[float, Floats]:
        height, slope = height_and_slope(point)
        return (base - height) / scale, -slope / scale

    top = minimize(
        loss,
        start,
        jac=True,
        method="L-BFGS-B",
        bounds=bounds,
        options={"maxfun": 150, "ftol": 1e-10 / scale, "gtol": 1e-5 / scale},
    )
    return base - top.fun * scale, top.x


def posterior_draws(
    log_likelihood: LogLikelihood, bounds: Bounds, best: Floats, dispersion: float, draws: int = DRAWS
) -> Floats:
    """Return a row for each parameter: its best value, then posterior draws under a flat prior within the bounds.

    The posterior is a grid that closes in on the likely region. The draws are evenly spaced quantiles of it.
    A `dispersion` above 1 widens it, for bugs that come in bursts.
    """
    cells = 64 if len(bounds) == 1 else 24
    low, high = np.array(bounds).T
    for _ in range(8):
        width = (high - low) / cells
        axes = [start + (np.arange(cells) + 0.5) * size for start, size in zip(low, width, strict=True)]
        surface = log_likelihood(*np.ix_(*axes)).ravel() / dispersion
        points = np.array(np.meshgrid(*axes, indexing="ij")).reshape(len(axes), -1)
        likely = np.column_stack([best, points[:, surface > surface.max() - NEGLIGIBLE]])
        low, high = np.maximum(low, likely.min(axis=1) - width), np.minimum(high, likely.max(axis=1) + width)
        if (high - low > 0.6 * cells * width).all():
            break
    mass = np.exp(surface - surface.max()).cumsum()
    return np.column_stack([best, points[:, np.searchsorted(mass, mass[-1] * (np.arange(draws) + 0.5) / draws)]])


def posterior_totals(total: float, dispersion: float) -> Floats:
    """Return the bugs found, then DRAWS posterior draws of their expected number under Jeffreys' prior."""
    levels = (0.5 + np.arange(DRAWS) * (np.sqrt(5) - 1) / 2) % 1
    return np.append(total, dispersion * gammaincinv(total / dispersion + 0.5, levels))


def interval(values: Floats) -> list[float]:
    """Return the middle 90% of the draws that follow a best value."""
    return [float(end) for end in np.quantile(values[1:], [0.05, 0.95], method="nearest")]


def poisson_log_likelihood(found: Floats, fitted: Floats) -> float:
    return float((xlogy(found, np.maximum(fitted, TINY)) - fitted - gammaln(found + 1)).sum())


def pearson_dispersion(found: Floats, fitted: Floats, parameters: int) -> float | None:
    """Return the variance of the counts over their mean, which is 1 for Poisson counts."""
    if len(found) <= parameters:
        return None
    return float(((found - fitted) ** 2 / np.maximum(fitted, 1e-12)).sum()) / (len(found) - parameters)


def overdispersion(found: Floats, fitted: Floats, parameters: int) -> float:
    """Return the dispersion that intervals allow for: Pearson's where it is above 1 at the 5% level, else 1.

    Thin periods are pooled, or one bug in a period that expected none would swamp the statistic.
    """
    still_expected = fitted[::-1].cumsum()[::-1]
    _, group = np.unique(np.maximum(still_expected // POOLED_BUGS, 1), return_inverse=True)
    pooled_found, pooled_fitted = (np.bincount(group, counts).astype(float) for counts in (found, fitted))
    dispersion = pearson_dispersion(pooled_found, pooled_fitted, parameters)
    freedom = int(group.max()) + 1 - parameters
    if dispersion is None or chdtrc(freedom, dispersion * freedom) > 0.05:
        return 1.0
    return min(dispersion, max(float(found.sum()), 1.0))  # at worst, all the reports were one burst
