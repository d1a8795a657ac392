"""Decides how firmly the report may speak: what is in doubt, what is a close call, and which dates are of use."""

from dataclasses import dataclass

from bot.assessment.assess import Assessment
from bot.assessment.decision import Decision
from bot.discovery.release_issues import LeftOut
from bot.doubts.doubt import Doubt
from bot.models.protocol import Estimate, Reason, Verdict

# What a day of testing saves, over what it costs. "Keep testing" lasts until the model is sure, well below 1.
CLOSE_TO_KEEP, CLOSE_TO_SHIP = (0.6, 1.3), (0.8, 1.3)
NARROW, WIDEST = 31, 60  # days in a range of dates; between the two, it may be as wide as the wait is long
_BY_COSTS = (Reason.PAID_OFF, Reason.STILL_PAYS, Reason.NOT_SURE_YET, Reason.NO_DECLINE)


@dataclass(frozen=True, kw_only=True)
class Stance:
    asked: tuple[Doubt, ...]  # the report opens with these
    counts_in_doubt: bool  # so every forecast may be too low
    break_even: float | None  # bugs in a period
    by_costs: bool  # nothing but the two costs is behind the verdict on testing
    is_close: bool
    has_date: bool  # one that is narrow enough to plan by
    tells_versions: bool  # else the bugs after a release are simply all later reports


def stance_of(assessment: Assessment) -> Stance:
    night, day_cost, bug_price = assessment.tonight, assessment.day_cost, assessment.bug_price
    result, asked = (
        night.deciding.result,
        () if assessment.cycle.shipped else night.held_by or _before_any_forecast(night),
    )
    break_even = day_cost / bug_price if day_cost and bug_price else None
    by_costs = bool(break_even and result and result.reason in _BY_COSTS and not (asked or night.hotspots))
    low, high = CLOSE_TO_SHIP if night.deciding.verdict == Verdict.SHIP else CLOSE_TO_KEEP
    ratio = result.rate / break_even if result and result.rate is not None and break_even else None
    left = result.periods_left if result and night.ship_date and night.ship_date.latest else None
    return Stance(
        asked=asked,
        counts_in_doubt=any(doubt.worst_case.changes_counts for doubt in night.doubts),
        break_even=break_even,
        by_costs=by_costs,
        is_close=by_costs and ratio is not None and low <= ratio <= high,
        has_date=is_narrow(left, night.tally.series.periods_per_week),
        tells_versions=_tells_versions(assessment),
    )


def is_narrow(periods: Estimate | None, periods_per_week: int) -> bool:
    days = 7 / periods_per_week
    return periods is not None and (periods.high - periods.low) * days <= min(max(NARROW, periods.mean * days), WIDEST)


def _before_any_forecast(night: Decision) -> tuple[Doubt, ...]:
    """Return the doubts that must be answered before it can be said how long testing should go on."""
    return night.decisive if night.verdict == Verdict.KEEP_TESTING and not night.has_forecast else ()


def _tells_versions(assessment: Assessment) -> bool:
    tally = assessment.tonight.tally
    if tally.bugs is not None and assessment.follows:
        return any(issue.found_in for issue in tally.bugs.table.samples)
    return bool(tally.left_out.get(LeftOut.OTHER_RELEASE))
