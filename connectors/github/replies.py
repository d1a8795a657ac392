"""Tells GitHub's answers from its refusals, and the refusals that may pass from those that will not."""

import json
import re
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from connectors.answers import quoted, understood
from connectors.errors import Refused, ServiceError, TransientError
from connectors.retry import pause, retry_after

Node = dict[str, Any]

_SECONDARY_LIMIT_PAUSES = 60  # GitHub asks for a minute where it names no time
_TOO_HEAVY = {"RESOURCE_LIMITS_EXCEEDED", "MAX_NODE_LIMIT_EXCEEDED"}
_UNKNOWN_FIELD = re.compile("doesn't exist on type|doesn't accept argument|Cannot query field|Unknown argument")


class QueryRejected(Refused):
    """The server's schema (status 400) or the token's rights (403) do not allow a part of the query."""

    def __init__(self, message: str, status: int, complaints: list[str]) -> None:
        super().__init__(message, status)
        self.complaints = complaints


class TooHeavy(TransientError):
    """The query took too long or too much, so a smaller page may pass."""


@dataclass(frozen=True)
class Reply:
    host: str
    status: int
    headers: dict[str, str]  # names in lower case
    text: str

    def body(self) -> Any:
        """Return the JSON of a success, or raise the failure."""
        if self.status == 204:
            return {}
        try:
            body = json.loads(self.text)
        except (ValueError, RecursionError):
            body = None
        if self.status >= 300:
            raise self._failure(quoted(body.get("message", "")) if isinstance(body, dict) else "")
        if not self.text.strip():  # how a heavy query is said to end at times
            raise TooHeavy(f"{self.host} sent an empty answer.")
        if not isinstance(body, dict | list):
            raise TransientError(
                f"{self.host} did not answer as GitHub's API does. Check api_url, and any proxy or sign-in page."
            )
        return body

    def data(self, optional: Collection[str] = ()) -> Node:
        """The data of a GraphQL reply. What does not exist is null; so is an `optional` field that is out of sight."""
        body = self.body()
        with understood(self.host):
            errors = [error for error in body.get("errors") or () if not _is_excused(error, optional)]
            if errors:
                raise self._query_failure(errors, ran=body.get("data") is not None)
            if _speaks_of_limit(message := str(body.get("message"))):
                raise self._rate_limit(message)
            return dict(body["data"])

    def _failure(self, message: str) -> ServiceError:
        said = f"{self.host} answered {self.status}" + (f" ({message})." if message else ".")
        if self.status == 429 or (self.status == 403 and self._is_rate_limit(message)):
            return self._rate_limit(message)
        if self.status in (500, 502, 504):  # how GitHub ends a query that takes over ten seconds
            return TooHeavy(said, wait=retry_after(self.headers))
        if self.status >= 500 or self.status == 408:
            return TransientError(said, wait=retry_after(self.headers))
        if self.status < 400:
            return redirected(self.host)
        return Refused(said, self.status)

    def _query_failure(self, errors: list[Node], *, ran: bool) -> ServiceError:
        kinds = {error.get("type") for error in errors}
        message = quoted(errors[0].get("message", ""))
        said = f"{self.host} refused a query ({message})."
        if kinds & {"RATE_LIMITED", "RATE_LIMIT"} or _speaks_of_limit(message):
            return self._rate_limit(message)
        complaints = [f"{error.get('message')} {_path(error)}" for error in errors]
        if kinds & {"FORBIDDEN", "INSUFFICIENT_SCOPES"}:
            right = "contents" if any("/releases/" in complaint for complaint in complaints) else "issues"
            advice = f"Give the token access to the repository, with `{right}: read`."
            return QueryRejected(f"{said} {advice}", 403, complaints)
        if "NOT_FOUND" in kinds and not any(error.get("path") for error in errors):
            return Refused(f"{said} Check the repository's name, and that the token has access to it.", 404)
        unfinished = f"{self.host} could not finish a query ({message})."
        if kinds & _TOO_HEAVY or any("timeout" in complaint.lower() for complaint in complaints):
            return TooHeavy(unfinished)
        if not ran and (any(map(_UNKNOWN_FIELD.search, complaints)) or any("locations" in error for error in errors)):
            return QueryRejected(said, 400, complaints)
        return TransientError(unfinished)

    def _is_rate_limit(self, message: str) -> bool:
        return (
            "retry-after" in self.headers
            or self.headers.get("x-ratelimit-remaining") == "0"
            or _speaks_of_limit(message)
        )

    def _rate_limit(self, message: str) -> TransientError:
        wait = retry_after(self.headers)
        if wait is None and self.headers.get("x-ratelimit-remaining") == "0":
            with suppress(KeyError, ValueError):
                wait = max(int(self.headers["x-ratelimit-reset"]) - time.time(), 0.0) + pause()
        if wait is None and "secondary" in message.lower():
            wait = _SECONDARY_LIMIT_PAUSES * min(pause(), 1.0)
        return TransientError(f"The rate limit of {self.host} was reached.", wait=wait, rate_limited=True)


def redirected(host: str) -> ServiceError:
    return ServiceError(
        f"{host} redirected the request, and the token is not sent on. Check api_url and the repository's name."
    )


def nodes(connection: Node | None) -> list[Node]:
    """The members of a connection, any part of which may be null."""
    return [node for node in (connection or {}).get("nodes") or () if node]


def _speaks_of_limit(message: str) -> bool:
    return any(words in message.lower() for words in ("rate limit", "abuse detection"))


def _path(error: Node) -> str:
    return "".join(f"/{step}" for step in error.get("path") or ()) + "/"


def _is_excused(error: Node, optional: Collection[str]) -> bool:
    kind, path = error.get("type"), error.get("path") or []
    if kind == "NOT_FOUND" and path in (["repository"], ["repository", "issue"]):
        return True  # the caller finds a null there, and knows better what to say
    if path[-1:] == ["databaseId"]:
        return True  # an Int, which comment ids have outgrown; the comment's address holds it too
    return kind in ("NOT_FOUND", "FORBIDDEN") and any(f"/{steps}/" in _path(error) for steps in optional)
