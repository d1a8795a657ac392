"""Gathers all that is said of one release on one night."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from pathlib import Path

from bot.assessment import bug_lists
from bot.assessment.components import Component, components_of
from bot.assessment.cost_scenarios import CostScenarios, cost_scenarios
from bot.assessment.decision import Decision, decide, decide_on
from bot.assessment.evidence import evidence_on
from bot.assessment.outcome import Outcome, run_model
from bot.assessment.policy import Policy
from bot.assessment.shipping import WEEK, AfterRelease, Forecast, IfShipped, by_dates, gain_of_testing, if_shipped
from bot.commands.meant import name_to_type
from bot.commands.record import SeriousBugs
from bot.cycles.cycle import Cycle
from bot.discovery.bugs import Bug
from bot.discovery.counting import shipped_release_on
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.shipped import ShippedRelease
from bot.discovery.workdays import ONE_DAY, WorkingDays
from bot.models import adaptive, bug_formula, carry, usual_pace
from bot.models.costs import Costs, Prices
from bot.models.progress import Progress, progress_of
from bot.models.protocol import Estimate, ModelSettings
from connectors.issue import Issue

FORECAST_DAYS = 30


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """One release on one night. Once the release has shipped, `tonight` is the eve of that day."""

    product: str | None
    cycle: Cycle
    follows: bool
    costs: Costs | None  # without them, the earlier releases are the measure
    currency: str | None
    limits: Mapping[str, int]
    config_path: Path
    takes_commands: bool  # whether a comment can waive and answer, or only the config
    has_approvers: bool  # the config lists them; if not, they are whoever may push
    name_to_type: str | None  # the release's, in a command
    outdated: bool  # the file ends before the day asked for
    tonight: Decision
    models: Mapping[str, Outcome]  # the deciding one first
    bug_formula: Outcome
    next_30_days: Estimate | None
    if_shipped: IfShipped
    components: tuple[Component, ...]
    pace: usual_pace.PaceComparison | None
    progress: Progress | None  # against the same point in the earlier releases
    known_issues: tuple[Bug, ...]
    planned_work: tuple[Issue, ...]
    yesterday: Decision | None = None
    changes: bug_lists.Changes = field(default_factory=bug_lists.Changes)
    cost_scenarios: CostScenarios | None = None
    after_release: AfterRelease | None = None  # of this release or, when following, of the one before
    previous: "Assessment | None" = None  # when following, that one's own

    @property
    def name(self) -> str:
        return self.cycle.name

    @property
    def started(self) -> date:
        return self.tonight.tally.started

    @property
    def workdays(self) -> WorkingDays:
        return self.tonight.tally.timeline.workdays

    @property
    def earlier(self) -> tuple[ShippedRelease, ...]:
        return self.tonight.tally.earlier

    @property
    def folder(self) -> Path:
        """The config's folder. A report names files without it."""
        return self.config_path.parent

    @property
    def serious_bugs(self) -> SeriousBugs:
        """What the standing comment carries to the next night."""
        return bug_lists.serious_bugs_of(self.tonight, self.cycle.key)

    @property
    def bug_price(self) -> float | None:
        """What the next bug would cost if it escaped, as the deciding model prices it. None without prices."""
        if not isinstance(self.costs, Prices):
            return None
        result = self.tonight.deciding.result
        return (result and result.bug_price) or self.costs.of_next_bug(self.tonight.tally.series)

    @property
    def day_cost(self) -> float | None:
        """What a day of testing with the usual effort costs. None without prices."""
        series = self.tonight.tally.series
        return self.costs.testing * series.usual_effort if isinstance(self.costs, Prices) else None


def assess(inputs: ReleaseInputs) -> Assessment:
    """Assess a release in full: with every model, the day before, other costs and the release before it."""
    policy, day = Policy.of(inputs), inputs.last_day
    evidence = evidence_on(inputs, day)
    assessment = _describe(inputs, tonight := decide(evidence, policy))
    yesterday = decide_on(inputs, day - ONE_DAY) if day > inputs.started else None
    recounted = bug_lists.serious_bugs_of(yesterday or tonight, inputs.cycle.key)
    # A named release, or one of another line, only lends its figures: the nightly report was never on it.
    before = inputs.previous()
    was_followed = before and any(cycle.name == before.cycle.name for cycle in inputs.cycles.nightly)
    previous = assess_briefly(before) if before and was_followed else None
    return replace(
        assessment,
        yesterday=yesterday,
        changes=bug_lists.changes_since(inputs.instructions.last_night(inputs.cycle.key, day) or recounted, tonight),
        models={
            **assessment.models,
            **{name: policy.run(name, tonight.tally.series) for name in policy.model_names[1:]},
        },
        cost_scenarios=cost_scenarios(evidence, policy, tonight),
        after_release=(previous or assessment).after_release,
        previous=previous,
    )


def assess_briefly(inputs: ReleaseInputs) -> Assessment:
    """Assess a release with the deciding model alone, on the last day alone."""
    return _describe(inputs, decide_on(inputs))


def _describe(inputs: ReleaseInputs, tonight: Decision) -> Assessment:
    """Add to a decision the forecasts and the lists that the report shows beside it."""
    config, tally, forecast = inputs.config, tonight.tally, _any_forecast(tonight)
    costs, workdays = config.costs.for_models(), tally.timeline.workdays
    month = len(workdays.between(tally.as_of + ONE_DAY, tally.as_of + FORECAST_DAYS * ONE_DAY))
    assessment = Assessment(
        product=config.product,
        cycle=inputs.cycle,
        follows=inputs.cycles.follows,
        costs=costs,
        currency=config.costs.currency,
        limits=dict(config.limits.open.items()),
        config_path=config.path,
        takes_commands=inputs.instructions.takes_commands,
        has_approvers=bool(config.gate.approvers),
        name_to_type=name_to_type(inputs.cycle, config, is_shared=inputs.instructions.is_shared),
        outdated=inputs.window.outdated,
        tonight=tonight,
        models={tonight.deciding.name: tonight.deciding},
        bug_formula=run_model(bug_formula.MODEL, tally.series, costs, ModelSettings()),
        next_30_days=tonight.forecast(month) if tonight.forecast and month else None,
        if_shipped=if_shipped(tally, tally.earlier, inputs.cycle.shipped or inputs.cycle.planned, forecast, workdays),
        components=components_of(tally),
        pace=usual_pace.compare(tally.series),
        progress=progress_of(tally.series),
        known_issues=bug_lists.known_issues(tally),
        planned_work=bug_lists.planned_work(tally),
    )
    if inputs.cycle.shipped:
        return replace(assessment, after_release=_after_release(assessment, inputs, forecast))
    return replace(assessment, if_shipped=_with_gains(assessment, forecast))


def _any_forecast(night: Decision) -> Forecast:
    """Return the deciding model's forecast, or the default model's if it has none."""
    result = night.deciding.result
    if not (result and result.forecast and result.rate is not None):
        result, _ = adaptive.without_costs(night.tally.series, adaptive.Settings())
    assert result.forecast
    return result.forecast


def _with_gains(assessment: Assessment, forecast: Forecast) -> IfShipped:
    """Add what a week more of testing, and a week less, would gain."""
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
    """Set the bugs since a release shipped against the forecast of its eve."""
    eve, shipped = assessment.tonight, shipped_release_on(inputs, inputs.cycle, inputs.window.as_of)
    if eve.tally.timeline.live:  # a gate takes the bugs as they are now
        eve = decide_on(replace(inputs, window=replace(inputs.window, live_day=None)))
    return AfterRelease(
        release=assessment.name,
        shipped=shipped.day,
        as_of=inputs.window.as_of,
        days=len(shipped.since),
        bugs=int(shipped.since.sum()),
        forecast=carry.forecast_escapes(eve.tally.series, forecast, within=len(shipped.since)).total,
        escapes=assessment.if_shipped.escapes,
        verdict=eve.verdict if eve.deciding.result or not eve.checks["testing"].required else None,
        posted_verdict=inputs.instructions.posted_verdict(inputs.cycle),
        was_held=bool(eve.held_by),
        blockers=eve.blockers,
        serious=bug_lists.serious_escapes(shipped),
    )
