"""Gathers all that is said of one release on one night."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from bot.assessment.components import Component, components_of
from bot.assessment.cost_scenarios import Sensitivity, cost_sensitivity
from bot.assessment.decision import Decision, decide_on
from bot.assessment.outcome import Outcome, run_model
from bot.assessment.policy import Policy
from bot.assessment.shipping import WEEK, AfterRelease, Forecast, IfShipped, by_dates, gain_of_testing, if_shipped
from bot.cycles.cycle import Cycle
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.shipped import ShippedRelease
from bot.discovery.workdays import ONE_DAY, WorkingDays
from bot.models import adaptive, bug_formula, carry, usual_pace
from bot.models.costs import Costs, Prices
from bot.models.protocol import Estimate, ModelSettings, Reason, Verdict

FORECAST_DAYS = 30
# A silence puts the data in doubt at any cost, and a target takes no account of costs.
_NOT_ABOUT_COSTS = (Reason.SUDDEN_SILENCE, Reason.TARGET_MET, Reason.TARGET_NOT_MET)


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """Once a release has shipped, `tonight` is the eve of that day."""

    product: str | None
    cycle: Cycle
    follows: bool
    costs: Costs | None  # without them, `pace` decides
    currency: str | None
    limits: Mapping[str, int]
    folder: Path  # of the config; a report names files without it
    config_name: str
    workdays: WorkingDays
    started: date
    outdated: bool  # the file ends before the day asked for
    tonight: Decision
    yesterday: Decision | None
    models: Mapping[str, Outcome]  # the deciding one first
    bug_formula: Outcome
    next_30_days: Estimate | None
    if_shipped: IfShipped
    components: tuple[Component, ...]
    earlier: tuple[ShippedRelease, ...]  # oldest first
    pace: usual_pace.PaceComparison | None
    sensitivity: Sensitivity | None = None
    after_release: AfterRelease | None = None  # of this release or, when following, of the one before
    previous: "Assessment | None" = None  # when following, that one's own

    @property
    def name(self) -> str:
        return self.cycle.name

    @property
    def bug_price(self) -> float | None:
        """What the next bug would cost if it escaped, as the deciding model prices it. None without prices."""
        if not isinstance(self.costs, Prices):
            return None
        result = self.tonight.deciding.result
        return (result and result.bug_price) or self.costs.of_next_bug(self.tonight.tally.series)

    @property
    def day_cost(self) -> float | None:
        """Of a day with the usual effort. None without prices."""
        series = self.tonight.tally.series
        return self.costs.testing * series.usual_effort if isinstance(self.costs, Prices) else None


def assess(inputs: ReleaseInputs, policy: Policy) -> Assessment:
    assessment = assess_briefly(inputs, policy)
    tonight, day = assessment.tonight, inputs.last_day
    others = {name: policy.run(name, tonight.tally.series) for name in policy.model_names[1:]}
    before = inputs.previous() if inputs.follows else None
    previous = assess_briefly(before, policy) if before else None
    return replace(
        assessment,
        yesterday=decide_on(inputs, policy, day - ONE_DAY) if day > inputs.window.started else None,
        models={**assessment.models, **others},
        sensitivity=_sensitivity(policy, tonight),
        after_release=(previous or assessment).after_release,
        previous=previous,
    )


def assess_briefly(inputs: ReleaseInputs, policy: Policy) -> Assessment:
    """With the deciding model alone, on the last day alone."""
    tonight = decide_on(inputs, policy, inputs.last_day)
    tally, planned = tonight.tally, inputs.cycle.shipped or inputs.cycle.planned
    forecast = _any_forecast(tonight)
    earlier = inputs.earlier(tally.as_of)
    month = len(inputs.workdays.between(tally.as_of + ONE_DAY, tally.as_of + FORECAST_DAYS * ONE_DAY))
    assessment = Assessment(
        product=policy.product,
        cycle=inputs.cycle,
        follows=inputs.follows,
        costs=policy.costs,
        currency=policy.currency,
        limits=policy.limits,
        folder=policy.folder,
        config_name=policy.config_name,
        workdays=inputs.workdays,
        started=inputs.window.started,
        outdated=inputs.window.outdated,
        tonight=tonight,
        yesterday=None,
        models={tonight.deciding.name: tonight.deciding},
        bug_formula=run_model(bug_formula.MODEL, tally.series, policy.costs, ModelSettings()),
        next_30_days=tonight.forecast(month) if tonight.forecast and month else None,
        if_shipped=if_shipped(tally, earlier, planned, forecast, inputs.workdays),
        components=components_of(tally),
        earlier=tuple(earlier),
        pace=usual_pace.compare(tally.series),
    )
    if inputs.cycle.shipped:
        return replace(assessment, after_release=_after_release(assessment, inputs, forecast))
    return replace(assessment, if_shipped=_with_gains(assessment, forecast))


def _any_forecast(night: Decision) -> Forecast:
    """Not every model has one, under every verdict."""
    result = night.deciding.result
    if not (result and result.forecast and result.rate is not None):
        result, _ = adaptive.without_costs(night.tally.series, adaptive.Settings())
    assert result.forecast
    return result.forecast


def _sensitivity(policy: Policy, night: Decision) -> Sensitivity | None:
    deciding, costs = night.deciding, policy.costs
    about_costs = deciding.result and deciding.result.reason not in _NOT_ABOUT_COSTS and not night.hotspots
    if not (isinstance(costs, Prices) and about_costs) or night.verdict == Verdict.NOT_ENOUGH_DATA:
        return None
    return cost_sensitivity(lambda prices: replace(policy, costs=prices).decide(night.tally.series), costs, deciding)


def _with_gains(assessment: Assessment, forecast: Forecast) -> IfShipped:
    shipping, as_of = assessment.if_shipped, assessment.tonight.tally.as_of
    if not (assessment.bug_price and assessment.day_cost and assessment.tonight.forecast):
        return shipping
    gain = partial(
        gain_of_testing,
        bugs=by_dates(forecast, assessment.workdays, as_of),
        days=lambda ahead: len(assessment.workdays.between(as_of + ONE_DAY, as_of + ahead * ONE_DAY)),
        prices=(assessment.bug_price, assessment.day_cost),
    )
    ahead = (shipping.date - as_of).days - 1
    less = -gain(ahead - WEEK, ahead) if ahead >= WEEK else None
    return replace(shipping, week_more=gain(ahead, ahead + WEEK), week_less=less)


def _after_release(assessment: Assessment, inputs: ReleaseInputs, forecast: Forecast) -> AfterRelease:
    night, shipped = assessment.tonight, inputs.shipped(inputs.cycle, inputs.window.as_of)
    return AfterRelease(
        release=assessment.name,
        shipped=shipped.day,
        as_of=inputs.window.as_of,
        days=len(shipped.since),
        bugs=int(shipped.since.sum()),
        forecast=carry.forecast_escapes(night.tally.series, forecast, within=len(shipped.since)).total,
        escapes=assessment.if_shipped.escapes,
        verdict=night.verdict if night.deciding.result else None,
    )
