"""Signs in to Jira and sends requests through the `jira` package, with our own timeouts and retries."""

import base64
import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from io import BufferedReader, BytesIO
from typing import TYPE_CHECKING, Any, TypeVar, cast
from urllib.parse import quote, urlsplit

from connectors.address import address_fault
from connectors.answers import fetch, unanswered, understood
from connectors.errors import InputError, NoCredentials, Refused, ServiceError, TransientError, suppress_refusal
from connectors.jira.replies import Node, NotJira, require_success
from connectors.retry import patiently, timeout
from connectors.secrets import read_secret, remember, require_one_word

if TYPE_CHECKING:
    from requests import Response

GATEWAY = "https://api.atlassian.com/ex/jira"  # the only way in for a token with scopes

_SCOPES = "read:jira-user, read:jira-work and, to post, write:jira-work"
_ENGLISH = {"Accept-Language": "en", "X-Force-Accept-Language": "true"}

T = TypeVar("T")


@dataclass(frozen=True)
class _Credentials:
    email_env: str
    token_env: str
    email: str | None = field(repr=False)
    token: str = field(repr=False)


class _Rejected(ServiceError):
    """Jira answered, and did not take the sign-in."""


class JiraClient:
    """A connection to one Jira, for one thread and one run."""

    def __init__(self, site: str, api: str) -> None:
        from jira import JIRA

        self.site = site  # for links
        self.host = urlsplit(site).netloc
        self.is_cloud = False
        self.account: str | None = None  # None without a sign-in
        self._identities: dict[str, str] = {}
        self._shows_data_center = False
        self._rejection = f"{self.host} does not show this without a sign-in. Remove `anonymous`, and set a token."
        self._jira = JIRA(api, get_server_info=False, max_retries=0, timeout=timeout(), logging=False)
        # The package's own calls fetch more than is asked for and sleep after an edit, so most go through its session.
        self._session = self._jira._session
        self._session.auth = lambda request: request  # never a password from .netrc
        # A hook sees a redirect before `requests` can follow it.
        self._session.hooks["response"].append(self._inspect)

    @property
    def reader(self) -> str:
        """Who is reading, in words for a message."""
        return "the account" if self.account else "a visitor who has not signed in"

    def get(self, path: str, read: Callable[[Any], T], query: Mapping[str, str | int] | None = None) -> T:
        """Send a read, and repeat it until `read` accepts the answer."""
        return fetch(self.host, lambda: read(self.request("GET", path, query=query)))

    def request(
        self, verb: str, path: str, body: Node | None = None, *, query: Mapping[str, str | int] | None = None
    ) -> Any:
        """Send a request once. The caller repeats it, knowing whether that is safe."""
        data = None if body is None else json.dumps(body)
        with self._translated():
            response = self._session.request(verb, self._jira._get_url(path), params=query, data=data)
        with understood(self.host):
            return None if response.status_code == 204 else response.json()

    def attach(self, issue: str, name: str, content: bytes) -> int:
        """Upload a file in one try, which may have landed even if it fails. Return the attachment's id."""
        with self._translated(), understood(self.host):
            return int(self._jira.add_attachment(segment(issue), cast(BufferedReader, BytesIO(content)), name).id)

    def remove(self, path: str) -> None:
        """Delete something, unless it is gone already."""
        with suppress_refusal(404):
            patiently(self.host, lambda: self.request("DELETE", path))

    def is_me(self, user: Node | None) -> bool:
        """Return whether this user is the signed-in account, going by the surest name that both have."""
        shared = (
            name == self._identities[kind] for kind, name in _identities(user).items() if kind in self._identities
        )
        return next(shared, False)

    @contextmanager
    def in_english(self) -> Iterator[None]:
        """Have Jira name things in English within the block, and not in the account's language."""
        self._session.headers.update(_ENGLISH)
        try:
            yield
        finally:
            for name in _ENGLISH:
                del self._session.headers[name]

    def confirm_sign_in(self) -> None:
        """Raise if the token no longer holds. A search would not tell: it would come back empty."""
        if self.account is not None:
            self._identify()

    @contextmanager
    def needing(self, permission: str, action: str) -> Iterator[None]:
        """Add to a refusal what was being done, and which permission that takes."""
        if self.account is None:
            raise ServiceError(f"Could not {action} without signing in to {self.host}. Set a token.")
        try:
            yield
        except Refused as refusal:
            advice = ""
            if refusal.status in (400, 403, 404):  # each can mean a missing permission, or a token that has expired
                self.confirm_sign_in()
                exists = "the issue exists and that " if refusal.status == 404 else ""
                advice = f" Check that {exists}the account has the {permission} permission."
            raise ServiceError(f"Could not {action}. {refusal}{advice}") from None

    def link(self, key: str) -> str:
        """Return the address at which a person sees an issue."""
        return f"{self.site}/browse/{segment(key)}"

    def _inspect(self, response: "Response", **_: object) -> None:
        """Note whether a reply comes from a Data Center, and raise if it is no success."""
        self._shows_data_center |= "X-AUSERNAME" in response.headers
        require_success(response, self.host)

    def _sign_in_to_either(self, credentials: _Credentials) -> None:
        """Sign in to a Jira of unknown kind. A Data Center gets no password, since a wrong one can lock the account."""
        try:
            self._sign_in(credentials, scoped=False)
        except _Rejected:
            if credentials.email is None or self._shows_data_center:
                raise
            self.is_cloud = True
            self._sign_in(credentials, scoped=False)
            self.is_cloud = "accountId" in self._identities

    def _sign_in(self, credentials: _Credentials, *, scoped: bool) -> None:
        from jira.client import TokenAuth

        rejected = f"{self.host} rejected the token in {credentials.token_env}. It may be wrong or have expired"
        if not self.is_cloud:
            self._session.auth = TokenAuth(credentials.token)
            self._rejection = f"{rejected}. Data Center takes a personal access token."
        elif credentials.email is None:
            raise NoCredentials(
                f"{credentials.email_env} is not set. Jira Cloud needs the e-mail of the token's owner."
            )
        else:
            remember(base64.b64encode(f"{credentials.email}:{credentials.token}".encode()).decode())
            self._session.auth = (credentials.email, credentials.token)
            needs = _SCOPES if scoped else "cloud_id"
            self._rejection = (
                f"{rejected}, or not belong to {credentials.email_env}. A token with scopes needs {needs}."
            )
        self._identify()

    def _identify(self) -> None:
        """Ask Jira who is signed in, and raise if nobody is."""
        try:
            self._identities = self.get("myself", _identities)
        except Refused as refusal:
            if refusal.status == 404:
                raise self._no_api() from None
            if refusal.status == 403:
                raise _Rejected(f"{refusal} Check the token, and that its account may use Jira.") from None
            raise _Rejected(str(refusal)) from None
        self.account = next(iter(self._identities.values()), None)
        if self.account is None:
            raise _Rejected(self._rejection)

    def _ask_if_cloud(self, *, could_be: bool) -> bool | None:
        """Ask as a visitor whether this is Jira Cloud. Return None if a visitor is not told."""

        def attempt() -> bool | None:
            try:
                return bool(self.request("GET", "serverInfo").get("deploymentType") == "Cloud")
            except NotJira:
                if could_be:
                    raise
            except Refused as refusal:
                if refusal.status == 404:
                    raise self._no_api() from None
            return None

        return fetch(self.host, attempt)

    def _no_api(self) -> ServiceError:
        return ServiceError(f"{self.host} has no Jira API there. Check url, which ends before /browse, and cloud_id.")

    @contextmanager
    def _translated(self) -> Iterator[None]:
        """Turn the errors of the network and the `jira` package into our own."""
        from jira import JIRAError
        from urllib3.exceptions import HTTPError

        try:
            yield
        except Refused as refusal:
            raise Refused(self._rejection, 401) if refusal.status == 401 else refusal from None
        except (OSError, ValueError, HTTPError) as error:
            raise unanswered(self.host, error, "url") from None
        except JIRAError:
            raise TransientError(f"{self.host} sent an incomplete answer.") from None


def connect(
    *,
    url: str,
    email_env: str = "JIRA_EMAIL",
    token_env: str = "JIRA_API_TOKEN",
    cloud_id: str | None = None,
    anonymous: bool = False,
) -> JiraClient:
    """Find out which kind of Jira this is, sign in as that kind wants, and verify the sign-in."""
    site = _site(url)
    credentials = None if anonymous else _credentials(email_env, token_env)
    scoped = credentials is not None and cloud_id is not None
    client = JiraClient(site, f"{GATEWAY}/{segment(str(cloud_id))}" if scoped else site)
    is_cloud = (
        cloud_id is not None
        or client.host.endswith(".atlassian.net")
        or client._ask_if_cloud(could_be=credentials is None or credentials.email is not None)
    )
    client.is_cloud = bool(is_cloud)
    if credentials is not None and is_cloud is None:
        client._sign_in_to_either(credentials)
    elif credentials is not None:
        client._sign_in(credentials, scoped=scoped)
    return client


def segment(name: str) -> str:
    """Escape a key for use as one step of a URL's path."""
    return quote(name, safe="") if name.strip(".") else "-"


def _identities(user: Node | None) -> dict[str, str]:
    """Return a user's unique names, surest first. The display name is not one, as two people can share it."""
    return {kind: user[kind] for kind in ("accountId", "key", "name") if user and user.get(kind)}


def _credentials(email_env: str, token_env: str) -> _Credentials:
    """Read the e-mail address and the token from the environment, and check them."""
    email, token = read_secret(email_env), read_secret(token_env)
    if token is None:
        raise NoCredentials(
            f"{token_env} is not set. Set it to an API token for Jira Cloud, or a personal access token for "
            f"Data Center. To read a public Jira, set anonymous = true."
        )
    require_one_word(token, token_env)
    require_one_word(email or "", email_env)
    return _Credentials(email_env, token_env, email, token)


def _site(url: str) -> str:
    """Check Jira's address, and cut off the page that was pasted with it."""
    url = url.strip().rstrip("/")
    if address_fault(url):
        raise InputError("url is not a plain address. Write it as https://NAME.atlassian.net or https://HOST/jira.")
    parts = urlsplit(url)
    if parts.netloc.lower().endswith(".atlassian.net"):  # people paste the page that they are on
        return f"https://{parts.netloc.lower()}"
    return parts.geturl().partition("/browse/")[0]
