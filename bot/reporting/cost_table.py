"""Words the verdict at other costs of testing, for the table and the chart that show it."""

from dataclasses import dataclass

from bot.assessment.assess import Assessment
from bot.assessment.checks import Status
from bot.assessment.decision import Decision
from bot.models.costs import Prices
from bot.models.protocol import Verdict
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.certainty import has_narrow_date, is_close_call
from bot.reporting.report import VERDICTS


@dataclass(frozen=True)
class CostRow:
    price: float
    as_set: bool
    verdict: Verdict
    days: int | None  # of testing to go; None with no date to plan by
    words: str


def cost_rows(assessment: Assessment) -> list[CostRow]:
    """Return a row for each cost scenario, or none where the verdict does not turn on costs."""
    costs, scenarios = assessment.costs, assessment.cost_scenarios
    if not (scenarios and isinstance(costs, Prices)) or assessment.cycle.shipped:
        return []
    is_close, rows = is_close_call(assessment), []
    for factor, night in scenarios.rows:
        days = None if is_close and factor == 1 and night.verdict == Verdict.KEEP_TESTING else _days_to_go(night)
        rows.append(CostRow(costs.testing * factor, factor == 1, night.verdict, days, _words(night, days)))
    return rows


def _days_to_go(night: Decision) -> int | None:
    """Return the days of testing that are left, or None if the range of that figure is too wide to plan by."""
    if night.testing.status is Status.PASSED or night.verdict != Verdict.KEEP_TESTING:
        return 0
    return night.ship_date.days if night.ship_date and has_narrow_date(night) else None


def _words(night: Decision, days: int | None) -> str:
    """Word the verdict of one row, with its days of testing to go."""
    if night.held_by:
        return "Settle the doubts first"
    if night.verdict == Verdict.FIX_BLOCKERS and not night.blockers:
        return "Fix bugs over the limit"
    return VERDICTS[night.verdict] + (f", {counted(rounding.whole(days), 'day')}" if days else "")
