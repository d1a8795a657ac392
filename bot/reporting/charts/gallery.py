"""Draws every chart that an assessment allows, so that one that fails costs only itself."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

from bot.assessment.assess import Assessment
from bot.models.protocol import Verdict
from bot.reporting.certainty import shows_models
from bot.reporting.charts import bugs, canvas, costs, dalal_mcintosh, earlier, morali_soyer, size_biased
from bot.reporting.charts.chart import Chart, Plots

log = logging.getLogger(__name__)

Maker = Callable[[], Chart | None]

_OF_MODELS: dict[str, tuple[Callable[[Assessment, Plots], Chart | None], ...]] = {
    "dalal_mcintosh": (
        dalal_mcintosh.progress,
        dalal_mcintosh.predicted_stop,
        dalal_mcintosh.net_benefit,
        dalal_mcintosh.residuals,
        dalal_mcintosh.code_term,
    ),
    morali_soyer.NAME: (morali_soyer.further_loss, morali_soyer.rho),
    size_biased.NAME: (size_biased.size_by_phase,),
}


@dataclass(frozen=True)
class Drawn:
    chart: Chart
    svg: bytes


@dataclass(frozen=True)
class Group:
    title: str
    note: str
    drawn: tuple[Drawn, ...]
    failed: int


def gallery(assessment: Assessment) -> list[Group]:
    """Draw the page's charts in groups. The first is in plain sight, and the page folds the others away."""
    makers = (bugs.running_total, bugs.pace, earlier.over_earlier, bugs.by_severity)
    groups: list[Group | None] = [draw_group("Bugs found", "", [partial(make, assessment) for make in makers])]
    if shows_models(assessment):
        groups.append(draw_group("Chart: the verdict at other costs", "", [partial(costs.across_costs, assessment)]))
        groups += [_of_model(assessment, name) for name in _OF_MODELS if name in assessment.models]
    return [group for group in groups if group and (group.drawn or group.failed)]


def _of_model(assessment: Assessment, name: str) -> Group | None:
    """Draw one model's own charts, if it had enough data."""
    outcome, deciding = assessment.models[name], assessment.tonight.deciding
    # Curves through too little data would look surer than the model is.
    if not (outcome.result and outcome.result.plots) or outcome.verdict == Verdict.NOT_ENOUGH_DATA:
        return None
    plots = cache(outcome.result.plots)

    def chart(make: Callable[[Assessment, Plots], Chart | None]) -> Chart | None:
        return make(assessment, plots())

    role = "It decides." if name == deciding.name else f"That is a second opinion: {deciding.title} decides."
    note = f"This model would {'stop testing' if outcome.verdict == Verdict.SHIP else 'test on'}. {role}"
    return draw_group(f"Charts: as {outcome.title} sees it", note, [partial(chart, make) for make in _OF_MODELS[name]])


def draw_group(title: str, note: str, makers: Sequence[Maker]) -> Group:
    """Draw the chart of each maker, and count those that fail."""
    drawn, failed = [], 0
    for make in makers:
        try:
            if chart := make():
                drawn.append(Drawn(chart, canvas.svg(chart.draw)))
        except Exception as error:
            log.warning('A chart under "%s" could not be drawn: %s: %s', title, type(error).__name__, error)
            failed += 1
    return Group(title, note, tuple(drawn), failed)
