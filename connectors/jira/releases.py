"""Lists a project's versions as releases."""

import logging
from datetime import date

from connectors.answers import sanitized, understood
from connectors.errors import Refused
from connectors.jira.catalog import find_project
from connectors.jira.client import JiraClient, segment
from connectors.jira.replies import Node
from connectors.releases import ListedRelease

log = logging.getLogger(__name__)


def list_releases(client: JiraClient, *, project: str) -> tuple[ListedRelease, ...]:
    """List a project's versions, except those archived unreleased and those released without a date."""
    try:
        versions = client.get(f"project/{segment(project.upper())}/versions", list)
    except Refused as refusal:
        if refusal.status not in (403, 404):
            raise
        versions = list(find_project(client, project).versions)  # which explains an unknown project
    with understood(client.host):
        shipped = [version for version in versions if version.get("released")]
        if shipped and not shipped[-1].get("releaseDate"):
            name = sanitized(shipped[-1]["name"])
            log.warning('The released version "%s" is left out, since it has no release date. Set one in Jira.', name)
        return tuple(_release(version) for version in versions if _has_a_place(version))


def _has_a_place(version: Node) -> bool:
    """Return whether a version is either released on a known day or still to come."""
    return bool(version.get("releaseDate")) if version.get("released") else not version.get("archived")


def _release(version: Node) -> ListedRelease:
    day, is_released = _day(version.get("releaseDate")), version.get("released")
    return ListedRelease(
        version=version["name"].strip(),
        released=day if is_released else None,
        planned=None if is_released else day,
        started=_day(version.get("startDate")),
    )


def _day(text: str | None) -> date | None:
    return date.fromisoformat(text[:10]) if text else None
