"""Flattens an issue as an API gives it into named cells."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from connectors.vocabulary.meanings import means_duplicate

# What stands for an author, a label, a milestone or an issue.
_NAMES = ("login", "username", "name", "displayName", "title", "value", "number", "$date", "$oid")
_AZURE = ("System.", "Microsoft.VSTS.")
_CUSTOM = ("customFields", "custom_fields")


def flattened(issue: Mapping[str, Any]) -> dict[str, str]:
    """Return an issue's fields as text, with the values of a list on a line each."""
    fields = dict(_fields(issue))
    cells = {_printable(name): _cell(value) for name, value in fields.items()}
    if isinstance(pull := fields.get("pull_request"), dict):
        cells["pull_request"] = str(any(pull.values()))
    if category := _category(fields.get("status")):
        cells["status category"] = category
    if isinstance(links := fields.get("issuelinks"), list):
        cells["duplicate of"] = _duplicates(links, "outwardIssue")
        cells["duplicated by"] = _duplicates(links, "inwardIssue")
    if isinstance(relations := fields.get("relations"), list):
        cells["duplicate of"] = redmine_originals(cells.get("id"), relations) or cells.get("duplicate of", "")
    return cells


def redmine_originals(own_id: str | None, relations: Iterable[object]) -> str:
    """List the issues that this one duplicates, a line each. Redmine shows each relation on both of its ends."""
    own = (each for each in relations if isinstance(each, dict) and str(each.get("issue_id")) == own_id)
    return "\n".join(_name(each.get("issue_to_id")) for each in own if each.get("relation_type") == "duplicates")


def _fields(issue: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield an issue's fields by name, wherever its tracker nests them."""
    if isinstance(node := issue.get("node"), dict):  # an edge of GraphQL
        issue = node
    for key in _CUSTOM:
        for custom in issue[key] if isinstance(issue.get(key), list) else ():
            if isinstance(custom, dict) and (name := _name(custom.get("name") or custom.get("field"))):
                yield name, custom.get("value")
    yield from (each for each in issue.items() if each[0] not in (*_CUSTOM, "$type"))  # YouTrack's "$type" is "Issue"
    if isinstance(fields := issue.get("fields"), dict):
        for name, value in fields.items():
            if name != "statusCategory":  # also within the status
                yield name.rpartition(".")[2] if name.startswith(_AZURE) else name, value


def _category(status: object) -> str:
    """Return the category that Jira and Redmine give with a status, which says whether it is a closed one."""
    if not isinstance(status, dict):
        return ""
    if isinstance(category := status.get("statusCategory"), dict):
        return _name(category.get("key") or category)
    return "done" if status.get("is_closed") is True else ""


def _duplicates(links: list[Any], end: str) -> str:
    ends = (link.get(end) for link in links if isinstance(link, dict) and means_duplicate(_name(link.get("type"))))
    return "\n".join(_name(issue.get("key")) for issue in ends if isinstance(issue, dict))


def _cell(value: object) -> str:
    if isinstance(value, dict) and ("nodes" in value or "edges" in value):
        value = value.get("nodes") or value.get("edges")
    return "\n".join(map(_name, value)) if isinstance(value, list) else _name(value)


def _name(value: object) -> str:
    """Return a value as text, or the name of an object such as a user or a label."""
    if isinstance(value, dict):
        named = value["node"] if isinstance(value.get("node"), dict) else value
        value = next((named[key] for key in _NAMES if named.get(key)), None)
    return "" if value is None or isinstance(value, list | dict) else _printable(str(value))


def _printable(text: str) -> str:
    """Replace any half of a surrogate pair, which JSON can hold and UTF-8 cannot."""
    return text if text.isascii() else text.encode(errors="replace").decode()
