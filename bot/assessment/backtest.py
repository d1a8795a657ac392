"""Replays a release night by night, to see how each model would have done on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from statistics import fmean

from bot.assessment.policy import Policy
from bot.config.schema import Config
from bot.discovery.counting import earlier_releases_on, tally_on
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.tally import Tally
from bot.models import usual_pace
from bot.models.catalog import MODELS
from bot.models.costs import Prices
from bot.models.protocol import Verdict
from bot.models.series import EarlierSeries, Floats

LONGEST_HORIZON = 30


@dataclass(frozen=True, kw_only=True)
class Replay:
    name: str
    title: str
    status: str  # "ok" if the model answered on any night before the last
    reason: str | None = None
    first_ship: date | None = None
    bugs_after: int | None = None  # found after the first "ship"
    extra_cost: float | None = None  # over the best day in hindsight; with no "ship", of testing to the end
    forecasts: int = 0
    forecast_error: float | None = None  # mean absolute, in bugs
    coverage: float | None = None  # of the 90% interval


@dataclass(frozen=True, kw_only=True)
class Backtest:
    name: str  # of the release
    policy: Policy
    config: Config
    tally: Tally
    horizon: int  # days that each forecast looks ahead
    best_day: date | None  # None with no bugs, and under a guarantee, which has no costs
    replays: tuple[Replay, ...]


def backtest(inputs: ReleaseInputs, names: Sequence[str], tick: Callable[[], None] = lambda: None) -> Backtest:
    """Replay the release with each of these models. `tick` is called once for each night of each."""
    policy, tally = Policy.of(inputs), tally_on(inputs)
    costs = policy.costs
    earlier = [tuple(release.series() for release in earlier_releases_on(inputs, day)) for day in tally.days]
    horizon = min(max(tally.series.periods // 5, 1), LONGEST_HORIZON)
    loss = -costs.benefit(tally.series) if isinstance(costs, Prices) and tally.series.total else None
    return Backtest(
        name=inputs.cycle.name,
        policy=policy,
        config=inputs.config,
        tally=tally,
        horizon=horizon,
        best_day=None if loss is None else tally.days[int(loss.argmin())],
        replays=tuple(_replay(name, policy, tally, earlier, horizon, loss, tick) for name in names),
    )


def _replay(
    name: str,
    policy: Policy,
    tally: Tally,
    earlier: Sequence[tuple[EarlierSeries, ...]],
    horizon: int,
    loss: Floats | None,
    tick: Callable[[], None],
) -> Replay:
    """Run one model on each night, and score it. `earlier` has the earlier releases as they stood on each night."""
    model, series = MODELS[name] if policy.costs else usual_pace.MODEL, tally.series
    shipped, last_lack, answered = None, None, False
    errors, covered = [], []
    for night, before in enumerate(earlier, 1):
        tick()
        known = replace(series.until(night), earlier=before)
        outcome = policy.run(name, known)
        if outcome.result is None:
            last_lack = outcome
            continue
        answered |= night < series.periods
        if shipped is None and outcome.verdict == Verdict.SHIP and known.total:
            shipped = night
        forecast = outcome.result.forecast
        if forecast and outcome.verdict != Verdict.NOT_ENOUGH_DATA and night + horizon <= series.periods:
            expected, truth = forecast(horizon), int(series.found[night : night + horizon].sum())
            errors.append(abs(expected.mean - truth))
            covered.append(expected.low <= truth <= expected.high)
    if last_lack and not answered:
        undated = model.why_no_replay(series) if last_lack.status == "skipped" else None
        return Replay(name=name, title=model.title, status=last_lack.status, reason=undated or last_lack.reason)
    return Replay(
        name=name,
        title=model.title,
        status="ok",
        first_ship=tally.days[shipped - 1] if shipped else None,
        bugs_after=int(series.found[shipped:].sum()) if shipped else None,
        extra_cost=None if loss is None else float(loss[(shipped or series.periods) - 1] - loss.min()),
        forecasts=len(errors),
        forecast_error=fmean(errors) if errors else None,
        coverage=fmean(covered) if covered else None,
    )
