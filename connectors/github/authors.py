"""Tells whether the bot, the team or a stranger wrote an issue or a comment, and who may push."""

from contextlib import suppress
from urllib.parse import quote

from connectors.errors import Refused, ServiceError
from connectors.github.client import LARGEST_PAGE, GitHubClient
from connectors.github.replies import Node
from connectors.markdown import bot_lines

TEAM = ("OWNER", "MEMBER", "COLLABORATOR")
AUTHORSHIP = "author { __typename login } authorAssociation viewerDidAuthor"
MOST_LOOKUPS = 20  # accounts whose permission is asked for, at a request each
_MOST_COLLABORATOR_PAGES = 10


def opened_by_bot(client: GitHubClient, issue: Node) -> bool:
    """Return whether the bot opened this issue, under the present account or an earlier one."""
    return bool(bot_lines(issue.get("body"))) and (login_of(issue) is None or by_team(client, issue))


def by_team(client: GitHubClient, written: Node) -> bool:
    """Return whether a member, a collaborator or an App wrote this issue or comment. It may cost a request."""
    if written.get("viewerDidAuthor") or written.get("authorAssociation") in TEAM or by_app(written):
        return True
    # To a workflow's token, a private member of the organisation looks like a stranger.
    login = login_of(written)
    if login is None or (login not in client.may_push and len(client.may_push) >= 2 * MOST_LOOKUPS):
        return False
    return bool(may_push(client, login))


def by_app(written: Node) -> bool:
    """Return whether an App or a workflow wrote this. Either can write only where it was let in."""
    return (written.get("author") or {}).get("__typename") == "Bot"


def login_of(written: Node) -> str | None:
    """Return the author's login, or None for a deleted account."""
    login: str | None = (written.get("author") or {}).get("login")
    return login


def may_push(client: GitHubClient, login: str) -> bool | None:
    """Look up whether an account may push to the repository. Return None if the token is not told."""
    if login not in client.may_push:
        path = f"{client.path}/collaborators/{quote(login, safe='')}/permission"
        try:
            client.may_push[login] = client.get(path, lambda reply: reply["permission"] in ("admin", "write"))
        except Refused as refusal:
            client.may_push[login] = False if refusal.status == 404 else None  # 404: there is no such user
    return client.may_push[login]


def list_pushers(client: GitHubClient) -> set[str]:
    """Return the lower-case logins of the collaborators who may push, as far as the token is shown them."""
    pushers: set[str] = set()
    with suppress(ServiceError):
        for page in range(1, _MOST_COLLABORATOR_PAGES + 1):
            path = f"{client.path}/collaborators?permission=push&per_page={LARGEST_PAGE}&page={page}"
            found = client.get(path, lambda users: {user["login"]: user["permissions"]["push"] for user in users})
            pushers.update(login.lower() for login, can_push in found.items() if can_push)
            if len(found) < LARGEST_PAGE:
                break
    return pushers
