"""Turns the fields of a Jira issue into the neutral record."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from connectors.issue import Issue
from connectors.jira.catalog import Field, LinkType, link_type, names
from connectors.jira.replies import Node

TRANSLATED = ("issuetype", "priority", "status", "resolution", "issuelinks")  # into the account's language

_ALWAYS = (
    *("summary", "created", "labels", "reporter", "versions", "fixVersions", "components"),
    *("resolutiondate", "statuscategorychangedate", *TRANSLATED),
)


class Term(NamedTuple):
    """One of the choices of a field."""

    field: str
    id: str
    name: str


class Link(NamedTuple):
    """Reads "this issue, the type's outward phrase, the other" if it is outward, and likewise inward."""

    type: LinkType
    is_outward: bool
    other: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """An issue, with what is needed only until all have been read."""

    issue: Issue
    status: str
    links: tuple[Link, ...]
    terms: tuple[Term, ...]
    has_severity: bool

    @property
    def project(self) -> str:
        return self.issue.key.rpartition("-")[0]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Where this Jira keeps what."""

    severity: Field | None
    priority_matters: Callable[[str], bool]
    link: Callable[[str], str]

    @property
    def fields(self) -> tuple[str, ...]:
        return (*_ALWAYS, self.severity.id) if self.severity else _ALWAYS

    def row(self, node: Node) -> Row:
        fields = node["fields"]
        severities = words(fields.get(self.severity.id)) if self.severity else []
        choices = (*TRANSLATED, self.severity.id) if self.severity and self.severity.is_choice else TRANSLATED
        return Row(
            issue=self._issue(node["key"], fields, severities or words(fields.get("priority"))),
            status=fields["status"]["name"].strip(),
            links=tuple(
                Link(link_type(link["type"]), side == "outwardIssue", str(link[side]["key"]))
                for link in fields.get("issuelinks") or ()
                for side in ("outwardIssue", "inwardIssue")
                if link.get(side)
            ),
            terms=tuple(term for name in choices for term in terms(name, fields.get(name))),
            has_severity=bool(severities),
        )

    def _issue(self, key: str, fields: Node, ratings: list[str]) -> Issue:
        resolution = _first(words(fields.get("resolution")))
        # A workflow can close an issue without a resolution, or reopen one and leave its resolution standing.
        category = (fields["status"].get("statusCategory") or {}).get("key")
        is_open = resolution is None if category in (None, "undefined") else category != "done"
        closed = None if is_open else fields.get("resolutiondate") or fields.get("statuscategorychangedate")
        reporter = fields.get("reporter") or {}
        # Which of several ratings is the worst is decided elsewhere, so the further ones go along as labels.
        grave = list(filter(self.priority_matters, ratings)) if len(ratings) > 1 else []
        return Issue(
            key=key,
            created=moment(fields["created"]),
            title=fields.get("summary") or "",
            url=self.link(key),
            is_open=is_open,
            closed=moment(closed) if closed else None,
            issue_type=fields["issuetype"]["name"].strip(),
            labels=(*words(fields.get("labels")), *grave[1:]),
            priority=_first(grave or ratings),
            resolution=None if is_open else resolution,
            reporter=reporter.get("name") or reporter.get("displayName"),
            found_in=names(fields.get("versions")),
            fix_in=names(fields.get("fixVersions")),
            components=names(fields.get("components")),
        )


def terms(field: str, value: Node | list[Node] | None) -> Iterator[Term]:
    """The choices that a field holds. Of a link, that is its type."""
    for node in value if isinstance(value, list) else filter(None, [value]):
        choice = node["type"] if field == "issuelinks" else node
        yield from (Term(field, str(choice.get("id", "")), name) for name in words(choice))


def words(value: object) -> list[str]:
    """What a field shows, be it an option, a list, text or a number."""
    if isinstance(value, dict):
        return words(value.get("value") or value.get("name"))
    if isinstance(value, list):
        return [word for item in value for word in words(item)]
    text = f"{value:g}" if isinstance(value, float) else "" if value is None else str(value).strip()
    return [text] if text else []


def _first(found: list[str]) -> str | None:
    return found[0] if found else None


def moment(text: str) -> datetime:
    """Parse one of Jira's timestamps, which must have a time zone."""
    parsed = datetime.fromisoformat(text)
    if parsed.tzinfo is None:
        raise ValueError("no time zone")
    return parsed
