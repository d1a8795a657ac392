"""Reads a release's issues from Jira, and says which belong to the release and what is in doubt."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote

from connectors.answers import did_you_mean, sanitized
from connectors.errors import InputError
from connectors.issue import Issue, IssueList, IssueRequest, SourceDoubt, oldest_first
from connectors.jira.catalog import Field, find_field, find_project, folded, offered_by, unknown_link_warnings
from connectors.jira.client import JiraClient
from connectors.jira.fields import Layout, Row
from connectors.jira.jql import in_projects, listed, literal, names_projects, own_condition
from connectors.jira.paging import any_key
from connectors.jira.reader import Reader
from connectors.jira.scale import scales_in_use
from connectors.jira.search import require_sound
from connectors.places import first_scale


@dataclass(frozen=True)
class _Release:
    """The affected version and the fix version that pick a release. With both, an issue needs only one."""

    affects: str | None
    fix: str | None

    def holds(self, issue: Issue) -> bool:
        """Return whether an issue has one of the release's versions, or none is set."""
        pairs = [(wanted, has) for wanted, has in ((self.affects, issue.found_in), (self.fix, issue.fix_in)) if wanted]
        return not pairs or any(folded(wanted) in map(folded, has) for wanted, has in pairs)

    def versions(self, issue: Issue) -> tuple[str, ...]:
        """Return the issue's versions in the fields that pick the release."""
        if self.fix is None:
            return issue.found_in
        return tuple(dict.fromkeys(issue.found_in + issue.fix_in)) if self.affects else issue.fix_in

    def condition(self) -> str:
        """Write the JQL to add to a query so that it shows only this release."""
        pairs = (("affectedVersion", self.affects), ("fixVersion", self.fix))
        either = " OR ".join(f"{field} = {literal(version)}" for field, version in pairs if version)
        return f" AND ({either})" if either else ""


def read_issues(
    client: JiraClient,
    request: IssueRequest,
    *,
    projects: Sequence[str],
    jql: str | None,
    affects_version: str | None,
    fix_version: str | None,
    severity_field: str | None,
    duplicate_links: Collection[str],
) -> IssueList:
    """Read every issue of the window in these projects or this query, the older ones that matter, and originals."""
    release = _Release(affects_version, fix_version)
    own = own_condition(jql or "")
    homes = [find_project(client, key) for key in projects]
    scope = _scope(client, [home.key for home in homes], own)
    severity = find_field(client, severity_field) if severity_field else None
    reader = Reader(client, request, Layout(severity, request.priority_matters, client.link), duplicate_links)
    reader.read(scope, homes)
    matches = reader.matches.values()
    places = {home.key for home in homes} or {row.project for row in matches}
    if places:
        _require_versions(client, release, places, matches)
    scale, other_priorities = first_scale(scales_in_use(client, matches, homes, severity, reader.english))
    warnings = _empty_fields(client, release, severity, matches)
    if any(row.links for row in matches) and not any(map(reader.duplicates.links, matches)):
        warnings += unknown_link_warnings(client, duplicate_links)
    client.confirm_sign_in()  # last, since a token can expire between two pages

    original_of = reader.duplicates.originals(reader.rows)

    def placed(key: str, row: Row) -> Issue:
        """Complete an issue with its original, and with whether it belongs to the release."""
        in_query = key in reader.matches if own else row.project in places
        return replace(
            row.issue,
            resolution=reader.english.resolution_of(row.issue),
            versions=release.versions(row.issue),
            is_duplicate=key in original_of,
            duplicate_of=original_of.get(key),
            in_release=in_query and release.holds(row.issue),
            in_query=in_query,
            foreign=row.project not in places,
        )

    issues = oldest_first(placed(key, row) for key, row in reader.rows.items())
    doubts = [_cut_off(client, warning) for warning in reader.warnings[:1]]
    if severity and matches and all(row.severities is None for row in matches):
        doubts.append(_hidden_severity(severity, issues))
    return IssueList(
        issues=issues,
        whole_since=reader.whole_since,
        offered=replace(offered_by(homes), priorities=scale),
        other_priorities=other_priorities,
        glossary=reader.english.glossary(issues, scale + other_priorities),
        url=f"{client.site}/issues/?jql={quote(scope + release.condition(), safe='')}",
        warnings=tuple(warnings),
        doubts=tuple(doubts),
    )


def _scope(client: JiraClient, keys: Sequence[str], own: str) -> str:
    """Join the projects and the user's own query into one condition. Raise if the projects cut off the query's."""
    if not (keys or own):
        raise InputError('A Jira source needs project = "KEY", or a condition in jql.')
    if own:
        require_sound(client, own)
    if keys and names_projects(own) and (stray := any_key(client, f"{own} AND project not in {listed(keys)}")):
        other = sanitized(stray.rpartition("-")[0])
        raise InputError(
            f"jql finds issues in {other}, but project leaves that project out, so its blockers would be missed. "
            f"Write project = [{', '.join(map(literal, [*keys, other]))}], or take {other} out of jql."
        )
    return " AND ".join(filter(None, [in_projects(keys), own]))


def _cut_off(client: JiraClient, warning: str) -> SourceDoubt:
    """Return the doubt for a search that Jira says is incomplete."""
    return SourceDoubt(
        kind="search_cut_off",
        question="did Jira leave issues out?",
        message=f'{client.host} may have left issues out of a search. It warned: "{warning}".',
        fix="Simplify or narrow jql until Jira's search runs it without a warning.",
    )


def _hidden_severity(severity: Field, issues: Sequence[Issue]) -> SourceDoubt:
    """Return the doubt for a severity field that Jira sends with no issue, not even as empty."""
    return SourceDoubt(
        kind="hidden_severity_field",
        question="is the severity field hidden?",
        message=f'Jira shows the field "{sanitized(severity.name)}" on none of these issues, '
        "so a blocker that is marked only there would be missed.",
        fix="Check that these projects use this field, and that the account may see it.",
        names=(severity.name,),
        worse=(),
        unrated=tuple(issue.key for issue in issues),
        is_lasting=True,
    )


def _require_versions(client: JiraClient, release: _Release, projects: Collection[str], rows: Collection[Row]) -> None:
    """Raise if a version of the release is on no issue and in none of the projects."""
    known = {version for row in rows for version in row.issue.found_in + row.issue.fix_in}
    for name, wanted in (("affects_version", release.affects), ("fix_version", release.fix)):
        if not wanted or folded(wanted) in map(folded, known):
            continue
        known.update(offered_by([find_project(client, key) for key in projects]).versions)
        if folded(wanted) not in map(folded, known):
            place = " or ".join(sorted(projects))
            advice = did_you_mean(wanted, known) or "It has none, so remove the setting."
            raise InputError(f'{name} is "{wanted}", but {place} has no such version. {advice}')


def _empty_fields(client: JiraClient, release: _Release, severity: Field | None, rows: Collection[Row]) -> list[str]:
    """Warn if there are no issues, or if none has a value in a field that was asked for."""
    if not rows:
        return [f"{client.host} shows no such issues. Check project and jql, and what {client.reader} may see."]
    warnings = []
    if severity and not any(row.severities for row in rows):
        warnings.append(f"No issue has a value in {severity.id}, so priorities stand in. Check severity_field.")
    if release.affects and not any(row.issue.found_in for row in rows):
        advice = "Remove affects_version, or use fix_version."
        warnings.append(f"No issue has an Affects Version, a field that team-managed projects lack. {advice}")
    return warnings
