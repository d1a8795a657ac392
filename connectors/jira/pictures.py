"""Keeps one picture of a given name attached to a Jira issue."""

import re

from connectors.errors import TransientError
from connectors.jira.client import JiraClient, segment
from connectors.jira.permissions import explained
from connectors.jira.replies import Node
from connectors.retry import patiently


def replace_picture(client: JiraClient, *, issue: str, name: str, png: bytes) -> None:
    """Attach the picture, then remove our older ones of that name. Safe to repeat, at any point."""
    if not (png and re.fullmatch(r"[\w.-]+", name, re.ASCII)):
        raise ValueError("A picture needs content, and a name that wiki markup can hold.")
    issue = issue.upper()

    def ours() -> dict[int, int]:
        """The size of each, by id."""

        def read(reply: Node) -> dict[int, int]:
            return {
                int(found["id"]): int(found["size"])
                for found in reply["fields"].get("attachment") or ()
                if found["filename"] == name and client.is_me(found.get("author"))
            }

        with explained(client, f"read the attachments of {issue}", "Browse Projects"):
            return client.get(f"issue/{segment(issue)}", read, {"fields": "attachment"})

    def remove(numbers: list[int]) -> None:
        with explained(client, f"remove the old picture from {issue}", "Delete Own Attachments"):
            for number in numbers:
                client.remove(f"attachment/{number}")

    before = ours()
    # Leftovers go first, so that an account that may not delete stops at two pictures.
    remove(sorted(before)[:-1])
    tried = False

    def attempt() -> list[int]:
        """Returns the pictures that the new one replaces."""
        nonlocal tried
        if not tried or _newest_whole(present := ours(), before, len(png)) is None:
            tried = True
            with explained(client, f"attach the picture to {issue}", "Create Attachments"):
                client.attach(issue, name, png)
            present = ours()
        newest = _newest_whole(present, before, len(png))
        if newest is None:
            raise TransientError(f"{client.host} took the picture for {issue} but does not show it.")
        return [number for number in present if number < newest]  # so that two runs at once leave one

    remove(patiently(f"writes to {client.host}", attempt))


def _newest_whole(present: dict[int, int], before: dict[int, int], size: int) -> int | None:
    return max((number for number in present.keys() - before.keys() if present[number] == size), default=None)
