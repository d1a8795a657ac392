"""Finds the priorities or severities that a project has to choose from, highest first."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from connectors.errors import ServiceError
from connectors.jira.catalog import Field, Project
from connectors.jira.client import JiraClient, segment
from connectors.jira.fields import Row, Term, terms
from connectors.jira.language import English
from connectors.vocabulary.meanings import highest_first


def scales_in_use(
    client: JiraClient, rows: Collection[Row], homes: Sequence[Project], severity: Field | None, english: English
) -> list[tuple[str, ...]]:
    """Return the scale of each project in which some issue has a priority. Without projects, return one for all."""
    scales = []
    for home in homes or [Project("")]:
        rated = [row for row in rows if row.issue.priority and home.key in ("", row.project)]
        if not rated:
            continue
        # Jira shows the choices only of an issue that can still be edited.
        sample = max(rated, key=lambda row: (bool(row.severities), row.issue.is_open, row.issue.created))
        if severity and sample.severities:  # unlike priorities, its options have no set order
            scales.append(highest_first([term.name for term in _options(client, severity.id, sample.issue.key)]))
            continue
        issue = sample.issue.key if all(row.project == sample.project for row in rated) else None
        scale = priorities(client, home.id, issue)
        if scale and english.differs:
            with client.in_english():
                english.add(scale, priorities(client, home.id, issue))
        scales.append(tuple(term.name for term in scale))
    return scales


def priorities(client: JiraClient, project_id: str | None, issue: str | None = None) -> list[Term]:
    """Return the priorities of the project's scheme, or else the site's.

    Data Center shows a scheme only to administrators, but its choices to anyone who may edit an `issue`.
    """
    scheme = []
    if client.is_cloud and project_id:
        query = {"projectId": project_id, "maxResults": "100"}
        scheme = _offered(client, "priority/search", lambda reply: terms("priority", reply["values"]), **query)
    elif issue:
        scheme = _options(client, "priority", issue)
    return scheme or _offered(client, "priority", lambda reply: terms("priority", reply))


def _options(client: JiraClient, field: str, issue: str) -> list[Term]:
    """Return the values that a field of this issue could be set to."""
    path = f"issue/{segment(issue)}/editmeta"
    return _offered(client, path, lambda reply: terms(field, reply["fields"].get(field, {}).get("allowedValues")))


def _offered(client: JiraClient, path: str, read: Callable[[Any], Iterable[Term]], **query: str) -> list[Term]:
    """Read a list of choices, or return none if it is withheld, since a verdict can do without."""
    try:
        return client.get(path, lambda reply: list(read(reply)), query)
    except ServiceError:
        return []
