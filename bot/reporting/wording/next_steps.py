"""Says who must act, and shows the lines that waive what stands in the way."""

from collections.abc import Iterator
from datetime import timedelta

from bot.answers import Answer, Change
from bot.assessment.assess import Assessment
from bot.assessment.checks import Status
from bot.assessment.decision import Decision
from bot.assessment.risk import Risk, risk_of
from bot.assessment.scope import Stage
from bot.commands.parse import PLACEHOLDER, set_line, waive_line
from bot.discovery.bugs import Bug
from bot.quoting import quoted
from bot.reporting import certainty
from bot.reporting.report import Linked, Paragraph, shortened
from bot.reporting.wording.bugs import grouped, key_of, keys_of, listed
from bot.reporting.wording.questions import answer_step

MOST_OWNERS = 3
MOST_LINES = 5  # that waive one bug each
EXAMPLE_WAIT = timedelta(28)  # until the day in the line that sets a planned day


def who_acts(assessment: Assessment, *, has_warnings: bool) -> Paragraph:
    """Say who must do what before the release can ship, or that it can."""
    night = assessment.tonight
    if night.obstacle is None:
        return Paragraph(_before_shipping(assessment, has_warnings=has_warnings), "Next:")
    sentences = [*_who_fixes(night), _who_answers(night), _who_tests(assessment)]
    return Paragraph(Linked.between(" ", sentences), "Next:")


def how_to_plan(assessment: Assessment) -> Paragraph | None:
    """Show the line that sets a planned day, where nothing else says how far along the release is."""
    night = assessment.tonight
    if night.scope.stage is not Stage.LENGTH_UNKNOWN or not night.checks["scope"].stands_in_the_way:
        return None
    change = Change("release.planned", night.tally.as_of + EXAMPLE_WAIT)
    command = set_line(change) if assessment.takes_commands else None
    answer = Answer("With your own day in place of this one", change, f"planned = {change.value}", command)
    step = answer_step(answer, assessment.config_path)
    return Paragraph(step.text, code=step.code)


def how_to_waive(assessment: Assessment) -> Paragraph | None:
    """Show the comment, or else the tables for the config, that would let the release ship as it is."""
    bugs, checks = _to_waive(assessment.tonight)
    if not (names := [*(bug.issue.key for bug in bugs[:MOST_LINES]), *checks]):
        return None
    if assessment.takes_commands:
        who = "an approver" if assessment.has_approvers else "someone who may push"
        how, code = f"{who} posts this on the release issue", [waive_line(of, assessment.name_to_type) for of in names]
    else:
        how = f"add this to {assessment.config_path.name}"
        code = [line for of in names for line in _waiver_table(of, assessment.name)]
    what = Linked(" with ", key_of(bugs[0].issue)) if bugs and len(names) == 1 else ""
    more = " (and the same for each other bug)" * (len(bugs) > MOST_LINES)
    return Paragraph(Linked("To ship", what, f" anyway, {how}{more}, with the reason:"), code=tuple(code))


def _waiver_table(of: str, release: str) -> tuple[str, ...]:
    """Write the lines of a [[waiver]] table, with a name and a reason to fill in."""
    return (
        "[[waiver]]",
        f"of = {quoted(of)}",
        f"release = {quoted(release)}",
        'by = "NAME"',
        f'reason = "{PLACEHOLDER}"',
    )


def _to_waive(night: Decision) -> tuple[list[Bug], list[str]]:
    """Return the bugs and the checks that stand in the way. Only a few bugs over a limit are waived one by one."""
    checks = {name for name, check in night.checks.items() if check.stands_in_the_way}
    bugs = {bug.issue.key: bug for bug in night.blockers if "blockers" in checks}
    if bugs:
        checks.remove("blockers")
    if "limits" in checks and sum(len(each.bugs) - each.limit for each in night.over_limits) <= MOST_LINES:
        checks.remove("limits")
        for excess in night.over_limits:
            bugs |= {
                bug.issue.key: bug for bug in [bug for bug in excess.bugs if bug.issue.key not in bugs][excess.limit :]
            }
    if all(any(answer.setting for answer in doubt.answers) for doubt in night.decisive):
        checks.discard("data")  # an answer is better than a waiver
    return list(bugs.values()), [name for name in night.checks if name in checks]


def _before_shipping(assessment: Assessment, *, has_warnings: bool) -> str:
    """Say that the release can ship, and what to look at first."""
    night, planned = assessment.tonight, assessment.cycle.planned
    first = {
        "check for blockers by hand": night.checks["blockers"].status is Status.UNKNOWN,
        "weigh the advice below": any(check.status is Status.FAILED for check in night.checks.values()),
        "read what is worth checking below": has_warnings,
    }
    if to_do := [task for task, is_due in first.items() if is_due]:
        return f"The release manager should {listed(to_do)}, and can then ship it."
    is_ahead = planned and (planned - night.tally.as_of).days > 1 and night.checks["testing"].required
    return f"The release manager can ship it{' now, ahead of the planned day' * bool(is_ahead)}."


def _who_fixes(night: Decision) -> Iterator[str]:
    """Name who is to fix the blockers, or the few bugs of a limit that allows none."""
    is_early = risk_of(night) is not None
    blockers, limits = (
        check.status is Status.FAILED and (check.required or is_early)
        for check in (night.checks["blockers"], night.checks["limits"])
    )
    all_of = [bug for excess in night.over_limits if limits and not excess.limit for bug in excess.bugs]
    bugs = {bug.issue.key: bug for bug in (*(night.blockers if blockers else ()), *all_of)}.values()
    owned = grouped((bug for bug in bugs if bug.issue.assignee), lambda bug: bug.issue.assignee)
    owners = [shortened(group[0].issue.assignee or "") for group in owned]
    if len(owned) > MOST_OWNERS:
        yield f"{listed(owners)} must fix their bugs."
    else:
        yield from (
            Linked(f"{owner} must fix ", keys_of(own, 3), ".") for owner, own in zip(owners, owned, strict=True)
        )
    if rest := [bug for bug in bugs if not bug.issue.assignee]:
        yield Linked("The release manager must find someone to fix ", keys_of(rest, 3), ".")
    if limits and any(excess.limit for excess in night.over_limits):
        yield "More bugs must be fixed to meet the limit." if bugs else "Developers must fix bugs to meet the limit."


def _who_answers(night: Decision) -> str:
    """Say what only the release manager can settle."""
    questions, failed = (
        len(certainty.open_questions(night)),
        night.checks["testing"].required and not night.deciding.result,
    )
    tasks = {
        f"answer the question{'s' * (questions > 1)}": questions,
        "set a planned day": night.scope.stage is Stage.LENGTH_UNKNOWN and night.checks["scope"].stands_in_the_way,
        "make blockers known to Shipgauge, or check for them by hand and waive the check": night.checks[
            "blockers"
        ].stands_in_the_way
        and not night.blockers,
        "choose another model with decide under [models]": failed and not risk_of(night),
    }
    to_do = [task for task, is_due in tasks.items() if is_due]
    return f"The release manager must {listed(to_do)}." if to_do else ""


def _who_tests(assessment: Assessment) -> str:
    """Say what is to be done about testing."""
    night, risk = assessment.tonight, risk_of(assessment.tonight)
    if risk:
        return {
            Risk.NONE: "Nobody needs to act. Work and testing go on as usual.",
            Risk.MORE_BUGS: "The release manager should find out why there are more bugs.",
            Risk.HARDLY_ANY_BUGS: "The release manager should find out whether it is being tested.",
            Risk.LATE: "The release manager should plan for more testing, or a later day.",
        }.get(risk, "")
    if not (night.checks["testing"].stands_in_the_way and night.deciding.result):
        return ""
    if night.hotspots:
        return f"Testers must turn to {listed([shortened(each.name) for each in night.hotspots], 3)}."
    if certainty.is_close_call(assessment):
        return "The release manager may let testing go on, which is a little safer, or waive it."
    planned = assessment.cycle.planned
    is_late = planned and night.ship_date and night.ship_date.earliest > planned
    return "Testers must go on testing." + " The release manager must also move the date, or waive testing." * bool(
        is_late
    )
