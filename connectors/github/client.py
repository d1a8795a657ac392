"""Sends requests about one repository through PyGithub, with our own timeouts, retries and pacing."""

import math
import re
import time
from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, cast
from urllib.parse import urlsplit

from connectors.address import address_fault
from connectors.answers import fetch, unanswered
from connectors.errors import InputError, Refused, ServiceError
from connectors.github.credentials import app_jwt, find_token, site_of
from connectors.github.replies import Node, Reply, TooHeavy, redirected
from connectors.retry import patiently, pause, timeout
from connectors.secrets import remember

if TYPE_CHECKING:
    import github

LARGEST_PAGE = 100
SMALLEST_PAGE = 10
_PAGES_BEFORE_GROWING = 20  # a failure that only looked like a heavy query must not slow a long read
_SERVER = "https://HOST/api/v3"

T = TypeVar("T")


class GitHubClient:
    """A signed-in connection to one repository, for one thread and one run: an App's token lasts an hour."""

    def __init__(self, repository: str, api_url: str, auth: "github.Auth.Auth", credential: str) -> None:
        from github.Requester import Requester

        self.repository = repository  # becomes the present name once GitHub has told it
        self.host = urlsplit(api_url).netloc
        self.site = f"{urlsplit(api_url).scheme}://{site_of(api_url)}"
        self.may_write: bool | None = None  # known only for an App and for a classic token
        self.points_left = math.inf  # of this hour's allowance for queries
        self.may_push: dict[str, bool | None] = {}  # by login, of the accounts looked up so far
        self._credential = credential
        self._page_size = LARGEST_PAGE
        self._good_pages = 0
        self._last_write = -math.inf
        # Not `Github(...)`, which insists on whole seconds; the requester hands the timeout straight to `requests`.
        self._requester = Requester(
            auth=auth,
            base_url=api_url,
            timeout=cast(int, timeout()),
            user_agent="shipgauge",
            per_page=LARGEST_PAGE,
            verify=True,
            retry=0,
            pool_size=None,
        )

    @property
    def path(self) -> str:
        """The repository's path in the REST API."""
        return f"/repos/{self.repository}"

    def query(
        self, write: Callable[[int], str], variables: Node, read: Callable[[Node], T], optional: Collection[str] = ()
    ) -> T:
        """Send the query that `write` makes for a page size, until `read` accepts the data."""

        def attempt() -> T:
            request = {"query": write(self._page_size), "variables": variables}
            reply = self._send("POST", self._requester.graphql_url, request)
            if reply.status in (404, 405):
                raise ServiceError(f"{self.host} has no GitHub API there. Set api_url, as in {_SERVER}.")
            try:
                data = reply.data(optional)
            except TooHeavy:
                self._page_size, self._good_pages = max(self._page_size // 2, SMALLEST_PAGE), 0
                raise
            self._good_pages += 1
            if self._good_pages % _PAGES_BEFORE_GROWING == 0:
                self._page_size = min(self._page_size * 2, LARGEST_PAGE)
            if (left := reply.headers.get("x-ratelimit-remaining", "")).isdecimal():
                self.points_left = int(left)
            return read(data)

        return fetch(self.host, attempt)

    def get(self, path: str, read: Callable[[Any], T]) -> T:
        """Send a REST read, and repeat it until `read` accepts the answer."""
        return fetch(self.host, lambda: read(self.request("GET", path)))

    def change(self, verb: str, path: str, body: Node | None = None) -> None:
        """Send a REST write that is safe to repeat, until it succeeds."""
        patiently(self.host, lambda: self.request(verb, path, body))

    def request(self, verb: str, path: str, body: Node | None = None) -> Any:
        """Send a REST request once. The caller repeats it, knowing whether that is safe."""
        if verb == "GET":
            return self._send(verb, path, None).body()
        time.sleep(max(self._last_write + pause() - time.monotonic(), 0))
        try:
            return self._send(verb, path, body).body()
        finally:
            self._last_write = time.monotonic()

    def _send(self, verb: str, url: str, body: Node | None) -> Reply:
        """Send a request, a second time if the sign-in is rejected, and note what the token may do."""
        reply = self._exchange(verb, url, body)
        if reply.status == 401:  # a valid token gets one now and then; nothing was done, so a write may go again too
            time.sleep(pause())
            reply = self._exchange(verb, url, body)
        if reply.status == 401:
            raise ServiceError(f"{self.host} rejected {self._credential} (401). It may be wrong or have expired.")
        if scopes := reply.headers.get("x-oauth-scopes"):
            self.may_write = not {"repo", "public_repo"}.isdisjoint(scopes.replace(",", " ").split())
        return reply

    def _exchange(self, verb: str, url: str, body: Node | None) -> Reply:
        """Send one HTTP request, and turn a failed connection into our own error."""
        try:
            return Reply(self.host, *self._requester.requestJson(verb, url, input=body))
        except (OSError, ValueError) as error:
            raise unanswered(self.host, error, "api_url") from None
        except RuntimeError:  # PyGithub follows a 301 only to another path on the same server, and no other redirect
            raise redirected(self.host) from None


def connect(
    *,
    repository: str,
    api_url: str = "https://api.github.com",
    token_env: str = "GITHUB_TOKEN",
    app_id: int | str | None = None,
    app_key_env: str | None = None,
) -> GitHubClient:
    """Sign in with a token, which sends no request, or as a GitHub App."""
    # Through the package, so that other threads wait until all of it has loaded.
    from github import Auth

    if not re.fullmatch(r"[\w-][\w.-]*/(?!\.\.?$)[\w.-]+", repository, re.ASCII):
        raise InputError(f"{repository!r} is not a GitHub repository. Write it as owner/name.")
    if address_fault(api_url := api_url.strip().rstrip("/")):
        raise InputError(f"api_url is not a plain address. Write it as https://api.github.com or {_SERVER}.")
    sign_in = partial(GitHubClient, repository, urlsplit(api_url).geturl())
    if app_id is None and app_key_env is None:
        token, source = find_token(token_env, api_url)
        return sign_in(Auth.Token(token), f"the token from {source}")
    proof = Auth.AppAuthToken(app_jwt(app_id, app_key_env))
    token, may_write = _installation_token(sign_in(proof, f"app_id {app_id} with the key in {app_key_env}"))
    client = sign_in(Auth.Token(token), f"the token of App {app_id}")
    client.may_write = may_write
    return client


def _installation_token(app: GitHubClient) -> tuple[str, bool | None]:
    """Trade an App's proof for a token, and return it with whether it may write issues."""

    def trade() -> tuple[str, bool | None]:
        installation = int(app.request("GET", f"{app.path}/installation")["id"])
        grant = app.request("POST", f"/app/installations/{installation}/access_tokens", {})
        permissions = grant.get("permissions")
        return remember(grant["token"]), permissions.get("issues") == "write" if permissions else None

    try:
        return fetch(app.host, trade)
    except Refused as refusal:
        advice = f"Check that the GitHub App is installed on {app.repository}, and not suspended."
        raise ServiceError(f"{refusal} {advice}") from None
