"""The headline of a release under test. It never claims more than the required checks have shown."""

from collections.abc import Iterable, Mapping

from bot.assessment.assess import Assessment
from bot.assessment.checks import Check, Status
from bot.assessment.decision import Decision
from bot.assessment.risk import Risk, risk_of
from bot.models.protocol import Reason
from bot.quoting import counted
from bot.reporting import certainty, rounding
from bot.reporting.report import shortened
from bot.reporting.wording.bugs import are_open, listed
from bot.reporting.wording.checks import class_of
from bot.reporting.wording.questions import question_of
from bot.reporting.wording.title import title_of

_WHY_TEST_ON = {
    Reason.ABOVE_USUAL_PACE: "more bugs than usual are turning up",
    Reason.ABOVE_USUAL_ESCAPES: "expect more bugs than usual after shipping",
    Reason.SURGE: "bugs have surged in the last days",
    Reason.SHORT_OF_USUAL_TESTING: "it has had less testing than usual",
    Reason.AWAITING_DELIVERY: "more code is coming",
    Reason.NEW_CODE: "new code has just arrived",
    Reason.NO_DECLINE: "bugs are not slowing down",
    Reason.NOT_IMPROVING: "bugs are not slowing down",
    Reason.STILL_PAYS: "it still pays",
    Reason.TARGET_NOT_MET: "the target is not met",
}


def headline_of(assessment: Assessment) -> str:
    """Say in one line whether the release can ship, and what stands in the way if not."""
    night, title = assessment.tonight, title_of(assessment.product, assessment.cycle)
    obstacle, risk = night.obstacle, risk_of(night)
    if obstacle is None:
        return f"{title}: {_ship(assessment)}"
    if risk:
        return f"{title}: {_early(assessment, risk)}"
    if night.held_by:
        return f"{title} is on hold. {question_of(night.held_by[0])}"
    if obstacle.name == "testing":
        return f"{title}: {_too_little(night) if obstacle.status is Status.UNKNOWN else _keep_testing(assessment)}"
    if obstacle.name == "scope":
        return f"{title}: too early to say. When is it planned to ship?"
    if obstacle.status is Status.UNKNOWN:
        return f"{title}: not enough data, blockers cannot be checked"
    planned = assessment.cycle.planned
    return f"{title}: fix {_to_fix(night)} before {rounding.day(planned, night.tally.as_of) if planned else 'shipping'}"


def judged_on(every_check: Iterable[Check], limits: Mapping[str, int]) -> list[str]:
    """Name the required checks if the team has left out any that could have failed, and else none."""
    checks = [check for check in every_check if check.name != "limits" or limits]
    if all(check.required or (check.name, check.status) == ("blockers", Status.UNKNOWN) for check in checks):
        return []
    required: list[str] = [check.name for check in checks if check.required] or ["limits"]
    return [name for name in required if name != "data"] or required


def _ship(assessment: Assessment) -> str:
    """Word a "ship", with whatever limits it: checks that were not required, waivers, or a close call."""
    night = assessment.tonight
    waived = [check.name for check in night.checks.values() if check.waiver and check.required]
    bugs = [bug for bug in night.set_aside if bug.waiver]
    which = counted(len(bugs), "blocker" if all(bug.is_blocker for bug in bugs) else "bug")
    waivers = f", with {listed([*waived, *[which] * bool(bugs)])} waived" if waived or bugs else ""
    if required := judged_on(night.checks.values(), assessment.limits):
        return f"may ship, judged on {listed(required)} alone{waivers}"
    if waivers:
        return f"{'may' if waived else 'ready to'} ship{waivers}"
    if night.checks["blockers"].status is Status.UNKNOWN:
        return "ready to ship, if a check by hand finds no blocker"
    if certainty.is_close_call(assessment):
        return "ready to ship, but it is a close call"
    if _goes_against_costs(assessment):
        return f"ready to ship, by the rule of {night.deciding.title}"
    measures = {Reason.AS_READY_AS_USUAL: ", by your usual standard", Reason.TARGET_MET: ", as the target is met"}
    return f"ready to ship{measures.get(night.deciding.why or Reason.PAID_OFF, '')}"


def _early(assessment: Assessment, risk: Risk) -> str:
    """Word "on track" or "at risk", with the reason."""
    night, scope = assessment.tonight, assessment.tonight.scope
    assert scope.ends
    day = f"{'' if scope.is_planned else 'about '}{rounding.day(scope.ends, night.tally.as_of)}"
    if risk is Risk.NONE:
        return f"on track for {day}{', as far as can be told' * (assessment.progress is None)}"
    if risk is Risk.OPEN_QUESTION:
        return f"at risk for {day}. {question_of(night.decisive[0])}"
    open_bugs = are_open(len(night.blockers), "blocker") if night.blockers else "too many bugs are open"
    reasons = {
        Risk.OPEN_BUGS: open_bugs,
        Risk.MORE_BUGS: "it has more bugs than usual",
        Risk.HARDLY_ANY_BUGS: "hardly any bugs are being reported",
        Risk.LATE: "testing is unlikely to be done by then",
    }
    return f"at risk for {day}, as {reasons[risk]}"


def _to_fix(night: Decision) -> str:
    """Name the open bugs that stand in the way, as the object of "fix". Empty if there are none."""
    limits = night.over_limits if night.checks["limits"].stands_in_the_way else ()
    blockers = len(night.blockers) if night.checks["blockers"].stands_in_the_way else 0
    over = [
        f"{len(each.bugs) - each.limit:,} of the " * bool(each.limit) + counted(len(each.bugs), class_of(each.name))
        for each in limits
        if not (blockers and each.name == "blocker")
    ]
    over = over if len(over) < 2 else ["the bugs that are over your limits"]
    return " and ".join([counted(blockers, "blocker")] * bool(blockers) + over)


def _too_little(night: Decision) -> str:
    """Word "not enough data", with what is lacking."""
    series = night.tally.series
    if to_fix := _to_fix(night):
        return f"not enough data, and {to_fix} to fix"
    if not series.total:
        return f"not enough data, {'no bugs were counted' if series.periods else 'testing has only just begun'}"
    if not night.deciding.result:
        return "not enough data, the deciding model did not run"
    return f"not enough data, too few {'bugs' if night.deciding.why is Reason.TOO_FEW_BUGS else 'days'} so far"


def _keep_testing(assessment: Assessment) -> str:
    """Word "keep testing", with the most useful thing that can be added."""
    night = assessment.tonight
    if to_fix := _to_fix(night):
        time_left = None if certainty.is_close_call(assessment) else _time_left(assessment)
        return f"keep testing{f' for {time_left}' if time_left else ''}, and fix {to_fix}"
    if certainty.awaits_answer(night):
        return f"keep testing. {question_of(night.decisive[0])}"
    if night.hotspots:
        return f"keep testing, above all {listed([shortened(each.name) for each in night.hotspots], 3)}"
    if certainty.is_close_call(assessment):
        return "keep testing, but it is a close call"
    if time_left := _time_left(assessment):
        return f"keep testing, {time_left}"
    if _goes_against_costs(assessment):
        return f"keep testing, by the rule of {night.deciding.title}"
    return f"keep testing, {_WHY_TEST_ON.get(night.deciding.why or Reason.NOT_SURE_YET, 'it is too soon to be sure')}"


def _time_left(assessment: Assessment) -> str | None:
    """Say how much longer testing should go on, if that is known well enough."""
    night, ship_date = assessment.tonight, assessment.tonight.ship_date
    if ship_date is None:
        return None
    if not certainty.has_narrow_date(night):
        wait = (ship_date.earliest - night.tally.as_of).days
        least = f"{wait // 7} more weeks" if wait <= 62 else f"{wait // 31} more months"
        return f"at least {least}" if wait >= 14 else None
    wait = (ship_date.expected - night.tally.as_of).days
    if wait <= 21:
        return f"about {counted(ship_date.days, f'more {assessment.workdays.day_name}')}"
    return f"about {round(wait / 7)} more weeks" if wait <= 60 else f"about {round(wait / 30.4)} more months"


def _goes_against_costs(assessment: Assessment) -> bool:
    """Tell whether the deciding model's own rule points one way, and its pace against the costs the other."""
    result, even = assessment.tonight.deciding.result, certainty.break_even(assessment)
    if not (result and result.rate is not None and even):
        return False
    return result.reason is (Reason.PAID_OFF if result.rate > even else Reason.STILL_PAYS)
