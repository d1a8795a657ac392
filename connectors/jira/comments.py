"""Reads and writes the comments of a Jira issue, as a thread to publish a report in."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from connectors.answers import understood
from connectors.comments import Comment
from connectors.errors import Refused
from connectors.jira.client import JiraClient, segment
from connectors.jira.paging import Listing, read_all
from connectors.jira.replies import Node
from connectors.retry import patiently

LONGEST_COMMENT = 32_767  # characters, of which an emoji is two

_CUT_NOTE = "\n\n_Cut short to fit a comment. {{shipgauge check}} prints all of it._"
_ROOM_FOR_ENDING = 200
_BLOCK = re.compile(r"(?<![\\{])\{(code|noformat|panel|quote|color)(?::[^}\n]*)?\}")
_ANCHOR = re.compile(r"\{anchor:shipgauge-[\w-]+\}")
_PROPERTY = "shipgauge"  # holds the stamp a second time, since Jira's rich editor drops anchors
# Keeps a comment from a service desk's customers, and means nothing elsewhere.
_INTERNAL = {"key": "sd.public.comment", "value": {"internal": True}}

T = TypeVar("T")


def read_comments(client: JiraClient, key: str, read: Callable[[Node], T]) -> list[T]:
    """Return what `read` makes of each comment of an issue, oldest first."""
    listing = Listing(f"issue/{segment(key)}/comment", "comments", {"orderBy": "created", "expand": "properties"}, read)
    with client.needing("Browse Projects", f"read the comments of {key}"):
        return read_all(client, listing)


def comment_url(client: JiraClient, key: str, node: Node) -> str:
    """Return the address at which a person sees the comment."""
    return f"{client.link(key)}?focusedCommentId={int(node['id'])}"


@dataclass(frozen=True)
class IssueThread:
    """The comments of one issue, as a `connectors.comments.Thread`."""

    client: JiraClient
    key: str

    @property
    def host(self) -> str:
        return self.client.host

    def hidden(self, stamp: str) -> str:
        return f"{{anchor:{stamp}}}"

    def own_comments(self) -> Sequence[Comment]:
        def read(node: Node) -> Comment | None:
            return self._comment(node, _stamped_body(node)) if self.client.is_me(node.get("author")) else None

        return [comment for comment in read_comments(self.client, self.key, read) if comment]

    def add(self, body: str) -> Comment:
        body = fitted(body)
        with self.client.needing("Add Comments", f"comment on {self.key}"), understood(self.host):
            return self._comment(self.client.request("POST", self._path, _payload(body)), body)

    def edit(self, comment: Comment, body: str) -> None:
        body = fitted(body)
        if body == comment.body:  # a long report differs from its comment only by the cut
            return
        with self.client.needing("Edit Own Comments", f"edit the report on {self.key}"):
            try:
                self._put(comment, body, {"notifyUsers": "false"})
            except Refused as refusal:
                if refusal.status not in (400, 403):
                    raise
                self._put(comment, body, {})  # silence may be for administrators only, and the verdict matters more

    def delete(self, comment: Comment) -> None:
        with self.client.needing("Delete Own Comments", f"delete a repeated comment on {self.key}"):
            self.client.remove(f"{self._path}/{comment.id}")

    def _put(self, comment: Comment, body: str, query: Mapping[str, str]) -> None:
        path = f"{self._path}/{comment.id}"
        patiently(self.host, lambda: self.client.request("PUT", path, _payload(body), query=query))

    @property
    def _path(self) -> str:
        return f"issue/{segment(self.key)}/comment"

    def _comment(self, node: Node, body: str) -> Comment:
        return Comment(str(node["id"]), body, comment_url(self.client, self.key, node))


def fitted(body: str) -> str:
    """Cut a comment to Jira's limit, after a line, leaving no block open."""
    units = body.encode("utf-16-le", errors="replace")
    if len(units) <= 2 * LONGEST_COMMENT:
        return units.decode("utf-16-le")
    kept = units[: 2 * (LONGEST_COMMENT - _ROOM_FOR_ENDING)].decode("utf-16-le", errors="ignore")
    if (line_end := kept.rfind("\n")) > len(kept) // 2:
        kept = kept[:line_end]
    unclosed: list[str] = []
    for name in _BLOCK.findall(kept):
        if name in unclosed and (name == unclosed[-1] or unclosed[-1] not in ("code", "noformat")):
            unclosed.remove(name)
        elif not {"code", "noformat"} & set(unclosed):  # in which all markup is text
            unclosed.append(name)
    return kept.rstrip() + "".join(f"\n{{{name}}}" for name in reversed(unclosed)) + _CUT_NOTE


def _payload(body: str) -> Node:
    """Build the request for an internal comment, with a copy of its stamp as a property."""
    anchor = _ANCHOR.match(body)
    stamp = [{"key": _PROPERTY, "value": {"anchor": anchor[0]}}] if anchor else []
    return {"body": body, "properties": [_INTERNAL, *stamp]}


def _stamped_body(node: Node) -> str:
    """Return a comment's text, with its stamp put back if the editor has dropped it."""
    body: str = (node.get("body") or "").replace("\r\n", "\n")
    kept = [entry["value"]["anchor"] for entry in node.get("properties") or () if entry["key"] == _PROPERTY]
    has_stamp = _ANCHOR.fullmatch(body.strip().partition("\n")[0].strip())
    return f"{kept[0]}\n{body}" if kept and not has_stamp else body
