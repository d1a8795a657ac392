"""Looks a repository over for `init` and `doctor`, and writes nothing."""

from collections import Counter

from connectors.errors import ServiceError
from connectors.github.authors import AUTHORSHIP, opened_by_bot
from connectors.github.client import GitHubClient
from connectors.github.issues import MILESTONES
from connectors.github.paging import Listing, no_such_issue, pages, read_all, read_repository
from connectors.github.priority import ISSUE_FIELDS, PrioritiesInUse
from connectors.github.release_issue import find_release_issue
from connectors.github.replies import Node, QueryRejected
from connectors.issue import Vocabulary, release_title

_LABELS = Listing(name="labels", fields="name issues { totalCount }", key="name", nullable=True)
_TYPES = Listing(name="issueTypes", fields="name", key="name", nullable=True)


def survey(client: GitHubClient) -> Vocabulary:
    """List the repository's labels (commonest first), issue types, priorities and milestones."""
    found = list(pages(client, _LABELS, MILESTONES))
    uses = Counter(
        {label["name"]: (label.get("issues") or {}).get("totalCount", 0) for page in found for label in page["labels"]}
    )
    priorities = PrioritiesInUse()
    priorities.see(_if_offered(client, ISSUE_FIELDS))
    return Vocabulary(
        labels=tuple(name for name, _ in uses.most_common() if name.strip()),
        types=tuple(kind["name"] for kind in _if_offered(client, _TYPES)),
        priorities=priorities.field_options,
        versions=tuple(milestone["title"] for page in found for milestone in page["milestones"]),
    )


def check_posting(client: GitHubClient, *, issue: int | None, release: str) -> str:
    """Say where a run would post, and what only a run can show. Raise if posting would surely fail."""
    number = find_release_issue(client, release) if issue is None else issue
    target = "" if number is None else f"issue(number: {number:d}) {{ locked state body {AUTHORSHIP} }}"
    repository = read_repository(client, f"isArchived hasIssuesEnabled viewerPermission {target}")
    name = client.repository
    if repository.get("isArchived"):
        raise ServiceError(f"{name} is archived and takes no comments. Unarchive it, or report elsewhere.")
    if repository.get("hasIssuesEnabled") is False:
        raise ServiceError(f"{name} has issues turned off. Turn them on in its settings, or report elsewhere.")
    if client.may_write is False:
        raise ServiceError(f"The token may not write to {name}. Give it `issues: write`, or the classic scope `repo`.")
    doubt = "" if client.may_write else " Only posting can show whether the token has `issues: write`."
    if number is None:
        return f'Would open the issue "{release_title(release)}" in {name} and comment on it.{doubt}'
    found = repository.get("issue")
    if not found:
        raise no_such_issue(client, number)
    if found.get("locked"):
        if repository.get("viewerPermission") in ("READ", "TRIAGE"):
            raise ServiceError(f"{name}#{number} is locked. Unlock it, or set `issue` to another.")
        if opened_by_bot(client, found):
            doubt += " The issue is locked, so it may have to be unlocked for the moment of a new comment."
        else:
            doubt += " The issue is locked, so GitHub may refuse the comment."
    closed = ", which is closed" if found.get("state") == "CLOSED" else ""
    return f"Would comment on {name}#{number}{closed}.{doubt}"


def _if_offered(client: GitHubClient, listing: Listing) -> list[Node]:
    """Read a list, or return nothing if the server lacks it or the token is refused it."""
    try:
        return read_all(client, listing, optional=[listing.name])
    except QueryRejected:  # an older Enterprise Server, or a token without the right
        return []
