"""Turns a fitted curve into a result, with the guards against a false "ship" that all fitted curves share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pydantic import Field
from scipy.optimize import brentq

from bot.models.costs import Costs, Guarantee
from bot.models.count_interval import COUNTLESS, chance_at_most, count_estimate
from bot.models.evidence import Evidence, Floats, Ints
from bot.models.protocol import Estimate, ModelSettings, Reason, Result

MIN_PERIODS_WITH_BUGS = 3  # fewer looks like an import, and any curve can fall steeply enough to fit it
NEVER = 100_000  # periods


class CurveSettings(ModelSettings):
    min_bugs: int = Field(default=15, ge=1, description="Give no verdict on fewer bugs than this.")
    min_days: int = Field(default=10, ge=3, description="Give no verdict on fewer days of testing than this.")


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


def tested_periods(found: Ints, exposure: Floats) -> tuple[Floats, Floats]:
    """Bugs and effort of the periods with effort. A bug from any other joins the next of them, or else the last."""
    tested = np.flatnonzero(exposure > 0)
    home = np.minimum(np.searchsorted(tested, np.arange(len(found))), len(tested) - 1)
    return np.bincount(home, found, len(tested)) * 1.0, exposure[tested]


def too_little(evidence: Evidence, settings: CurveSettings) -> Result | None:
    if evidence.total < settings.min_bugs:
        return Result(reason=Reason.TOO_FEW_BUGS, needed=settings.min_bugs)
    missing = settings.min_days - int(np.count_nonzero(evidence.exposure))
    if missing > 0:
        return Result(reason=Reason.TOO_FEW_DAYS, needed=evidence.periods + missing)
    return None


def nothing_to_fit(evidence: Evidence) -> bool:
    return evidence.total == 0 or int(np.count_nonzero(evidence.exposure)) < 2


def allowed_mean(guarantee: Guarantee, dispersion: float) -> float:
    """The largest mean number of bugs left that keeps the guarantee."""

    def margin(mean: float) -> float:
        return chance_at_most(guarantee.bugs, np.array([mean]), dispersion) - guarantee.confidence

    return float(brentq(margin, 0, COUNTLESS / 2, maxiter=500)) if margin(0) > 0 > margin(COUNTLESS / 2) else 1e-12


def conclude(
    evidence: Evidence, costs: Costs, settings: CurveSettings, outlook: Outlook, details: Mapping[str, Any]
) -> Result:
    fitted = np.zeros(evidence.periods)
    fitted[evidence.exposure > 0] = outlook.fitted
    result = replace(
        too_little(evidence, settings) or Result(reason=_reason(evidence, costs, outlook)),
        rate=float(outlook.ahead(1)[0]),
        forecast=lambda periods: count_estimate(outlook.ahead(periods), outlook.dispersion),
        fitted=fitted,
        chance_pays=None if outlook.pays is None else float((outlook.pays[1:] > 1).mean()),
        details={**details, "interval_dispersion": outlook.dispersion},
    )
    if result.needed or not outlook.declining:
        return result
    return replace(result, bugs_left=_bugs_left(outlook), periods_left=_periods_left(evidence, result.reason, outlook))


def _reason(evidence: Evidence, costs: Costs, outlook: Outlook) -> Reason:
    if not outlook.declining or outlook.wait[0] >= NEVER:
        return Reason.NO_DECLINE
    if isinstance(costs, Guarantee):
        chance = chance_at_most(costs.bugs, outlook.left[1:], outlook.dispersion)
        if outlook.open_ended or chance < costs.confidence:
            return Reason.TARGET_NOT_MET
    elif outlook.pays is not None and outlook.pays[0] > 1:
        return Reason.STILL_PAYS
    if evidence.deliveries:
        return Reason.AWAITING_DELIVERY
    if np.count_nonzero(tested_periods(evidence.found, evidence.exposure)[0]) < MIN_PERIODS_WITH_BUGS:
        return Reason.SUDDEN_SILENCE
    if outlook.wait[0] > 0:
        return Reason.TARGET_NOT_MET if isinstance(costs, Guarantee) else Reason.STILL_PAYS
    return Reason.TARGET_MET if isinstance(costs, Guarantee) else Reason.PAID_OFF


def _bugs_left(outlook: Outlook) -> Estimate | None:
    if outlook.left[0] >= COUNTLESS:
        return None
    left = count_estimate(outlook.left, outlook.dispersion)
    return replace(left, high=math.inf) if outlook.open_ended else left


def _periods_left(evidence: Evidence, reason: Reason, outlook: Outlook) -> Estimate | None:
    if reason in (Reason.NO_DECLINE, Reason.SUDDEN_SILENCE):
        return None
    if reason in (Reason.PAID_OFF, Reason.TARGET_MET):
        return Estimate(0, 0, 0)
    soonest = 1 + max((due.periods_ahead for due in evidence.deliveries), default=0)
    wait = np.maximum(np.where(outlook.wait < NEVER, outlook.wait, np.inf), soonest)
    best, (low, high) = float(wait[0]), np.quantile(wait[1:], [0.05, 0.95], method="nearest").tolist()
    return Estimate(best, min(low, best), math.inf if outlook.open_ended else max(high, best))
