"""Reads a list to its end, or raises: pages may be short, repeated, or shift while they are read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from connectors.answers import sanitized
from connectors.errors import Refused, ServiceError, suppress_refusal
from connectors.jira.client import JiraClient
from connectors.jira.replies import Node

PAGE_SIZE = 500  # asked for; Cloud gives 100
MOST_PAGES = 1000
_READINGS = 3

T = TypeVar("T")


class _LostPlace(Exception):
    """The pages do not join up, so the list must be read again."""


@dataclass(frozen=True)
class _Page(Generic[T]):
    rows: dict[str, T]  # by id
    total: int
    token: str | None
    is_last: bool
    warnings: list[str]


@dataclass(frozen=True)
class Listing(Generic[T]):
    """A paged list to read, and how to parse each of its rows."""

    path: str
    name: str  # of the list in the reply
    query: Mapping[str, str]
    read: Callable[[Node], T]
    by_token: bool = False
    most: int | None = None  # the reading ends with the page that reaches this many rows
    progress: Callable[[int], None] = lambda count: None
    warned: Callable[[str], None] = lambda warning: None


def read_all(client: JiraClient, listing: Listing[T]) -> list[T]:
    """Read a list to its end, starting again if its pages do not join up."""
    for _ in range(_READINGS):
        try:
            return list((_by_token if listing.by_token else _by_offset)(client, listing).values())
        except _LostPlace:
            client.confirm_sign_in()  # the list also shrinks when a token expires
    raise ServiceError(
        f"{client.host} repeated or skipped pages of {listing.name} in each of {_READINGS} readings. Try again later."
    )


def any_key(client: JiraClient, condition: str) -> str | None:
    """Return the key of one issue that matches, or None if there is none or Jira refuses the condition."""

    def read(reply: Node) -> str | None:
        return next((str(row["key"]) for row in reply["issues"]), None)

    with suppress_refusal(400, 403, 404):
        return client.get(search_path(client), read, {"jql": condition, "fields": "summary", "maxResults": 1})
    return None


def search_path(client: JiraClient) -> str:
    """Return the path of the search, which differs between Cloud and Data Center."""
    return "search/jql" if client.is_cloud else "search"


def _by_token(client: JiraClient, listing: Listing[T]) -> dict[str, T]:
    """Read a list whose pages each give a token for the next, as Cloud's search does."""
    rows: dict[str, T] = {}
    tokens: list[str] = []
    for _ in range(MOST_PAGES):
        try:
            page = _page(client, listing, PAGE_SIZE, {"nextPageToken": tokens[-1]} if tokens else {})
        except Refused as refusal:
            if tokens and refusal.status == 400:  # the query was good a page ago, so the token has lapsed
                raise _LostPlace from None
            raise
        if page.rows and page.rows.keys() <= rows.keys():
            raise _LostPlace
        rows |= page.rows
        listing.progress(len(rows))
        if page.is_last or (listing.most is not None and len(rows) >= listing.most):
            return rows
        if page.token is None or page.token in tokens:
            raise _LostPlace
        tokens.append(page.token)
    raise _too_long(client, listing)


def _by_offset(client: JiraClient, listing: Listing[T]) -> dict[str, T]:
    """Read a list by offsets. Pages overlap by one row, which shows whether the list has shifted."""
    rows: dict[str, T] = {}
    start, overlaps = 0, False
    for _ in range(MOST_PAGES):
        size = PAGE_SIZE if listing.most is None else min(PAGE_SIZE, listing.most - start)
        page = _page(client, listing, size, {"startAt": start})
        if overlaps and next(iter(page.rows), None) not in rows:
            raise _LostPlace
        rows |= page.rows
        listing.progress(len(rows))
        end = start + len(page.rows)
        total = page.total if listing.most is None else min(page.total, listing.most)
        if not page.rows or end >= total:
            if len(rows) < total:
                raise _LostPlace
            return rows
        overlaps = len(page.rows) > 1
        start = end - overlaps
    raise _too_long(client, listing)


def _page(client: JiraClient, listing: Listing[T], size: int, place: Mapping[str, str | int]) -> _Page[T]:
    def read(reply: Node) -> _Page[T]:
        token = reply.get("nextPageToken") or None
        return _Page(
            rows={str(row["id"]): listing.read(row) for row in reply[listing.name]},
            total=0 if listing.by_token else int(reply["total"]),
            token=token,
            is_last=bool(reply.get("isLast", token is None)),
            warnings=[_worded(warning) for warning in reply.get("warnings") or ()],
        )

    page = client.get(listing.path, read, {**listing.query, **place, "maxResults": size})
    for warning in page.warnings:
        listing.warned(warning)
    return page


def _worded(warning: object) -> str:
    """Return the text of one of Cloud's warnings, whatever its shape."""
    return sanitized(warning.get("message") or warning.get("type") or warning if isinstance(warning, dict) else warning)


def _too_long(client: JiraClient, listing: Listing[T]) -> ServiceError:
    advice = "Narrow the source with jql." if listing.name == "issues" else "Set `issue` to another."
    return ServiceError(f"{client.host} has more than {MOST_PAGES:,} pages of {listing.name} to read. {advice}")
