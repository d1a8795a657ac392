"""Accounts for every serious bug: it stands against the release, or it is set aside with a reason."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bot.classification.guesses import likely_bugs
from bot.classification.severity import RANKS
from bot.discovery.bugs import Bug, of_classes
from bot.discovery.release_issues import Selection
from bot.discovery.set_aside import Aside, SetAside
from bot.discovery.timeline import Timeline
from bot.models.series import Flags
from bot.quoting import some_of

TOTAL = "total"  # the limit on all classes together
_BY_VERSION = (Aside.PUT_OFF, Aside.OTHER_LINE, Aside.EARLIER_VERSION, Aside.UNASSIGNED, Aside.OUTSIDE_QUERY)


@dataclass(frozen=True, eq=False)
class SeriousBugs:
    """The open blockers, and the open bugs that a limit could count. Each array has an entry for each row."""

    selection: Selection
    blocker_rows: Flags  # one for each blocker that stands
    standing_rows: Flags  # those, and the bugs that a limit counts
    reasons: dict[Aside, Flags]  # every other serious row is under exactly one

    @cached_property
    def blockers(self) -> tuple[Bug, ...]:
        """The blockers that stand, oldest first."""
        return self._bugs(self.blocker_rows)

    @cached_property
    def standing(self) -> tuple[Bug, ...]:
        """The blockers that stand and the open bugs that a limit counts, oldest first."""
        return self._bugs(self.standing_rows)

    @cached_property
    def set_aside(self) -> tuple[SetAside, ...]:
        """The bugs that do not stand, oldest first."""
        rows = sorted((row, why) for why, flags in self.reasons.items() for row in np.flatnonzero(flags).tolist())
        return tuple(self._explain(row, why) for row, why in rows)

    def _bugs(self, rows: Flags) -> tuple[Bug, ...]:
        severities = (RANKS[rank] for rank in self.selection.rank[rows].tolist())
        return tuple(map(Bug, self.selection.issues.table.at(rows), severities))

    def _explain(self, row: int, why: Aside) -> SetAside:
        """Give a row that is set aside the version, original or resolution behind its reason."""
        issues, severity = self.selection.issues, RANKS[self.selection.rank[row]]
        issue = issues.table.issues[row]
        details = {
            Aside.DUPLICATE: issue.duplicate_of or "another issue",
            Aside.CLOSED_UNFIXED: issue.resolution or issue.status or "as its labels say",
        }
        return SetAside(
            issue=issue,
            severity=severity,
            is_blocker=severity in issues.classifier.severities.blocking or why is Aside.OUTRANKED,
            why=why,
            detail=details.get(why) or some_of(issues.membership_of(row).versions, 3),
        )


def account_for_serious_bugs(selection: Selection, line: Timeline, limited: Collection[str]) -> SeriousBugs:
    """Find the blockers that stand, and give each other serious row its reason. `limited` names the limits."""
    issues, links, is_open = selection.issues, selection.issues.table.links, selection.is_open
    may_block = _may_block(selection)
    blockers = _one_row_each(selection, is_open & selection.blocks & may_block & selection.stands)
    is_limited = _limited_rows(selection, limited)
    standing = blockers | (is_open & is_limited & selection.standing.flags)

    has_blocking_duplicate = links.any_report(selection.exists & issues.blocks) & ~selection.blocks
    outranked = is_open & has_blocking_duplicate & may_block & selection.stands
    # Under a limit on the total, only a critical issue is suspect for lacking the mark of a bug.
    suspect = _limited_rows(selection, {"critical" if name == TOTAL else name for name in limited})
    suspect &= selection.is_recent & ~issues.other_work & ~issues.no_bug
    serious = is_open & ~issues.foreign & (selection.blocks | (is_limited & selection.is_marked) | suspect)

    repeats = issues.is_duplicate | links.dangles | ~links.is_original
    reasons = _first_reason_of_each(
        (serious | outranked) & ~standing,
        (Aside.DUPLICATE, links.any_report(standing)[links.original]),
        (Aside.OUTRANKED, outranked),
        (Aside.OTHER_WORK, issues.other_work & ~may_block),
        (Aside.BACKLOG, issues.is_unassigned & ~selection.blocks & ~selection.is_recent),
        *((why, ~selection.stands & issues.set_aside_as(why)) for why in _BY_VERSION),
        (Aside.NOT_MARKED, ~selection.is_marked),
        (Aside.NO_BUG, issues.no_bug),
        (Aside.DUPLICATE, repeats),
        (Aside.BACKLOG, ~repeats),
    )
    reasons[Aside.CLOSED_UNFIXED] = selection.blocks & may_block & _closed_unfixed(selection, line)
    return SeriousBugs(selection, blockers, standing, reasons)


def _may_block(selection: Selection) -> Flags:
    """Flag the rows that would hold up the release if their severity did.

    A "release-blocker" that nobody labelled "bug" still blocks. A top-priority feature does not.
    """
    issues, links = selection.issues, selection.issues.table.links
    says_so = issues.classified(lambda each: each.explicit_blocker) & (selection.exists | links.is_original)
    odd_type = issues.table.where(
        lambda each: each.issue_type and not likely_bugs([each.issue_type]), selection.is_open
    )
    flags: Flags = selection.is_marked | (links.any_report(says_so) | ~(issues.other_work | odd_type))[links.original]
    return flags


def _first_reason_of_each(rows: Flags, *tests: tuple[Aside, Flags]) -> dict[Aside, Flags]:
    """Put each of these rows under the first reason whose flags it has."""
    reasons = {why: np.zeros_like(rows) for why, _ in tests}
    for why, flags in tests:
        reasons[why] |= rows & flags
        rows = rows & ~flags
    return reasons


def _limited_rows(selection: Selection, limited: Collection[str]) -> Flags:
    """Flag the rows whose severity one of these limits covers."""
    return of_classes(selection.rank, RANKS if TOTAL in limited else limited)


def _one_row_each(selection: Selection, rows: Flags) -> Flags:
    """Keep one of each bug's flagged rows: its original, or else its earliest report."""
    links = selection.issues.table.links
    kept = rows & links.is_original
    kept[links.earliest(rows & ~kept[links.original])] = True
    return kept


def _closed_unfixed(selection: Selection, line: Timeline) -> Flags:
    """Flag the release's issues that were closed during its testing, and not by a fix."""
    issues, table = selection.issues, selection.issues.table
    closed = np.maximum(table.closed, table.created)  # with no closing date, it was closed after it was filed
    unfixed = issues.classified(lambda each: each.unfixed) & ~issues.is_duplicate & ~issues.is_release_issue
    flags: Flags = unfixed & (selection.stands | issues.is_unassigned) & (closed >= line.start) & (closed < line.moment)
    return flags
