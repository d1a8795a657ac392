"""Reads and writes the comments of a Gitea issue: the bot's report, and what people write to it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import TypeVar

from connectors.answers import understood
from connectors.comments import Comment, Locked, Writer, has_stamp
from connectors.discussion import UserComment
from connectors.errors import Refused, suppress_refusal
from connectors.gitea.authors import Authors, by_workflow
from connectors.gitea.client import Record
from connectors.markdown import fitted
from connectors.retry import patiently

T = TypeVar("T")


@dataclass(frozen=True)
class IssueThread:
    """The comments of one issue, as a `connectors.discussion.Discussion`."""

    authors: Authors
    number: int

    @property
    def host(self) -> str:
        return self.authors.client.host

    def hidden(self, stamp: str) -> str:
        """Wrap the stamp in an HTML comment, which Gitea does not show."""
        return f"<!-- {stamp} -->"

    def own_comments(self) -> Sequence[Comment]:
        """Return the bot's comments, and any report that an earlier account left, oldest first."""

        def opener(issue: Record) -> str | None:
            return self.authors.login_of(issue) if self.authors.opened_by_bot(issue) else None

        with self._explained("read"):
            bots_account = self.authors.client.get(f"issues/{self.number}", opener)

        def own(record: Record) -> Comment | None:
            writer = self._writer(record, bots_account)
            return Comment(str(record["id"]), record["body"], record["html_url"], writer) if writer else None

        return list(filter(None, self._read(own)))

    def add(self, body: str) -> Comment:
        """Post a comment in one try, which may have landed even if it fails."""
        client, body = self.authors.client, fitted(body)
        with self._explained("comment on"), understood(self.host):
            added = client.send("POST", client.address(f"issues/{self.number}/comments"), {"body": body}).json()
            return Comment(str(added["id"]), body, added["html_url"])

    def edit(self, comment: Comment, body: str) -> None:
        """Replace a comment's text."""
        if fitted(body) != comment.body:  # a long report differs from its comment only by the cut
            with self._explained("edit the report on"):
                self._change("PATCH", comment, {"body": fitted(body)})

    def delete(self, comment: Comment) -> None:
        """Delete a comment, unless it is gone already."""
        with suppress_refusal(404), self._explained("delete a repeated comment on"):
            self._change("DELETE", comment)

    def comments(self) -> Sequence[UserComment]:
        """Return every comment, oldest first."""
        return self._read(self._user_comment)

    def may_push(self, logins: Sequence[str]) -> dict[str, bool | None]:
        """Say of each account whether it may push, or None where that could not be checked."""
        return self.authors.may_push(logins)

    def _read(self, parse: Callable[[Record], T]) -> list[T]:
        with self._explained("read the comments of"):
            return list(self.authors.client.each(f"issues/{self.number}/comments", parse))

    def _change(self, verb: str, comment: Comment, body: Record | None = None) -> None:
        client = self.authors.client
        patiently(self.host, partial(client.send, verb, client.address(f"issues/comments/{comment.id}"), body))

    def _writer(self, record: Record, bots_account: str | None) -> Writer | None:
        """Say who wrote a comment, or return None if it is a stranger's, or is another's and no report."""
        if self.authors.by_self(record):
            return "self"
        if not has_stamp(record["body"]):
            return None
        if by_workflow(record) or (bots_account and self.authors.login_of(record) == bots_account):
            return "predecessor"
        return "teammate" if self.authors.by_team(record) else None

    def _user_comment(self, record: Record) -> UserComment:
        login, is_by_bot = self.authors.login_of(record), by_workflow(record)
        return UserComment(
            id=str(record["id"]),
            body=record["body"],
            url=record["html_url"],
            created=datetime.fromisoformat(record["created_at"]),
            author=login or "",
            author_ids=(login,) if login and not is_by_bot else (),
            is_edited=record["updated_at"] != record["created_at"],
            is_by_bot=is_by_bot,
        )

    @contextmanager
    def _explained(self, action: str) -> Iterator[None]:
        """Add to a refusal what was being done, and how to mend it."""
        try:
            yield
        except Refused as refusal:
            client = self.authors.client
            said = f"Could not {action} {client.repository.name}#{self.number}. {refusal}"
            if "locked" in str(refusal):
                raise Locked(f"{said} Unlock the issue, or let the token's account write.", refusal.status) from None
            advice = " Check that it still exists, and `issue`." if refusal.status == 404 else ""
            raise Refused(said + advice, refusal.status) from None
