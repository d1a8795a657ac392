"""Fits Dalal and Mallows' exponential decline, and applies their simple or their exact stopping rule."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from pydantic import Field
from scipy.special import exprel

from bot.models.costs import BORROWED_BUGS, Costs, Guarantee, Prices
from bot.models.dalal_mallows.exact_rule import ExactRule
from bot.models.fitting.likelihood import (
    CLEAR_SUPPORT,
    DRAWS,
    NO_SUPPORT,
    TINY,
    decline_bounds,
    interval,
    maximize,
    overdispersion,
    pearson_dispersion,
    poisson_log_likelihood,
    posterior_draws,
    posterior_totals,
)
from bot.models.fitting.outlook import (
    NEVER,
    CurveSettings,
    Outlook,
    allowed_mean,
    result_of,
    without_a_fit,
)
from bot.models.protocol import Result
from bot.models.series import BugSeries, Floats


class Settings(CurveSettings):
    mu: float | None = Field(
        default=None,
        ge=1e-9,
        le=100,
        description="The rate at which each bug is found, per day or unit of effort. Estimated if left out.",
    )
    rule: Literal["simple", "exact"] = Field(
        default="simple", description="The exact rule also values what more testing would reveal; for few bugs."
    )
    prior_bugs: float | None = Field(
        default=None, ge=1e-3, description="Exact rule: the bugs you expected in all, before testing. Open if left out."
    )
    prior_shape: float = Field(
        default=1.0, gt=0, le=1e6, description="Exact rule: how firmly; the guess is good to 1 / sqrt(this) of itself."
    )


@dataclass(frozen=True)
class Decay:
    """An exponential decline. `mu` and `rate` hold the best fit, then equally likely others."""

    mu: Floats
    rate: Floats  # bugs for each unit of effort, now
    fitted: Floats
    dispersion: float
    support: float  # the log-likelihood ratio against a steady rate


def assess(series: BugSeries, costs: Costs, settings: Settings) -> Result:
    """Fit the decline and say whether more testing pays, or whether a guarantee is met."""
    if unfitted := without_a_fit(series, settings):
        return unfitted
    found, effort = series.tested()
    decay = fit(found, effort, settings.mu)
    mu, step, declining = decay.mu, series.usual_effort, decay.support > NO_SUPPORT
    details: dict[str, Any] = {
        "mu": float(mu[0]) if declining else None,
        "mu_interval": interval(mu) if declining else None,
        "rule": "guarantee" if isinstance(costs, Guarantee) else settings.rule,
        "discovery_rate": float(decay.rate[0]),
        "log_likelihood": poisson_log_likelihood(found, decay.fitted),
        "dispersion": pearson_dispersion(found, decay.fitted, 1 if settings.mu else 2),
    }
    if isinstance(costs, Guarantee):
        pays = bug_price = None
        allowed = allowed_mean(costs, decay.dispersion)
        break_even = float(mu[0]) * allowed
        wait = np.log(np.maximum(decay.rate / mu / allowed, 1)) / mu / step
    else:
        classes = _fit_classes(series, costs, settings.mu, decay.dispersion)
        parts = [(costs.of_class(name), part) for name, part in classes.items()]
        pays, wait = _payoff(parts or [(costs.of_next_bug(series), decay)], costs.testing, step)
        break_even = float(decay.rate[0] / pays[0]) if classes and pays[0] > 0 else costs.break_even(series)
        bug_price = costs.testing / break_even if classes and break_even > 0 else None
        details["mu_by_class"] = {
            name: float(part.mu[0]) if part.support > NO_SUPPORT else None for name, part in classes.items()
        }
        if settings.rule == "exact" and declining and wait[0] < NEVER:
            beta = settings.prior_shape / settings.prior_bugs if settings.prior_bugs else 0.0
            rule = ExactRule(float(mu[0]), step, break_even, settings.prior_shape, beta)
            exact_wait = rule.wait(float(effort.sum()), series.total)
            wait = np.maximum(wait - wait[0] + exact_wait, 0)
            pays[0] = 1 + exact_wait  # the exact rule alone says whether going on pays
    growth = float(np.expm1(min(mu[0] * effort.sum(), 500)) / mu[0])
    details["boundary"] = break_even * growth if declining else None
    details["left_at_stop"] = break_even / float(mu[0]) if declining else None
    outlook = Outlook(
        fitted=decay.fitted,
        dispersion=decay.dispersion,
        declining=declining,
        open_ended=decay.support < CLEAR_SUPPORT * decay.dispersion,
        ahead=lambda periods: -np.expm1(-mu * step * periods) * decay.rate / mu,
        left=decay.rate / mu,
        wait=wait,
        pays=pays,
    )
    return replace(result_of(series, costs, settings, outlook, details), bug_price=bug_price)


def fit(found: Floats, effort: Floats, known_mu: float | None, dispersion: float | None = None) -> Decay:
    """Fit an exponential decline by maximum likelihood, with times known only to the period and cut off at today."""
    elapsed, total = float(effort.sum()), float(found.sum())
    starts = effort.cumsum() - effort
    widths, width_of = np.unique(effort, return_inverse=True)
    found_by_width = np.bincount(width_of, found)

    def log_likelihood(decline: Floats) -> Floats:
        mu = np.sinh(decline) / elapsed
        within = np.log(exprel(-mu[..., None] * widths)) @ found_by_width
        return np.asarray(within - mu * (starts @ found) - total * np.log(exprel(-mu * elapsed)))

    def fitted_with(mu: float) -> Floats:
        return np.asarray(total * np.exp(-mu * starts) * np.expm1(-mu * effort) / np.expm1(-mu * elapsed))

    if known_mu:
        mu, support = np.full(DRAWS + 1, known_mu), np.inf
        dispersion = dispersion or overdispersion(found, fitted_with(known_mu), 1)
    else:
        bounds = [decline_bounds(len(found))]
        best = maximize(log_likelihood, bounds)
        support = float((log_likelihood(best) - log_likelihood(np.array(bounds[0][:1])))[0])
        dispersion = dispersion or overdispersion(found, fitted_with(np.sinh(best[0]) / elapsed), 2)
        mu = np.sinh(posterior_draws(log_likelihood, bounds, best, dispersion)[0]) / elapsed
    rate = posterior_totals(total, dispersion) * mu * np.exp(-mu * elapsed) / -np.expm1(-mu * elapsed)
    return Decay(mu, rate, fitted_with(mu[0]), dispersion, support)


def _fit_classes(series: BugSeries, prices: Prices, known_mu: float | None, dispersion: float) -> dict[str, Decay]:
    """Fit a decline to each severity class, if their prices differ. Each borrows a few bugs from the whole."""
    present = {name: found for name, found in series.by_class.items() if found.any()}
    if len({prices.of_class(name) for name in present}) < 2:
        return {}
    borrowed = series.tested()[0] * BORROWED_BUGS / series.total
    classes = {}
    for seed, (name, own) in enumerate(sorted(present.items())):
        found, effort = series.tested(own)
        decay = fit(found + borrowed, effort, known_mu, dispersion)
        scale = posterior_totals(found.sum(), dispersion) / posterior_totals(found.sum() + BORROWED_BUGS, dispersion)
        order = np.append(0, 1 + np.random.default_rng(seed).permutation(DRAWS))  # the classes err independently
        classes[name] = replace(decay, mu=decay.mu[order], rate=(decay.rate * scale)[order])
    return classes


def _payoff(parts: list[tuple[float, Decay]], testing: float, step: float) -> tuple[Floats, Floats]:
    """Return what testing saves now over what it costs, and the periods until that is down to 1.

    With one class, a ratio of at most 1 is the paper's rule, (f/c)(e^(mu t) - 1)/mu >= K(t).
    """
    saves = np.array([price * part.rate for price, part in parts]) / testing
    decline = np.array([part.mu for _, part in parts]) * step
    wait = np.zeros(DRAWS + 1)
    for _ in range(1 if len(parts) == 1 else 12):  # Newton's steps on the log of the ratio, which is convex
        then = saves * np.exp(-decline * wait) + TINY
        ratio = then.sum(axis=0)
        wait += np.maximum(np.log(ratio), 0) / (decline * (then / ratio)).sum(axis=0)
    return saves.sum(axis=0), wait
