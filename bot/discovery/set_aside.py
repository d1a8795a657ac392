"""The reasons for which a serious bug does not stand against a release."""

from dataclasses import dataclass
from enum import StrEnum, auto

from bot.waivers import Waiver
from connectors.issue import Issue


class Aside(StrEnum):
    """Why a bug is set aside. The values are the `kind` in the JSON."""

    WAIVED = auto()
    PUT_OFF = auto()
    CLOSED_UNFIXED = auto()
    OTHER_LINE = auto()
    EARLIER_VERSION = auto()
    UNASSIGNED = auto()
    OUTSIDE_QUERY = auto()
    OUTRANKED = auto()
    OTHER_WORK = auto()
    NOT_MARKED = auto()
    NO_BUG = auto()
    DUPLICATE = auto()
    BACKLOG = auto()
    RATED_LOWER = auto()  # only among the changes since yesterday, as it is no longer serious


# Each completes "#412 was ...". The braces take the version, type, resolution or key that is behind it.
_REASONS = {
    Aside.WAIVED: "waived by {}",
    Aside.PUT_OFF: "put off to {}",
    Aside.CLOSED_UNFIXED: "closed without a fix ({})",
    Aside.OTHER_LINE: "filed against another release line, {}",
    Aside.EARLIER_VERSION: "filed against {} before this release began",
    Aside.UNASSIGNED: "given no milestone or version",
    Aside.OUTSIDE_QUERY: "left out by the query in your config",
    Aside.OUTRANKED: "rated lower than the blocker that was closed as its duplicate",
    Aside.OTHER_WORK: "filed as other work than a bug",
    Aside.NOT_MARKED: "not marked as a bug",
    Aside.NO_BUG: "marked as no bug",
    Aside.DUPLICATE: "marked as a duplicate of {}",
    Aside.BACKLOG: "reported before this release began, and not assigned to it",
    Aside.RATED_LOWER: "given a lower severity, or removed",
}


@dataclass(frozen=True, kw_only=True)
class SetAside:
    """A blocker, or a bug that a limit could count, which does not stand against the release."""

    issue: Issue
    severity: str
    is_blocker: bool
    why: Aside
    detail: str = ""
    waiver: Waiver | None = None

    @property
    def reason(self) -> str:
        """The words that follow "#412 was", such as "put off to 2.5"."""
        return _REASONS[self.why].format(self.detail)
