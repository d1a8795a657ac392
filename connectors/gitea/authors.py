"""Tells whether the bot, the team or a stranger wrote an issue or a comment, and who may push."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from urllib.parse import quote

from connectors.errors import ServiceError, suppress_refusal
from connectors.gitea.client import GiteaClient, Record
from connectors.markdown import bot_lines

MOST_LOOKUPS = 20  # accounts whose permission is asked for, at a request each
_DELETED, _WORKFLOW = -1, -2  # the ids of Gitea's own two accounts
_MAY_PUSH = ("write", "admin", "owner")


@dataclass(frozen=True)
class Authors:
    """The accounts that belong to one repository."""

    client: GiteaClient
    own_id: int  # of the account that the token belongs to
    team: frozenset[str]  # the lower-case logins of the assignees: all who may push, and some who may only read

    def login_of(self, written: Record) -> str | None:
        """Return the author's login. Return None for a deleted account, and where the author is not known.

        Gitea shows whatever was imported from another tracker, a stranger's words too, as the importer's own.
        """
        is_imported = datetime.fromisoformat(written["created_at"]) < self.client.repository.created
        if is_imported or written.get("original_author") or written["user"]["id"] == _DELETED:
            return None
        return str(written["user"]["login"])

    def by_self(self, written: Record) -> bool:
        """Say whether the token's own account wrote this issue or comment."""
        return written["user"]["id"] == self.own_id and self.login_of(written) is not None

    def by_team(self, written: Record) -> bool:
        """Say whether the team, a workflow or the token's own account owns this issue or comment."""
        return by_workflow(written) or written["user"]["login"].lower() in self.team or self.by_self(written)

    def opened_by_bot(self, issue: Record) -> bool:
        """Say whether the bot opened this issue, under the present account or an earlier one."""
        return bool(bot_lines(issue["body"])) and (issue["user"]["id"] == _DELETED or self.by_team(issue))

    def teams_that_cannot_push(self) -> list[str]:
        """Name the organisation's teams that have access to the repository but may not push to it."""

        def can_push(team: Record) -> bool:
            return team["permission"] in ("admin", "owner") or (team["units_map"] or {}).get("repo.code") in _MAY_PUSH

        with suppress_refusal(405):  # a person owns the repository
            return self.client.get("teams", lambda teams: [team["name"] for team in teams if not can_push(team)])
        return []

    def may_push(self, logins: Sequence[str]) -> dict[str, bool | None]:
        """Say of each account whether it may push, or None where that could not be checked.

        The assignees are exactly those who may push, unless a team that may not is among them. Then each must be
        looked up, which Gitea allows only an administrator of the repository to do.
        """
        answers: dict[str, bool | None] = {login: None if login.lower() in self.team else False for login in logins}
        assignees = [login for login, answer in answers.items() if answer is None]
        with suppress(ServiceError):  # the accounts that are left stay unchecked
            if assignees and not self.teams_that_cannot_push():
                return answers | dict.fromkeys(assignees, True)
            for login in assignees[:MOST_LOOKUPS]:
                path = f"collaborators/{quote(login, safe='')}/permission"
                # "read" proves nothing: Gitea also says it of a team whose right to push is set for the code alone.
                answers[login] = self.client.get(path, lambda reply: reply["permission"] in _MAY_PUSH) or None
        return answers


def read_authors(client: GiteaClient) -> Authors:
    """Fetch the token's own account and the repository's team."""
    team = client.get("assignees", lambda users: frozenset(user["login"].lower() for user in users))
    return Authors(client, client.get("/user", lambda user: int(user["id"])), team)


def by_workflow(written: Record) -> bool:
    """Say whether a workflow wrote this issue or comment with its own token."""
    return bool(written["user"]["id"] == _WORKFLOW)
