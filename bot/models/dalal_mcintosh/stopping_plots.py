"""The arrays behind Dalal and McIntosh's five plots. Keys that share a first word share a length.

Periods count from 1. Effort is cumulative, and equals the period where none is recorded. A plot that the data or the
costs cannot give has no keys.
"""

from collections.abc import Callable

import numpy as np

from bot.models.costs import Prices
from bot.models.dalal_mcintosh.changing_code import Pool
from bot.models.protocol import Result
from bot.models.series import BugSeries, Floats

MOST_NIGHTS = 30  # each is a fit of its own
WEEK = 7


def progress(series: BugSeries, pool: Pool, break_even: float, future_left: Floats) -> dict[str, Floats]:
    """Compute Figure 4(b): the bugs per unit of effort at each period's end, past and future, and break-even."""
    ahead = np.arange(len(future_left), dtype=float)
    return {
        "period": np.arange(1.0, series.periods + 1),
        "period_effort": series.exposure.cumsum(),
        "period_rate": pool.mu[0] * pool.history,  # the left side of (3)
        "future_period": series.periods + ahead,
        "future_effort": series.exposure.sum() + series.usual_effort * ahead,
        "future_rate": pool.mu[0] * future_left,
        "break_even": np.array([break_even]),  # the stopping line
    }


def predicted_stops(series: BugSeries, assess: Callable[[BugSeries], Result]) -> dict[str, Floats]:
    """Compute Figure 4(a): the stop that was foreseen on evenly spaced nights, where one was."""
    rows = []
    for night in np.unique(np.linspace(series.periods, 1, MOST_NIGHTS).round().astype(int)).tolist():
        known = series.until(night)
        if left := assess(known).periods_left:
            spent = known.exposure.sum()
            rows.append((night, spent, night + left.mean, spent + left.mean * known.usual_effort))
    keys = ("night", "night_effort", "night_stop", "night_stop_effort")
    return dict(zip(keys, np.array(rows).T, strict=True)) if rows else {}


def net_benefit(series: BugSeries, prices: Prices, pool: Pool, future_found: Floats) -> dict[str, Floats]:
    """Compute Figure 5, in money. The future is equation (5) plus the bugs already found, which it leaves out."""
    observed, spent = prices.benefit(series), prices.testing * series.exposure.cumsum()
    average_price = (observed[-1] + spent[-1]) / series.total
    to_spend = prices.testing * series.usual_effort * np.arange(len(future_found))
    return {
        "period_benefit": observed,
        "period_benefit_expected": average_price * series.on_all_periods(pool.fitted).cumsum() - spent,
        "future_benefit": observed[-1] + prices.of_next_bug(series) * future_found - to_spend,
    }


def residuals(series: BugSeries, pool: Pool) -> dict[str, Floats]:
    """Compute Figure 2: the bugs found less the bugs expected, in each period with effort."""
    found, effort = series.tested()
    return {
        "residual": found - pool.fitted,
        "residual_period": np.flatnonzero(series.exposure > 0) + 1.0,
        "residual_effort": effort.cumsum(),
    }


def code_term(series: BugSeries, code_changed: Floats, pool: Pool) -> dict[str, Floats]:
    """Compute Figure 3: for each week, the lines delivered since the first and the bugs that came with them.

    If bugs grow in proportion to lines, `code_bugs` scatter around `code_bugs_expected`, and `code_bugs_smooth`
    follows that straight line.
    """
    found, effort = series.tested()
    tested = np.flatnonzero(series.exposure > 0)
    _, week = np.unique(tested // WEEK, return_inverse=True)
    week_found, week_effort = np.bincount(week, found), np.bincount(week, effort)
    under_test = np.bincount(week, effort * (code_changed.cumsum() - code_changed)[tested]) / week_effort
    lines = under_test[1:] - under_test[0]
    if len(lines) < 2 or np.ptp(lines) < 1:
        return {}
    present = week_found / -np.expm1(-pool.mu[0] * week_effort)
    bugs, expected = np.cumsum(present[1:] - (present - week_found)[:-1]), pool.theta[0] * lines
    nearness = np.exp(-0.5 * ((lines - lines[:, None]) / (0.15 * np.ptp(lines))) ** 2)
    return {
        "code_lines": lines,
        "code_bugs": bugs,
        "code_bugs_expected": expected,
        "code_bugs_smooth": expected + nearness @ (bugs - expected) / nearness.sum(axis=1),
    }
