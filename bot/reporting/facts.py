"""The report's table of figures, and the open bugs that it names."""

from collections.abc import Sequence
from dataclasses import replace

from bot.assessment.assess import Assessment
from bot.assessment.decision import Decision
from bot.discovery.serious_bugs import TOTAL
from bot.discovery.tally import Tally
from bot.reporting import rounding
from bot.reporting.report import BugList, Item, shortened
from connectors.issue import Issue

MOST_BUGS = 10  # among the blockers, and among all the limits together
LONGEST_KEY, LONGEST_TITLE = 40, 120
FORMULA_FACT = "Not yet found (bug formula)"


def facts_of(assessment: Assessment) -> tuple[Item, ...]:
    tally, formula, shipped = assessment.tonight.tally, assessment.bug_formula.result, assessment.cycle.shipped
    unknown = formula.bugs_left if formula else None
    facts = {
        "Found in testing" if shipped else "Found": f"{tally.series.total:,}",
        "Last 7 days": None if shipped else _last_week(tally),
        "Left open" if shipped else "Open": _open(tally),
        "Blockers": _blockers(assessment.tonight),
        FORMULA_FACT: unknown and f"{rounding.about(unknown.mean)} ({rounding.span(unknown)})",
    }
    return tuple(Item(name, text) for name, text in facts.items() if text)


def bug_lists_of(assessment: Assessment) -> tuple[BugList, ...]:
    night = assessment.tonight
    title = "Blockers that it shipped with" if assessment.cycle.shipped else "Open blockers"
    lists = [_listed(title, [bug.issue for bug in night.blockers], MOST_BUGS)]
    for excess in () if assessment.cycle.shipped else night.over_limits:
        what = "Open bugs" if excess.name == TOTAL else f"Open {excess.name} bugs"
        title = f"{what}: {len(excess.bugs):,}, and the limit is {excess.limit:,}"
        lists.append(_listed(title, [bug.issue for bug in excess.bugs], max(MOST_BUGS // len(night.over_limits), 2)))
    return tuple(bugs for bugs in lists if bugs.issues)


def _listed(title: str, issues: Sequence[Issue], most: int) -> BugList:
    shown = tuple(
        replace(issue, key=shortened(issue.key, LONGEST_KEY), title=shortened(issue.title, LONGEST_TITLE))
        for issue in issues[:most]
    )
    return BugList(title, shown, len(issues) - len(shown))


def _last_week(tally: Tally) -> str:
    last, before = int(tally.per_date[-7:].sum()), int(tally.per_date[-14:-7].sum())
    if len(tally.per_date) < 14:
        return f"{last:,}"
    change = "same as before" if last == before else f"{'up' if last > before else 'down'} from {before:,}"
    return f"{last:,} ({change})"


def _open(tally: Tally) -> str | None:
    if tally.backlog is None:
        return None
    still_open = tally.backlog.open
    critical = still_open.by_severity.get("critical")
    return f"{len(still_open):,}" + (f" ({critical:,} critical)" if critical else "")


def _blockers(night: Decision) -> str:
    tally = night.tally
    if not night.blockers and any("blocker" in doubt.worst_case.open_bugs for doubt in night.doubts):
        return "in doubt"
    if len(night.blockers) == 1:
        return f"1 ({shortened(night.blockers[0].issue.key, LONGEST_KEY)})"
    return f"{len(night.blockers):,}" if night.blockers or tally.can_block else "not known"
