"""Writes to a locked issue, which GitHub lets no App or workflow do."""

from collections.abc import Callable
from typing import TypeVar

from connectors.errors import Refused, ServiceError
from connectors.github.authors import AUTHORSHIP, opened_by_bot
from connectors.github.client import GitHubClient
from connectors.github.paging import read_repository

_REASONS = {"OFF_TOPIC": "off-topic", "TOO_HEATED": "too heated", "RESOLVED": "resolved", "SPAM": "spam"}

T = TypeVar("T")


def is_lock(refusal: Refused) -> bool:
    """Return whether GitHub refused a write because the issue is locked."""
    return "is locked" in str(refusal).lower()


def despite_lock(client: GitHubClient, number: int, write: Callable[[], T]) -> T:
    """Make a write, unlocking the bot's own issue for that moment if need be. Anyone else's issue stays locked."""
    try:
        return write()
    except Refused as error:
        if not is_lock(error):
            raise
        refusal = error
    issue = read_repository(client, f"issue(number: {number:d}) {{ body activeLockReason {AUTHORSHIP} }}").get("issue")
    if not issue or not opened_by_bot(client, issue):
        raise refusal
    path, reason = f"{client.path}/issues/{number}/lock", _REASONS.get(issue.get("activeLockReason"))
    try:
        client.change("DELETE", path)
    except Refused:
        raise refusal from None
    except ServiceError:  # it may have been unlocked all the same
        _lock(client, path, reason, number)
        raise
    try:
        return write()
    finally:
        _lock(client, path, reason, number)


def _lock(client: GitHubClient, path: str, reason: str | None, number: int) -> None:
    try:
        client.change("PUT", path, {"lock_reason": reason} if reason else {})
    except ServiceError as error:
        issue = f"{client.repository}#{number}"
        raise ServiceError(f"{issue} may have been left unlocked. {error} Lock it again.") from None
