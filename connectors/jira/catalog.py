"""Looks up what a config names: a project, a version, a field, a link type."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from connectors.answers import did_you_mean, sanitized
from connectors.errors import InputError, ServiceError, suppress_refusal
from connectors.issue import Vocabulary
from connectors.jira.client import JiraClient, segment
from connectors.jira.jql import literal
from connectors.jira.paging import any_key
from connectors.jira.replies import Node


@dataclass(frozen=True)
class Project:
    key: str  # the present one, where it was renamed
    id: str | None = None  # None where the project can only be searched, and nothing more is known
    issue_types: tuple[Node, ...] = ()
    versions: tuple[Node, ...] = ()


@dataclass(frozen=True)
class Field:
    id: str
    name: str
    is_choice: bool  # holds one of a list of options

    @property
    def in_jql(self) -> str:
        """The field's id as JQL writes it."""
        return re.sub(r"customfield_(\d+)", r"cf[\1]", self.id)


@dataclass(frozen=True, slots=True)
class LinkType:
    name: str
    wordings: tuple[str, ...]  # folded; a config may name the type, or either of the phrases that Jira shows for it
    is_reversed: bool  # outward is "is duplicated by"


def folded(name: str) -> str:
    """Return a name in the form in which names are compared."""
    return name.strip().casefold()


def names(nodes: Iterable[Node] | None) -> tuple[str, ...]:
    """Return the distinct names of a list of Jira's records."""
    return tuple(dict.fromkeys(node["name"].strip() for node in nodes or ()))


def find_project(client: JiraClient, key: str) -> Project:
    """Look up a project by its key. Raise if it does not exist or cannot be browsed."""

    def read(project: Node) -> Project:
        versions = tuple(version for version in project.get("versions") or () if version["name"].strip())
        return Project(project["key"], project.get("id"), tuple(project.get("issueTypes") or ()), versions)

    with suppress_refusal(403, 404):
        return client.get(f"project/{segment(key.upper())}", read)
    # A gateway may let through searches and little else.
    if (any_key(client, f"project = {literal(key)}") or "").rpartition("-")[0] == key.upper():
        return Project(key.upper())
    client.confirm_sign_in()
    raise InputError(
        f'{client.host} has no project "{sanitized(key)}" that {client.reader} may browse. '
        f"Set project to its key, such as REL in REL-7."
    )


def offered_by(projects: Sequence[Project]) -> Vocabulary:
    """Return the issue types and the versions that these projects have."""
    types = names(kind for project in projects for kind in project.issue_types)
    return Vocabulary(types=types, versions=names(version for project in projects for version in project.versions))


def find_field(client: JiraClient, wanted: str) -> Field:
    """Look up a field by its name, or by its id in any of the ways that Jira writes it."""

    def read(fields: list[Node]) -> list[Field]:
        return [
            Field(field["id"], field["name"].strip(), (field.get("schema") or {}).get("type") == "option")
            for field in fields
        ]

    fields = client.get("field", read)
    name = folded(wanted)
    found = [field for field in fields if {name, f"customfield_{name}"} & {folded(field.id), field.in_jql}]
    found = found or [field for field in fields if folded(field.name) == name]
    if len(found) == 1:
        return found[0]
    if found:
        ids = ", ".join(sanitized(field.id) for field in found)
        raise InputError(
            f'{client.host} has {len(found)} fields called "{wanted}". Set severity_field to one of {ids}.'
        )
    advice = did_you_mean(wanted, [field.name for field in fields])
    raise InputError(f'severity_field is "{wanted}", but {client.host} has no such field. {advice}'.strip())


def link_type(node: Node) -> LinkType:
    """Parse one of Jira's link types."""
    name, outward, inward = (node.get(part) or "" for part in ("name", "outward", "inward"))
    return LinkType(name.strip(), (folded(name), folded(outward), folded(inward)), folded(outward).endswith(" by"))


def unknown_link_warnings(client: JiraClient, wanted: Collection[str]) -> list[str]:
    """Warn of each wanted link type that the server lacks."""

    def read(reply: Node) -> dict[str, tuple[str, ...]]:
        return {kind.name: kind.wordings for kind in map(link_type, reply["issueLinkTypes"])}

    try:
        known = client.get("issueLinkType", read)
    except ServiceError:  # linking may be off or not public, and no verdict rests on this
        return []
    return [
        f'{client.host} has no link type "{name}", so duplicates may count as new bugs. '
        f"Set duplicate_links to one of: {sanitized(', '.join(known))}."
        for name in wanted
        if not any(folded(name) in wordings for wordings in known.values())
    ]
