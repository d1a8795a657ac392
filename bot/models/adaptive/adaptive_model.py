"""Builds the adaptive model's result: the reason for the verdict, and the figures that go with it."""

import math
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np
from scipy.special import gammaincc

from bot.models.adaptive import future, guards
from bot.models.adaptive.guards import RECOVERY, SETTLING
from bot.models.adaptive.periods import Tested, tested_periods
from bot.models.adaptive.precedent import Precedent, precedent, rate_of_each_night
from bot.models.adaptive.rates import MEMORIES, Rates, track_rates
from bot.models.adaptive.rule import RuleState, replay_rule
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
    rule = replay_rule(series, tested, rates, costs, settings, tuning, earlier)
    followed = earlier if earlier and earlier.followed[-1] else None
    effort = series.usual_effort / tested.unit

    reason, needed = _missing_data(series, tested, rule, settings) or (_reason(series, rule, priced), None)
    by_earlier = bool(
        earlier
        and reason is Reason.PAID_OFF
        and not replay_rule(series, tested, rates, costs, settings, tuning).met[-1]
    )
    expected = _expected(series, tested, rates, earlier, tuning)
    assert expected.forecast
    has_total = rule.declining[-1] and reason not in UNSOUND
    return replace(
        expected,
        reason=reason,
        needed=needed,
        chance_pays=_chance_pays(rule) if priced else None,
        periods_left=_periods_left(series, rates, followed, rule, reason, effort),
        bugs_left=_bugs_left(rates, tuning, expected.forecast) if has_total else None,
        details=_details(tested, rates, rule)
        | {"like_earlier_releases": followed is not None, "by_earlier_releases": by_earlier},
    )


def without_costs(series: BugSeries, settings: Settings) -> tuple[Result, Reason | None]:
    """Return the rate, the forecast and any surge, which need no costs, and any guard's objection to "ship"."""
    tested = tested_periods(series)
    rates = track_rates(tested, TUNED)
    earlier = precedent(series, tested, rates.burstiness)
    surge = guards.surge_tonight(tested, rates)
    expected = replace(
        _expected(series, tested, rates, earlier, TUNED), details={"surge": asdict(surge) if surge else None}
    )
    if guards.untested_code(series, tested, settings.new_code_lines)[-1]:
        return expected, Reason.NEW_CODE
    if guards.unbroken_silence(tested, rates) and not (earlier and earlier.usual_quiet[-1]):
        return expected, Reason.SUDDEN_SILENCE
    return expected, Reason.AWAITING_DELIVERY if series.deliveries else None


def _expected(series: BugSeries, tested: Tested, rates: Rates, earlier: Precedent | None, tuning: Tuning) -> Result:
    """Return a result that holds only the rate, the forecast and the bugs expected in each past period."""
    effort, (rate, _) = series.usual_effort / tested.unit, rate_of_each_night(rates, earlier)
    fitted = np.zeros(series.periods)
    if series.exposure.any():
        fitted[tested.places] = rate * tested.effort
    forecast = partial(future.forecast, rates, tuning, effort)
    if earlier and earlier.followed[-1]:
        forecast = partial(earlier.forecast, tuning)
    return Result(reason=Reason.ESTIMATE_ONLY, rate=float(rate[-1]) * effort, forecast=forecast, fitted=fitted)


def _missing_data(series: BugSeries, tested: Tested, rule: RuleState, settings: Settings) -> tuple[Reason, int] | None:
    """Return why there is too little data for a verdict, and how many bugs or periods it takes. Else None."""
    only_an_import = tested.imported >= settings.min_bugs and not tested.found.any()
    if not (rule.enough_bugs[-1] or (only_an_import and rule.silence[-1])):  # a silence, rather than a lack
        return Reason.TOO_FEW_BUGS, settings.min_bugs + tested.imported
    if rule.enough_days[-1] and series.exposure.any():
        return None
    missing = settings.min_days - (len(tested.places) if series.exposure.any() else 0)
    return Reason.TOO_FEW_DAYS, series.periods + missing


def _reason(series: BugSeries, rule: RuleState, priced: bool) -> Reason:
    """Pick the reason for tonight's verdict from what the stopping rule checked."""
    if rule.met[-1] and series.deliveries:
        return Reason.AWAITING_DELIVERY
    if rule.met[-1]:
        return Reason.PAID_OFF if priced else Reason.TARGET_MET
    below = (rule.rate if priced else rule.bound)[-1] <= rule.limit
    if below and rule.untested[-1]:
        return Reason.NEW_CODE
    if below and rule.surge:
        return Reason.SURGE
    recovering = rule.silence[-1 - RECOVERY :].any() and rule.bound[-1] <= rule.limit
    if rule.silence[-1] or recovering:
        return Reason.SUDDEN_SILENCE
    if below and priced:
        return Reason.NOT_SURE_YET
    if not rule.declining[-1]:
        return Reason.NO_DECLINE
    return Reason.STILL_PAYS if priced else Reason.TARGET_NOT_MET


def _periods_left(
    series: BugSeries, rates: Rates, followed: Precedent | None, rule: RuleState, reason: Reason, effort: float
) -> Estimate | None:
    """Estimate the periods until "ship". None without a decline, or where the data is in doubt."""
    if reason.verdict == Verdict.SHIP:
        return Estimate(0.0, 0.0, 0.0)
    if reason in UNSOUND or not (rule.declining[-1] or rule.met[-1]):
        return None
    soonest = max(1.0, float(rule.untested[-1]), *(due.periods_ahead + SETTLING for due in series.deliveries))
    excess = rule.bound[-1] / rule.limit
    left = followed.wait(excess, float(soonest)) if followed else future.wait(rates, excess, effort, float(soonest))
    # Nothing tells yet how many bugs the new code holds.
    return replace(left, high=math.inf) if left and (series.deliveries or rule.untested[-1]) else left


def _bugs_left(rates: Rates, tuning: Tuning, forecast: Callable[[int], Estimate]) -> Estimate:
    """Estimate the bugs that endless testing would find, and never fewer than the next month's forecast."""
    mean, variance, bounded = future.bugs_left(rates.tonight(), tuning)
    left = future.count_estimate(mean[0], variance[0])
    soon = forecast(MONTH)  # it decays more slowly, and is read beside the total
    return Estimate(
        max(left.mean, soon.mean), max(left.low, soon.low), max(left.high, soon.high) if bounded[0] else math.inf
    )


def _chance_pays(rule: RuleState) -> float:
    """Return the chance that tonight's true rate is above break-even."""
    scale = rule.rate_variance[-1] / rule.rate[-1]
    return float(gammaincc(rule.rate[-1] / scale, rule.limit / scale))


def _details(tested: Tested, rates: Rates, rule: RuleState) -> dict[str, Any]:
    shares = rates.weights[..., -1].sum(axis=1)
    return {
        "mu": float(rates.decay[-1]) / tested.unit,
        "decline_z": float(rates.decline[-1]),
        "burstiness": float(rates.burstiness[-1]),
        "memory_weights": {f"{memory:g}": float(share) for memory, share in zip(MEMORIES, shares, strict=True)},
        "imported_bugs": tested.imported,
        "surge": asdict(rule.surge) if rule.surge else None,
        "periods_met": int(periods_since(np.append(True, ~rule.met))[-1]),
    }
