"""Reads what people wrote on a Jira issue."""

from collections.abc import Sequence
from dataclasses import dataclass

from connectors.discussion import UserComment
from connectors.jira.client import JiraClient
from connectors.jira.comments import comment_url, read_comments
from connectors.jira.fields import moment, user_name
from connectors.jira.replies import Node


@dataclass(frozen=True)
class IssueDiscussion:
    """The comments of one issue, as a source of commands. It only reads."""

    client: JiraClient
    key: str

    def comments(self) -> Sequence[UserComment]:
        """Return every comment, oldest first."""
        return read_comments(self.client, self.key, self._user_comment)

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
            url=comment_url(self.client, self.key, node),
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
