"""Turns the fields of a Jira issue into the neutral record."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from connectors.issue import Issue
from connectors.jira.catalog import Field, folded, link_wordings, names
from connectors.jira.replies import Node

_ALWAYS = (
    *("summary", "created", "issuetype", "labels", "priority", "reporter", "versions", "fixVersions", "issuelinks"),
    *("status", "resolution", "resolutiondate", "statuscategorychangedate"),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    """An issue, with what is needed only until all have been read."""

    issue: Issue
    is_blocker: bool
    status: str
    affects: tuple[str, ...]
    fixes: tuple[str, ...]
    duplicates: tuple[str, ...]  # the keys that its links say it duplicates
    duplicated_by: tuple[str, ...]
    has_links: bool  # of any type
    has_severity: bool
    mild_choices: tuple[tuple[str, str], ...]  # the field and id of its priority and severity, unless they block

    @property
    def project(self) -> str:
        return self.issue.key.rpartition("-")[0]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Where this Jira keeps what."""

    severity: Field | None
    duplicate_links: frozenset[str]  # folded
    is_blocking: Callable[[str], bool]
    link: Callable[[str], str]

    @property
    def fields(self) -> tuple[str, ...]:
        return (*_ALWAYS, self.severity.id) if self.severity else _ALWAYS

    def row(self, node: Node) -> Row:
        fields = node["fields"]
        links = fields.get("issuelinks") or ()
        severities = _words(fields.get(self.severity.id)) if self.severity else []
        choices = {"priority": fields.get("priority")}
        if self.severity and self.severity.is_choice:
            choices[self.severity.in_jql] = fields.get(self.severity.id)
        issue = self._issue(node["key"], fields, severities or _words(fields.get("priority")))
        return Row(
            issue=issue,
            is_blocker=any(self.is_blocking(name) for name in (issue.priority, *issue.labels) if name),
            status=fields["status"]["name"],
            affects=names(fields.get("versions")),
            fixes=names(fields.get("fixVersions")),
            duplicates=tuple(filter(None, (self._linked(link, to_original=True) for link in links))),
            duplicated_by=tuple(filter(None, (self._linked(link, to_original=False) for link in links))),
            has_links=bool(links),
            has_severity=bool(severities),
            mild_choices=tuple(
                (field, str(choice["id"]))
                for field, choice in choices.items()
                if choice and "id" in choice and not any(map(self.is_blocking, _words(choice)))
            ),
        )

    def _issue(self, key: str, fields: Node, ratings: list[str]) -> Issue:
        resolution = _first(_words(fields.get("resolution")))
        # A workflow can close an issue without a resolution, or reopen one and leave its resolution standing.
        category = (fields["status"].get("statusCategory") or {}).get("key")
        is_open = resolution is None if category in (None, "undefined") else category != "done"
        closed = None if is_open else fields.get("resolutiondate") or fields.get("statuscategorychangedate")
        reporter = fields.get("reporter") or {}
        return Issue(
            key=key,
            created=_moment(fields["created"]),
            title=fields.get("summary") or "",
            url=self.link(key),
            is_open=is_open,
            closed=_moment(closed) if closed else None,
            issue_type=fields["issuetype"]["name"],
            labels=tuple(_words(fields.get("labels"))),
            priority=next(filter(self.is_blocking, ratings), _first(ratings)),
            resolution=None if is_open else resolution,
            reporter=reporter.get("name") or reporter.get("displayName"),
        )

    def _linked(self, link: Node, *, to_original: bool) -> str | None:
        """An issue's link reads "this issue, the outward phrase, outwardIssue", and likewise inward."""
        if self.duplicate_links.isdisjoint(link_wordings(link["type"])):
            return None
        is_reversed = folded(link["type"].get("outward") or "").endswith(" by")  # outward is "is duplicated by"
        other = link.get("outwardIssue" if to_original != is_reversed else "inwardIssue")
        return str(other["key"]) if other else None


def _words(value: object) -> list[str]:
    """What a field shows, be it an option, a list, text or a number."""
    if isinstance(value, dict):
        return _words(value.get("value") or value.get("name"))
    if isinstance(value, list):
        return [word for item in value for word in _words(item)]
    text = f"{value:g}" if isinstance(value, float) else "" if value is None else str(value).strip()
    return [text] if text else []


def _first(words: list[str]) -> str | None:
    return words[0] if words else None


def _moment(text: str) -> datetime:
    moment = datetime.fromisoformat(text)
    if moment.tzinfo is None:
        raise ValueError("no time zone")
    return moment
