"""Defines what every source of bug reports offers, and every issue that takes a report."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import tzinfo
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol, get_args

from bot.answers import Answer
from bot.fields import PositiveCount, Table, Texts
from connectors.discussion import Discussion
from connectors.files.counts import CountTable
from connectors.issue import IssueList, IssueRequest, SourceDoubt, Vocabulary
from connectors.releases import ListedRelease

if TYPE_CHECKING:
    from bot.sources.questions import Questions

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
        """Return these keys, for callers who know the table only as a `Source`."""
        return self

    def answers_to(self, doubt: SourceDoubt) -> tuple[Answer, ...]:
        """Return the changes to the config that settle a doubt of this source's connector."""
        return ()


@dataclass(frozen=True)
class Remote:
    """A git repository on a server."""

    host: str
    repository: str  # its path there, as in "acme/widget"

    def is_same(self, other: "Remote | None") -> bool:
        """Say whether both are one repository, in whatever case they are written."""
        return other is not None and (self.host, self.repository.lower()) == (other.host, other.repository.lower())


@dataclass(frozen=True, kw_only=True)
class Description:
    """What is known of a source without reading it."""

    name: str  # as its users call it
    place: str  # tells it from any other; part of the journal's keys, so it must not change
    product: str | None = None  # stands in for `release.product`
    version_key: str | None = None  # the key that picks one release's issues, if it is set
    version: str | None = None  # its value
    lists_upcoming: bool = True  # whether a release is listed before it ships
    why_no_releases: str | None = None  # if it cannot list releases as it is set up: why, and what to change
    file: Path | None = None  # a copy of a tracker, which can be out of date
    sign_in: str | None = None  # what a new user must do before it can be read
    secrets: tuple[str, ...] = ()  # variables that a workflow must hand it
    home: Remote | None = None  # the repository that holds the issues, where a workflow's own token serves


class Source(Protocol):
    """A [source] table, with the calls that read the tracker or file that it names."""

    @property
    def rules(self) -> BugRules: ...

    def describe(self) -> Description: ...

    def answers_to(self, doubt: SourceDoubt) -> tuple[Answer, ...]: ...

    def read(self, request: IssueRequest, zone: tzinfo) -> IssueList | CountTable:
        """Read at least the requested issues. Times without a zone are taken to be in `zone`."""

    def list_releases(self, zone: tzinfo) -> tuple[ListedRelease, ...]:
        """List the past and planned releases, if the source has any."""

    def survey(self) -> Vocabulary:
        """List the labels, types, priorities and versions that the tracker offers, used or not."""

    def check(self) -> str | None:
        """Sign in, and return a sentence that says so. Return None for a source that needs no sign-in."""


@dataclass(frozen=True)
class Noticeboard:
    """An issue that is ready to take a report."""

    thread: Discussion
    markup: Literal["markdown", "jira"]
    attach: Callable[[str, bytes], str] | None = None  # replaces the picture of that name, and returns its file's name


class CommentPlace(Protocol):
    """A [[report]] table that names an issue to comment on."""

    @property
    def label(self) -> str: ...

    @property
    def mode(self) -> Literal["edit", "append"]: ...

    @property
    def shows_permissions(self) -> bool:
        """Whether the tracker says who may push. If not, only `gate.approvers` can give commands."""

    def key_in(self, source: Description) -> str | None:
        """Return the issue's key if that source may list it, so that it is not counted as a bug."""

    def check(self, subject: str) -> str:
        """Say what a run would do. `subject` picks the issue where the table names none."""

    def noticeboard(self, subject: str, *, create: bool) -> Noticeboard | None:
        """Find the issue, or with `create` open it. Return None if there is none."""


@dataclass(frozen=True, kw_only=True)
class Tracker:
    """The tables of one kind of source. Each kind's file ends with one of these, named TRACKER."""

    source: type[BugRules]
    comment: type[Table] | None = None
    address_key: str = ""  # a comment on the server that this key names signs in as the source does
    access: type[Table] | None = None  # the keys that it then takes over
    comments_by_default: bool = False
    questions: "Questions | None" = None  # without them, `init` does not offer it

    @property
    def kind(self) -> str:
        return kind_of(self.source)


def kind_of(table: type[Table]) -> str:
    """Return the value of `kind` that picks this table."""
    return str(get_args(table.model_fields["kind"].annotation)[0])
