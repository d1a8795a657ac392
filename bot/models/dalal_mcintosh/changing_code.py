"""Fits Dalal and McIntosh's equation (2): testing drains a pool of bugs, and each delivery of code adds to it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from bot.models.fitting.likelihood import (
    TINY,
    decline_bounds,
    maximize,
    overdispersion,
    posterior_draws,
    posterior_totals,
)
from bot.models.series import BugSeries, Floats

LARGEST_REMOVAL = 0.01  # of the lines delivered before it; deleting a folder must not read as fixing the release
SHARE_BOUNDS = (2e-6, 1 - 2e-6)  # for the share of the bugs found that came with delivered code
NO_CODE = np.zeros(1)


@dataclass(frozen=True, kw_only=True)
class Pool:
    """The fitted pool of bugs. `mu`, `theta`, `initial` and `left` hold the best fit, then equally likely others."""

    mu: Floats
    theta: Floats  # bugs in each delivered line
    theta_known: bool  # not until some delivered code has been tested; `theta` is 0 till then
    initial: Floats  # the paper's lambda(1)
    left: Floats  # now, the last delivery included
    history: Floats  # the best fit's `left` after each period
    fitted: Floats  # for each period with effort
    dispersion: float
    support: float  # the log-likelihood ratio against testing that drains nothing


def fit(series: BugSeries, code_changed: Floats) -> Pool:
    """Fit the pool by maximum likelihood, over mu and the share of the finds that came with delivered code."""
    found, effort = series.tested()
    tested, changes = series.exposure > 0, _capped_removals(code_changed)
    elapsed, starts = float(effort.sum()), effort.cumsum() - effort
    theta_known = bool((changes[: np.flatnonzero(tested)[-1]] > 0).any())

    def yields(mu: Floats) -> tuple[Floats, Floats]:
        """Return each tested period's finds over mu, for one initial bug and for one bug in each delivered line."""
        lines = untested_lines(mu, series.exposure, changes)[..., :-1][..., tested]
        reach = effort * exprel(-mu[..., None] * effort)
        return reach * np.exp(-mu[..., None] * starts), reach * lines

    def shares(decline: Floats, from_code: Floats = NO_CODE) -> Floats:
        old, new = (part / (part.sum(axis=-1, keepdims=True) + TINY) for part in yields(np.sinh(decline) / elapsed))
        return np.asarray(old + from_code[..., None] * (new - old))

    def log_likelihood(*parameters: Floats) -> Floats:
        return np.asarray(np.log(shares(*parameters) + TINY) @ found)

    bounds = [decline_bounds(len(found)), SHARE_BOUNDS][: 1 + theta_known]
    best = maximize(log_likelihood, bounds)
    flat = np.array(bounds[0][:1])
    flat_share = maximize(lambda share: log_likelihood(flat, share), [SHARE_BOUNDS]) if theta_known else NO_CODE
    support = float((log_likelihood(*best[:, None]) - log_likelihood(flat, flat_share))[0])
    fitted = series.total * shares(*best[:, None])[0]
    dispersion = overdispersion(found, fitted, len(bounds) + 1)

    def with_prior(decline: Floats, from_code: Floats) -> Floats:
        """Add Jeffreys' prior on the share. A flat one favours a fast decline, under which more shares fit."""
        each, gap = shares(decline, from_code) + TINY, shares(decline, np.ones(1)) - shares(decline)
        return np.asarray(np.log(each) @ found + dispersion * np.log((gap**2 / each).sum(axis=-1) + TINY) / 2)

    draws = posterior_draws(with_prior if theta_known else log_likelihood, bounds, best, dispersion)
    mu, from_code = np.sinh(draws[0]) / elapsed, draws[1] if theta_known else NO_CODE
    distinct, of_draw = np.unique(mu, return_inverse=True)
    old, new = (part.sum(axis=-1)[of_draw] * mu + TINY for part in yields(distinct))
    totals = posterior_totals(series.total, dispersion)
    initial, theta = totals * (1 - from_code) / old, totals * from_code / new
    lines = untested_lines(distinct, series.exposure, changes)
    return Pool(
        mu=mu,
        theta=theta,
        theta_known=theta_known,
        initial=initial,
        left=initial * np.exp(-mu * elapsed) + theta * lines[of_draw, -1],
        history=initial[0] * np.exp(-mu[0] * series.exposure.cumsum()) + theta[0] * lines[of_draw[0], 1:],
        fitted=fitted,
        dispersion=dispersion,
        support=support,
    )


def untested_lines(mu: Floats, effort: Floats, changes: Floats) -> Floats:
    """Return the lines of fresh code that would hold as many bugs as all deliveries still do, by mu and period.

    This is x -> max(x e^(-mu effort) + change, 0), period after period. Such steps compose into one of the same form,
    so doubling their span takes log(periods) passes.
    """
    kept = np.exp(-mu[..., None] * np.append(0, effort))
    added = np.broadcast_to(np.append(0.0, changes), kept.shape).copy()
    lines, span = np.maximum(added, 0), 1
    while span < len(effort):
        lines[..., span:] = np.maximum(kept[..., span:] * lines[..., :-span] + added[..., span:], lines[..., span:])
        added[..., span:] += kept[..., span:] * added[..., :-span]
        kept[..., span:] *= kept[..., :-span]
        span *= 2
    return np.asarray(lines)


def _capped_removals(changes: Floats) -> Floats:
    """Cap each removal of code at a small share of the lines delivered before it."""
    return changes.clip(min=-LARGEST_REMOVAL * changes.clip(min=0).cumsum())
