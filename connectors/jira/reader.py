"""Gathers the issues that a request asks for: its window, earlier ones, older ones that matter, and originals."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from connectors.errors import InputError, Refused, ServiceError, suppress_refusal
from connectors.issue import IssueRequest
from connectors.jira.catalog import Project, folded
from connectors.jira.client import JiraClient
from connectors.jira.duplicates import Duplicates
from connectors.jira.fields import Layout, Row
from connectors.jira.jql import day_before, time_after
from connectors.jira.language import English
from connectors.jira.paging import any_key
from connectors.jira.search import Search, read_keys

LONGEST_CHAIN = 10  # rounds of asking for the original of an original

_MOST_VERSIONS = 50  # in one query, which is part of an address


class Reader:
    """One reading of the issues within a scope."""

    def __init__(self, client: JiraClient, request: IssueRequest, layout: Layout, link_names: Collection[str]) -> None:
        self.rows: dict[str, Row] = {}  # those to keep
        self.matches: dict[str, Row] = {}  # all that were found within the scope
        self.warnings: list[str] = []  # Jira's, of searches that have to be whole
        self.whole_since: datetime | None = None
        self.english = English(client)

        def matters_in_either_language(priority: str) -> bool:
            return any(map(request.priority_matters, {priority, self.english.of("priority", priority)}))

        self._request = replace(request, priority_matters=matters_in_either_language)
        self.duplicates = Duplicates(frozenset(map(folded, link_names)), self.english, self._request.is_serious)
        self._client = client
        self._layout = layout
        # The category Done goes by its id, since its name is translated. Closing updates an issue.
        self._was_open = f"(statusCategory != 3 OR updated >= {day_before(request.open_at)})"
        self._search = Search(client, layout, request.progress)

    def read(self, scope: str, homes: Sequence[Project]) -> None:
        """Fill `rows` with the issues that the request asks for. `homes` are the scope's projects, if known."""
        self._read_window(scope)
        if self._request.earlier_since is not None and self._request.earlier_since < self._request.since:
            self._read_earlier(scope, self._request.earlier_since)
        self._read_older(scope, homes)
        self._read_reopened(scope)
        self.english.learn(self.matches.values())
        kept = self.rows.keys() | {key for key, row in self.matches.items() if self._request.wants_older(row.issue)}
        self.rows = {key: row for key, row in self.matches.items() if key in kept}
        self._read_originals()

    def _read_window(self, scope: str) -> None:
        since = self._request.since
        try:
            self._find_all(f"{scope} AND created >= {day_before(since)}")
        except Refused as refusal:
            if refusal.status == 400:
                self._client.confirm_sign_in()
                raise InputError(f"{refusal} Check jql and project: try the query in Jira's search.") from None
            if refusal.status == 403:
                raise ServiceError(f"{refusal} The account needs the Browse Projects permission.") from None
            raise
        self.rows = {key: row for key, row in self.matches.items() if row.issue.created >= since}

    def _read_earlier(self, scope: str, start: datetime) -> None:
        """Read on from the window back to `start`, as far as the limit on issues allows."""
        since, room = self._request.since, max(self._request.most_issues - len(self.rows), 0)
        between = f"{scope} AND created >= {day_before(start)} AND created < {day_before(since)}"
        self.matches |= self._search.find(between, newest=room + 1)
        moments = sorted(row.issue.created for row in self.matches.values() if start <= row.issue.created < since)
        if self._search.warnings:
            start = self.whole_since = since
        elif len(moments) > room:  # Jira sorts to the second
            start = self.whole_since = min(moments[-room - 1].replace(microsecond=0) + timedelta(seconds=1), since)
        self.rows |= {key: row for key, row in self.matches.items() if row.issue.created >= start}

    def _read_older(self, scope: str, homes: Sequence[Project]) -> None:
        """Search for the older issues that were open and may be serious, or may be in the release."""
        since = day_before(self._request.since)
        self.english.learn(self.matches.values())
        older = f"{scope} AND created < {since} AND {self._was_open}"
        narrowing = " OR ".join(["labels is not EMPTY", *self._not_mild(), *self._of_release(homes)])
        # A field may be hidden, or not searchable. Data Center then refuses the query, and Cloud may find nothing,
        # not even the issues of the window.
        with suppress_refusal(400):
            found = self._find_all(f"{older} AND ({narrowing})")
            probe = f"{scope} AND ({narrowing} OR created >= {since})"
            if found or not self._client.is_cloud or any_key(self._client, probe):
                return
        self._find_all(older)

    def _read_reopened(self, scope: str) -> None:
        """Read the history of the older issues that changed in the window, and note when each was last reopened."""
        since = self._request.since
        changed = f"{scope} AND created < {time_after(since)} AND updated >= {day_before(since)}"
        found = self._find_all(f"{changed} AND {self._was_open}", expand="changelog")
        closed = (row for row in self.matches.values() if not row.issue.is_open)
        done = {term.id for row in closed for term in row.terms if term.field == "status"}
        for key, row in found.items():
            self.matches[key] = replace(row, issue=replace(row.issue, reopened=row.last_reopened(done)))

    def _read_originals(self) -> None:
        """Look up the originals of duplicates, wherever they are."""
        asked: set[str] = set()
        for _ in range(LONGEST_CHAIN):
            named = {key for row in self.rows.values() for key in self.duplicates.possible_originals(row)}
            if not (missing := named - self.rows.keys() - asked):
                return
            asked |= missing
            found = read_keys(self._client, missing, self._layout.fields, self._layout.row)
            self.rows |= {row.issue.key: row for row in found if row.issue.key in missing}
            self.english.learn(found)

    def _find_all(self, condition: str, **query: str) -> dict[str, Row]:
        """Run a search that has to be whole, and add what it finds to the matches."""
        found = self._search.find(condition, newest=None, **query)
        self.matches |= found
        self.warnings += self._search.warnings
        return found

    def _not_mild(self) -> list[str]:
        """Write the conditions for having a priority that is not known to be mild. Jira does not list them to all."""
        seen = {term for row in self.matches.values() for term in row.terms if term.id.isdecimal()}
        severity, matters = self._layout.severity, self._request.priority_matters
        fields = {"priority": "priority"} | ({severity.id: severity.in_jql} if severity else {})
        conditions = []
        for field, in_jql in fields.items():
            mild = sorted({term.id for term in seen if term.field == field and not matters(term.name)})
            conditions.append(f"{in_jql} not in ({', '.join(mild)})" if mild else f"{in_jql} is not EMPTY")
        return conditions

    def _of_release(self, homes: Sequence[Project]) -> list[str]:
        """Write the conditions for having one of the release's versions, or any version if those are not known."""
        test = "is not EMPTY"
        if homes and all(home.id for home in homes):
            versions = (version for home in homes for version in home.versions)
            ids = [str(version.get("id")) for version in versions if self._request.release(version["name"].strip())]
            if not ids:
                return []
            if len(ids) <= _MOST_VERSIONS and all(map(str.isdecimal, ids)):
                test = f"in ({', '.join(ids)})"
        return [f"fixVersion {test}", f"affectedVersion {test}"]
