"""Turns the fields of a Jira issue into an `Issue`."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from connectors.issue import Issue
from connectors.jira.catalog import Field, LinkType, link_type, names
from connectors.jira.replies import Node

TRANSLATED = ("issuetype", "priority", "status", "resolution", "issuelinks")  # into the account's language

_ALWAYS = (
    *("summary", "created", "labels", "reporter", "assignee", "versions", "fixVersions", "components"),
    *("resolutiondate", "statuscategorychangedate", *TRANSLATED),
)


class Term(NamedTuple):
    """One of the choices of a field."""

    field: str
    id: str
    name: str


class Link(NamedTuple):
    """A link to another issue. If it is outward, it reads "this issue, the type's outward phrase, the other"."""

    type: LinkType
    is_outward: bool
    other: str


class Change(NamedTuple):
    """One entry of an issue's history: a field went from one id to another."""

    field: str
    before: str | None
    after: str | None
    at: datetime


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """An issue, with what is needed only until all have been read."""

    issue: Issue
    links: tuple[Link, ...]
    terms: tuple[Term, ...]
    severities: list[str] | None  # None if the field was not sent at all
    changes: tuple[Change, ...]

    @property
    def project(self) -> str:
        return self.issue.key.rpartition("-")[0]

    def last_reopened(self, done: Collection[str | None]) -> datetime | None:
        """Return when the issue last lost its resolution, or left the statuses whose ids are in `done`."""
        reopenings = (
            at
            for field, before, after, at in self.changes
            if (field == "resolution" and before and not after)
            or (field == "status" and before in done and after not in done)
        )
        return max(reopenings, default=None)


@dataclass(frozen=True)
class Layout:
    """Says which fields to ask this Jira for, and reads an issue from them."""

    severity: Field | None
    priority_matters: Callable[[str], bool]
    link: Callable[[str], str]

    @property
    def fields(self) -> tuple[str, ...]:
        return (*_ALWAYS, self.severity.id) if self.severity else _ALWAYS

    def row(self, node: Node) -> Row:
        """Parse one issue of a search's answer."""
        fields = node["fields"]
        severities = words(fields[self.severity.id]) if self.severity and self.severity.id in fields else None
        choices = (*TRANSLATED, self.severity.id) if self.severity and self.severity.is_choice else TRANSLATED
        return Row(
            issue=self._issue(node["key"], fields, severities or words(fields.get("priority"))),
            links=tuple(
                Link(link_type(link["type"]), side == "outwardIssue", str(link[side]["key"]))
                for link in fields.get("issuelinks") or ()
                for side in ("outwardIssue", "inwardIssue")
                if link.get(side)
            ),
            terms=tuple(term for name in choices for term in terms(name, fields.get(name))),
            severities=severities,
            changes=tuple(
                Change(item.get("fieldId") or item["field"], item.get("from"), item.get("to"), moment(entry["created"]))
                for entry in (node.get("changelog") or {}).get("histories") or ()
                for item in entry["items"]
            ),
        )

    def _issue(self, key: str, fields: Node, ratings: list[str]) -> Issue:
        """Build the `Issue`. `ratings` are the values of the severity field, or else the priority."""
        resolution = _first(words(fields.get("resolution")))
        # A workflow can close an issue without a resolution, or reopen one and leave its resolution standing.
        category = (fields["status"].get("statusCategory") or {}).get("key")
        is_open = resolution is None if category in (None, "undefined") else category != "done"
        closed = None if is_open else fields.get("resolutiondate") or fields.get("statuscategorychangedate")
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
            status=fields["status"]["name"].strip(),
            assignee=user_name(fields.get("assignee")),
            reporter=user_name(fields.get("reporter")),
            found_in=names(fields.get("versions")),
            fix_in=names(fields.get("fixVersions")),
            components=names(fields.get("components")),
        )


def terms(field: str, value: Node | list[Node] | None) -> Iterator[Term]:
    """Yield the choices that a field holds. For a link, that is its type."""
    for node in value if isinstance(value, list) else filter(None, [value]):
        choice = node["type"] if field == "issuelinks" else node
        yield from (Term(field, str(choice.get("id", "")), name) for name in words(choice))


def words(value: object) -> list[str]:
    """Return the texts that a field shows, be it an option, a list, text or a number."""
    if isinstance(value, dict):
        return words(value.get("value") or value.get("name"))
    if isinstance(value, list):
        return [word for item in value for word in words(item)]
    text = f"{value:g}" if isinstance(value, float) else "" if value is None else str(value).strip()
    return [text] if text else []


def user_name(user: Node | None) -> str | None:
    """Return what people call a user: the login on Data Center, and the display name on Cloud."""
    return (user.get("name") or user.get("displayName")) if user else None


def _first(found: list[str]) -> str | None:
    return found[0] if found else None


def moment(text: str) -> datetime:
    """Parse one of Jira's timestamps, which must have a time zone."""
    parsed = datetime.fromisoformat(text)
    if parsed.tzinfo is None:
        raise ValueError("no time zone")
    return parsed
