"""Lists the bugs that a go/no-go meeting asks about: the changed, known, planned and escaped ones."""

from dataclasses import dataclass
from datetime import UTC, datetime

import numpy as np

from bot.assessment.decision import Decision
from bot.classification.severity import RANKS, UNRATED
from bot.commands.record import SeriousBugs
from bot.discovery.bugs import Bug, Bugs, of_classes
from bot.discovery.set_aside import Aside, SetAside
from bot.discovery.shipped import ShippedRelease
from bot.discovery.tally import Tally
from bot.models.carry import ESCAPE_DAYS
from bot.models.series import SERIOUS
from connectors.issue import Issue


@dataclass(frozen=True, kw_only=True)
class Changes:
    """What happened since the day before. Each list has the worst bugs first."""

    opened: tuple[Bug, ...] = ()  # reported, reopened, or newly standing as a serious bug
    closed: tuple[Bug, ...] = ()
    set_aside: tuple[SetAside, ...] = ()


def serious_bugs_of(night: Decision, release: str) -> SeriousBugs:
    """Note the keys of a night's serious bugs, for the next night to compare with."""
    return SeriousBugs(
        release=release,
        day=night.tally.as_of,
        standing=frozenset(bug.issue.key for bug in night.standing),
        set_aside=frozenset(bug.issue.key for bug in night.set_aside),
    )


def changes_since(before: SeriousBugs, tonight: Decision) -> Changes:
    """Say what was opened, closed or set aside in the last day, and how the serious bugs differ from `before`.

    A recount of yesterday cannot see a label or a milestone that changed, but what was posted last night can.
    """
    tally = tonight.tally
    if not (tally.serious and tally.backlog and tally.timeline.dates):
        return Changes()
    line, bugs, selection = tally.timeline, tally.backlog.standing, tally.serious.selection
    came, went, since = np.maximum(bugs.came, bugs.table.reopened[bugs.original]), bugs.went, line.midnights[-2]
    opened = {bug.issue.key: bug for bug in bugs.only((came >= since) & (came < line.moment))}
    closed = {bug.issue.key: bug for bug in bugs.only((went >= since) & (went < line.moment))}
    opened |= {bug.issue.key: bug for bug in tonight.standing if bug.issue.key not in before.standing}
    set_aside = {bug.issue.key: bug for bug in tonight.set_aside if bug.issue.key not in before.set_aside}
    gone = before.standing - {bug.issue.key for bug in tonight.standing} - set_aside.keys() - closed.keys()
    for row in bugs.table.rows_with(lambda issue: issue.key in gone) if gone else ():
        issue, severity = bugs.table.issues[row], RANKS[selection.rank[row]]
        if selection.is_open[row]:
            set_aside[issue.key] = SetAside(issue=issue, severity=severity, is_blocker=False, why=Aside.RATED_LOWER)
        else:
            closed[issue.key] = Bug(issue, severity)
    # An old bug that has lost its label is no longer read at all.
    for key in sorted(gone - set_aside.keys() - closed.keys()):
        unread = Issue(key=key, created=datetime.fromtimestamp(line.start, UTC))
        set_aside[key] = SetAside(issue=unread, severity=UNRATED, is_blocker=False, why=Aside.RATED_LOWER)
    return Changes(
        opened=tuple(sorted(opened.values(), key=_rank)),
        closed=tuple(sorted((bug for key, bug in closed.items() if key not in set_aside), key=_rank)),
        set_aside=tuple(sorted(set_aside.values(), key=_rank)),
    )


def known_issues(tally: Tally) -> tuple[Bug, ...]:
    """List the open bugs that the release would ship with, the worst first. Waived and put-off ones ship too."""
    if not (tally.serious and tally.backlog):
        return ()
    selection, serious = tally.serious.selection, tally.serious
    put_off = selection.issues.set_aside_as(Aside.PUT_OFF) & selection.finds.flags
    put_off = (put_off & selection.is_open) | (serious.reasons[Aside.PUT_OFF] & selection.issues.is_bug)
    rows = tally.backlog.open.flags | serious.blocker_rows | put_off
    return tuple(Bugs.of(selection.issues.table, rows, selection.rank, tally.timeline.end).worst_first())


def planned_work(tally: Tally) -> tuple[Issue, ...]:
    """List the open issues in the release's milestone or fix version that are no bugs, oldest first."""
    if not (tally.serious and tally.backlog):
        return ()
    selection, issues = tally.serious.selection, tally.serious.selection.issues
    return tuple(issues.table.at(selection.is_open & issues.is_planned & ~issues.is_bug & ~tally.serious.blocker_rows))


def serious_escapes(release: ShippedRelease) -> tuple[Bug, ...]:
    """List the bugs, critical or worse, that were reported in the 90 days after a release shipped."""
    if (bugs := release.finds) is None:
        return ()
    days = release.timeline.date_index(bugs.came) - release.shipped
    is_serious = of_classes(bugs.rank, SERIOUS)
    return tuple(bugs.only(is_serious & (days >= 0) & (days < ESCAPE_DAYS)).worst_first())


def _rank(bug: Bug | SetAside) -> int:
    return RANKS.index(bug.severity)
