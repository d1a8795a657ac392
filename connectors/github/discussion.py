"""Reads what people wrote on a GitHub issue, and checks who of them may push."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from connectors.answers import understood
from connectors.discussion import UserComment
from connectors.errors import ServiceError
from connectors.github.authors import MOST_LOOKUPS, TEAM, list_pushers, login_of, may_push
from connectors.github.client import GitHubClient
from connectors.github.comments import comment_id, read_comments
from connectors.github.fields import moment
from connectors.github.replies import Node

_PEOPLE = ("User", "EnterpriseUserAccount")  # not a Bot, nor a Mannequin, whose login came with an import


@dataclass(frozen=True)
class IssueDiscussion:
    """The comments of one issue, as a source of commands. It only reads."""

    client: GitHubClient
    number: int
    _members: set[str] = field(default_factory=set)  # the commenters whom GitHub shows as part of the team

    def comments(self) -> Sequence[UserComment]:
        """Return every comment, oldest first."""
        with understood(self.client.host):
            found = read_comments(self.client, self.number)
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


def _user_comment(node: Node) -> UserComment:
    login = login_of(node)
    is_by_bot = login is not None and node["author"]["__typename"] not in _PEOPLE
    return UserComment(
        id=comment_id(node),
        body=node["body"],
        url=node["url"],
        created=moment(node["createdAt"]),
        author=login or "",
        author_ids=(login,) if login and not is_by_bot else (),  # an App can have the same name as a person
        is_edited=node["lastEditedAt"] is not None,
        is_by_bot=is_by_bot,
    )
