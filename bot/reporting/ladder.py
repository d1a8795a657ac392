"""The verdict at other costs of testing, for the table and the chart that show it."""

import math
from dataclasses import dataclass, replace

from bot.assessment.assess import Assessment
from bot.assessment.decision import Decision, hotspots_at
from bot.assessment.outcome import Outcome
from bot.models.costs import Prices
from bot.models.protocol import Verdict
from bot.reporting import rounding
from bot.reporting.stance import is_narrow, stance_of
from bot.reporting.wording import VERDICTS


@dataclass(frozen=True)
class Rung:
    price: float
    as_set: bool
    verdict: Verdict
    days: int | None  # of testing to go; None with no date to plan by
    has_blockers: bool

    @property
    def words(self) -> str:
        if self.verdict == Verdict.NOT_ENOUGH_DATA and self.days == 0:
            return "Settle the doubts first"
        if self.verdict == Verdict.FIX_BLOCKERS and not self.has_blockers:
            return "Fix bugs over the limit"
        to_go = f", {rounding.counted(rounding.whole(self.days), 'day')}" if self.days else ""
        return VERDICTS[self.verdict] + to_go


def ladder_of(assessment: Assessment) -> list[Rung]:
    """Empty where the verdict does not turn on costs."""
    costs, night = assessment.costs, assessment.tonight
    if not (assessment.sensitivity and isinstance(costs, Prices)) or assessment.cycle.shipped:
        return []
    is_close = stance_of(assessment).is_close

    def rung(factor: float, outcome: Outcome) -> Rung:
        verdict, left, days = outcome.verdict, outcome.result.periods_left if outcome.result else None, None
        if verdict == Verdict.SHIP:
            verdict = _once_paid_off(night, costs, factor)
            days = None if verdict == Verdict.KEEP_TESTING else 0
        elif left and is_narrow(left, night.tally.series.periods_per_week) and not (is_close and factor == 1):
            days = max(math.ceil(left.mean), 1)
        return Rung(costs.testing * factor, factor == 1, verdict, days, bool(night.tally.blockers))

    return [rung(*step) for step in assessment.sensitivity.ladder]


def _once_paid_off(night: Decision, costs: Prices, factor: float) -> Verdict:
    if hotspots_at(replace(costs, testing=costs.testing * factor), night.tally):
        return Verdict.KEEP_TESTING
    if night.tally.blockers or night.over_limits:
        return Verdict.FIX_BLOCKERS
    # Doubts were weighed only for a "ship" at the costs as set, and dearer testing only makes that surer.
    is_cleared = night.verdict == Verdict.SHIP and factor >= 1
    return Verdict.NOT_ENOUGH_DATA if night.doubts and not is_cleared else Verdict.SHIP
