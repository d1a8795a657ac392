"""Lists a repository's releases and milestones."""

from datetime import UTC, date, timedelta, tzinfo

from connectors.answers import understood
from connectors.github.client import GitHubClient
from connectors.github.fields import moment
from connectors.github.paging import NEWEST_FIRST, Listing, pages
from connectors.github.replies import Node
from connectors.releases import ListedRelease

REACH = timedelta(days=900)  # back from the newest release, and on to the end of that page
MOST_RELEASES = 10_000  # 100 requests, of a point each

_MILESTONES = Listing(name="milestones", fields="title createdAt dueOn closed closedAt", key="title", nullable=True)


def list_releases(client: GitHubClient, zone: tzinfo) -> tuple[ListedRelease, ...]:
    """List the repository's releases, newest first, and then every milestone."""
    releases: list[ListedRelease] = []
    milestones: list[ListedRelease] = []

    def far_enough(_: Node) -> bool:
        days = [release.created for release in releases if release.created and not release.is_preview]
        return len(releases) >= MOST_RELEASES or (bool(days) and days[0] - days[-1] > REACH)

    listing = Listing(
        name="releases",
        fields="tagName createdAt publishedAt isDraft isPrerelease",
        key="tagName createdAt",  # drafts may share a tag
        arguments=NEWEST_FIRST,
        nullable=True,
        far_enough=far_enough,
    )
    for page in pages(client, listing, _MILESTONES):
        with understood(client.host):
            releases += [_release(node, zone) for node in page["releases"] if node["tagName"]]
            milestones += [_milestone(node, zone) for node in page["milestones"]]
    return (*releases, *milestones)


def _release(node: Node, zone: tzinfo) -> ListedRelease:
    return ListedRelease(
        version=node["tagName"],
        released=None if node["isDraft"] else _day(node["publishedAt"], zone),
        created=_day(node["createdAt"], zone),
        is_preview=bool(node["isDraft"] or node["isPrerelease"]),
    )


def _milestone(node: Node, zone: tzinfo) -> ListedRelease:
    return ListedRelease(
        version=node["title"],
        released=_day(node["closedAt"], zone) if node["closed"] else None,
        planned=_day(node["dueOn"], UTC),  # a date, sent as its midnight in UTC or in California
        created=_day(node["createdAt"], zone),
        is_milestone=True,
    )


def _day(text: str | None, zone: tzinfo) -> date | None:
    return moment(text).astimezone(zone).date() if text else None
