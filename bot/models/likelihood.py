"""Finds the best value of a curve's one or two shape parameters, and other values that the data allows."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import chdtrc, gammaincinv, gammaln, xlogy

from bot.models.evidence import Floats

LogLikelihood = Callable[..., Floats]  # takes an array for each parameter, and broadcasts them
Bounds = Sequence[tuple[float, float]]

DRAWS = 256
NEGLIGIBLE = 7.0  # a drop in log-likelihood beyond which a value is too unlikely to matter
NO_SUPPORT = 1e-6  # a log-likelihood ratio that is only rounding error
CLEAR_SUPPORT = 1.353  # one that is significant at 5%, one-sided
TINY = 1e-300
POOLED_BUGS = 3  # expected in each group of periods, for Pearson's statistic to be near chi-squared


def decline_bounds(periods: int) -> tuple[float, float]:
    """For asinh(mu t), a scale on which slow and fast declines both resolve: from none to all in the first period."""
    return 1e-8, float(np.arcsinh(20 * periods))


def maximize(log_likelihood: LogLikelihood, bounds: Bounds) -> Floats:
    """The most likely parameters: the best point of a coarse grid, then a climb from there."""
    axes = [np.linspace(low, high, 13) for low, high in bounds]
    surface = log_likelihood(*np.ix_(*axes))
    start = [axis[at] for axis, at in zip(axes, np.unravel_index(surface.argmax(), surface.shape), strict=True)]
    size, step = len(bounds), 1e-6
    stencil = step * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])

    def loss_and_slope(point: Floats) -> tuple[float, Floats]:
        loss = surface.max() - log_likelihood(*(point + stencil).T)
        return float(loss[0]), (loss[1 : size + 1] - loss[size + 1 :]) / (2 * step)

    return minimize(loss_and_slope, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"maxfun": 150}).x


def plausible(log_likelihood: LogLikelihood, bounds: Bounds, best: Floats, dispersion: float) -> Floats:
    """A row for each parameter: its best value, then DRAWS from the posterior under a flat prior within the bounds.

    The posterior is a grid that closes in on the likely region. The draws are evenly spaced, not random.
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
    return np.column_stack([best, points[:, np.searchsorted(mass, mass[-1] * (np.arange(DRAWS) + 0.5) / DRAWS)]])


def plausible_totals(total: float, dispersion: float) -> Floats:
    """The bugs to expect by now: those found, then DRAWS under Jeffreys' prior, unrelated to `plausible`'s order."""
    levels = (0.5 + np.arange(DRAWS) * (np.sqrt(5) - 1) / 2) % 1
    return np.append(total, dispersion * gammaincinv(total / dispersion + 0.5, levels))


def poisson_log_likelihood(found: Floats, fitted: Floats) -> float:
    return float((xlogy(found, np.maximum(fitted, TINY)) - fitted - gammaln(found + 1)).sum())


def pearson_dispersion(found: Floats, fitted: Floats, parameters: int) -> float | None:
    """The variance of the counts over their mean, which is 1 for Poisson counts."""
    if len(found) <= parameters:
        return None
    return float(((found - fitted) ** 2 / np.maximum(fitted, 1e-12)).sum()) / (len(found) - parameters)


def overdispersion(found: Floats, fitted: Floats, parameters: int) -> float:
    """The dispersion that intervals allow for: Pearson's where it is above 1 at the 5% level, else 1.

    Thin periods are pooled, or one bug in a period that expected none would swamp the statistic.
    """
    still_expected = fitted[::-1].cumsum()[::-1]
    _, group = np.unique(np.maximum(still_expected // POOLED_BUGS, 1), return_inverse=True)
    dispersion = pearson_dispersion(np.bincount(group, found) * 1.0, np.bincount(group, fitted) * 1.0, parameters)
    freedom = int(group.max()) + 1 - parameters
    if dispersion is None or chdtrc(freedom, dispersion * freedom) > 0.05:
        return 1.0
    return min(dispersion, max(float(found.sum()), 1.0))  # at worst, all the reports were one burst
