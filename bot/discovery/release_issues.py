"""Classifies a table's issues for one release, and picks out its distinct bugs."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum, auto

import numpy as np

from bot.classification.classifier import OWN_TITLE, Classification, Classifier
from bot.classification.severity import RANKS, UNRATED
from bot.discovery.bugs import Bugs, of_classes
from bot.discovery.issue_table import IssueTable, Traits
from bot.discovery.membership import Membership
from bot.discovery.set_aside import Aside
from bot.discovery.timeline import Timeline
from bot.models.series import Flags, Ints


class LeftOut(StrEnum):
    """Why an issue is not counted as a find. The values are keys of the JSON."""

    DUPLICATE = auto()
    NO_BUG = auto()  # by its resolution
    NOT_MARKED_AS_BUG = auto()
    OTHER_RELEASE = auto()
    RELEASE_ISSUE = auto()

    @property
    def words(self) -> str:
        return {
            LeftOut.DUPLICATE: "duplicates",
            LeftOut.NO_BUG: "resolved as no bug",
            LeftOut.NOT_MARKED_AS_BUG: "no bug label or type",
            LeftOut.OTHER_RELEASE: "not of this release",
            LeftOut.RELEASE_ISSUE: "the release issue",
        }[self]


class ReleaseIssues:
    """What each row of a table is to one release, whatever the day."""

    def __init__(self, table: IssueTable, classifier: Classifier, membership: Callable[[Traits], Membership]) -> None:
        self.table, self.classifier, self.membership = table, classifier, membership
        self._classes = [classifier.classify(traits) for traits in table.traits]
        self._members = [membership(traits) for traits in table.traits]
        self.rank = table.per_row(RANKS.index(each.severity) for each in self._classes)
        self.is_bug = self.classified(lambda each: each.bug)
        self.blocks = self.classified(lambda each: each.blocks)
        self.no_bug = self.classified(lambda each: each.no_bug)
        self.other_work = self.classified(lambda each: each.other_work)
        self.is_duplicate = self.classified(lambda each: each.duplicate) | table.where(lambda each: each.is_duplicate)
        self.foreign = table.where(lambda each: each.foreign)
        self.is_find = self.belonging(lambda each: each.is_find)
        self.is_planned = self.belonging(lambda each: each.is_planned)
        self.is_assigned = self.belonging(lambda each: each.is_assigned)
        self.stands = self.belonging(lambda each: each.aside is None)
        self.of_earlier_version = self.set_aside_as(Aside.EARLIER_VERSION)
        self.is_unassigned = self.set_aside_as(Aside.UNASSIGNED)
        self.is_release_issue = np.zeros(len(table.issues), dtype=bool)
        keys = classifier.own_keys
        for row in table.rows_titled(OWN_TITLE) + (table.rows_with(lambda issue: issue.key in keys) if keys else []):
            self.is_release_issue[row] = classifier.is_own(table.issues[row])

    def classified(self, rule: Callable[[Classification], bool]) -> Flags:
        """Flag the rows whose classification meets a rule."""
        return self.table.per_row(map(rule, self._classes)).astype(bool)

    def belonging(self, rule: Callable[[Membership], bool]) -> Flags:
        """Flag the rows whose membership meets a rule. An issue of another project belongs to no release here."""
        flags: Flags = self.table.per_row(map(rule, self._members)).astype(bool) & ~self.foreign
        return flags

    def set_aside_as(self, why: Aside) -> Flags:
        """Flag the rows that their versions or milestone set aside for this reason."""
        return self.belonging(lambda each: each.aside is why)

    def membership_of(self, row: int) -> Membership:
        return self._members[int(self.table.traits_of_row[row])]


@dataclass(frozen=True, kw_only=True, eq=False)
class Selection:
    """A release's bugs on one timeline. Each array has an entry for each row of the table."""

    issues: ReleaseIssues
    finds: Bugs  # first reported during testing
    found_since: int  # after the last day counted; 0 unless bugs are judged as they are now
    standing: Bugs  # of any age; each stands against the release while it is open
    left_out: dict[LeftOut, Flags]  # with `finds`, these add up to the issues created during testing
    is_open: Flags  # at the moment judged
    is_marked: Flags  # the row itself, or another report of the same thing, is marked as a bug
    exists: Flags  # at that moment
    is_recent: Flags  # reported or reopened since testing began
    stands: Flags  # the row itself, or a duplicate of it, is held against the release
    rank: Ints  # an original with no severity has that of its worst duplicate
    blocks: Flags  # by that rank


def select_bugs(issues: ReleaseIssues, line: Timeline) -> Selection:
    """Merge duplicates, and say of each bug whether testing found it and whether it stands against the release."""
    table, links = issues.table, issues.table.links
    exists = table.created < line.moment
    speaks = exists | links.is_original  # an original that was filed later still says what the bug is
    is_recent = (table.created[links.first] >= line.start) | (
        (table.reopened >= line.start) & (table.reopened < line.moment)
    )
    is_open, is_marked = _open_rows(issues, line), links.any_report(speaks & issues.is_bug)
    # One report against the release is enough, wherever the original was filed. But nobody who puts a bug off
    # moves its closed duplicates as well.
    left_behind = issues.set_aside_as(Aside.PUT_OFF)[links.original] & ~is_open & ~issues.is_planned
    stands = links.any_report(exists & ~left_behind & (issues.stands | (issues.of_earlier_version & is_recent)))
    faults = {
        LeftOut.RELEASE_ISSUE: issues.is_release_issue,
        LeftOut.OTHER_RELEASE: ~links.any_report(exists & issues.is_find),
        LeftOut.NOT_MARKED_AS_BUG: ~is_marked,
        LeftOut.NO_BUG: issues.no_bug,
        LeftOut.DUPLICATE: issues.foreign | links.dangles | (issues.is_duplicate & ~links.is_loop),
    }
    is_bug = links.is_original & ~np.any([faults[why] for why in faults if why is not LeftOut.OTHER_RELEASE], axis=0)
    came = table.created[links.first]
    is_find = is_bug & ~faults[LeftOut.OTHER_RELEASE] & (came >= line.start)
    rank = _merged_ranks(issues, speaks)
    blocks = of_classes(rank, issues.classifier.severities.blocking)
    is_this_releases = is_recent | blocks | links.any_report(exists & issues.is_assigned)
    return Selection(
        issues=issues,
        finds=Bugs.of(table, is_find & (came < line.end), rank, line.end),
        found_since=int((is_find & (came >= line.end)).sum()),
        standing=Bugs.of(table, is_bug & stands & is_this_releases, rank, line.end),
        left_out=_left_out(issues, faults, is_find, line),
        is_open=is_open,
        is_marked=is_marked[links.original],
        exists=exists,
        is_recent=is_recent,
        stands=stands[links.original],
        rank=rank,
        blocks=blocks,
    )


def _merged_ranks(issues: ReleaseIssues, speaks: Flags) -> Ints:
    """Return each row's rank. The original is the one that was triaged, so duplicates speak only where it is silent."""
    links, rank = issues.table.links, issues.rank.copy()
    lends = speaks & ~links.is_original & (issues.rank[links.original] == RANKS.index(UNRATED))
    np.minimum.at(rank, links.original[lends], issues.rank[lends])
    return rank


def _left_out(
    issues: ReleaseIssues, faults: dict[LeftOut, Flags], is_find: Flags, line: Timeline
) -> dict[LeftOut, Flags]:
    """Give each issue of the timeline that is not counted the first fault of its original, or else "duplicate"."""
    table, links = issues.table, issues.table.links
    rest = (table.created >= line.start) & (table.created < line.end) & ~issues.foreign
    rest[links.earliest(rest & is_find[links.original])] = False
    left_out = {}
    for why, flags in faults.items():
        left_out[why] = rest if why is LeftOut.DUPLICATE else rest & flags[links.original]
        rest = rest & ~left_out[why]
    return left_out


def _open_rows(issues: ReleaseIssues, line: Timeline) -> Flags:
    """Flag the rows that were open at the moment judged, less those that have since turned out to be no bug."""
    table = issues.table
    # An original that was filed later stands for its earlier report.
    reported = table.created[np.where(table.links.is_original, table.links.first, np.arange(len(table.issues)))]
    was_open = np.isposinf(table.closed) | ((table.closed >= line.moment) & ~issues.no_bug)
    is_open: Flags = (reported < line.moment) & was_open & ~issues.is_release_issue[table.links.original]
    return is_open
