"""The comments of a GitHub issue, as a thread to publish a report in."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from connectors.answers import understood
from connectors.comments import Comment, Thread
from connectors.errors import Refused, ServiceError
from connectors.github.client import GitHubClient
from connectors.github.paging import Listing, pages
from connectors.github.release_issue import ensure_release_issue
from connectors.github.replies import Node
from connectors.retry import patiently

LONGEST_COMMENT = 65_535  # characters

_CUT_NOTE = "\n\n*Cut short to fit a comment. `shipgauge check` prints all of it.*"
_ROOM_FOR_ENDING = 500


def release_thread(client: GitHubClient, *, issue: int | None, release: str) -> Thread:
    """The thread of the given issue, or else of the release's own, which is opened if need be."""
    return _IssueThread(client, ensure_release_issue(client, release) if issue is None else issue)


@dataclass(frozen=True)
class _IssueThread:
    client: GitHubClient
    number: int

    @property
    def host(self) -> str:
        return self.client.host

    def hidden(self, stamp: str) -> str:
        return f"<!-- {stamp} -->"

    def own_comments(self) -> Sequence[Comment]:
        fields = "databaseId url body viewerDidAuthor"
        listing = Listing(name="comments", fields=fields, key="databaseId url", of_issue=self.number)
        with self._explained("read the comments of"), understood(self.host):
            return [
                Comment(_comment_id(node), node["body"], node["url"])
                for page in pages(self.client, listing)
                for node in page["comments"]
                if node["viewerDidAuthor"]
            ]

    def add(self, body: str) -> Comment:
        body = fitted(body)
        with self._explained("comment on"), understood(self.host):
            added = self.client.request("POST", f"{self._issues}/{self.number}/comments", {"body": body})
            return Comment(str(added["id"]), body, added["html_url"])

    def edit(self, comment: Comment, body: str) -> None:
        body = fitted(body)
        if body == comment.body:  # a long report differs from its comment only by the cut
            return
        path = f"{self._issues}/comments/{comment.id}"
        with self._explained("edit the report on"):
            patiently(self.host, lambda: self.client.request("PATCH", path, {"body": body}))

    def delete(self, comment: Comment) -> None:
        with self._explained("delete a repeated comment on"):
            try:
                patiently(self.host, lambda: self.client.request("DELETE", f"{self._issues}/comments/{comment.id}"))
            except Refused as refusal:
                if refusal.status not in (404, 410):
                    raise

    @property
    def _issues(self) -> str:
        return f"/repos/{self.client.repository}/issues"

    @contextmanager
    def _explained(self, action: str) -> Iterator[None]:
        try:
            yield
        except Refused as refusal:
            raise ServiceError(
                f"Could not {action} {self.client.repository}#{self.number}. {refusal} {_advice(refusal)}".strip()
            ) from None


def _comment_id(node: Node) -> str:
    return str(int(node["databaseId"] or node["url"].rpartition("#issuecomment-")[2]))


def _advice(refusal: Refused) -> str:
    if "locked" in str(refusal).lower():
        return "Unlock the issue, or set `issue` to another."
    if "archived" in str(refusal).lower():
        return "Unarchive the repository, or report elsewhere."
    if refusal.status == 403:
        return "Posting needs a token with `issues: write`."
    if refusal.status == 410:
        return "Set `issue` to one that exists, or remove the setting."
    if refusal.status == 404:  # also what a token gets for a write that it may not make
        return "Check that the issue and the comment still exist, and that the token has `issues: write`."
    return ""


def fitted(body: str) -> str:
    """The body within GitHub's limit: cut after a line, with no chart left half drawn or section left open."""
    if len(body) <= LONGEST_COMMENT:
        return body
    kept = body[: LONGEST_COMMENT - _ROOM_FOR_ENDING]
    if (line_end := kept.rfind("\n")) > len(kept) // 2:
        kept = kept[:line_end]
    if kept.count("\n```") % 2:
        kept = kept[: kept.rfind("\n```")]
    ending = "\n\n</details>" * (kept.count("<details") - kept.count("</details>")) + _CUT_NOTE
    return kept.rstrip() + ending[-_ROOM_FOR_ENDING:]
