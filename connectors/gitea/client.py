"""Sends requests about one repository to the REST API of Gitea or Forgejo."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import urlsplit

import requests

from connectors.answers import fetch, http_error, sanitized, unanswered
from connectors.errors import NoCredentials, Refused, ServiceError, TransientError, suppress_refusal
from connectors.retry import retry_after, timeout
from connectors.secrets import read_secret, require_one_word

Record = dict[str, Any]  # one JSON object of a reply
T = TypeVar("T")

SCOPES = "read:user, read:repository and write:issue"
PAGE = 50  # the most that a server gives by default; it may give fewer
MOST_PAGES = 10_000


@dataclass(frozen=True, kw_only=True)
class Repository:
    name: str  # "owner/name" as it is now, which after a move is not what was asked for
    created: datetime  # anything older in it was imported
    is_archived: bool
    has_releases: bool


class GiteaClient:
    """A signed-in connection to one repository. A path such as "issues" lies below it, and "/user" below the API."""

    def __init__(self, *, url: str, repository: str, token_env: str) -> None:
        token = read_secret(token_env)
        if not token:
            raise NoCredentials(f"No Gitea token was found. Set {token_env} to a token with the scopes {SCOPES}.")
        require_one_word(token, token_env)
        self.url, self.host = url.removesuffix("/api/v1"), urlsplit(url).netloc
        self.asked_name, self._token_env = repository, token_env
        self._session = requests.Session()
        self._session.headers["Authorization"] = f"token {token}"
        self._session.auth = lambda request: request  # or a sign-in from ~/.netrc would replace the token

    @cached_property
    def repository(self) -> Repository:
        """The repository, which is looked up once. Raises if it cannot be seen or holds no issues."""
        with suppress_refusal(404):
            return self.get(f"/repos/{self.asked_name}", self._repository_of)
        raise ServiceError(
            f"{self.host} has no repository {self.asked_name}, or the token may not see it. Check url and repository."
        )

    def get(self, path: str, parse: Callable[[Any], T], **query: object) -> T:
        """Fetch and parse one reply, retrying where that may help."""
        address = self.address(path)
        return fetch(self.host, lambda: parse(self.send("GET", address, query=query).json()))

    def each(self, path: str, parse: Callable[[Record], T], **query: object) -> Iterator[T]:
        """Yield each record of a list once, a page at a time. Raises if the list ends before its stated length."""
        address, seen = self.address(path), set[int]()
        page, size, last_total = 1, 0, 0

        def read_page() -> tuple[dict[int, T], int | None]:
            reply = self.send("GET", address, query=query | {"page": page, "limit": PAGE})
            stated = reply.headers.get("X-Total-Count")
            if not isinstance(records := reply.json(), list):
                raise TypeError
            total = None if stated is None else int(stated)
            if not records and (page - 1) * size < (total or 0):
                raise TransientError(f"{self.host} ended a list early.")
            return {record["id"]: parse(record) for record in records}, total

        for _ in range(MOST_PAGES):
            records, total = fetch(self.host, read_page)
            new = [record for key, record in records.items() if key not in seen]
            seen.update(records)
            yield from new
            size = max(size, len(records))
            if total is not None and total < last_total:  # records have moved up, onto pages that were read already
                page = max(1, page - math.ceil((last_total - total) / size))
            elif not new if total is None else (page - 1) * size + len(records) >= total:
                return
            else:
                page += 1
            last_total = total or 0
        raise ServiceError(f"{self.host} sent more than {MOST_PAGES:,} pages of one list.")

    def address(self, path: str) -> str:
        """Return the full address of a path."""
        return f"{self.url}/api/v1" + (path if path.startswith("/") else f"/repos/{self.repository.name}/{path}")

    def send(
        self, verb: str, address: str, body: Record | None = None, *, query: Record | None = None
    ) -> requests.Response:
        """Send a request once. Only a GET follows a redirect, which would turn any other into one."""
        try:
            reply = self._session.request(
                verb, address, params=query, json=body, timeout=timeout(), allow_redirects=verb == "GET"
            )
        except requests.RequestException as error:
            raise unanswered(self.host, error, "url") from None
        if reply.status_code >= 400:
            raise self._error_of(reply)
        if reply.status_code >= 300 or "html" in reply.headers.get("Content-Type", ""):
            raise ServiceError(
                f"{self.host} answered with a web page or a redirect, and not as Gitea's API does. "
                f"Set url to the address of the server's front page."
            )
        return reply

    def _error_of(self, reply: requests.Response) -> ServiceError:
        """Return the error for a failed request, with advice where the token is at fault."""
        said = ""
        with suppress(ValueError, LookupError, TypeError):
            said = sanitized(reply.json()["message"])
        if reply.status_code == 401:
            return Refused(f"{self.host} does not accept the token in {self._token_env}. Make a new one.", 401)
        if reply.status_code == 403 and "scope" in said:
            return Refused(f"The token in {self._token_env} lacks a scope. Make one with {SCOPES}.", 403)
        return http_error(self.host, reply.status_code, said, retry_after(reply.headers))

    def _repository_of(self, found: Record) -> Repository:
        if not found["has_issues"] or found.get("external_tracker"):
            raise ServiceError(f"{self.asked_name} has its own issues turned off. Name the repository that holds them.")
        return Repository(
            name=found["full_name"],
            created=datetime.fromisoformat(found["created_at"]),
            is_archived=found["archived"],
            has_releases=found.get("has_releases", True),
        )
