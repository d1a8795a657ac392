"""Reads a repository's GraphQL lists to their end, several in one request, or fails."""

import json
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TypeVar

from connectors.errors import ServiceError, TransientError
from connectors.github.client import GitHubClient
from connectors.github.replies import Node

MAX_PAGES = 1000  # of one list: 100,000 issues

NEWEST_FIRST = "orderBy: {field: CREATED_AT, direction: DESC}"
LAST_UPDATED_FIRST = "orderBy: {field: UPDATED_AT, direction: DESC}"

T = TypeVar("T")


@dataclass(frozen=True)
class Listing:
    """One GraphQL connection of the repository, or of one of its issues."""

    name: str
    fields: str
    _: KW_ONLY
    key: str = "number"  # the fields that tell its members apart
    alias: str = ""  # where one request holds two lists of the same name
    arguments: str = ""
    of_issue: int | None = None
    issue_fields: str = ""  # of that issue, given to each member under "issue"
    nullable: bool = False  # null means "none", and not a failure
    far_enough: Callable[[Node], bool] = lambda _: False  # asked of a page's last member, once the page has been used


@dataclass
class _Pager:
    """How far one list has been read."""

    listing: Listing
    members: list[Node] = field(default_factory=list)  # the new ones of the last page
    cursor: str | None = None
    used_cursors: set[str | None] = field(default_factory=set)
    seen: set[object] = field(default_factory=set)

    @property
    def title(self) -> str:
        return self.listing.alias or self.listing.name

    @property
    def goes_on(self) -> bool:
        return bool(self.cursor) and not (self.members and self.listing.far_enough(self.members[-1]))

    def selection(self, size: int) -> str:
        """Write the part of a query that asks for the next page."""
        listing = self.listing
        arguments = ", ".join(filter(None, [f"first: {size}", f"after: ${self.title}After", listing.arguments]))
        name = f"{listing.alias}: {listing.name}" if listing.alias else listing.name
        selection = f"{name}({arguments}) {{ pageInfo {{ hasNextPage endCursor }} nodes {{ {listing.fields} }} }}"
        if listing.of_issue is None:
            return selection
        return f"issue(number: {listing.of_issue:d}) {{ {listing.issue_fields} {selection} }}"

    def after(self, client: GitHubClient, repository: Node) -> "_Pager":
        """Return the position after the page in this reply. Raise if the server has repeated a page."""
        listing = self.listing
        parent = repository if listing.of_issue is None else repository["issue"]
        if parent is None:
            raise no_such_issue(client, listing.of_issue)
        if listing.nullable and not parent.get(self.title):
            return _Pager(listing)
        members, info = parent[self.title]["nodes"], parent[self.title]["pageInfo"]
        if listing.issue_fields:
            members = [member | {"issue": parent} for member in members]
        keyed = {tuple(member[name] for name in listing.key.split()): member for member in members}
        new = [member for key, member in keyed.items() if key not in self.seen]
        cursor, used = info["endCursor"] if info["hasNextPage"] else None, {self.cursor, *self.used_cursors}
        if (members and not new) or (info["hasNextPage"] and (not cursor or cursor in used)):
            raise TransientError(f"{client.host} repeats a page of the {listing.name} of {client.repository}.")
        return _Pager(listing, new, cursor, used, self.seen.union(keyed))


def pages(client: GitHubClient, *listings: Listing, optional: Collection[str] = ()) -> Iterator[dict[str, list[Node]]]:
    """Yield each request's new members, by the alias or name of their list. A member that comes twice is given once."""
    pagers = [_Pager(listing) for listing in listings]
    nothing: dict[str, list[Node]] = {pager.title: [] for pager in pagers}
    for _ in range(MAX_PAGES):
        pagers = _next_pages(client, pagers, optional)
        yield nothing | {pager.title: pager.members for pager in pagers}
        if not (pagers := [pager for pager in pagers if pager.goes_on]):
            return
    raise ServiceError(
        f"The {pagers[0].listing.name} of {client.repository} run past {MAX_PAGES:,} pages, the most that is read."
    )


def read_all(client: GitHubClient, listing: Listing, optional: Collection[str] = ()) -> list[Node]:
    """Return every member of one list."""
    return [member for page in pages(client, listing, optional=optional) for member in page[listing.name]]


def read_repository(client: GitHubClient, fields: str) -> Node:
    """Return fields of the repository that need no paging."""
    return _ask(client, lambda _: fields, {}, lambda repository: repository)


def look_up(client: GitHubClient, keys: list[str], fields: str) -> list[Node]:
    """Return the issues of these keys, in any repository, without those that are deleted or out of sight."""
    found: list[Node | None] = []
    aliases: list[str] = []

    def write(size: int) -> str:
        # Two pages at once, since the server has no list to filter or sort.
        parts = {f"original{index}": key for index, key in enumerate(keys[len(found) :][: 2 * size])}
        aliases[:] = parts
        asked = " ".join(f"{alias}: {_issue_at(key, client.repository)}" for alias, key in parts.items())
        return f"query {{ {asked} }} fragment Original on Issue {{ repository {{ nameWithOwner }} {fields} }}"

    while len(found) < len(keys):
        found += client.query(write, {}, lambda data: [data[at] and data[at]["issue"] for at in aliases], aliases)
    return [node for node in found if node]


def _issue_at(key: str, home: str) -> str:
    """Write the part of a query that asks for the issue of this key."""
    repository, _, number = key.rpartition("#")
    owner, name = map(json.dumps, (repository or home).split("/"))
    return f"repository(owner: {owner}, name: {name}) {{ issue(number: {number}) {{ ...Original }} }}"


def no_such_issue(client: GitHubClient, number: int | None) -> ServiceError:
    """Return the error for a report's issue that does not exist."""
    return ServiceError(
        f"{client.repository} has no issue #{number}. It may have been deleted or transferred, or be a pull request. "
        f"Set `issue` to one that exists."
    )


def _next_pages(client: GitHubClient, pagers: Sequence[_Pager], optional: Collection[str]) -> list[_Pager]:
    """Fetch the next page of each list in one request."""
    return _ask(
        client,
        lambda size: " ".join(pager.selection(size) for pager in pagers),
        {f"{pager.title}After": pager.cursor for pager in pagers},
        lambda repository: [pager.after(client, repository) for pager in pagers],
        optional,
    )


def _ask(
    client: GitHubClient,
    fields: Callable[[int], str],
    cursors: Node,
    read: Callable[[Node], T],
    optional: Collection[str] = (),
) -> T:
    """Query the repository for the fields that suit a page size, and note its present name."""
    owner, _, name = client.repository.partition("/")
    declared = ", ".join(["$owner: String!", "$name: String!", *(f"${cursor}: String" for cursor in cursors)])

    def write(size: int) -> str:
        return f"query({declared}) {{ repository(owner: $owner, name: $name) {{ nameWithOwner {fields(size)} }} }}"

    def read_and_rename(data: Node) -> T:
        if data["repository"] is None:
            raise ServiceError(
                f"The repository {client.repository} was not found on {client.host}. "
                "Check its name, and that the token has access to it."
            )
        client.repository = data["repository"].get("nameWithOwner") or client.repository
        return read(data["repository"])

    return client.query(write, {"owner": owner, "name": name, **cursors}, read_and_rename, optional)
