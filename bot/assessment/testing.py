"""The check `testing`: does the deciding model say that testing can stop?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from bot.assessment.checks import Status
from bot.assessment.outcome import Outcome
from bot.assessment.policy import Policy
from bot.discovery.tally import Tally
from bot.discovery.workdays import ONE_DAY
from bot.doubts.doubt import WorstCase, worst_series
from bot.models.costs import Prices
from bot.models.protocol import Estimate, Reason, Verdict
from bot.models.rising import Hotspot, above_break_even
from bot.models.series import BugSeries

FARTHEST_DATE = 3 * 365  # working days; a date further off says nothing


@dataclass(frozen=True)
class ShipDate:
    days: int  # of testing
    expected: date
    earliest: date
    latest: date | None  # None where the data sets no bound


@dataclass(frozen=True, kw_only=True)
class Testing:
    status: Status  # before any waiver
    outcome: Outcome
    hotspots: tuple[Hotspot, ...] = ()  # components that alone make more testing pay
    ship_date: ShipDate | None = None


def judge_testing(tally: Tally, policy: Policy) -> Testing:
    """Run the deciding model on the counts at face value, and look for a component that still pays to test."""
    outcome = policy.run_deciding_model(at_face_value(tally.series))
    # No bugs at all is far more often a wrong label than a flawless release, whatever a model says.
    if not (outcome.result and tally.series.total) or outcome.verdict == Verdict.NOT_ENOUGH_DATA:
        return Testing(status=Status.UNKNOWN, outcome=outcome)
    if outcome.verdict != Verdict.SHIP:
        return Testing(status=Status.FAILED, outcome=outcome, ship_date=_ship_date(outcome.result.periods_left, tally))
    hotspots = _hotspots(tally, policy.costs) if isinstance(policy.costs, Prices) else ()
    return Testing(status=Status.FAILED if hotspots else Status.PASSED, outcome=outcome, hotspots=hotspots)


def at_face_value(series: BugSeries) -> BugSeries:
    """Take every quiet day as a day of testing. Whether it was one is a doubt, and is weighed as such."""
    return replace(series, confirmed=series.periods)


def would_change(testing: Testing, tally: Tally, cases: Sequence[WorstCase], policy: Policy) -> bool:
    """Tell whether these worst cases would take away the deciding model's "ship", or its trust in its forecast."""
    ships, innocent = testing.status is Status.PASSED, at_face_value(tally.series)
    if testing.status is not Status.UNKNOWN and any(case.unconfirmed for case in cases):
        guarded = policy.run_deciding_model(tally.series)
        if guarded.verdict != Verdict.SHIP and (ships or guarded.why is Reason.SUDDEN_SILENCE):
            return True
    if not ships or any(case.needs_testing for case in cases):
        return ships
    worst = worst_series(innocent, cases)
    return worst is not innocent and policy.run_deciding_model(worst).verdict != Verdict.SHIP


def _hotspots(tally: Tally, prices: Prices) -> tuple[Hotspot, ...]:
    """Find the components that alone bring more bugs than a day of testing needs to pay."""
    series = tally.series
    counts = {name: component.lately for name, component in tally.components.items() if component.found}
    return above_break_even(counts, prices.break_even(series) * series.usual_effort, 2 * series.periods_per_week)


def _ship_date(left: Estimate | None, tally: Tally) -> ShipDate | None:
    """Turn the periods of testing that are left into days on the calendar."""
    if left is None or left.mean > FARTHEST_DATE:
        return None

    def after(periods: float) -> date:
        return tally.timeline.workdays.starting(tally.as_of + ONE_DAY, max(math.ceil(periods), 1))[-1]

    return ShipDate(
        days=max(math.ceil(left.mean), 1),
        expected=after(left.mean),
        earliest=after(min(left.low, left.mean)),
        latest=after(max(left.high, left.mean)) if left.high <= FARTHEST_DATE else None,
    )
