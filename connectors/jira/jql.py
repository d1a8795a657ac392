"""Writes JQL in which a value stays a value and a user's query stays within its brackets."""

import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta

from connectors.errors import InputError

_TOKEN = re.compile(
    r""" "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | \\. | (?P<order>\border\s+by\b) | (?P<mark>[()"'\\]) """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})


def literal(value: str) -> str:
    """Quote a value for JQL."""
    return f'"{value.translate(_ESCAPES)}"'


def listed(values: Iterable[str]) -> str:
    """Quote values as a JQL list."""
    return f"({', '.join(map(literal, values))})"


def in_projects(keys: Sequence[str]) -> str:
    """Write the condition for being in one of these projects, or "" for none."""
    return f"project in {listed(keys)}" if keys[1:] else "".join(f"project = {literal(key)}" for key in keys)


def names_projects(jql: str) -> bool:
    """Return whether a query picks issues by their project."""
    return bool(re.search(r"""\b(project|space)["']?\s*(=|in\b)""", jql, re.IGNORECASE))


def day_before(moment: datetime) -> str:
    """Write a date that begins before `moment` in every time zone, since Jira reads it in the account's."""
    return literal((moment.astimezone(UTC) - timedelta(days=1)).date().isoformat())


def time_after(moment: datetime) -> str:
    """Write a time that comes after `moment` in every time zone."""
    return literal(f"{moment.astimezone(UTC) + timedelta(hours=15):%Y-%m-%d %H:%M}")


def own_condition(jql: str) -> str:
    """Return a user's query in brackets and without its ORDER BY, or "" if nothing else is in it."""
    depth, end = 0, len(jql)
    for token in _TOKEN.finditer(jql):
        if token["order"] and depth == 0:
            end = token.start()
            break
        if token["mark"] in ('"', "'", "\\"):
            raise InputError("jql has a quotation mark that is never closed, or ends in a backslash.")
        depth += {"(": 1, ")": -1}.get(token["mark"], 0)
        if depth < 0:
            break
    if depth:
        raise InputError("jql has a bracket without its partner. Try the query in Jira's search first.")
    condition = jql[:end].strip()
    return f"({condition})" if condition else ""
