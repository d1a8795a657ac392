"""Lists a repository's releases and milestones."""

from datetime import date, datetime, tzinfo
from functools import partial

from connectors.gitea.client import GiteaClient, Record
from connectors.releases import ListedRelease

_NEVER = date(9998, 1, 1)  # "no due date" can come as the start of the year 9999, in any zone


def list_releases(client: GiteaClient, zone: tzinfo) -> tuple[ListedRelease, ...]:
    """List the releases, newest first, and then every milestone."""
    releases = client.each("releases", partial(_release, zone)) if client.repository.has_releases else ()
    return (*releases, *client.each("milestones", partial(_milestone, zone), state="all"))


def _release(zone: tzinfo, record: Record) -> ListedRelease:
    return ListedRelease(
        version=record["tag_name"],
        released=None if record["draft"] else _day(record["published_at"], zone),  # a draft has that day too
        created=_day(record["created_at"], zone),
        is_preview=record["draft"] or record["prerelease"],
    )


def _milestone(zone: tzinfo, record: Record) -> ListedRelease:
    # A due date is a day, which Gitea sends as its last second in the server's own zone.
    due = datetime.fromisoformat(record["due_on"]).date() if record["due_on"] else None
    return ListedRelease(
        version=record["title"],
        released=_day(record["closed_at"], zone) if record["state"] == "closed" else None,
        planned=due if due and due < _NEVER else None,
        created=_day(record["created_at"], zone),
        is_milestone=True,
    )


def _day(text: str | None, zone: tzinfo) -> date | None:
    return datetime.fromisoformat(text).astimezone(zone).date() if text else None
