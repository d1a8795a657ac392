"""Reads and writes the comments of a GitHub issue, as a thread to publish a report in."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from connectors.answers import understood
from connectors.comments import Comment, Locked, Writer, has_stamp
from connectors.errors import Refused
from connectors.github.authors import AUTHORSHIP, by_app, by_team, login_of, opened_by_bot
from connectors.github.client import GitHubClient
from connectors.github.lock import despite_lock, is_lock
from connectors.github.paging import Listing, read_all
from connectors.github.replies import Node
from connectors.markdown import fitted

_ADVICE = {
    403: "Posting needs a token with `issues: write`.",
    404: "Check that the issue and the comment still exist, and that the token has `issues: write`.",
    410: "Set `issue` to one that exists.",
}


@dataclass(frozen=True)
class IssueThread:
    """The comments of one issue, as a `connectors.comments.Thread`."""

    client: GitHubClient
    number: int

    @property
    def host(self) -> str:
        """The server's name, for messages and rate limits."""
        return self.client.host

    def hidden(self, stamp: str) -> str:
        """Wrap the stamp in an HTML comment, which GitHub does not show."""
        return f"<!-- {stamp} -->"

    def own_comments(self) -> Sequence[Comment]:
        """Return the bot's comments, and any report that an earlier account left, oldest first."""
        with self._explained("read the comments of"):
            return [
                Comment(comment_id(node), node["body"], node["url"], writer)
                for node in read_comments(self.client, self.number)
                if (writer := self._writer(node))
            ]

    def add(self, body: str) -> Comment:
        """Post a comment in one try, which may have landed even if it fails."""
        body = fitted(body)
        post = partial(self.client.request, "POST", f"{self.client.path}/issues/{self.number}/comments", {"body": body})
        with self._explained("comment on"):
            added = despite_lock(self.client, self.number, post)
            return Comment(str(added["id"]), body, added["html_url"])

    def edit(self, comment: Comment, body: str) -> None:
        """Replace a comment's text."""
        if (body := fitted(body)) != comment.body:  # a long report differs from its comment only by the cut
            with self._explained("edit the report on"):
                self._change("PATCH", comment, {"body": body})

    def delete(self, comment: Comment) -> None:
        """Delete a comment, unless it is gone already."""
        with self._explained("delete a repeated comment on"):
            try:
                self._change("DELETE", comment)
            except Refused as refusal:
                if refusal.status not in (404, 410):
                    raise

    def _change(self, verb: str, comment: Comment, body: Node | None = None) -> None:
        path = f"{self.client.path}/issues/comments/{comment.id}"
        despite_lock(self.client, self.number, lambda: self.client.change(verb, path, body))

    def _writer(self, comment: Node) -> Writer | None:
        """Say who wrote a comment, or return None if it is a stranger's or is another's and no report."""
        if comment["viewerDidAuthor"]:
            return "self"
        if not has_stamp(comment["body"]):
            return None
        issue = comment["issue"]
        if by_app(comment) or (login_of(comment) == login_of(issue) and opened_by_bot(self.client, issue)):
            return "predecessor"
        return "teammate" if by_team(self.client, comment) else None

    @contextmanager
    def _explained(self, action: str) -> Iterator[None]:
        """Add to a refusal what was being done, and how to mend it."""
        try:
            with understood(self.host):
                yield
        except Refused as refusal:
            said = f"Could not {action} {self.client.repository}#{self.number}. {refusal}"
            if is_lock(refusal):
                raise Locked(f"{said} Unlock the issue, or report on another.", refusal.status) from None
            is_archived = "archived" in str(refusal).lower()
            advice = "Unarchive the repository, or report elsewhere." if is_archived else _ADVICE.get(refusal.status)
            raise Refused(f"{said} {advice or ''}".strip(), refusal.status) from None


def read_comments(client: GitHubClient, number: int) -> list[Node]:
    """Return all the comments of an issue, oldest first."""
    fields = f"databaseId url body createdAt lastEditedAt {AUTHORSHIP}"
    listing = Listing("comments", fields, key="databaseId url", of_issue=number, issue_fields=f"body {AUTHORSHIP}")
    return read_all(client, listing)


def comment_id(node: Node) -> str:
    """Return the id by which the REST API knows a comment."""
    return str(int(node["databaseId"] or node["url"].rpartition("#issuecomment-")[2]))
