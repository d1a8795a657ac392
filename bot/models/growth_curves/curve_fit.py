"""Fits any growth curve to counts, by maximum likelihood for a Poisson process."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bot.models.fitting.count_interval import COUNTLESS
from bot.models.fitting.likelihood import LogLikelihood, maximize, poisson_log_likelihood, posterior_draws
from bot.models.growth_curves.curves import Curve
from bot.models.series import Floats, Ints

IMPOSSIBLE = -700.0  # the log of a share too small to compute
ROUGH_CUTS = 12  # by time and again by bugs, where a whole grid of parameters is tried


@dataclass(frozen=True)
class Counts:
    """Bugs found between edges in time, which run from 0 to 1."""

    found: Floats
    edges: Floats

    @classmethod
    def of(cls, found: Floats, effort: Floats) -> "Counts":
        """Place the periods on a time axis that is proportional to effort."""
        elapsed = np.append(0, effort.cumsum())
        return cls(found, elapsed / elapsed[-1])

    @cached_property
    def without_gaps(self) -> "Counts":
        """Join each run of empty periods into one, which leaves the likelihood as it is."""
        busy = np.flatnonzero(self.found)
        return self._cut_at(np.concatenate([busy, busy + 1]))

    @cached_property
    def rough(self) -> "Counts":
        """Join the periods into a few longer ones, for a quick search. The first and last bug keep their places."""
        levels, so_far = np.linspace(0, 1, ROUGH_CUTS + 1), self.found.cumsum()
        first = np.flatnonzero(self.found)[0]
        by_bugs = np.searchsorted(so_far, levels * so_far[-1]) + 1
        return self._cut_at(np.concatenate([[first], by_bugs, np.searchsorted(self.edges, levels)]))

    def _cut_at(self, cuts: Ints) -> "Counts":
        cuts = np.union1d(cuts, [0, len(self.found)])
        return Counts(np.add.reduceat(self.found, cuts[:-1]), self.edges[cuts])


@dataclass(frozen=True)
class Fit:
    curve: Curve
    parameters: Floats
    fitted: Floats
    log_likelihood: float

    @property
    def size(self) -> int:
        """Count the parameters, the total among them."""
        return len(self.parameters) + 1

    def aic(self, dispersion: float = 1) -> float:
        return 2 * self.size - 2 * self.log_likelihood / dispersion


def fit(curve: Curve, counts: Counts) -> Fit:
    """Fit the curve to the counts by maximum likelihood."""
    best = maximize(_log_likelihood(curve, counts.without_gaps), curve.bounds, _log_likelihood(curve, counts.rough))
    fitted = counts.found.sum() * np.exp(_log_shares(curve, counts.edges, *best[:, None])[0])
    return Fit(curve, best, fitted, poisson_log_likelihood(counts.found, fitted))


def posterior_parameters(best: Fit, counts: Counts, dispersion: float, draws: int) -> Floats:
    """Draw equally likely parameters of a fitted curve, one set to a column."""
    log_likelihood = _log_likelihood(best.curve, counts.rough)
    return posterior_draws(log_likelihood, best.curve.bounds, best.parameters, dispersion, draws)[:, 1:]


def growth(curve: Curve, parameters: Floats, edges: Floats) -> Floats:
    """Return the bugs between the edges for each bug expected by now, for each column of parameters."""
    with np.errstate(all="ignore"):
        tail = curve.log_tail(np.append([0, 1], edges), *parameters[..., None])
        ratio = np.exp(_log_between(tail[:, 2:]) - _log_between(tail[:, :2]))
    return np.asarray(np.minimum(np.nan_to_num(ratio), COUNTLESS))


def _log_likelihood(curve: Curve, counts: Counts) -> LogLikelihood:
    """Build the log-likelihood of the curve's shape, up to a constant, with its scale set to the bugs found."""
    return lambda *parameters: _log_shares(curve, counts.edges, *parameters) @ counts.found


def _log_shares(curve: Curve, edges: Floats, *parameters: Floats) -> Floats:
    """Return the log of each period's share of all the bugs up to now."""
    # Far corners of the bounds overflow or underflow, and count as impossible.
    with np.errstate(all="ignore"):
        tail = curve.log_tail(edges, *(values[..., None] for values in parameters))
        whole = _log_between(tail[..., [0, -1]])
        return np.fmax(_log_between(tail) - np.where(abs(whole) < -IMPOSSIBLE, whole, np.inf), IMPOSSIBLE)


def _log_between(log_tail: Floats) -> Floats:
    """Return the log of the difference between neighbouring values, given their logs."""
    before, after = log_tail[..., :-1], log_tail[..., 1:]
    return np.asarray(np.maximum(before, after) + np.log(-np.expm1(-abs(after - before))))
