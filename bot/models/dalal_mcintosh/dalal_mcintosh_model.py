"""Applies Dalal and McIntosh's stopping rule to the fitted pool of bugs and the code that is still to come."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from bot.models.costs import Costs, Prices
from bot.models.dalal_mcintosh import stopping_plots
from bot.models.dalal_mcintosh.changing_code import Pool, fit
from bot.models.fitting.likelihood import (
    CLEAR_SUPPORT,
    NO_SUPPORT,
    interval,
    pearson_dispersion,
    poisson_log_likelihood,
)
from bot.models.fitting.outlook import (
    CurveSettings,
    Outlook,
    allowed_mean,
    last_delivery,
    result_of,
    without_a_fit,
)
from bot.models.protocol import Result, Skipped
from bot.models.series import BugSeries, Floats

FRESH_PERIODS = 3  # with effort; code tested for fewer is barely tested
DENSITY_LINES = 10_000


def assess(series: BugSeries, costs: Costs, settings: CurveSettings) -> Result:
    """Fit the pool of bugs and say whether to stop, go on, or wait for planned code."""
    changes = series.code_changed
    if changes is None:
        raise Skipped(
            "It needs the lines of code changed each day: add a code_changed column to the count table, "
            "or set checkout under [code]."
        )
    if unfitted := without_a_fit(series, settings):
        return unfitted
    pool = fit(series, changes)
    if isinstance(costs, Prices):
        stop_at = costs.break_even(series) / pool.mu
    else:
        stop_at = np.full_like(pool.mu, allowed_mean(costs, pool.dispersion))
    complete = last_delivery(series)
    excess = np.maximum(_left_after(series, pool, complete) / stop_at, 1)
    unknown_code = not pool.theta_known and bool((changes > 0).any() or series.deliveries)
    outlook = Outlook(
        fitted=pool.fitted,
        dispersion=pool.dispersion,
        declining=pool.support > NO_SUPPORT,
        open_ended=unknown_code or pool.support < CLEAR_SUPPORT * pool.dispersion,
        ahead=partial(_found_within, series, pool),
        left=pool.left,
        wait=complete + np.log(excess) / (pool.mu * series.usual_effort),  # equation (4)
        pays=pool.left / stop_at if isinstance(costs, Prices) else None,  # equation (3)
        new_code=_fresh_code_may_pay(series, changes, pool, stop_at),
    )
    break_even = float(pool.mu[0] * stop_at[0])
    result = result_of(series, costs, settings, outlook, _details(series, changes, costs, pool, break_even))
    return replace(result, plots=partial(_plots, series, changes, costs, settings, pool, break_even, result))


def _left_after(series: BugSeries, pool: Pool, periods: int) -> Floats:
    """Return the bugs left after so many more periods, with the deliveries due by then, under each fit."""
    decline = pool.mu * series.usual_effort
    left = pool.left * np.exp(-decline * periods)
    for due in series.deliveries:
        if due.periods_ahead <= periods:
            left += pool.theta * due.lines * np.exp(-decline * (periods - due.periods_ahead))
    return left


def _found_within(series: BugSeries, pool: Pool, periods: int) -> Floats:
    """Return the bugs found in so many more periods, with the planned deliveries, under each fit."""
    decline = pool.mu * series.usual_effort
    found = -pool.left * np.expm1(-decline * periods)
    for due in series.deliveries:
        found -= pool.theta * due.lines * np.expm1(-decline * max(periods - due.periods_ahead, 0))
    return found


def _fresh_code_may_pay(series: BugSeries, changes: Floats, pool: Pool, stop_at: Floats) -> bool:
    """Return whether the code of the last few tested periods could alone be worth more testing."""
    since = np.flatnonzero(series.exposure > 0)[-FRESH_PERIODS:][0]
    lines = np.maximum(changes[since:], 0).sum()
    return bool(interval(pool.theta * lines / stop_at)[1] > 1 if pool.theta_known else lines > 0)


def _details(series: BugSeries, changes: Floats, costs: Costs, pool: Pool, break_even: float) -> dict[str, Any]:
    found, _ = series.tested()
    mu, theta, left, lines = float(pool.mu[0]), float(pool.theta[0]), float(pool.left[0]), float(changes.sum())
    needs_decline = {
        "mu": mu,
        "mu_interval": interval(pool.mu),
        "theta": theta if pool.theta_known else None,
        "theta_interval": interval(pool.theta) if pool.theta_known else None,
        "lambda1": float(pool.initial[0]),
        "bugs_left": left,
        "left_at_stop": break_even / mu,
        "density_delivered": DENSITY_LINES * theta if pool.theta_known else None,
        "density_left": DENSITY_LINES * left / lines if lines >= 1 else None,
        "density_at_stop": DENSITY_LINES * break_even / mu / lines if lines >= 1 else None,
    }
    return (needs_decline if pool.support > NO_SUPPORT else dict.fromkeys(needs_decline)) | {
        "discovery_rate": mu * left,
        "break_even": break_even,
        "net_benefit": float(costs.benefit(series)[-1]) if isinstance(costs, Prices) else None,
        "log_likelihood": poisson_log_likelihood(found, pool.fitted),
        "dispersion": pearson_dispersion(found, pool.fitted, 2 + pool.theta_known),
    }


def _plots(
    series: BugSeries,
    changes: Floats,
    costs: Costs,
    settings: CurveSettings,
    pool: Pool,
    break_even: float,
    result: Result,
) -> dict[str, Floats]:
    """Compute the arrays for the paper's plots. `stopping_plots` explains the keys."""
    past_the_stop = 1.5 * result.periods_left.mean if result.periods_left else 0
    future = range(1 + math.ceil(np.clip(past_the_stop, series.periods / 5, 2 * series.periods)))
    left = np.array([_left_after(series, pool, periods)[0] for periods in future])
    plots = stopping_plots.progress(series, pool, break_even, left) | stopping_plots.residuals(series, pool)
    plots |= stopping_plots.predicted_stops(series, lambda known: assess(known, costs, settings))
    if isinstance(costs, Prices):
        found = np.array([_found_within(series, pool, periods)[0] for periods in future])
        plots |= stopping_plots.net_benefit(series, costs, pool, found)
    if pool.theta_known and pool.support > NO_SUPPORT:
        plots |= stopping_plots.code_term(series, changes, pool)
    return plots
