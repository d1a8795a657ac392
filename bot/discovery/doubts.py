"""Warns where the way that reports are marked could make a release look readier than it is."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta

from bot.discovery.blockers import listed
from bot.discovery.duplicates import age
from bot.discovery.marks import Rules
from bot.discovery.severity import UNRATED
from connectors.issue import Issue

RECENT = timedelta(days=14)
UNTRIAGED = 3  # open issues of those days, before that is worth a warning
UNCOUNTED = 5  # likewise, for reports that have taken the place of bugs
RISE = 3  # times their pace while the first half of the bugs was found
NAMED = 5  # priorities in one warning


def doubts_of_uncounted(
    uncounted: Iterable[Issue], found_at: Sequence[datetime], rules: Rules, start: datetime, end: datetime
) -> tuple[str, ...]:
    """`uncounted` were left out for want of a bug label or a version. `found_at` has the bugs' times, in order."""
    issues = sorted(uncounted, key=age)
    waiting = [issue for issue in issues if issue.created >= end - RECENT and _awaits_triage(issue, rules)]
    # Labels come some days after reports, which makes the last days look quieter than they were.
    if len(waiting) >= UNTRIAGED:
        return (
            f"{len(waiting):,} open issues of the last {RECENT.days} days are not counted for want of a label, "
            f"milestone or version ({listed(waiting)}). "
            "If they are this release's bugs, it is less ready than it looks.",
        )
    unclear = [issue for issue in issues if not (rules.marks(issue).known_work or rules.marks(issue).no_bug)]
    if risen := _in_place_of_bugs(unclear, found_at, start, end):
        return (
            f"As bugs fell, reports that are not counted rose, to {len(risen):,} in the last {RECENT.days} days "
            f"({listed(risen)}). If bugs have lost their label, type or version, the release is less ready than it "
            "looks.",
        )
    return ()


def unknown_priorities(bugs: Iterable[tuple[Issue, str]]) -> Iterator[str]:
    """Takes each bug with its severity. One that has none can never block."""
    names = sorted({bug.priority for bug, severity in bugs if severity == UNRATED and bug.is_open and bug.priority})
    if names:
        yield (
            f"Open bugs have a priority that is not known, and so cannot block the release: {', '.join(names[:NAMED])}"
            f"{' and others' * (len(names) > NAMED)}. Give each a class under [severity]."
        )


def _awaits_triage(issue: Issue, rules: Rules) -> bool:
    marks = rules.marks(issue)
    return issue.is_open and (marks.untriaged or (marks.bug and not marks.no_bug))


def _in_place_of_bugs(
    issues: Sequence[Issue], found_at: Sequence[datetime], start: datetime, end: datetime
) -> Sequence[Issue]:
    """The recent ones, if they outnumber the bugs and were rare before: the mark of a renamed label."""
    recent = [issue for issue in issues if issue.created >= end - RECENT]
    if not found_at or len(recent) < max(UNCOUNTED, sum(moment >= end - RECENT for moment in found_at)):
        return ()
    halfway = found_at[len(found_at) // 2]
    early = sum(issue.created <= halfway for issue in issues) + 1
    return recent if len(recent) * ((halfway - start) / RECENT) >= RISE * early else ()
