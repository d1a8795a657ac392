"""Reads the comments that the bot left on an issue, under this sign-in or an earlier one."""

from connectors.answers import understood
from connectors.comments import Comment, Writer, has_stamp
from connectors.github.client import GitHubClient
from connectors.github.marker import opened_by_bot
from connectors.github.paging import Listing, pages
from connectors.github.replies import Node
from connectors.github.team import AUTHORSHIP, by_app, by_team, login_of


def read_comments(client: GitHubClient, number: int) -> list[Node]:
    """Return all the comments of an issue, oldest first."""
    listing = Listing(
        name="comments",
        fields=f"databaseId url body createdAt lastEditedAt {AUTHORSHIP}",
        key="databaseId url",
        of_issue=number,
        issue_fields=f"body {AUTHORSHIP}",
    )
    return [node for page in pages(client, listing) for node in page["comments"]]


def reports_on(client: GitHubClient, number: int) -> list[Comment]:
    """Return the bot's own comments on an issue, and any report that an earlier account left there."""
    with understood(client.host):
        return [
            Comment(comment_id(node), node["body"], node["url"], writer)
            for node in read_comments(client, number)
            if (writer := _writer(client, node))
        ]


def _writer(client: GitHubClient, comment: Node) -> Writer | None:
    """None for a stranger, and for anyone else's comment that is no report."""
    if comment["viewerDidAuthor"]:
        return "self"
    if not has_stamp(comment["body"]):
        return None
    issue = comment["issue"]
    if by_app(comment) or (login_of(comment) == login_of(issue) and opened_by_bot(client, issue)):
        return "predecessor"
    return "teammate" if by_team(client, comment) else None


def comment_id(node: Node) -> str:
    """Return the id by which the REST API knows a comment."""
    return str(int(node["databaseId"] or node["url"].rpartition("#issuecomment-")[2]))
