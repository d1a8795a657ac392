"""The table of checks: a sign and a few sentences for each. It words the decision, and never makes one."""

from collections.abc import Sequence

from bot.assessment.assess import Assessment
from bot.assessment.checks import Check, Status
from bot.assessment.decision import Decision
from bot.assessment.limits import Excess
from bot.assessment.risk import Risk, is_early, risk_of
from bot.assessment.scope import Stage
from bot.config.gate import CheckName
from bot.discovery.serious_bugs import TOTAL
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.certainty import awaits_answer, counts_in_doubt
from bot.reporting.report import CheckRow, Linked, Mark, Paragraph, shortened
from bot.reporting.wording.bugs import (
    MOST_KEYS,
    MOST_WAIVERS,
    are_open,
    keys_of,
    set_aside_sentences,
    waived_by,
    with_owner,
)
from bot.reporting.wording.questions import question_of
from bot.reporting.wording.testing import testing_sentences

ORDER: tuple[CheckName, ...] = ("blockers", "limits", "testing", "scope", "data")
MOST_IN_FULL, MOST_NAMED = 3, 7  # blockers with their titles, and then with their keys alone


def table_of_checks(assessment: Assessment, names: Sequence[CheckName] = ORDER) -> tuple[CheckRow, ...]:
    """Return the rows that are worth showing. The one that explains the headline comes first."""
    night = assessment.tonight
    rows = {name: check_row(assessment, night.checks[name]) for name in names if _is_worth_a_row(assessment, name)}
    first = "scope" if night.scope.stage is Stage.SHIPPED or risk_of(night) is Risk.NONE else None
    order = sorted(rows, key=lambda name: (name != first, list(Mark).index(rows[name].mark)))
    return tuple(rows[name] for name in order)


def check_row(assessment: Assessment, check: Check) -> CheckRow:
    """Word one check, with its waiver if it has one."""
    writers = {"blockers": _blockers, "limits": _limits, "testing": testing_sentences, "scope": _scope, "data": _data}
    lines = list(filter(None, writers[check.name](assessment)))
    if check.waiver:
        lines.insert(0, f"This check was {waived_by(check.waiver)}.")
    elif not check.required and check.status is not Status.UNKNOWN:
        lines[0] = Linked("Advice only: ", lines[0])
    return CheckRow(check.name.capitalize(), _mark(assessment.tonight, check), tuple(lines))


def other_waivers(night: Decision) -> Paragraph | None:
    """Say who gave the waivers that no row shows, such as that of a bug which has been fixed since."""
    shown = {check.waiver for check in night.checks.values()} | {bug.waiver for bug in night.set_aside}
    rest = [f"{shortened(each.of)} was {waived_by(each)}." for each in night.waivers if each not in shown]
    return Paragraph(" ".join(rest[-MOST_WAIVERS:]), "Also on record:") if rest else None


def class_of(limit: str) -> str:
    """Return the noun for what a limit counts, such as "critical bug"."""
    return "bug" if limit == TOTAL else f"{limit} bug"


def _is_worth_a_row(assessment: Assessment, name: CheckName) -> bool:
    """Tell whether a check has anything to say. One that nobody set up or asked for has not."""
    check = assessment.tonight.checks[name]
    if name == "blockers" or check.stands_in_the_way or check.waiver:
        return True
    return {
        "limits": bool(assessment.limits),
        "testing": check.status is not Status.UNKNOWN,
        "scope": check.required or check.status is Status.FAILED or bool(assessment.planned_work),
        "data": check.status is Status.FAILED,
    }[name]


def _mark(night: Decision, check: Check) -> Mark:
    """Pick a check's sign. A pass gets no tick while a doubt may overturn it, or while it is too early to tell."""
    if check.status is Status.WAIVED:
        return Mark.WAIVED
    if check.name in ("testing", "scope") and is_early(night):
        is_risk = check.name == "testing" and risk_of(night) in (Risk.MORE_BUGS, Risk.HARDLY_ANY_BUGS, Risk.LATE)
        return Mark.WARNING if is_risk else Mark.EARLY
    if check.status is Status.PASSED:
        in_doubt = {
            "blockers": _may_hide_a_blocker(night),
            "limits": _may_exceed_a_limit(night),
            "testing": awaits_answer(night) and counts_in_doubt(night),
        }
        return Mark.IN_DOUBT if in_doubt.get(check.name) else Mark.PASSED
    if not check.required:
        return Mark.WARNING
    return Mark.UNKNOWN if check.status is Status.UNKNOWN or check.name == "data" else Mark.FAILED


def _may_hide_a_blocker(night: Decision) -> bool:
    """Tell whether the worrying reading of any doubt has an open blocker in it."""
    serious = night.tally.serious
    blocking = serious.selection.issues.classifier.severities.blocking if serious else frozenset()
    return any(each.worst_case.unbounded or blocking.intersection(each.worst_case.open_bugs) for each in night.doubts)


def _may_exceed_a_limit(night: Decision) -> bool:
    """Tell whether a doubt that matters is about further open bugs."""
    return any(doubt.worst_case.unbounded or doubt.worst_case.open_bugs for doubt in night.decisive)


def _blockers(assessment: Assessment) -> list[str]:
    """Name the open blockers, and those that were waived or set aside."""
    night, tally = assessment.tonight, assessment.tonight.tally
    subjects = ("Another", "{:,} more") if tally.blockers else ()
    set_aside = set_aside_sentences([bug for bug in night.set_aside if bug.is_blocker], *subjects)
    if not night.blockers:
        return [_without_blockers(assessment), *set_aside]
    lines: list[str] = [with_owner(bug.issue, tally) for bug in night.blockers[:MOST_IN_FULL]]
    if rest := night.blockers[MOST_IN_FULL:]:
        lines.append(Linked("Also ", keys_of(rest, MOST_NAMED), "."))
    return [f"{are_open(len(night.blockers), 'blocker')}{' now' * bool(assessment.cycle.shipped)}:", *lines, *set_aside]


def _without_blockers(assessment: Assessment) -> str:
    """Say that no blocker is open, but only where something could be one and nothing suggests that one is."""
    night, tally = assessment.tonight, assessment.tonight.tally
    if tally.bugs is None:
        return "Blockers could not be checked, as a table of counts has none."
    if not tally.backlog:
        return "Blockers could not be checked, as the source does not say what is open."
    if _may_hide_a_blocker(night):
        return "A blocker may be open: see the question."
    if tally.blockers:
        return "Every open blocker is waived:"
    if not tally.can_block:
        fix = 'Create a label "blocker", or name yours in severity.blocker.'
        return f"Blockers could not be checked, as no label or priority here marks one. {fix}"
    has_others = any(bug.is_blocker for bug in night.set_aside)
    return f"No blocker is open{f' for {shortened(assessment.name)}' * has_others}."


def _limits(assessment: Assessment) -> list[str]:
    """Set the open bugs against each limit, and say which bugs were not counted."""
    night, backlog = assessment.tonight, assessment.tonight.tally.backlog
    if not (assessment.limits and backlog):
        return ["No limit on open bugs is set."]
    others = [bug for bug in night.set_aside if not bug.is_blocker]
    set_aside = set_aside_sentences(others, "Not counted: one that", "Not counted: {:,} that")
    if len(not_waived := [bug for bug in others if not bug.waiver]) > MOST_KEYS:
        set_aside = set_aside_sentences([bug for bug in others if bug.waiver])
        set_aside.append(f'Not counted: {len(not_waived):,} more, under "Set aside".')
    if night.over_limits:
        return [*(line for excess in night.over_limits for line in _over_limit(night, excess)), *set_aside]
    counts = backlog.open.by_severity | {TOTAL: len(backlog.open)}
    within = [
        f"{are_open(counts.get(name, 0), class_of(name))}, and your limit is {limit:,}."
        for name, limit in assessment.limits.items()
    ]
    if night.checks["limits"].status is Status.WAIVED and any(bug.waiver and bug.is_blocker for bug in night.set_aside):
        within.append("A waived blocker does not count.")
    return [*within, "More may be: see the question." * _may_exceed_a_limit(night), *set_aside]


def _over_limit(night: Decision, excess: Excess) -> list[str]:
    """Say by how much a limit is exceeded, and name its bugs: one in full, and several by their keys."""
    besides = " and not waived" * any(bug.waiver for bug in night.set_aside)
    count = f"{are_open(len(excess.bugs), class_of(excess.name))}{besides}, and your limit is {excess.limit:,}"
    if excess.name == TOTAL:
        return [f"{count}."]
    if len(excess.bugs) == 1:
        return [f"{count}:", *(with_owner(bug.issue, night.tally) for bug in excess.bugs)]
    return [Linked(f"{count}: ", keys_of(excess.bugs), ".")]


def _scope(assessment: Assessment) -> list[str]:
    """Say how far along the release is, and how much planned work is open."""
    cycle, scope, as_of = assessment.cycle, assessment.tonight.scope, assessment.tonight.tally.as_of
    started, ends, judged_from = (
        day and rounding.day(day, as_of) for day in (assessment.started, scope.ends, scope.judged_from)
    )
    near = "has passed" if scope.ends and scope.ends <= as_of else "is near"
    stage = {
        Stage.NAMED: "It was named as about to ship.",
        Stage.CANDIDATE_OUT: f"Candidate {shortened(cycle.candidate or '')} is out.",
        Stage.OWN_START: f"Under test since {started}.",
        Stage.NEAR_ITS_END: f"Its {'planned' if scope.is_planned else 'usual'} date, {ends}, {near}.",
        Stage.EARLY: f"Too early to ship. The go/no-go verdict starts on {judged_from}, or with a release candidate.",
        Stage.LENGTH_UNKNOWN: "Nothing says how far along it is: it has no planned day and no release candidate.",
        Stage.SHIPPED: "It has shipped already, and a release cannot pass the gate twice.",
    }[scope.stage]
    # Where testing needs longer, its own row sets that against the planned day.
    is_due = scope.is_planned and not assessment.tonight.ship_date
    if is_due and scope.stage not in (Stage.NEAR_ITS_END, Stage.EARLY, Stage.SHIPPED):
        stage += f" It {'was' if cycle.overdue else 'is'} planned for {ends}."
    work = assessment.planned_work
    return [f"{stage} {are_open(len(work), 'planned issue')}." if work else stage]


def _data(assessment: Assessment) -> list[str]:
    """Give the questions whose answers would change another check."""
    doubts = assessment.tonight.decisive
    if not doubts:
        return ["No doubt about the data would change the other checks."]
    more = f"And {counted(len(doubts) - MOST_IN_FULL, 'more question')}." * (len(doubts) > MOST_IN_FULL)
    return [*map(question_of, doubts[:MOST_IN_FULL]), more]
