"""Ship from the night the rate is surely below break-even, for as long as it is still expected to be."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from pydantic import Field
from scipy.special import gammaincc, gammaincinv

from bot.models.adaptive import future, guards
from bot.models.adaptive.history import Tested, tested_periods
from bot.models.adaptive.rates import MEMORIES, Rates, track_rates
from bot.models.adaptive.tuning import TUNED, Tuning
from bot.models.costs import Costs, Guarantee, Prices
from bot.models.evidence import Evidence, Floats
from bot.models.protocol import Estimate, ModelSettings, Reason, Result

CONFIDENCE = 0.8
CLEAR_DECLINE = 2.0  # standard deviations
KEPT_RISK = 2  # a guarantee, once met, stands until its risk has grown by this factor


class Settings(ModelSettings):
    confidence: float = Field(
        default=CONFIDENCE, ge=0.5, lt=1, description='How sure it must be that testing no longer pays to say "ship".'
    )
    min_bugs: int = Field(
        default=15, ge=1, description=f"Give no verdict on fewer bugs, until {guards.LONG_QUIET} days pass without one."
    )
    min_days: int = Field(default=14, ge=3, description="Give no verdict on fewer days of testing than this.")
    new_code_lines: int = Field(
        default=500, ge=1, description='A change of fewer lines than this never holds back "ship" as new code.'
    )


@dataclass(frozen=True)
class Test:
    """A stopping rule on every night. It is met when `to_start` is within the limit and stays met while `to_stay` is."""

    to_start: Floats
    to_stay: Floats
    limit: float

    def met(self, may_start: guards.Flags, must_end: guards.Flags) -> guards.Flags:
        ended = must_end | (self.to_stay > self.limit)
        return guards.periods_since(may_start & (self.to_start <= self.limit)) < guards.periods_since(ended)


def assess(evidence: Evidence, costs: Costs, settings: Settings, tuning: Tuning = TUNED) -> Result:
    tested = tested_periods(evidence)
    rates = track_rates(tested, tuning)
    effort = evidence.usual_effort / tested.unit
    quiet = guards.long_quiet(tested)
    enough_bugs = quiet | (tested.found.cumsum() >= settings.min_bugs)
    declining = (rates.decline > CLEAR_DECLINE) | (
        quiet & (guards.periods_since(tested.reported > 0) >= guards.LONG_QUIET)
    )

    surge = guards.surge(tested, rates)
    if isinstance(costs, Prices):
        test = _pays_off(rates, surge, costs.break_even(evidence) * tested.unit, settings.confidence)
    else:
        test = _keeps_guarantee(rates, surge, costs)

    silence = guards.sudden_silence(tested, rates)
    untested = guards.untested_code(evidence, tested, settings.new_code_lines)
    may_start = enough_bugs & ~silence & (np.arange(len(quiet)) >= settings.min_days - 1)
    if isinstance(costs, Guarantee):
        may_start &= declining
    met = test.met(may_start, untested > 0)

    result = Result(
        reason=Reason.NO_DECLINE,
        rate=float(rates.mean[-1]) * effort,
        chance_pays=_chance_above(rates, test.limit) if isinstance(costs, Prices) else None,
        forecast=partial(future.forecast, rates, tuning, effort),
        fitted=_fitted(evidence, tested, rates),
        details=_details(tested, rates, met),
    )
    days = len(quiet) if evidence.exposure.any() else 0
    if not enough_bugs[-1]:
        return replace(result, reason=Reason.TOO_FEW_BUGS, needed=settings.min_bugs + result.details["imported_bugs"])
    if days < settings.min_days:
        return replace(result, reason=Reason.TOO_FEW_DAYS, needed=evidence.periods + settings.min_days - days)
    if silence[-1] and not met[-1]:
        return replace(result, reason=Reason.SUDDEN_SILENCE)

    if declining[-1]:
        mean, variance = future.bugs_left(rates, slice(-1, None))
        result = replace(result, bugs_left=future.count_estimate(mean[0], variance[0]))
    soonest = max([1.0, float(untested[-1]), *(due.periods_ahead + guards.SETTLING for due in evidence.deliveries)])
    priced = isinstance(costs, Prices)
    if met[-1] and not evidence.deliveries:
        return replace(result, reason=Reason.PAID_OFF if priced else Reason.TARGET_MET, periods_left=Estimate(0, 0, 0))
    below = rates.mean[-1] <= test.limit if priced else test.to_stay[-1] <= test.limit
    if met[-1]:
        reason = Reason.AWAITING_DELIVERY
    elif below and untested[-1]:
        reason = Reason.NEW_CODE
    elif below and priced:
        reason = Reason.NOT_SURE_YET
    elif not declining[-1]:
        return result
    else:
        reason = Reason.STILL_PAYS if priced else Reason.TARGET_NOT_MET
    return replace(
        result, reason=reason, periods_left=future.wait(rates, test.to_start[-1] / test.limit, effort, soonest)
    )


def _pays_off(rates: Rates, surge: Floats, break_even: float, confidence: float) -> Test:
    scale = rates.variance / rates.mean
    bound = gammaincinv(rates.mean / scale, confidence) * scale
    return Test(np.maximum(bound, rates.mean), np.maximum(rates.mean, surge), min(max(break_even, 1e-100), 1e100))


def _keeps_guarantee(rates: Rates, surge: Floats, guarantee: Guarantee) -> Test:
    mean, variance = future.bugs_left(rates, slice(None))
    kept = max(1 - KEPT_RISK * (1 - guarantee.confidence), guarantee.confidence / 2)
    to_start, to_stay = (future.count_bound(mean, variance, chance) + 0.5 for chance in (guarantee.confidence, kept))
    return Test(np.maximum(to_start, 1e-9), np.maximum(to_stay, surge * guards.SETTLING), guarantee.bugs + 1)


def _chance_above(rates: Rates, level: float) -> float:
    scale = rates.variance[-1] / rates.mean[-1]
    return float(gammaincc(rates.mean[-1] / scale, level / scale))


def _fitted(evidence: Evidence, tested: Tested, rates: Rates) -> Floats:
    fitted = np.zeros(evidence.periods)
    if evidence.exposure.any():
        fitted[tested.places] = rates.mean * tested.effort
    return fitted


def _details(tested: Tested, rates: Rates, met: guards.Flags) -> dict[str, Any]:
    shares = rates.weights[..., -1].sum(axis=1)
    return {
        "decay": float(rates.decay[-1]) / tested.unit,
        "decline_z": float(rates.decline[-1]),
        "burstiness": float(rates.burstiness[-1]),
        "memory_weights": {f"{memory:g}": float(share) for memory, share in zip(MEMORIES, shares, strict=True)},
        "imported_bugs": math.ceil((tested.reported - tested.found).sum()),
        "periods_met": int(min(guards.periods_since(~met)[-1], len(met))),
    }
