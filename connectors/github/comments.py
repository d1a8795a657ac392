"""Reads and writes the comments of a GitHub issue: the bot's report, and what people write to it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial

from connectors.answers import understood
from connectors.comments import Comment, Locked, Writer, has_stamp
from connectors.discussion import UserComment
from connectors.errors import Refused, ServiceError, suppress_refusal
from connectors.github.authors import (
    AUTHORSHIP,
    MOST_LOOKUPS,
    TEAM,
    by_app,
    by_team,
    list_pushers,
    login_of,
    may_push,
    opened_by_bot,
)
from connectors.github.client import GitHubClient
from connectors.github.fields import moment
from connectors.github.lock import despite_lock, is_lock
from connectors.github.paging import Listing, read_all
from connectors.github.replies import Node
from connectors.markdown import fitted

_ADVICE = {
    403: "Posting needs a token with `issues: write`.",
    404: "Check that the issue and the comment still exist, and that the token has `issues: write`.",
    410: "Set `issue` to one that exists.",
}
_PEOPLE = ("User", "EnterpriseUserAccount")  # not a Bot, nor a Mannequin, whose login came with an import


@dataclass(frozen=True)
class IssueThread:
    """The comments of one issue, as a `connectors.discussion.Discussion`."""

    client: GitHubClient
    number: int
    _members: set[str] = field(default_factory=set)  # the commenters whom GitHub shows as part of the team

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
                Comment(_comment_id(node), node["body"], node["url"], writer)
                for node in self._read()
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
        with self._explained("delete a repeated comment on"), suppress_refusal(404, 410):
            self._change("DELETE", comment)

    def comments(self) -> Sequence[UserComment]:
        """Return every comment, oldest first."""
        with understood(self.client.host):
            found = self._read()
            self._members.update(login_of(node) or "" for node in found if node["authorAssociation"] in TEAM)
            return [_user_comment(node) for node in found]

    def may_push(self, logins: Sequence[str]) -> dict[str, bool | None]:
        """Say of each account whether it may push, or None where that could not be checked.

        Only a few accounts are looked up one by one. So that strangers cannot crowd an approver out, a longer list
        is first compared with the repository's collaborators, and members of the team are looked up first.
        """
        answers: dict[str, bool | None] = {login: None if login else False for login in logins}
        with suppress(ServiceError):  # the accounts that are left stay unchecked
            pushers = list_pushers(self.client) if len(answers) > MOST_LOOKUPS else set()
            answers |= {login: True for login in answers if login.lower() in pushers}
            unchecked = [login for login, answer in answers.items() if answer is None]
            for login in sorted(unchecked, key=lambda login: login not in self._members)[:MOST_LOOKUPS]:
                answers[login] = may_push(self.client, login)
        return answers

    def _read(self) -> list[Node]:
        """Return all the comments, oldest first."""
        fields, of_issue = f"databaseId url body createdAt lastEditedAt {AUTHORSHIP}", f"body {AUTHORSHIP}"
        listing = Listing("comments", fields, key="databaseId url", of_issue=self.number, issue_fields=of_issue)
        return read_all(self.client, listing)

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


def _comment_id(node: Node) -> str:
    """Return the id by which the REST API knows a comment."""
    return str(int(node["databaseId"] or node["url"].rpartition("#issuecomment-")[2]))


def _user_comment(node: Node) -> UserComment:
    login = login_of(node)
    is_by_bot = login is not None and node["author"]["__typename"] not in _PEOPLE
    return UserComment(
        id=_comment_id(node),
        body=node["body"],
        url=node["url"],
        created=moment(node["createdAt"]),
        author=login or "",
        author_ids=(login,) if login and not is_by_bot else (),  # an App can have the same name as a person
        is_edited=node["lastEditedAt"] is not None,
        is_by_bot=is_by_bot,
    )
