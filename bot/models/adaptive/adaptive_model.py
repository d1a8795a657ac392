"""Tonight's result: the reason for the verdict, and the figures that go with it."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.special import gammaincc

from bot.models.adaptive import future, guards
from bot.models.adaptive.guards import RECOVERY, SETTLING
from bot.models.adaptive.periods import Tested, tested_periods
from bot.models.adaptive.precedent import Precedent, informed, precedent
from bot.models.adaptive.rates import MEMORIES, Rates, track_rates
from bot.models.adaptive.rule import Checks, replay
from bot.models.adaptive.settings import Settings
from bot.models.adaptive.tuning import TUNED, Tuning
from bot.models.costs import Costs, Prices
from bot.models.protocol import Estimate, Reason, Result, Verdict
from bot.models.series import BugSeries, periods_since

MONTH = 30
UNSOUND = (Reason.TOO_FEW_BUGS, Reason.TOO_FEW_DAYS, Reason.SUDDEN_SILENCE)  # no date or total is drawn from these


def assess(series: BugSeries, costs: Costs, settings: Settings, tuning: Tuning = TUNED) -> Result:
    """Say whether more testing pays, or whether a guarantee is met, with the forecast and the periods to go."""
    tested = tested_periods(series)
    rates = track_rates(tested, tuning)
    priced = isinstance(costs, Prices)
    earlier = precedent(series, tested, rates.burstiness) if priced else None
    checks = replay(series, tested, rates, costs, settings, tuning, earlier)
    followed = earlier if earlier and earlier.followed[-1] else None
    effort = series.usual_effort / tested.unit

    reason, needed = _lack(series, tested, checks, settings) or (_reason(series, checks, priced), None)
    by_earlier = bool(
        earlier and reason is Reason.PAID_OFF and not replay(series, tested, rates, costs, settings, tuning).met[-1]
    )
    expected = _expected(series, tested, rates, earlier, tuning)
    assert expected.forecast
    has_total = checks.declining[-1] and reason not in UNSOUND
    return replace(
        expected,
        reason=reason,
        needed=needed,
        chance_pays=_chance_pays(checks) if priced else None,
        periods_left=_periods_left(series, rates, followed, checks, reason, effort),
        bugs_left=_bugs_left(rates, tuning, expected.forecast) if has_total else None,
        details=_details(tested, rates, checks)
        | {"like_earlier_releases": followed is not None, "by_earlier_releases": by_earlier},
    )


def without_costs(series: BugSeries, settings: Settings) -> tuple[Result, Reason | None]:
    """Return the rate and the forecast, which need no costs, and the guard's objection to "ship" if there is one."""
    tested = tested_periods(series)
    rates = track_rates(tested, TUNED)
    earlier = precedent(series, tested, rates.burstiness)
    expected = _expected(series, tested, rates, earlier, TUNED)
    if guards.untested_code(series, tested, settings.new_code_lines)[-1]:
        return expected, Reason.NEW_CODE
    if guards.unbroken_silence(tested, rates) and not (earlier and earlier.usual_quiet[-1]):
        return expected, Reason.SUDDEN_SILENCE
    return expected, Reason.AWAITING_DELIVERY if series.deliveries else None


def _expected(series: BugSeries, tested: Tested, rates: Rates, earlier: Precedent | None, tuning: Tuning) -> Result:
    """Return a result that holds only the rate, the forecast and the bugs expected in each past period."""
    effort, (rate, _) = series.usual_effort / tested.unit, informed(rates, earlier)
    fitted = np.zeros(series.periods)
    if series.exposure.any():
        fitted[tested.places] = rate * tested.effort
    forecast = partial(future.forecast, rates, tuning, effort)
    if earlier and earlier.followed[-1]:
        forecast = partial(earlier.forecast, tuning)
    return Result(reason=Reason.ESTIMATE_ONLY, rate=float(rate[-1]) * effort, forecast=forecast, fitted=fitted)


def _lack(series: BugSeries, tested: Tested, checks: Checks, settings: Settings) -> tuple[Reason, int] | None:
    only_an_import = tested.imported >= settings.min_bugs and not tested.found.any()
    if not (checks.enough_bugs[-1] or (only_an_import and checks.silence[-1])):  # a silence, rather than a lack
        return Reason.TOO_FEW_BUGS, settings.min_bugs + tested.imported
    if checks.enough_days[-1] and series.exposure.any():
        return None
    missing = settings.min_days - (len(tested.places) if series.exposure.any() else 0)
    return Reason.TOO_FEW_DAYS, series.periods + missing


def _reason(series: BugSeries, checks: Checks, priced: bool) -> Reason:
    if checks.met[-1] and series.deliveries:
        return Reason.AWAITING_DELIVERY
    if checks.met[-1]:
        return Reason.PAID_OFF if priced else Reason.TARGET_MET
    below = (checks.rate if priced else checks.bound)[-1] <= checks.limit
    if below and checks.untested[-1]:
        return Reason.NEW_CODE
    recovering = checks.silence[-1 - RECOVERY :].any() and checks.bound[-1] <= checks.limit
    if checks.silence[-1] or recovering:
        return Reason.SUDDEN_SILENCE
    if below and priced:
        return Reason.NOT_SURE_YET
    if not checks.declining[-1]:
        return Reason.NO_DECLINE
    return Reason.STILL_PAYS if priced else Reason.TARGET_NOT_MET


def _periods_left(
    series: BugSeries, rates: Rates, followed: Precedent | None, checks: Checks, reason: Reason, effort: float
) -> Estimate | None:
    if reason.verdict == Verdict.SHIP:
        return Estimate(0.0, 0.0, 0.0)
    if reason in UNSOUND or not (checks.declining[-1] or checks.met[-1]):
        return None
    soonest = max(1.0, float(checks.untested[-1]), *(due.periods_ahead + SETTLING for due in series.deliveries))
    excess = checks.bound[-1] / checks.limit
    left = followed.wait(excess, float(soonest)) if followed else future.wait(rates, excess, effort, float(soonest))
    # Nothing tells yet how many bugs the new code holds.
    return replace(left, high=math.inf) if left and (series.deliveries or checks.untested[-1]) else left


def _bugs_left(rates: Rates, tuning: Tuning, forecast: Callable[[int], Estimate]) -> Estimate:
    mean, variance, bounded = future.bugs_left(rates.tonight(), tuning)
    left = future.count_estimate(mean[0], variance[0])
    soon = forecast(MONTH)  # it decays more slowly, and is read beside the total
    return Estimate(
        max(left.mean, soon.mean), max(left.low, soon.low), max(left.high, soon.high) if bounded[0] else math.inf
    )


def _chance_pays(checks: Checks) -> float:
    scale = checks.rate_variance[-1] / checks.rate[-1]
    return float(gammaincc(checks.rate[-1] / scale, checks.limit / scale))


def _details(tested: Tested, rates: Rates, checks: Checks) -> dict[str, Any]:
    shares = rates.weights[..., -1].sum(axis=1)
    return {
        "mu": float(rates.decay[-1]) / tested.unit,
        "decline_z": float(rates.decline[-1]),
        "burstiness": float(rates.burstiness[-1]),
        "memory_weights": {f"{memory:g}": float(share) for memory, share in zip(MEMORIES, shares, strict=True)},
        "imported_bugs": tested.imported,
        "periods_met": int(periods_since(np.append(True, ~checks.met))[-1]),
    }
