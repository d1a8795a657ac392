"""Looks a Jira project over for `init` and `doctor`, and writes nothing."""

from collections.abc import Sequence
from dataclasses import replace

from connectors.errors import Refused, ServiceError, suppress_refusal
from connectors.issue import Vocabulary
from connectors.jira.catalog import find_project, names, offered_by
from connectors.jira.client import JiraClient, segment
from connectors.jira.pictures import is_on_service_desk
from connectors.jira.replies import Node
from connectors.jira.scale import priorities

# Either of each pair will do.
_EDIT = ("EDIT_OWN_COMMENTS", "EDIT_ALL_COMMENTS")
_REMOVE = ("DELETE_OWN_ATTACHMENTS", "DELETE_ALL_ATTACHMENTS")


def survey(client: JiraClient, *, projects: Sequence[str]) -> Vocabulary:
    """List the types and versions of the projects and the first one's priorities, or without projects the site's."""
    homes = [find_project(client, key) for key in projects]
    offered = offered_by(homes) if homes else Vocabulary(types=_site_types(client))
    return replace(offered, priorities=tuple(term.name for term in priorities(client, homes[0].id if homes else None)))


def check_posting(client: JiraClient, *, issue: str) -> str:
    """Say where a run would post, and what it could not do. Raise if posting would surely fail."""

    def granted(reply: Node) -> set[str]:
        return {name for name, permission in reply["permissions"].items() if permission["havePermission"]}

    with client.needing("Browse Projects", f"find {issue}"):
        key, has_customers = client.get(
            f"issue/{segment(issue.upper())}",
            lambda reply: (str(reply["key"]), is_on_service_desk(reply)),
            {"fields": "project"},
        )
        asked = ",".join(["ADD_COMMENTS", "CREATE_ATTACHMENTS", *_EDIT, *_REMOVE])
        try:
            may = client.get("mypermissions", granted, {"issueKey": key, "permissions": asked})
        except Refused:
            return f"Would comment on {key}. Only posting can show whether the account may."
    if "ADD_COMMENTS" not in may:
        raise ServiceError(f"The account may not comment on {key}. Give it the Add Comments permission.")
    said = f"Would comment on {key}."
    if may.isdisjoint(_EDIT):
        said += ' It could not edit the report later: grant Edit Own Comments, or set mode = "append".'
    if has_customers:
        said += " On a service desk, the report is an internal note and has no picture."
    elif "CREATE_ATTACHMENTS" not in may or may.isdisjoint(_REMOVE):
        said += " It could not replace the picture: grant Create Attachments and Delete Own Attachments,"
        said += " or set picture = false."
    return said


def _site_types(client: JiraClient) -> tuple[str, ...]:
    """List the site's issue types, or none if they are withheld."""
    with suppress_refusal(403, 404, 410):
        return client.get("issuetype", names)
    return ()
