"""Says how firmly the report may speak: what is in doubt, what is a close call, and which dates are of use."""

from bot.assessment.assess import Assessment
from bot.assessment.decision import Decision
from bot.assessment.risk import is_early
from bot.discovery.release_issues import LeftOut
from bot.doubts.doubt import Doubt
from bot.models.protocol import Reason, Verdict

# What a day of testing saves, over what it costs. "Keep testing" lasts until the model is sure, well below 1.
CLOSE_TO_KEEP, CLOSE_TO_SHIP = (0.6, 1.3), (0.8, 1.3)
NARROW, WIDEST = 31, 60  # days in a range of dates; between the two, it may be as wide as the wait is long
_BY_COSTS = (Reason.PAID_OFF, Reason.STILL_PAYS, Reason.NOT_SURE_YET, Reason.NO_DECLINE)


def open_questions(night: Decision) -> tuple[Doubt, ...]:
    """Return the doubts that must be answered before the release can ship."""
    return night.decisive if night.checks["data"].stands_in_the_way else ()


def awaits_answer(night: Decision) -> bool:
    """Tell whether an open question has to be answered before anything is forecast."""
    return bool(open_questions(night)) and not night.has_forecast


def counts_in_doubt(night: Decision) -> bool:
    """Tell whether bugs may be missing from the counts, so that every forecast may be too low."""
    return any(doubt.worst_case.changes_counts for doubt in night.doubts)


def shows_models(assessment: Assessment) -> bool:
    """Tell whether other costs and other models are worth showing. Too early, too late or in doubt, they mislead."""
    return not (assessment.cycle.shipped or is_early(assessment.tonight) or awaits_answer(assessment.tonight))


def break_even(assessment: Assessment) -> float | None:
    """Return the bugs that a day of testing must find to be worth its cost. None without prices."""
    day_cost, bug_price = assessment.day_cost, assessment.bug_price
    return day_cost / bug_price if day_cost and bug_price else None


def turns_on_costs(assessment: Assessment) -> bool:
    """Tell whether nothing but the two costs is behind the check of testing."""
    night = assessment.tonight
    return (
        bool(break_even(assessment))
        and night.deciding.why in _BY_COSTS
        and not (awaits_answer(night) or night.hotspots)
    )


def is_close_call(assessment: Assessment) -> bool:
    """Tell whether a day of testing saves about what it costs."""
    result, even = assessment.tonight.deciding.result, break_even(assessment)
    if not (result and result.rate is not None and even and turns_on_costs(assessment)):
        return False
    low, high = CLOSE_TO_SHIP if result.verdict == Verdict.SHIP else CLOSE_TO_KEEP
    return low <= result.rate / even <= high


def has_narrow_date(night: Decision) -> bool:
    """Tell whether the day on which testing should be done is known well enough to plan by."""
    left = night.deciding.result.periods_left if night.deciding.result else None
    if not (left and night.ship_date and night.ship_date.latest):
        return False
    days = 7 / night.tally.series.periods_per_week
    return (left.high - left.low) * days <= min(max(NARROW, left.mean * days), WIDEST)


def knows_versions(assessment: Assessment) -> bool:
    """Tell whether reports name their version. If not, the bugs after a release are simply all later reports."""
    tally = assessment.tonight.tally
    if tally.bugs is not None and assessment.follows:
        return any(issue.found_in for issue in tally.bugs.table.samples)
    return bool(tally.left_out.get(LeftOut.OTHER_RELEASE))
