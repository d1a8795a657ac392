"""Ranks the growth curves, and forecasts from the best of them and its rivals."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import Field, field_validator
from scipy.special import ndtr, softmax

from bot.models.costs import Costs, Prices
from bot.models.fitting.count_interval import COUNTLESS
from bot.models.fitting.likelihood import (
    CLEAR_SUPPORT,
    DRAWS,
    TINY,
    overdispersion,
    pearson_dispersion,
    poisson_log_likelihood,
    posterior_totals,
)
from bot.models.fitting.outlook import (
    NEVER,
    Confidence,
    CurveSettings,
    Outlook,
    allowed_mean,
    result_of,
    without_a_fit,
)
from bot.models.growth_curves.curve_fit import Counts, Fit, fit, growth, posterior_parameters
from bot.models.growth_curves.curves import CURVES, Curve
from bot.models.protocol import Result
from bot.models.series import BugSeries, Floats

HORIZONS = np.append(0, np.geomspace(0.01, 2 * NEVER, 120))  # periods ahead at which to look for the stop


class Settings(CurveSettings):
    curves: tuple[str, ...] = Field(
        default=tuple(CURVES), min_length=1, description="The curves to fit and rank. All of them if left out."
    )
    confidence: Confidence = 0.9  # among so many curves, one often takes a lull for the end

    @field_validator("curves")
    @classmethod
    def _known(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        if unknown := [name for name in names if name not in CURVES]:
            raise ValueError(f"has no curve {unknown[0]!r}. Choose from {', '.join(CURVES)}.")
        return names


@dataclass(frozen=True)
class CurveDraws:
    """The best fit, then equally likely fits, of which each curve has its Akaike weight's share."""

    fits: list[tuple[Curve, Floats]]  # a column of parameters for each
    totals: Floats
    period: float  # as a share of the testing so far

    def between(self, periods_ahead: Floats) -> Floats:
        """Return the bugs expected between these future times, with a row for each fit."""
        edges = 1 + self.period * periods_ahead
        return self.totals[:, None] * np.vstack([growth(curve, columns, edges) for curve, columns in self.fits])

    def within(self, periods: float) -> Floats:
        """Return the bugs that each fit expects in the next so many periods."""
        return self.between(np.array([0, periods]))[:, 0]


def assess(series: BugSeries, costs: Costs, settings: Settings) -> Result:
    """Fit and rank the curves, and say whether any further stretch of testing pays."""
    if unfitted := without_a_fit(series, settings):
        return unfitted
    found, effort = series.tested()
    counts = Counts.of(found, effort)
    fits = {name: fit(CURVES[name], counts) for name in settings.curves}
    ranked = dict(sorted(fits.items(), key=lambda item: item[1].aic()))
    best = next(iter(ranked.values()))
    dispersion = overdispersion(found, best.fitted, best.size)
    weights = softmax([-rival.aic(dispersion) / 2 for rival in ranked.values()])
    futures = CurveDraws(
        [(best.curve, best.parameters[:, None]), *_rivals(list(ranked.values()), weights, counts, dispersion)],
        posterior_totals(series.total, dispersion),
        series.usual_effort / effort.sum(),
    )

    left, steps = futures.within(math.inf), futures.between(HORIZONS)
    if isinstance(costs, Prices):
        pays, wait = _payoff(steps / (costs.break_even(series) * series.usual_effort))
    else:
        still_left = steps[:, ::-1].cumsum(axis=1)[:, ::-1] + futures.between(np.array([HORIZONS[-1], math.inf]))
        pays, wait = None, _last_above_one(still_left / allowed_mean(costs, dispersion), HORIZONS[:-1])
    support = best.log_likelihood - poisson_log_likelihood(found, series.total * np.diff(counts.edges))
    last, following = growth(best.curve, best.parameters[:, None], np.array([0.999, 1, 1.001]))[0]
    outlook = Outlook(
        fitted=best.fitted,
        dispersion=dispersion,
        declining=support > best.size - 1 and following <= last * (1 - 1e-6),  # and a steady rate has a worse AIC
        open_ended=support < CLEAR_SUPPORT * dispersion,
        ahead=futures.within,
        left=left,
        wait=wait,
        pays=pays,
    )
    return result_of(series, costs, settings, outlook, _details(counts, ranked, weights))


def laplace_trend(counts: Counts) -> float:
    """Return the Laplace trend statistic: standard normal under a steady rate, negative when bugs come early."""
    widths = np.diff(counts.edges)
    from_middle = counts.edges[:-1] + widths / 2 - 0.5
    return float(counts.found @ from_middle / np.sqrt(counts.found.sum() * (widths @ from_middle**2) + TINY))


def _rivals(fits: list[Fit], weights: Floats, counts: Counts, dispersion: float) -> list[tuple[Curve, Floats]]:
    """Draw parameters from each fitted curve, as many as its Akaike weight's share of all draws."""
    shares = np.diff(np.rint(DRAWS * np.append(0, weights.cumsum()))).astype(int).tolist()
    return [
        (rival.curve, posterior_parameters(rival, counts, dispersion, draws))
        for rival, draws in zip(fits, shares, strict=True)
        if draws
    ]


def _payoff(saves: Floats) -> tuple[Floats, Floats]:
    """Return the savings over the cost of the best stretch of further testing, and the periods to go.

    `saves` is in periods' costs. A curve may still be rising, so a stretch can pay although its first period does not.
    """
    pays = (saves.cumsum(axis=1) / HORIZONS[1:]).max(axis=1)
    wait = _last_above_one(saves / np.diff(HORIZONS), (HORIZONS[:-1] + HORIZONS[1:]) / 2)
    return pays, np.where(pays > 1, wait, 0)


def _last_above_one(ratios: Floats, times: Floats) -> Floats:
    """Return the time at which each row falls to 1 for good, interpolated on a log scale."""
    logs, rows = np.log(ratios + TINY), np.arange(len(ratios))
    at = np.minimum(((logs > 0) * np.arange(len(times))).max(axis=1), len(times) - 2)
    above, below = np.maximum(logs[rows, at], 0), np.minimum(logs[rows, at + 1], 0)
    return np.where(above > 0, times[at] + np.diff(times)[at] * above / (above - below + TINY), 0)


def _details(counts: Counts, ranked: dict[str, Fit], weights: Floats) -> dict[str, Any]:
    def total_bugs(rival: Fit) -> float | None:
        total = counts.found.sum() * (1 + growth(rival.curve, rival.parameters[:, None], np.array([1, math.inf])))
        return total.item() if total.item() < COUNTLESS else None

    (name, best), trend = next(iter(ranked.items())), laplace_trend(counts)
    return {
        "best": name,
        "best_title": best.curve.title,
        "ranking": [
            {
                "curve": name,
                "log_likelihood": rival.log_likelihood,
                "aic": rival.aic(),
                "weight": float(weight),
                "total_bugs": total_bugs(rival),
            }
            for (name, rival), weight in zip(ranked.items(), weights, strict=True)
        ],
        "laplace": trend,
        "laplace_p": float(ndtr(trend)),  # one-sided: small when the rate falls
        "dispersion": pearson_dispersion(counts.found, best.fitted, best.size),
    }
