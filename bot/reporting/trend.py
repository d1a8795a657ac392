"""Sums the bugs found and expected into steps of a size that a small chart can show."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from datetime import date

import numpy as np

from bot.assessment.assess import Assessment
from bot.discovery.workdays import ONE_DAY
from bot.models.protocol import Estimate
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.certainty import awaits_answer

MOST_STEPS, MOST_WITH_PLAN = 45, 60
FARTHEST_PLAN = 366  # days; a later one would squeeze the bugs found out of sight
_UNITS = {1: "day", 7: "week", 28: "4 weeks", 91: "quarter", 364: "year"}
_BARS = "▁▂▃▄▅▆▇█"


@dataclass(frozen=True, kw_only=True)
class Trend:
    days: int  # in one step
    ends: tuple[date, ...]  # the last day of each step
    found: tuple[int, ...]
    open: tuple[int, ...] = ()  # at the end of each step; empty where the source does not say
    future_ends: tuple[date, ...]
    forecast: tuple[float, ...]  # for all of those, or for none
    planned: date | None = None  # only where it is within them
    open_then: Estimate | None = None
    break_even: float | None  # bugs in one step; None under a guarantee

    @property
    def unit(self) -> str:
        return _UNITS[self.days]

    @property
    def peak(self) -> float:
        """The highest value that a chart must show."""
        return max(*self.found, *self.forecast, self.break_even or 0, 1)

    @property
    def break_even_text(self) -> str:
        return f"{counted(rounding.about(self.break_even or 0), 'bug')} per {self.unit}"

    @property
    def sparkline(self) -> str:
        """The bugs found as a row of block characters. The lowest is kept for steps without a bug."""
        peak = max(max(self.found), 1)
        return "".join(_BARS[math.ceil(found / peak * (len(_BARS) - 1))] for found in self.found)

    @property
    def caption(self) -> str:
        return f"Bugs found per {self.unit}"


def trend_of(assessment: Assessment) -> Trend | None:
    """Return the chart's figures, or None with no bugs. Steps end on the last day, as a partial one would dip."""
    tally, day_cost, bug_price = assessment.tonight.tally, assessment.day_cost, assessment.bug_price
    series, workdays = tally.series, assessment.workdays
    if not series.total:
        return None
    length, planned = (tally.as_of - tally.days[0]).days + 1, _planned(assessment)
    ahead = (planned - tally.as_of).days if planned else 0
    size = next(n for n in _UNITS if n > 1 and length <= n * MOST_STEPS and length + ahead <= n * MOST_WITH_PLAN)
    if series.periods <= MOST_STEPS and series.periods + ahead <= MOST_WITH_PLAN:
        size = 1
    if size == 1:
        ends, periods_each = list(tally.days), 1.0
    else:
        ends = [tally.as_of - back * ONE_DAY for back in range(0, length, size)][::-1]
        periods_each = size * len(workdays.weekdays) / 7
    totals = np.append(0, series.found.cumsum())[[0, *(bisect_right(tally.days, end) for end in ends)]]
    # No forecast is drawn from data that the report opens by doubting.
    forecast = None if assessment.cycle.shipped or awaits_answer(assessment.tonight) else assessment.tonight.forecast
    future_ends = _future_ends(assessment, size, max(len(ends) // 3, 3) if forecast else 0, planned)
    days = workdays.between(tally.as_of + ONE_DAY, future_ends[-1]) if future_ends else []
    expected = [forecast(bisect_right(days, end)).mean for end in future_ends] if forecast else []
    return Trend(
        days=size,
        ends=tuple(ends),
        found=tuple(np.diff(totals).tolist()),
        open=tuple(map(tally.backlog.open_after, [*ends[:-1], tally.as_of])) if tally.backlog else (),
        future_ends=tuple(future_ends),
        forecast=tuple(np.maximum(np.diff([0, *expected]), 0).tolist()),
        planned=planned,
        open_then=assessment.if_shipped.open if planned and forecast else None,
        break_even=day_cost / bug_price * periods_each if day_cost and bug_price else None,
    )


def _planned(assessment: Assessment) -> date | None:
    """Return the planned day, if it is still to come and near enough to draw."""
    shipping = assessment.if_shipped
    is_near = (shipping.date - assessment.tonight.tally.as_of).days <= FARTHEST_PLAN
    return shipping.date if shipping.is_planned and is_near and not assessment.cycle.shipped else None


def _future_ends(assessment: Assessment, size: int, steps: int, planned: date | None) -> list[date]:
    """Return the last days of the steps to come: at least `steps`, and enough to reach the planned day."""
    workdays, as_of = assessment.workdays, assessment.tonight.tally.as_of
    if size == 1:
        needed = len(workdays.between(as_of + ONE_DAY, planned - ONE_DAY)) + 1 if planned else 0
        return list(workdays.starting(as_of + ONE_DAY, max(steps, needed)))
    needed = math.ceil((planned - as_of).days / size) if planned else 0
    return [as_of + step * size * ONE_DAY for step in range(1, max(steps, needed) + 1)]
