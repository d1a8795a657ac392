"""The one tracker-neutral record, and the title by which the bot's own issue is known."""

from dataclasses import dataclass
from datetime import datetime

RELEASE_TITLE = "Release readiness"
_LONGEST_TITLE = 256  # on GitHub


@dataclass(frozen=True, slots=True, kw_only=True)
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
    reporter: str | None = None
    by_member: bool | None = None  # whether the tracker counts the reporter as one of the team
    versions: tuple[str, ...] = ()  # milestone or affected versions
    is_duplicate: bool = False
    duplicate_of: str | None = None  # the original's key, where the source names it
    in_release: bool = True  # False for another milestone, version or query
    foreign: bool = False  # an original in another repository or project


@dataclass(frozen=True, kw_only=True)
class Reading:
    """Everything read from a source. A read that failed partway raises and never becomes one."""

    issues: tuple[Issue, ...]  # each key once
    all_bugs: bool = False  # the source holds bugs only, so types and labels need not mark them
    url: str | None = None  # where a person sees these issues
    warnings: tuple[str, ...] = ()


def release_title(release: str) -> str:
    return " ".join(f"{RELEASE_TITLE}: {release}".split())[:_LONGEST_TITLE].strip()
