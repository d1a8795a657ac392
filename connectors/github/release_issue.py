"""Finds the issue that holds a release's report, or opens it, once."""

from functools import partial
from itertools import islice

from connectors.answers import understood
from connectors.errors import Refused, ServiceError
from connectors.github.client import LARGEST_PAGE, GitHubClient
from connectors.github.fields import TEAM
from connectors.github.paging import MAX_PAGES, NEWEST_FIRST, Listing, pages
from connectors.github.replies import Node, nodes
from connectors.issue import RELEASE_TITLE, release_title
from connectors.retry import patiently, write_once

CLOSED_PAGES = 10  # of the closed issues that changed last; a repository may have a hundred times as many

_OPEN = f"states: [OPEN], {NEWEST_FIRST}"
_CLOSED = "states: [CLOSED], orderBy: {field: UPDATED_AT, direction: DESC}"
_FIELDS = "number title state viewerDidAuthor authorAssociation"
_SEARCH = f"""query($owner: String!, $name: String!, $titled: String!, $any: String!) {{
  titled: search(type: ISSUE, query: $titled, first: {LARGEST_PAGE}) {{
    issueCount nodes {{ ... on Issue {{ {_FIELDS} }} }}
  }}
  indexed: search(type: ISSUE, query: $any, first: 1) {{ issueCount }}
  repository(owner: $owner, name: $name) {{ issues {{ totalCount }} }}
}}"""
_MOST_UNINDEXED = 50  # issues, or a hundredth of them; the newest page is read in any case
_BODY = "Shipgauge reports below whether another day of testing is still worth its cost. Subscribe to hear of changes."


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
    """The search index lags, so the newest issues come from a list. It spares reading all the older ones."""
    if newest := _scan(client, title, _OPEN, 1):
        return newest
    found = _search(client, title)
    if found is None:
        return _scan(client, title, _OPEN, MAX_PAGES + 1) or _scan(client, title, _CLOSED, CLOSED_PAGES)
    return [node for node in found if node.get("state") == "OPEN"] or found or _scan(client, title, _CLOSED, 1)


def _search(client: GitHubClient, title: str) -> list[Node] | None:
    """None where the index fails or is short of issues, since a miss would open a second one."""

    def read(data: Node) -> list[Node] | None:
        total, titled = data["repository"]["issues"]["totalCount"], nodes(data["titled"])
        is_whole = total - data["indexed"]["issueCount"] <= min(total // 100, _MOST_UNINDEXED)
        return _matches(titled, title) if is_whole and len(titled) == data["titled"]["issueCount"] else None

    owner, _, name = client.repository.partition("/")
    scope = f"repo:{client.repository} is:issue"
    # Without the release's name, which search would split into words or read as syntax.
    variables = {"owner": owner, "name": name, "any": scope, "titled": f'{scope} in:title "{RELEASE_TITLE}"'}
    try:
        return client.query(lambda _: _SEARCH, variables, read)
    except ServiceError:
        return None


def _open(client: GitHubClient, title: str) -> list[Node]:
    landed = partial(_scan, client, title, _OPEN, 1)

    def write() -> Node:
        opened = client.request("POST", f"/repos/{client.repository}/issues", {"title": title, "body": _BODY})
        with understood(client.host):
            return {"number": int(opened["number"])}

    try:
        opened = write_once(client.host, write, landed)
    except Refused as refusal:
        raise ServiceError(
            f"Could not open the release issue in {client.repository}. {refusal} "
            "The repository needs issues turned on, and the token needs `issues: write`."
        ) from None
    return landed() or [opened]


def _scan(client: GitHubClient, title: str, arguments: str, most_pages: int) -> list[Node]:
    """The matches on the first page that has any."""
    listing = Listing(name="issues", fields=_FIELDS, key="number", arguments=arguments)
    found = (_matches(page["issues"], title) for page in islice(pages(client, listing), most_pages))
    return next(filter(None, found), [])


def _matches(issues: list[Node], title: str) -> list[Node]:
    """Oldest first. Not a stranger's: anyone can open an issue under this title, and could then edit or close it."""
    found = (
        node
        for node in issues
        if node.get("title") == title and (node.get("viewerDidAuthor") or node.get("authorAssociation") in TEAM)
    )
    return sorted(found, key=lambda node: node["number"])
