"""Tells GitHub's answers from its refusals, and the refusals that may pass from those that will not."""

import json
import re
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from connectors.answers import http_error, sanitized, understood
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
    """One HTTP reply from GitHub."""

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
            raise self._failure(sanitized(body.get("message", "")) if isinstance(body, dict) else "")
        if not self.text.strip():  # how a heavy query is said to end at times
            raise TooHeavy(f"{self.host} sent an empty answer.")
        if not isinstance(body, dict | list):
            advice = "Check api_url, and any proxy or sign-in page."
            raise TransientError(f"{self.host} did not answer as GitHub's API does. {advice}")
        return body

    def data(self, optional: Collection[str] = ()) -> Node:
        """Return the data of a GraphQL reply, or raise its errors. An `optional` field that is out of sight is null."""
        body = self.body()
        with understood(self.host):
            errors = [error for error in body.get("errors") or () if not _is_excused(error, optional)]
            if errors:
                raise self._query_failure(errors, ran=body.get("data") is not None)
            if _speaks_of_limit(message := str(body.get("message"))):
                raise self._rate_limit(message)
            return dict(body["data"])

    def _failure(self, message: str) -> ServiceError:
        """Return the error for a reply whose status is no success."""
        is_limited = "retry-after" in self.headers or self._is_spent or _speaks_of_limit(message)
        if self.status == 429 or (self.status == 403 and is_limited):
            return self._rate_limit(message)
        if self.status < 400:
            return redirected(self.host)
        error = http_error(self.host, self.status, message, wait := retry_after(self.headers))
        # That is how GitHub ends a query that takes over ten seconds.
        return TooHeavy(str(error), wait=wait) if self.status in (500, 502, 504) else error

    def _query_failure(self, errors: list[Node], *, ran: bool) -> ServiceError:
        """Return the error for a GraphQL reply with errors. `ran` says whether it has any data."""
        kinds = {error.get("type") for error in errors}
        message = sanitized(errors[0].get("message", ""))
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

    @property
    def _is_spent(self) -> bool:
        return self.headers.get("x-ratelimit-remaining") == "0"

    def _rate_limit(self, message: str) -> ServiceError:
        """Return the error for a rate limit, with the time to wait."""
        wait = retry_after(self.headers)
        if wait is None and self._is_spent:
            with suppress(KeyError, ValueError):
                wait = max(int(self.headers["x-ratelimit-reset"]) - time.time(), 0.0) + pause()
        if wait is None and "secondary" in message.lower():
            wait = _SECONDARY_LIMIT_PAUSES * min(pause(), 1.0)
        return http_error(self.host, 429, message, wait)


def redirected(host: str) -> ServiceError:
    """Return the error for a redirect, which is never followed with the token."""
    advice = "Check api_url and the repository's name."
    return ServiceError(f"{host} redirected the request, and the token is not sent on. {advice}")


def nodes(connection: Node | None) -> list[Node]:
    """Return the members of a GraphQL connection, skipping any that are null."""
    return [node for node in (connection or {}).get("nodes") or () if node]


def _speaks_of_limit(message: str) -> bool:
    return any(words in message.lower() for words in ("rate limit", "abuse detection"))


def _path(error: Node) -> str:
    """Return where in the query an error arose, as "/repository/issues/"."""
    return "".join(f"/{step}" for step in error.get("path") or ()) + "/"


def _is_excused(error: Node, optional: Collection[str]) -> bool:
    """Return whether a GraphQL error concerns only a field that the caller can do without."""
    kind, path = error.get("type"), error.get("path") or []
    if kind == "NOT_FOUND" and path in (["repository"], ["repository", "issue"]):
        return True  # the caller finds a null there, and knows better what to say
    if path[-1:] == ["databaseId"]:
        return True  # an Int, which comment ids have outgrown; the comment's address holds it too
    return kind in ("NOT_FOUND", "FORBIDDEN") and any(f"/{steps}/" in _path(error) for steps in optional)
