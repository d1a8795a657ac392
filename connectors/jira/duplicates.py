"""Decides which issue duplicates which, given that people draw the links both ways round."""

from collections.abc import Collection, Mapping

from connectors.files.states import means_duplicate
from connectors.jira.catalog import folded
from connectors.jira.fields import Row


def is_closed_as_duplicate(row: Row, link_names: Collection[str]) -> bool:
    """A translated resolution is known by sharing its name with the link type."""
    words = () if row.issue.is_open else (row.issue.resolution or "", row.status)
    return any(means_duplicate(word) or folded(word) in link_names for word in words)


def possible_originals(row: Row, link_names: Collection[str]) -> tuple[str, ...]:
    if is_closed_as_duplicate(row, link_names):
        return row.duplicates or row.duplicated_by
    if row.is_blocker and row.issue.is_open:
        return ()  # or it would stop blocking once the other was closed as no bug
    # A link does not outweigh a resolution such as Fixed. Done says nothing: many workflows set no other.
    return row.duplicates if folded(row.issue.resolution or "done") == "done" else ()


def originals(rows: Mapping[str, Row], link_names: Collection[str]) -> dict[str, str | None]:
    """Each duplicate's key, with its original's where that is known."""
    closed = {key for key, row in rows.items() if is_closed_as_duplicate(row, link_names)}
    found: dict[str, str | None] = {}
    for key in closed:
        row = rows[key]
        backwards = (other for other in row.duplicated_by if other in rows and other not in closed)
        found[key] = row.duplicates[0] if row.duplicates else next(backwards, None)
    for key, row in rows.items():
        if key not in closed:
            # On a link's word alone, an issue gives way only to one that is at hand to be counted in its place.
            standing = (other for other in possible_originals(row, link_names) if other in rows)
            if original := next((other for other in standing if found.get(other) != key), None):
                found[key] = original
    return found
