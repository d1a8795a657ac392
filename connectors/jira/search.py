"""Searches for issues, past the limit that Data Center sets, and notes what Jira says of a search."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from connectors.answers import fetch, sanitized
from connectors.errors import InputError, Refused
from connectors.jira.client import JiraClient
from connectors.jira.fields import Layout, Row
from connectors.jira.jql import day_before, listed, literal, time_after
from connectors.jira.paging import Listing, read_all, search_path
from connectors.jira.replies import Node

MOST_ROWS = 10_000  # that Data Center serves of one search

_KEYS_PER_SEARCH = 100

T = TypeVar("T")


class Search:
    """The searches of one reading."""

    def __init__(self, client: JiraClient, layout: Layout, progress: Callable[[int], None]) -> None:
        self.warnings: list[str] = []  # of the last search; Cloud's only sign that it left rows out
        self._client = client
        self._layout = layout
        self._progress = progress
        self._most_read = 0

    def find(self, condition: str, *, newest: int | None = None, **query: str) -> dict[str, Row]:
        """Return every issue that matches, by key, or with `newest` at least that many of the newest."""
        order = "DESC" if newest else "ASC"  # oldest first, an issue that is filed meanwhile moves no other
        rows: dict[str, Row] = {}
        rest, self.warnings = condition, []
        while True:
            known = len(rows)
            part = self._read(f"{rest} ORDER BY created {order}, key {order}", newest, query)
            rows |= {row.issue.key: row for row in part}
            if not self._is_cut(part) or (newest and len(rows) >= newest):
                return rows
            if len(rows) == known:  # an import has crowded them into a day or two
                return rows | {row.issue.key: row for row in self._by_key(rest, query)}
            last = part[-1].issue.created
            onward = f"created < {time_after(last)}" if newest else f"created >= {day_before(last)}"
            rest = f"{condition} AND {onward}"

    def _by_key(self, condition: str, query: Mapping[str, str]) -> Iterator[Row]:
        """Yield every match in the order of keys, which Jira can compare only within one project."""
        projects: set[str] = set()
        rest, last = condition, None
        while True:
            part = self._read(f"{rest} ORDER BY key ASC", None, query)
            yield from part
            if not self._is_cut(part):
                return
            if part[-1].issue.key == last:
                raise InputError(f"{self._client.host} serves only {MOST_ROWS:,} issues of a search. Narrow jql.")
            projects.update(row.project for row in part)
            last = part[-1].issue.key
            rest = f"{condition} AND (key > {literal(last)} OR project not in {listed(sorted(projects))})"

    def _is_cut(self, part: list[Row]) -> bool:
        """Return whether Data Center's limit may have ended a search. Its total may stop at the limit too."""
        return not self._client.is_cloud and len(part) >= MOST_ROWS

    def _read(self, jql: str, wanted: int | None, query: Mapping[str, str]) -> list[Row]:
        """Run one search to its end, or to the limit."""
        before = self._most_read

        def advance(count: int) -> None:
            self._most_read = max(self._most_read, before + count)
            self._progress(self._most_read)

        listing = _listing(self._client, {"jql": jql, **query}, self._layout.fields, self._layout.row)
        most = wanted if self._client.is_cloud else min(wanted or MOST_ROWS, MOST_ROWS)
        return read_all(self._client, replace(listing, most=most, progress=advance, warned=self.warnings.append))


def read_keys(client: JiraClient, keys: Collection[str], fields: Sequence[str], read: Callable[[Node], T]) -> list[T]:
    """Read the issues of these keys, without those that are deleted or out of sight."""
    ordered, rows = sorted(keys), []
    lenient = {} if client.is_cloud else {"validateQuery": "false"}
    for start in range(0, len(ordered), _KEYS_PER_SEARCH):
        jql = f"key in {listed(ordered[start : start + _KEYS_PER_SEARCH])} ORDER BY created ASC, key ASC"
        rows += read_all(client, _listing(client, {"jql": jql, **lenient}, fields, read))
    return rows


def require_sound(client: JiraClient, jql: str) -> None:
    """Raise if Cloud finds an unknown field or value in a query. Data Center refuses such a search by itself."""

    def faults() -> list[str]:
        reply = client.request("POST", "jql/parse", {"queries": [jql]}, query={"validation": "strict"})
        return [sanitized(error) for error in reply["queries"][0].get("errors") or ()]

    try:
        found = fetch(client.host, faults) if client.is_cloud else []
    except Refused:  # a gateway may let through searches and little else
        return
    if found:
        client.confirm_sign_in()  # to a visitor, most fields are unknown
        said = ". ".join(found[:3])
        raise InputError(f"{client.host} finds fault with jql ({said}). Check jql in Jira's search.")


def _listing(
    client: JiraClient, query: Mapping[str, str], fields: Sequence[str], read: Callable[[Node], T]
) -> Listing[T]:
    return Listing(search_path(client), "issues", {**query, "fields": ",".join(fields)}, read, by_token=client.is_cloud)
