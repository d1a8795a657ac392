"""Keeps one picture of a series attached to a Jira issue."""

import hashlib
import re

from connectors.errors import ServiceError
from connectors.jira.client import JiraClient, segment
from connectors.jira.replies import Node
from connectors.retry import patiently


def is_on_service_desk(issue: Node) -> bool:
    return (issue["fields"].get("project") or {}).get("projectTypeKey") == "service_desk"


def replace_picture(client: JiraClient, *, issue: str, series: str, png: bytes) -> str | None:
    """Attach the picture, remove our older ones of the series, and return its name. Safe to repeat, at any point.

    A service desk's issue gets none: unlike a comment, an attachment cannot be marked internal here.
    """
    issue = issue.upper()
    # A comment finds its picture by name, so a name never stands for two.
    name = f"{series}-{hashlib.sha256(png).hexdigest()[:8]}.png"
    in_series = re.compile(re.escape(series) + r"-[0-9a-f]{8}\.png")

    def ours() -> tuple[dict[int, str], bool]:
        """Return our pictures' names by id ("" for an empty upload), and whether customers could see them."""

        def read(reply: Node) -> tuple[dict[int, str], bool]:
            names = {
                int(found["id"]): "" if found.get("size") == 0 else found["filename"]
                for found in reply["fields"].get("attachment") or ()
                if in_series.fullmatch(found["filename"]) and client.is_me(found.get("author"))
            }
            return names, is_on_service_desk(reply)

        with client.needing("Browse Projects", f"read the attachments of {issue}"):
            return client.get(f"issue/{segment(issue)}", read, {"fields": "attachment,project"})

    def remove(numbers: list[int]) -> None:
        with client.needing("Delete Own Attachments", f"remove the old picture from {issue}"):
            for number in numbers:
                client.remove(f"attachment/{number}")

    def attach() -> dict[int, str] | None:
        present, is_exposed = ours()
        if is_exposed:
            remove(sorted(present))
            return None
        if name in present.values():
            return present
        # Leftovers go first, so that an account that may not delete stops at two pictures.
        remove(sorted(present)[:-1])
        with client.needing("Create Attachments", f"attach the picture to {issue}"):
            client.attach(issue, name, png)
        return ours()[0]

    present = patiently(f"writes to {client.host}", attach)
    if present is None:
        return None
    newest = max((number for number in present if present[number] == name), default=None)
    if newest is None:  # not tried again, which could pile up pictures that we cannot see to remove
        raise ServiceError(f"{client.host} took the picture for {issue} but does not show it.")
    remove([number for number in present if number < newest])  # so that two runs at once leave one
    return name
