"""Reads and writes the comments of a Jira issue: the bot's report, and what people write to it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from connectors.answers import understood
from connectors.comments import Comment
from connectors.discussion import UserComment
from connectors.errors import Refused
from connectors.jira.client import JiraClient, segment
from connectors.jira.fields import moment, user_name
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


@dataclass(frozen=True)
class IssueThread:
    """The comments of one issue, as a `connectors.discussion.Discussion`."""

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

        return [comment for comment in self._read(read) if comment]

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

    def comments(self) -> Sequence[UserComment]:
        """Return every comment, oldest first."""
        return self._read(self._user_comment)

    def may_push(self, logins: Sequence[str]) -> dict[str, bool | None]:
        """Return None for every account, since Jira shows another user's permissions only to administrators."""
        return dict.fromkeys(logins)

    def _user_comment(self, node: Node) -> UserComment:
        author, created = node.get("author") or {}, moment(node["created"])
        names = self._unique_names(author)
        is_changed_by_another = self._unique_names(node.get("updateAuthor") or author)[:1] != names[:1]
        return UserComment(
            id=str(node["id"]),
            body=node.get("body") or "",
            url=self._url(node),
            created=created,
            author=user_name(author) or "",
            author_ids=names,
            is_edited=is_changed_by_another or moment(node.get("updated") or node["created"]) != created,
            is_by_bot=author.get("accountType") == "app",
        )

    def _unique_names(self, user: Node) -> tuple[str, ...]:
        """Return the names that no other account can take. Apps and a service desk's customers get none.

        Anyone can choose a display name, and on Data Center an e-mail address too.
        """
        if user.get("accountType") in ("app", "customer"):
            return ()
        kinds = ("accountId", "emailAddress") if self.client.is_cloud else ("name",)
        return tuple(user[kind] for kind in kinds if user.get(kind))

    def _read(self, read: Callable[[Node], T]) -> list[T]:
        """Return what `read` makes of each comment, oldest first."""
        listing = Listing(self._path, "comments", {"orderBy": "created", "expand": "properties"}, read)
        with self.client.needing("Browse Projects", f"read the comments of {self.key}"):
            return read_all(self.client, listing)

    def _url(self, node: Node) -> str:
        return f"{self.client.link(self.key)}?focusedCommentId={int(node['id'])}"

    def _put(self, comment: Comment, body: str, query: Mapping[str, str]) -> None:
        path = f"{self._path}/{comment.id}"
        patiently(self.host, lambda: self.client.request("PUT", path, _payload(body), query=query))

    @property
    def _path(self) -> str:
        return f"issue/{segment(self.key)}/comment"

    def _comment(self, node: Node, body: str) -> Comment:
        return Comment(str(node["id"]), body, self._url(node))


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
