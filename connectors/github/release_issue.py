"""Finds the issue that holds a release's report, or opens it, once."""

from contextlib import suppress
from functools import partial
from itertools import islice

from connectors.answers import understood
from connectors.comments import is_about
from connectors.errors import Refused, ServiceError
from connectors.github.authors import AUTHORSHIP, TEAM, by_team, opened_by_bot
from connectors.github.client import LARGEST_PAGE, GitHubClient
from connectors.github.comments import IssueThread
from connectors.github.paging import LAST_UPDATED_FIRST, MAX_PAGES, NEWEST_FIRST, Listing, pages
from connectors.github.replies import Node, nodes
from connectors.issue import RELEASE_TITLE, release_title
from connectors.markdown import bot_lines, has_marker, issue_body, marker
from connectors.retry import write_once

CHANGED_PAGES = 10  # of the issues that changed last; a repository may have a hundred times as many

_NEWEST = f"states: [OPEN], {NEWEST_FIRST}"
_CHANGED = f"states: [OPEN], {LAST_UPDATED_FIRST}"
_CLOSED = f"states: [CLOSED], {LAST_UPDATED_FIRST}"
_FIELDS = (
    f"number title body state {AUTHORSHIP} "
    "timelineItems(first: 20, itemTypes: [RENAMED_TITLE_EVENT]) "
    "{ nodes { ... on RenamedTitleEvent { previousTitle } } }"
)
_FOUND = f"issueCount nodes {{ ... on Issue {{ {_FIELDS} }} }}"
_SEARCH = f"""query($owner: String!, $name: String!, $titled: String!, $signed: String!, $any: String!) {{
  titled: search(type: ISSUE, query: $titled, first: {LARGEST_PAGE}) {{ {_FOUND} }}
  signed: search(type: ISSUE, query: $signed, first: {LARGEST_PAGE}) {{ {_FOUND} }}
  indexed: search(type: ISSUE, query: $any, first: 1) {{ issueCount }}
  repository(owner: $owner, name: $name) {{ issues {{ totalCount }} }}
}}"""
_CLOSING = {"state": "closed", "state_reason": "not_planned"}
_MOST_UNINDEXED = 50  # issues, or a hundredth of them; the newest page is read in any case


def find_release_issue(client: GitHubClient, release: str) -> int | None:
    """Return the number of the release's open issue, or else of a closed one. Writes nothing."""
    found = _find(client, release)
    return found[0]["number"] if found else None


def ensure_release_issue(client: GitHubClient, release: str) -> int:
    """Return the number of the release's issue, opening it if there is none, open or closed."""
    # The index may not yet know of a change, so those that changed last get a look before a second one is opened.
    first, *twins = _find(client, release) or _scan(client, release, _CHANGED, CHANGED_PAGES) or _open(client, release)
    for twin in twins:  # from two runs at once, which both settle on the first, or from two sign-ins
        if twin.get("state") != "OPEN" or twin["title"] != release_title(release):
            continue
        if twin.get("viewerDidAuthor") or opened_by_bot(client, twin):
            with suppress(Refused):
                client.change("PATCH", f"{client.path}/issues/{twin['number']}", _CLOSING)
    return int(first["number"])


def _find(client: GitHubClient, release: str) -> list[Node]:
    """Find the release's issues: among the newest, which the search index may not have yet, and then by search."""
    if newest := _scan(client, release, _NEWEST, 1):
        return newest
    candidates = _search(client)
    if candidates is None:
        return _scan(client, release, _NEWEST, MAX_PAGES + 1) or _scan(client, release, _CLOSED, CHANGED_PAGES)
    found = _matches(client, candidates, release)
    return [node for node in found if node.get("state") == "OPEN"] or found or _scan(client, release, _CLOSED, 1)


def _search(client: GitHubClient) -> list[Node] | None:
    """Search for issues that may be the bot's. Return None if the index fails or is short of issues."""

    def read(data: Node) -> list[Node] | None:
        total, results = data["repository"]["issues"]["totalCount"], (data["titled"], data["signed"])
        is_whole = total - data["indexed"]["issueCount"] <= min(total // 100, _MOST_UNINDEXED)
        if not is_whole or any(len(nodes(result)) != result["issueCount"] for result in results):
            return None
        return list({node["number"]: node for result in results for node in nodes(result)}.values())

    owner, _, name = client.repository.partition("/")
    scope = f"repo:{client.repository} is:issue"
    # Without the release's name, which search would split into words or read as syntax.
    searches = {"titled": f'{scope} in:title "{RELEASE_TITLE}"', "signed": f'{scope} in:body,comments "Shipgauge"'}
    try:
        return client.query(lambda _: _SEARCH, {"owner": owner, "name": name, "any": scope, **searches}, read)
    except ServiceError:
        return None


def _open(client: GitHubClient, release: str) -> list[Node]:
    """Open the release's issue, and return it with any twin that another run has opened meanwhile."""
    landed = partial(_scan, client, release, _NEWEST, 1)
    issue = {"title": release_title(release), "body": issue_body(release)}

    def write() -> Node:
        with understood(client.host):
            return {"number": int(client.request("POST", f"{client.path}/issues", issue)["number"])}

    try:
        opened = write_once(client.host, write, landed)
    except Refused as refusal:
        raise ServiceError(
            f"Could not open the release issue in {client.repository}. {refusal} "
            "The repository needs issues turned on, and the token needs `issues: write`."
        ) from None
    return landed() or [opened]


def _scan(client: GitHubClient, release: str, arguments: str, most_pages: int) -> list[Node]:
    """Go through a list of issues, and return the matches on the first page that has any."""
    listing = Listing("issues", _FIELDS, arguments=arguments)
    found = (_matches(client, page["issues"], release) for page in islice(pages(client, listing), most_pages))
    return next(filter(None, found), [])


def _matches(client: GitHubClient, issues: list[Node], release: str) -> list[Node]:
    """Pick the release's issues: first those that have its title now, then the team's, then the oldest."""

    def rank(issue: Node) -> tuple[bool, bool, int]:
        is_plain = issue.get("viewerDidAuthor") or issue.get("authorAssociation") in TEAM
        return issue["title"] != release_title(release), not is_plain, issue["number"]

    with understood(client.host):
        found = [issue for issue in issues if _is_named(client, issue, release)] or [
            issue for issue in issues if _holds_report(client, issue, release)
        ]
        return sorted(found, key=rank)


def _is_named(client: GitHubClient, issue: Node, release: str) -> bool:
    """Return whether the bot or the team opened this issue for the release, going by its titles and marker."""
    titles = [issue.get("title"), *(event.get("previousTitle") for event in nodes(issue.get("timelineItems")))]
    if release_title(release) in titles:
        return opened_by_bot(client, issue) or by_team(client, issue)
    return marker(release) in bot_lines(issue.get("body")) and opened_by_bot(client, issue)


def _holds_report(client: GitHubClient, issue: Node, release: str) -> bool:
    """Return whether a retitled issue from before the marker has a report on this release."""
    if has_marker(issue.get("body")) or nodes(issue.get("timelineItems")) or not opened_by_bot(client, issue):
        return False
    return any(is_about(comment, release) for comment in IssueThread(client, issue["number"]).own_comments())
