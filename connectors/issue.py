"""What every source is asked for and answers with, and the title by which the bot's own issue is known."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import TypeVar, dataclass_transform

RELEASE_TITLE = "Release readiness"
_LONGEST_TITLE = 256  # on GitHub
_Record = TypeVar("_Record")


@dataclass_transform(frozen_default=True)
def _record(cls: type[_Record]) -> type[_Record]:
    """Make a dataclass that mypy keeps frozen. One frozen at run time takes several times as long to create."""
    return dataclass(slots=True, unsafe_hash=True)(cls)


@_record
class Issue:
    """One report, in the tracker's own words. Whether it counts as a bug is decided elsewhere."""

    key: str  # as people write it: "#412", "REL-7", "acme/other#3"
    created: datetime  # always with a time zone
    title: str = ""
    url: str | None = None
    is_open: bool = True  # now, not on the day assessed
    closed: datetime | None = None  # None while open, and where the source does not say when
    issue_type: str | None = None
    labels: tuple[str, ...] = ()
    priority: str | None = None  # or the severity field, where there is one
    resolution: str | None = None
    status: str | None = None  # its step in the workflow, such as "In review"
    reopened: datetime | None = None  # when it was last reopened, where the source says
    assignee: str | None = None
    reporter: str | None = None
    by_member: bool | None = None  # whether the tracker counts the reporter as one of the team
    versions: tuple[str, ...] = ()  # of the field that picks the release: milestone, affected or fix versions
    found_in: tuple[str, ...] = ()  # affected versions
    fix_in: tuple[str, ...] = ()  # milestone or fix versions
    components: tuple[str, ...] = ()  # from a field or column of their own; labels are not repeated here
    is_duplicate: bool = False
    duplicate_of: str | None = None  # the original's key, where the source names it
    in_release: bool = True  # False for another milestone, version or query
    in_query: bool = True  # False outside the user's own query, whatever its version
    foreign: bool = False  # an original in another repository or project


@dataclass(frozen=True, kw_only=True)
class IssueRequest:
    """Which issues to read from a tracker: all of a window, the older ones that matter, and their originals."""

    since: datetime
    open_at: datetime  # an older issue matters only if it was not closed by then, or was reopened after `since`
    label_matters: Callable[[str], bool]  # whether an issue of any age with this label could hold up the release
    priority_matters: Callable[[str], bool]
    release: Callable[[str], bool] = lambda version: False  # whether an issue of this version is wanted at any age
    earlier_since: datetime | None = None  # read on back to here, newest first, as far as `most_issues` allows
    most_issues: int = 10_000  # never cuts the window from `since` short
    progress: Callable[[int], None] = lambda count: None  # told how many issues have been read

    def is_serious(self, issue: Issue) -> bool:
        """Return whether a label or the priority of this issue could hold up the release."""
        by_priority = issue.priority is not None and self.priority_matters(issue.priority)
        return by_priority or any(map(self.label_matters, issue.labels))

    def wants_older(self, issue: Issue) -> bool:
        """Return whether this issue is wanted even if it was created before `since`."""
        if issue.reopened is not None and issue.reopened >= self.since:
            return True
        was_open = issue.is_open or (issue.closed is not None and issue.closed >= self.open_at)
        return was_open and (self.is_serious(issue) or any(map(self.release, issue.found_in + issue.fix_in)))


@dataclass(frozen=True, kw_only=True)
class Vocabulary:
    """The words that a tracker sorts its issues by."""

    labels: tuple[str, ...] = ()  # commonest first, where that is known
    types: tuple[str, ...] = ()
    priorities: tuple[str, ...] = ()  # highest first, where the tracker itself lists them
    versions: tuple[str, ...] = ()  # or milestones


@dataclass(frozen=True, kw_only=True)
class Glossary:
    """English for a source's own words, such as {"Bloquant": "blocker"}. The config's names overrule it."""

    types: Mapping[str, str] = field(default_factory=dict)  # also serves for labels
    priorities: Mapping[str, str] = field(default_factory=dict)
    resolutions: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class SourceDoubt:
    """Something that a source could not settle by itself."""

    kind: str  # in the JSON
    question: str  # short, for a headline: "are pages of the export missing?"
    message: str  # what was seen, in whole sentences
    fix: str = ""  # what to do in the tracker or the file; the bot adds the answers that change its config
    names: tuple[str, ...] = ()  # the source's own words that it is about, such as the headings of columns
    worse: tuple[Issue, ...] | None = None  # the issues in doubt, read the worrying way; None if any may be missing
    unrated: tuple[str, ...] = ()  # with `worse` given: the keys of issues whose priority could not be read
    is_lasting: bool = False  # it is about how the source is set up, so an answer holds for every release


@dataclass(frozen=True, kw_only=True)
class IssueList:
    """Everything read from a source. A read that failed partway raises and never becomes one."""

    issues: tuple[Issue, ...]  # each key once
    all_bugs: bool = False  # the source holds bugs only, so types and labels need not mark them
    knows_open: bool = True  # False where it has neither states nor closing dates
    whole_since: datetime | None = None  # where `most_issues` ended the reading; no issue from then on is missing
    offered: Vocabulary = field(default_factory=Vocabulary)  # what the tracker has to choose from, used or not
    other_priorities: tuple[str, ...] = ()  # also on offer, on a second scale that cannot be ranked against the first
    glossary: Glossary = field(default_factory=Glossary)
    url: str | None = None  # where a person sees these issues
    warnings: tuple[str, ...] = ()
    doubts: tuple[SourceDoubt, ...] = ()
    notes: tuple[str, ...] = ()  # sure guesses, for "What was counted"
    how_read: tuple[str, ...] = ()  # for `doctor`: which column was taken for what, and how each value was read

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """List every label and priority that the tracker offers or an issue has, those on offer first."""
        labels = chain.from_iterable(dict.fromkeys(map(attrgetter("labels"), self.issues)))
        priorities = filter(None, dict.fromkeys(map(attrgetter("priority"), self.issues)))
        return Vocabulary(
            labels=tuple(dict.fromkeys(chain(self.offered.labels, labels))),
            priorities=tuple(dict.fromkeys(chain(self.offered.priorities, self.other_priorities, priorities))),
        )


def words_in_use(issues: Sequence[Issue]) -> Vocabulary:
    """List the labels, types, priorities and versions that these issues have, commonest first."""

    def commonest(names: Iterable[str | None]) -> tuple[str, ...]:
        return tuple(name for name, _ in Counter(names).most_common() if name and name.strip())

    return Vocabulary(
        labels=commonest(label for issue in issues for label in issue.labels),
        types=commonest(issue.issue_type for issue in issues),
        priorities=commonest(issue.priority for issue in issues),
        versions=commonest(version for issue in issues for version in issue.versions),
    )


def oldest_first(issues: Iterable[Issue]) -> tuple[Issue, ...]:
    """Sort issues by their creation, and those of one moment by their number."""
    return tuple(sorted(issues, key=lambda issue: (issue.created, len(issue.key), issue.key)))


def release_title(release: str) -> str:
    """Return the title of the issue that the bot opens for a release."""
    return " ".join(f"{RELEASE_TITLE}: {release}".split())[:_LONGEST_TITLE].strip()
