"""What every source of bug reports offers, and every issue that takes a report."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import tzinfo
from pathlib import Path
from typing import Literal, Protocol

from bot.answers import Answer
from bot.fields import PositiveCount, Table, Texts
from connectors.comments import Thread
from connectors.discussion import Discussion
from connectors.errors import InputError
from connectors.files.counts import CountTable
from connectors.issue import IssueList, IssueRequest, SourceDoubt, Vocabulary
from connectors.releases import ListedRelease

NOT_BUGS = (
    "Invalid",
    "Not A Bug",
    "Not A Problem",
    "Cannot Reproduce",
    "Can't Reproduce",
    "Not Reproducible",
    "Unable To Reproduce",
    "Works For Me",
    "Works As Designed",
    "Works As Intended",
    "Working As Intended",
    "As Designed",
    "By Design",
    "Incomplete",
)


class NoCredentials(InputError):
    """The tracker was not asked, as there is nothing usable to sign in with."""


class BugRules(Table):
    """The keys that every [source] table has."""

    bug_labels: Texts = ("bug",)
    bug_types: Texts = ("Bug", "Defect")
    not_bugs: Texts = NOT_BUGS
    other_work: Texts = ()
    all_bugs: bool = False
    version_means: Literal["found_in", "fix_in"] | None = None
    component_labels: Texts = ("area", "component", "comp", "module", "A")
    max_age_days: PositiveCount = 7

    @property
    def rules(self) -> "BugRules":
        """These keys, for those who know the table only as a `Source`."""
        return self

    def answers_to(self, doubt: SourceDoubt) -> tuple[Answer, ...]:
        """Return the changes to the config that settle a doubt of this source's connector."""
        return ()


@dataclass(frozen=True, kw_only=True)
class Description:
    """What can be said of a source without opening it."""

    name: str  # as its users call it
    place: str  # tells it from any other; part of the journal's keys, so it must not change
    product: str | None = None  # stands in for `release.product`
    version_key: str | None = None  # the key that picks one release's issues, if it is set
    version: str | None = None  # its value
    lists_upcoming: bool = True  # whether a release is listed before it ships
    file: Path | None = None  # a copy of a tracker, which can be out of date
    sign_in: str | None = None  # what a new user must do before it can be read
    secrets: tuple[str, ...] = ()  # variables that a workflow must hand it
    github_home: tuple[str, str] | None = None  # the API and repository, where a workflow's own token serves


class Source(Protocol):
    """A [source] table, which knows how to reach what it names."""

    @property
    def rules(self) -> BugRules: ...

    def describe(self) -> Description: ...

    def read(self, request: IssueRequest, zone: tzinfo) -> IssueList | CountTable:
        """At least what was requested. `zone` is that of times which carry none."""

    def list_releases(self, zone: tzinfo) -> tuple[ListedRelease, ...]:
        """Past and planned. Empty where the source has none."""

    def survey(self) -> Vocabulary:
        """The words on offer, as far as reading the issues would not show them."""

    def check(self) -> str | None:
        """Signs in, and says so. None where there is nothing to sign in to."""


@dataclass(frozen=True)
class Noticeboard:
    """An issue that is ready to take a report."""

    thread: Thread
    markup: Literal["markdown", "jira"]
    attach: Callable[[str, bytes], str] | None = None  # replaces the picture of that name, and returns its file's name
    discussion: Discussion | None = None  # what people have written on the same issue


class CommentPlace(Protocol):
    """A [[report]] table that names an issue to comment on."""

    @property
    def label(self) -> str: ...

    @property
    def mode(self) -> Literal["edit", "append"]: ...

    def key_in(self, source: Description) -> str | None:
        """The issue's key, if that source may list it, so that it is not taken for a bug."""

    def check(self, subject: str) -> str:
        """Says what a run would do. `subject` names the issue where the table does not."""

    def noticeboard(self, subject: str, *, create: bool) -> Noticeboard | None:
        """None where there is no such issue yet, and none is to be opened."""


@dataclass(frozen=True, kw_only=True)
class Tracker:
    """The tables of one kind of source. Each kind's file ends with one of these, named TRACKER."""

    source: type[BugRules]
    comment: type[Table] | None = None
    address_key: str = ""  # a comment on the server that this key names signs in as the source does
    access: type[Table] | None = None  # the keys that it then takes over
    comments_by_default: bool = False
