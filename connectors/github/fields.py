"""Writes the query for a GitHub issue's fields, less any that are refused, and turns the answer into an `Issue`."""

import re
from collections.abc import Collection
from datetime import UTC, datetime

from connectors.github.authors import AUTHORSHIP, TEAM, login_of
from connectors.github.priority import priority_fields, priority_of
from connectors.github.replies import Node, QueryRejected, nodes
from connectors.issue import Issue

# These may lead to a repository or a Project that the token cannot see.
LINKS = ("duplicateOf", "canonical", "projectItems/nodes", "issueFieldValues/nodes")
_REOPENED = "... on ReopenedEvent { createdAt }"
REOPENINGS = f"timelineItems(last: 1, itemTypes: [REOPENED_EVENT]) {{ nodes {{ {_REOPENED} }} }}"

_REFERENCE = "number repository { nameWithOwner }"
_CANONICAL = f"canonical {{ __typename ... on Issue {{ {_REFERENCE} }} }}"
_COMMON = (
    f"number title url createdAt closedAt state {AUTHORSHIP} milestone {{ title }} "
    "labels(first: 100) { nodes { name } } assignees(first: 1) { nodes { login } } "
    "timelineItems(last: 20, itemTypes: [MARKED_AS_DUPLICATE_EVENT, UNMARKED_AS_DUPLICATE_EVENT, REOPENED_EVENT]) "
    f"{{ nodes {{ __typename ... on MarkedAsDuplicateEvent {{ {_CANONICAL} }} "
    f"... on UnmarkedAsDuplicateEvent {{ {_CANONICAL} }} {_REOPENED} }} }}"
)
# The parts that a server may lack or a token be refused, and how a complaint names each. The first that fits is
# meant, as a complaint about an argument names its field too.
_SIGNS = {
    "enableDuplicate": "enableDuplicate",
    "fieldFilter": "IssueFilters|filterBy",
    "projectItems": "projectItems|ProjectV2|read:project",
    "issueFieldValues": "issueFieldValues|IssueFieldSingleSelectValue",
    "issueFields": "issueFields|IssueFieldCommon|IssueFieldSingleSelect",
    "stateReason": "stateReason",
    "duplicateOf": "duplicateOf",
    "issueType": "issueType",
}
# What users of an older Enterprise Server lose. A token must be able to read these where they exist.
_LOSSES = {
    "stateReason": "does not say why an issue was closed, so only labels mark reports that are no bug",
    "duplicateOf": 'does not name the original of a duplicate, so only "Duplicate of #N" comments link them',
    "issueType": "has no issue types, so only labels mark bugs",
}


def issue_fields(left_out: Collection[str]) -> str:
    """Write the part of a query that asks about one issue. Each list in it costs a point for 100 issues."""
    newer = {
        "stateReason": "stateReason" if "enableDuplicate" in left_out else "stateReason(enableDuplicate: true)",
        "issueType": "issueType { name }",
        "duplicateOf": f"duplicateOf {{ {_REFERENCE} }}",
    }
    offered = [text for name, text in newer.items() if name not in left_out]
    return " ".join([_COMMON, priority_fields(left_out), *offered])


def to_issue(node: Node, home: str) -> Issue:
    """Turn GitHub's answer into an `Issue`. `home` is the repository being read."""
    key = key_of(node, home)
    is_open = node["state"] == "OPEN"
    reason = None if is_open else node.get("stateReason")
    is_duplicate, original = _duplicate(node, home)
    milestone = (node.get("milestone") or {}).get("title")
    association = node.get("authorAssociation")
    statuses = ((item.get("status") or {}).get("name") for item in nodes(node.get("projectItems")))
    return Issue(
        key=key,
        created=moment(node["createdAt"]),
        title=node.get("title") or "",
        url=node.get("url"),
        is_open=is_open,
        closed=moment(node["closedAt"]) if not is_open and node.get("closedAt") else None,
        issue_type=(node.get("issueType") or {}).get("name"),
        labels=tuple(label["name"] for label in nodes(node.get("labels"))),
        priority=priority_of(node),
        resolution=reason.replace("_", " ").capitalize() if reason else None,
        status=next(filter(None, statuses), None),
        reopened=last_reopened(node),
        assignee=next((user["login"] for user in nodes(node.get("assignees"))), None),
        reporter=login_of(node),
        by_member=association in TEAM if association else None,
        versions=(milestone,) if milestone else (),
        fix_in=(milestone,) if milestone else (),
        is_duplicate=is_duplicate,
        duplicate_of=original,
        foreign=not key.startswith("#"),
    )


def last_reopened(node: Node) -> datetime | None:
    """Return when the issue was last reopened, if it ever was."""
    events = nodes(node.get("timelineItems"))
    return max((moment(event["createdAt"]) for event in events if event.get("createdAt")), default=None)


def key_of(node: Node, home: str) -> str:
    """Return "#12" for an issue of the repository `home`, and "owner/name#12" for any other."""
    repository = (node.get("repository") or {}).get("nameWithOwner") or home
    return f"{'' if repository.lower() == home.lower() else repository}#{node['number']:d}"


def moment(text: str) -> datetime:
    """Parse one of GitHub's timestamps."""
    parsed = datetime.fromisoformat(text)
    return parsed if parsed.tzinfo else parsed.replace(tzinfo=UTC)


def rejected_parts(rejection: QueryRejected, left_out: Collection[str]) -> set[str]:
    """Return the further parts to leave out of a query that the server has rejected."""
    named = {
        next((part for part, sign in _SIGNS.items() if re.search(sign, complaint)), "")
        for complaint in rejection.complaints
    }
    if rejection.status == 403:
        named -= _LOSSES.keys()
        # A token that may not read Projects may still be told whether an issue is in one.
        if "projectItems" in named and "projectValues" not in left_out:
            named ^= {"projectItems", "projectValues"}
    return named - {"", *left_out}


def server_losses(left_out: Collection[str]) -> list[str]:
    """Return a warning for each field that an older server lacks."""
    return [f"This GitHub server {loss}." for part, loss in _LOSSES.items() if part in left_out]


def _duplicate(node: Node, home: str) -> tuple[bool, str | None]:
    """Return whether the issue is a duplicate now, and of what. Unmarking or reopening it undoes a mark."""
    named = key_of(node["duplicateOf"], home) if node.get("duplicateOf") else None
    marked, original = (True, named) if named and node.get("stateReason") != "REOPENED" else (False, None)
    for event in nodes(node.get("timelineItems")):
        canonical = event.get("canonical")
        if canonical and "number" not in canonical:
            continue  # a pull request is a fix, not an earlier report
        target = key_of(canonical, home) if canonical else None
        if target == key_of(node, home):
            continue  # an original's timeline shows the marks of its duplicates
        if event.get("__typename") == "MarkedAsDuplicateEvent":
            marked, original = True, target
        elif target in (None, original):
            marked, original = False, None
    if node["state"] != "OPEN" and node.get("stateReason") == "DUPLICATE":
        return True, named or original
    return marked, original
