"""Finds the issue that holds a release's report, or opens it, once."""

from functools import partial
from itertools import islice

from connectors.answers import understood
from connectors.errors import Refused, ServiceError
from connectors.github.client import GitHubClient
from connectors.github.fields import TEAM
from connectors.github.paging import MAX_PAGES, NEWEST_FIRST, Listing, pages
from connectors.github.replies import Node
from connectors.retry import patiently

CLOSED_PAGES = 10  # of the closed issues that changed last; a repository may have a hundred times as many

_LONGEST_TITLE = 256
_OPEN = f"states: [OPEN], {NEWEST_FIRST}"
_CLOSED = "states: [CLOSED], orderBy: {field: UPDATED_AT, direction: DESC}"
_BODY = "Shipgauge reports below whether another day of testing is still worth its cost. Subscribe to hear of changes."


def release_title(release: str) -> str:
    return " ".join(f"Release readiness: {release}".split())[:_LONGEST_TITLE].strip()


def find_release_issue(client: GitHubClient, release: str) -> int | None:
    """The open issue under the release's title, or else a closed one. Writes nothing."""
    found = _find(client, release_title(release))
    return found[0]["number"] if found else None


def ensure_release_issue(client: GitHubClient, release: str) -> int:
    """A closed issue is used as it is: whoever closed it does not want a new one every night."""
    title = release_title(release)
    first, *twins = _find(client, title) or _open(client, title)
    for twin in twins:  # from two runs at once, which both settle on the first
        if twin.get("viewerDidAuthor") and twin.get("state") == "OPEN":
            path = f"/repos/{client.repository}/issues/{twin['number']}"
            close = partial(client.request, "PATCH", path, {"state": "closed", "state_reason": "not_planned"})
            patiently(client.host, close)
    return int(first["number"])


def _find(client: GitHubClient, title: str) -> list[Node]:
    return _scan(client, title, _OPEN, MAX_PAGES + 1) or _scan(client, title, _CLOSED, CLOSED_PAGES)


def _open(client: GitHubClient, title: str) -> list[Node]:
    tried = False

    def attempt() -> Node:
        nonlocal tried
        if tried and (landed := _scan(client, title, _OPEN, 1)):
            return landed[0]
        tried = True
        opened = client.request("POST", f"/repos/{client.repository}/issues", {"title": title, "body": _BODY})
        with understood(client.host):
            return {"number": int(opened["number"])}

    try:
        opened = patiently(f"writes to {client.host}", attempt)
    except Refused as refusal:
        raise ServiceError(
            f"Could not open the release issue in {client.repository}. {refusal} "
            "The repository needs issues turned on, and the token needs `issues: write`."
        ) from None
    return _scan(client, title, _OPEN, 1) or [opened]


def _scan(client: GitHubClient, title: str, arguments: str, most_pages: int) -> list[Node]:
    """The matches on the first page that has any, oldest first. Lists, since the search index lags."""
    fields = "number title state viewerDidAuthor authorAssociation"
    listing = Listing(name="issues", fields=fields, key="number", arguments=arguments)
    for page in islice(pages(client, listing), most_pages):
        # Anyone can open an issue under this title, and could then edit or close it.
        found = [
            node
            for node in page["issues"]
            if node.get("title") == title and (node.get("viewerDidAuthor") or node.get("authorAssociation") in TEAM)
        ]
        if found:
            return sorted(found, key=lambda node: node["number"])
    return []
