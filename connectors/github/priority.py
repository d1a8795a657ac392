"""Reads an issue's priority from the Priority issue field, or else from a Project's, and notices hidden ones."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from connectors.github.paging import Listing
from connectors.github.replies import Node, nodes
from connectors.vocabulary.meanings import highest_first

ISSUE_FIELDS = Listing(
    "issueFields",
    "... on IssueFieldCommon { name } ... on IssueFieldSingleSelect { visibility options { name priority } }",
    key="name",
    nullable=True,
)

_FIELD_VALUES = (
    "issueFieldValues(first: 50) { nodes { ... on IssueFieldSingleSelectValue "
    "{ name field { ... on IssueFieldSingleSelect { name } } } } }"
)
_PROJECT_VALUES = (
    'nodes { fieldValueByName(name: "Priority") { ... on ProjectV2ItemFieldSingleSelectValue '
    "{ name field { ... on ProjectV2SingleSelectField { options { name } } } } } "
    'status: fieldValueByName(name: "Status") { ... on ProjectV2ItemFieldSingleSelectValue { name } } }'
)
_MOST_PROJECTS = 20  # of one issue


@dataclass
class PrioritiesInUse:
    """What has been seen of a repository's priorities so far."""

    issue_field: Node | None = None  # the Priority issue field, where the repository lists one
    field_is_set: bool = False
    project_options: dict[str, None] = field(default_factory=dict)

    def see(self, fields: Iterable[Node], issues: Iterable[Node] = ()) -> None:
        """Take note of a page of the repository's issue fields, and one of its issues."""
        self.issue_field = next(filter(_is_priority, fields), self.issue_field)
        for issue in issues:
            self.field_is_set |= _field_value(issue) is not None
            for value in _project_values(issue):
                self.project_options |= dict.fromkeys([*_options(value.get("field")), value["name"]])

    @property
    def field_options(self) -> tuple[str, ...]:
        """The options of the issue field, highest first."""
        return _options(self.issue_field)

    @property
    def scales(self) -> list[tuple[str, ...]]:
        """The scales on offer, with the one in use first. An organisation has the issue field even if it is unused."""
        if self.field_is_set:
            return [self.field_options, tuple(self.project_options)]
        # The values of a field that is not public may be withheld in silence, so its options prove nothing.
        is_public = (self.issue_field or {}).get("visibility") == "ALL"
        return [tuple(self.project_options), self.field_options if is_public else ()]


def priority_fields(left_out: Collection[str]) -> str:
    """Write the part of a query that asks for an issue's priorities."""
    values = "" if "projectValues" in left_out else _PROJECT_VALUES
    projects = "" if "projectItems" in left_out else f"projectItems(first: {_MOST_PROJECTS}) {{ totalCount {values} }}"
    return projects if "issueFieldValues" in left_out else f"{_FIELD_VALUES} {projects}"


def priority_of(issue: Node) -> str | None:
    """Return the value of the Priority issue field, or else the highest that a Project gives the issue."""

    def rank(value: Node) -> int:
        return [*_options(value.get("field")), value["name"]].index(value["name"])

    return _field_value(issue) or min(_project_values(issue), key=rank, default={}).get("name")


def hidden_sources(issue: Node, refused: Collection[str]) -> list[str]:
    """Return which of "issueFieldValues" and "projectItems" may give this issue a priority that the token cannot see.

    `refused` has those that the token may not ask for at all.
    """
    if _field_value(issue):
        return []
    values, items = issue.get("issueFieldValues") or {}, issue.get("projectItems") or {}
    has_gap = {
        "issueFieldValues": any(value is None or value.get("field", {}) is None for value in values.get("nodes") or ()),
        "projectItems": len(nodes(items)) < max(items.get("totalCount") or 0, len(items.get("nodes") or ())),
    }
    return [source for source in has_gap if has_gap[source] or source in refused]


def _field_value(issue: Node) -> str | None:
    """Return the issue's value in the Priority issue field."""
    values = nodes(issue.get("issueFieldValues"))
    return next((value.get("name") for value in values if _is_priority(value.get("field") or {})), None)


def _project_values(issue: Node) -> list[Node]:
    """Return the Priority that each readable Project gives the issue."""
    values = (item.get("fieldValueByName") or {} for item in nodes(issue.get("projectItems")))
    return [value for value in values if value.get("name")]


def _is_priority(found: Node) -> bool:
    return re.sub(r"\W", "", found.get("name") or "").casefold() == "priority"


def _options(found: Node | None) -> tuple[str, ...]:
    """Return the names of a field's options, highest first."""
    options = sorted((found or {}).get("options") or (), key=lambda option: option.get("priority") or 0)
    return highest_first([option["name"] for option in options])
