"""Turns a fitted curve into a result, with the guards against a false "ship" that all fitted curves share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import Field
from scipy.optimize import brentq

from bot.models.costs import Costs, Guarantee
from bot.models.fitting.count_interval import COUNTLESS, chance_at_most, count_estimate
from bot.models.fitting.likelihood import interval
from bot.models.protocol import Estimate, ModelSettings, Reason, Result, too_little
from bot.models.series import BugSeries, Floats
from bot.models.timing import silence

NEVER = 100_000  # periods

Confidence = Annotated[
    float, Field(ge=0, lt=1, description="How sure to be that testing no longer pays. At 0 the best fit decides.")
]


class CurveSettings(ModelSettings):
    min_bugs: int = Field(default=15, ge=1, description="Give no verdict on fewer bugs than this.")
    min_days: int = Field(default=10, ge=3, description="Give no verdict on fewer days of testing than this.")
    confidence: Confidence = 0.0


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """What a fit expects. Each array but `fitted` has the best fit's value first, then those of equally likely fits."""

    fitted: Floats  # for each period with effort
    dispersion: float
    declining: bool
    open_ended: bool = False  # a rate that never declines cannot be ruled out
    ahead: Callable[[int], Floats]  # bugs in the next so many periods
    left: Floats
    wait: Floats  # periods until the stopping rule is met; 0 if it is
    pays: Floats | None  # what testing saves now over what it costs; None under a guarantee
    new_code: bool = False  # barely tested code may hold more bugs than the best fit says


def without_a_fit(series: BugSeries, settings: CurveSettings) -> Result | None:
    """Return the result for a series with no bug or under two tested periods. None for any that can be fitted."""
    if series.total and np.count_nonzero(series.exposure) >= 2:
        return None
    return too_little(series, settings.min_bugs, settings.min_days) or Result(reason=Reason.NO_DECLINE)


def last_delivery(series: BugSeries) -> int:
    """Count the periods until all planned code has arrived."""
    return max((due.periods_ahead for due in series.deliveries), default=0)


def allowed_mean(guarantee: Guarantee, dispersion: float) -> float:
    """Return the largest mean number of bugs left that keeps the guarantee."""

    def margin(mean: float) -> float:
        return chance_at_most(guarantee.bugs, np.array([mean]), dispersion) - guarantee.confidence

    return float(brentq(margin, 0, COUNTLESS / 2, maxiter=500)) if margin(0) > 0 > margin(COUNTLESS / 2) else 1e-12


def result_of(
    series: BugSeries, costs: Costs, settings: CurveSettings, outlook: Outlook, details: Mapping[str, Any]
) -> Result:
    """Build the result from a fit's outlook: the verdict, the forecast, the bugs left and the periods to go."""
    lack = too_little(series, settings.min_bugs, settings.min_days)
    result = replace(
        lack or Result(reason=_reason(series, costs, settings, outlook)),
        rate=float(outlook.ahead(1)[0]),
        forecast=lambda periods: count_estimate(outlook.ahead(periods), outlook.dispersion),
        fitted=series.on_all_periods(outlook.fitted),
        chance_pays=None if outlook.pays is None else float((outlook.pays[1:] > 1).mean()),
        details={**details, "interval_dispersion": outlook.dispersion},
    )
    if result.needed or not outlook.declining:
        return result
    periods_left = _periods_left(series, result.reason, settings, outlook)
    return replace(result, bugs_left=_bugs_left(outlook), periods_left=periods_left)


def _reason(series: BugSeries, costs: Costs, settings: CurveSettings, outlook: Outlook) -> Reason:
    """Pick the reason for the verdict: the stopping rule's, unless a guard objects to "ship"."""
    if not outlook.declining:
        return Reason.NO_DECLINE
    if unmet := _rule_unmet(series, costs, outlook):
        return unmet
    if series.deliveries:
        return Reason.AWAITING_DELIVERY
    if outlook.new_code:
        return Reason.NEW_CODE
    if silence.stopped_abruptly(series):
        return Reason.SUDDEN_SILENCE
    if outlook.pays is None:
        return Reason.TARGET_MET
    return Reason.PAID_OFF if (outlook.pays[1:] <= 1).mean() >= settings.confidence else Reason.NOT_SURE_YET


def _rule_unmet(series: BugSeries, costs: Costs, outlook: Outlook) -> Reason | None:
    """Return why the stopping rule is not met for the code that has arrived, or None if it is."""
    if isinstance(costs, Guarantee):
        chance = chance_at_most(costs.bugs, outlook.left[1:], outlook.dispersion)
        waiting = outlook.wait[0] > 0 and not series.deliveries
        return Reason.TARGET_NOT_MET if outlook.open_ended or waiting or chance < costs.confidence else None
    if outlook.wait[0] >= NEVER:
        return Reason.NO_DECLINE
    return Reason.STILL_PAYS if outlook.pays is not None and outlook.pays[0] > 1 else None


def _bugs_left(outlook: Outlook) -> Estimate | None:
    if outlook.left[0] >= COUNTLESS:
        return None
    left = count_estimate(outlook.left, outlook.dispersion)
    return replace(left, high=math.inf) if outlook.open_ended else left


def _periods_left(series: BugSeries, reason: Reason, settings: CurveSettings, outlook: Outlook) -> Estimate | None:
    """Estimate the periods until "ship". None without a decline, or while a guard objects."""
    if reason in (Reason.PAID_OFF, Reason.TARGET_MET):
        return Estimate(0, 0, 0)
    wait = np.maximum(np.where(outlook.wait < NEVER, outlook.wait, np.inf), last_delivery(series) + 1)
    unsure = reason is Reason.NOT_SURE_YET
    best = float(np.quantile(wait[1:], settings.confidence, method="nearest") if unsure else wait[0])
    if reason in (Reason.NO_DECLINE, Reason.SUDDEN_SILENCE, Reason.NEW_CODE) or best == math.inf:
        return None
    low, high = interval(wait)
    return Estimate(best, min(low, best), math.inf if outlook.open_ended else max(high, best))
