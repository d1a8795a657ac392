"""Chooses the filters that find every older issue that matters, and as few others as GitHub allows."""

import json
from collections.abc import Collection, Iterable, Mapping
from datetime import UTC, datetime
from functools import partial

from connectors.github.priority import PrioritiesInUse
from connectors.issue import Issue, IssueRequest

_MOST_MILESTONES = 8  # a list costs points even when empty, so more share the one for any milestone
_literal = partial(json.dumps, ensure_ascii=False)  # GraphQL writes strings and lists as JSON does

# The `labels` argument of a list of issues, and the inside of its `filterBy`.
Filter = tuple[tuple[str, ...], str]
EVERYTHING: Filter = ((), "")


def filters_for(
    request: IssueRequest,
    seen: Iterable[Issue],
    labels: Collection[str],
    milestones: Mapping[str, int],
    priorities: PrioritiesInUse,
    *,
    can_filter_fields: bool,
) -> list[Filter]:
    """Return a filter for each reason to want an older issue, or EVERYTHING if one reason has no filter.

    `seen` are issues of the repository, which show whether it has left labels or milestones out of its lists.
    """
    field = (priorities.issue_field or {}).get("name")
    options = list(filter(request.priority_matters, priorities.field_options))
    if (
        any(map(request.priority_matters, priorities.project_options))
        or (priorities.field_is_set and field is None)
        or (options and not can_filter_fields)
        or any(label not in labels for issue in seen for label in issue.labels)
        or any(title not in milestones and request.release(title) for issue in seen for title in issue.fix_in)
    ):
        return [EVERYTHING]
    numbers = [str(number) for title, number in milestones.items() if request.release(title)]
    values = [f"fieldName: {_literal(field)}, singleSelectOptionValue: {_literal(option)}" for option in options]
    conditions = [f"issueFieldValues: [{{{value}}}]" for value in values]
    conditions += [f'milestoneNumber: "{each}"' for each in (numbers if len(numbers) <= _MOST_MILESTONES else ["*"])]
    wanted = tuple(filter(request.label_matters, labels))
    return [*([(wanted, "")] if wanted else []), *(((), condition) for condition in conditions)]


def list_arguments(chosen: Filter, updated_since: datetime | None) -> str:
    """Write the arguments that list a filter's issues, oldest first: the open ones, or all updated since a moment."""
    labels, condition = chosen
    since = f'since: "{updated_since.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"' if updated_since else ""
    conditions = ", ".join(filter(None, [condition, since]))
    parts = [
        f"labels: {_literal(labels)}" if labels else "",
        "" if since else "states: [OPEN]",
        f"filterBy: {{{conditions}}}" if conditions else "",
        "orderBy: {field: CREATED_AT, direction: ASC}",
    ]
    return ", ".join(filter(None, parts))
