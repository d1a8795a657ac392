"""Follows duplicate links, to gather the reports of one thing."""

from collections.abc import Iterator, Mapping, Sequence

from connectors.issue import Issue

Group = tuple[Issue, tuple[Issue, ...]]  # the original, and every report with it, earliest first


def group_reports(issues: Sequence[Issue]) -> Iterator[Group]:
    """A chain ends at the last issue that was read. In a cycle the earliest report is the original."""
    links = {issue.key: issue.duplicate_of for issue in issues if issue.duplicate_of is not None}
    named = set(links.values())
    linked = {issue.key: issue for issue in issues if issue.key in links or issue.key in named}
    originals = _originals({key: target for key, target in links.items() if target in linked}, linked)
    groups: dict[str, list[Issue]] = {}
    for issue in issues:
        if issue.key in linked:
            groups.setdefault(originals.get(issue.key, issue.key), []).append(issue)
        else:
            yield issue, (issue,)
    for key, reports in groups.items():
        yield linked[key], tuple(sorted(reports, key=age))


def in_release(reports: Sequence[Issue]) -> bool:
    """One report against the release is enough, wherever the original was filed."""
    return any(issue.in_release and not issue.foreign for issue in reports)


def age(issue: Issue) -> tuple[float, str]:
    return issue.created.timestamp(), issue.key


def _originals(links: Mapping[str, str], issues: Mapping[str, Issue]) -> dict[str, str]:
    """Where each link leads in the end. No link is followed twice."""
    originals: dict[str, str] = {}
    for key in links:
        path: dict[str, int] = {}
        while key in links and key not in originals and key not in path:
            path[key] = len(path)
            key = links[key]
        if key in path:
            key = min(list(path)[path[key] :], key=lambda member: age(issues[member]))
        originals.update(dict.fromkeys(path, originals.get(key, key)))
    return originals
