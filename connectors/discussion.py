"""What people have written on the release issue, and who of them may push to the repository."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from connectors.comments import Thread


@dataclass(frozen=True, kw_only=True)
class UserComment:
    """One comment on an issue, with what the tracker knows of its author."""

    id: str
    body: str  # as typed, in the tracker's markup
    url: str
    created: datetime  # always with a time zone
    author: str  # as people call them: a login, or on Jira Cloud the display name; "" for a deleted account
    author_ids: tuple[str, ...] = ()  # names that only this account can have: login, account id, e-mail address
    is_edited: bool = False
    is_by_bot: bool = False  # an app or a workflow wrote it, not a person


class Discussion(Thread, Protocol):
    """The comments of one issue, as a place for the report and a source of commands."""

    def comments(self) -> Sequence[UserComment]:
        """Return every comment, oldest first. Raise ServiceError if any of them cannot be read."""

    def may_push(self, logins: Sequence[str]) -> dict[str, bool | None]:
        """Say of each account whether it may push, or None where that could not be checked.

        The number of requests is bounded, however many accounts there are.
        """
