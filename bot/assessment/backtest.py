"""Replays a release night by night, to see how each model would have done on it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from statistics import fmean

from bot.assessment.outcome import Outcome
from bot.assessment.policy import Policy
from bot.config.schema import Config
from bot.discovery.counting import earlier_releases_on, tally_on
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.tally import Tally
from bot.models import usual_pace
from bot.models.catalog import MODELS
from bot.models.costs import Prices
from bot.models.protocol import Verdict
from bot.models.series import BugSeries, EarlierSeries, Floats

LONGEST_HORIZON = 30
# Each night refits all the days before it, so replaying every night of a very long release would take hours.
MOST_NIGHTS = 731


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
    step: int  # nights from one that is replayed to the next; the first "ship" is then traced back to its day
    best_day: date | None  # None with no bugs, and under a guarantee, which has no costs
    replays: tuple[Replay, ...] = ()


def backtest(inputs: ReleaseInputs, names: Sequence[str], tick: Callable[[], None] = lambda: None) -> Backtest:
    """Replay the release with each of these models. `tick` is called for each night of each, replayed or not."""
    policy, tally = Policy.of(inputs), tally_on(inputs)
    costs, series = policy.costs, tally.series

    @cache
    def earlier_on(night: int) -> tuple[EarlierSeries, ...]:
        return tuple(release.series() for release in earlier_releases_on(inputs, tally.days[night - 1]))

    def known_on(night: int) -> BugSeries:
        return replace(series.until(night), earlier=earlier_on(night))

    horizon = min(max(series.periods // 5, 1), LONGEST_HORIZON)
    loss = -costs.benefit(series) if isinstance(costs, Prices) and series.total else None
    results = Backtest(
        name=inputs.cycle.name,
        policy=policy,
        config=inputs.config,
        tally=tally,
        horizon=horizon,
        step=max(math.ceil(series.periods / MOST_NIGHTS), 1),
        best_day=None if loss is None else tally.days[int(loss.argmin())],
    )
    return replace(results, replays=tuple(_replay(name, results, known_on, loss, tick) for name in names))


def _replay(
    name: str, test: Backtest, known_on: Callable[[int], BugSeries], loss: Floats | None, tick: Callable[[], None]
) -> Replay:
    """Run one model on what was known each night, and score its first "ship" and its forecasts."""
    model, series = MODELS[name] if test.policy.costs else usual_pace.MODEL, test.tally.series
    shipped, last_lack, answered = None, None, False
    errors, covered = [], []

    def ships(night: int, outcome: Outcome | None = None) -> bool:
        verdict = (outcome or test.policy.run(name, known_on(night))).verdict
        return verdict == Verdict.SHIP and bool(series.found[:night].any())

    for night in range(1, series.periods + 1):
        tick()
        if (series.periods - night) % test.step:
            continue
        outcome = test.policy.run(name, known_on(night))
        if outcome.result is None:
            last_lack = outcome
            continue
        answered |= night < series.periods
        if shipped is None and ships(night, outcome):
            shipped = next(filter(ships, range(max(night - test.step + 1, 1), night)), night)
        forecast = outcome.result.forecast
        if forecast and outcome.verdict != Verdict.NOT_ENOUGH_DATA and night + test.horizon <= series.periods:
            expected, truth = forecast(test.horizon), int(series.found[night : night + test.horizon].sum())
            errors.append(abs(expected.mean - truth))
            covered.append(expected.low <= truth <= expected.high)
    if last_lack and not answered:
        undated = model.why_no_replay(series) if last_lack.status == "skipped" else None
        return Replay(name=name, title=model.title, status=last_lack.status, reason=undated or last_lack.reason)
    return Replay(
        name=name,
        title=model.title,
        status="ok",
        first_ship=test.tally.days[shipped - 1] if shipped else None,
        bugs_after=int(series.found[shipped:].sum()) if shipped else None,
        extra_cost=None if loss is None else float(loss[(shipped or series.periods) - 1] - loss.min()),
        forecasts=len(errors),
        forecast_error=fmean(errors) if errors else None,
        coverage=fmean(covered) if covered else None,
    )
