from datetime import timedelta, timezone
from urllib.parse import unquote

import pytest

from connectors.errors import InputError
from tests.connectors.jira.kinds import alike


def in_release(found):
    return [key for key, issue in found.items() if issue.in_release]


@pytest.mark.parametrize("hours", [-12, 0, 14])
def test_the_window_is_exact_in_any_account_zone(jira, issues, hours):
    jira.zone = timezone(timedelta(hours=hours))
    jira.add_issue("2026-09-30T23:59:59")
    jira.add_issue("2026-10-01T00:00:00", type="Story")
    jira.add_issue("2026-10-02", project="OTHER")
    blockers = [
        jira.add_issue(f"2026-09-{day}T{hour}:00", priority="Blocker") for day in (29, 30) for hour in ("00", 13)
    ]
    assert list(issues()) == [*(issue.key for issue in blockers), "REL-2"]


def test_older_issues_are_kept_only_if_they_blocked_at_the_moment_asked(jira, issues):
    jira.add_issue("2026-10-02")
    kept = [
        jira.add_issue("2019-01-01", priority="Blocker"),
        jira.add_issue("2019-01-02", priority=None, labels=["ui", "release-blocker"]),
        jira.add_issue("2019-01-03", labels=["release-blocker"], category="indeterminate"),
        jira.add_issue("2019-01-04", priority="Blocker", closed="2026-12-01T00:00:01"),
    ]
    jira.add_issue("2019-01-05", priority="Blocker", closed="2026-11-30T23:59:59")
    jira.add_issue("2019-01-06", priority="Minor", labels=["ui"])
    assert list(issues()) == [*(issue.key for issue in kept), "REL-1"]


def test_a_blocker_in_the_window_does_not_rule_out_older_ones(jira, issues):
    for created in ("2019-01-01", "2026-10-02"):
        jira.add_issue(created, priority="Blocker")
    assert list(issues()) == ["REL-1", "REL-2"]


@pytest.mark.parametrize("severity_type", ["option", "string"])
def test_older_blockers_by_severity(jira, issues, severity_type):
    jira.severity_type = severity_type
    jira.add_issue("2019-01-01", severity="S1")
    jira.add_issue("2019-01-02", priority="Blocker")
    jira.add_issue("2019-01-03", severity="S3")
    jira.add_issue("2026-10-02", severity="S3")
    assert list(issues(severity_field="Severity")) == ["REL-1", "REL-2", "REL-4"]


def test_a_thousand_issues_take_few_requests_whatever_the_backlog(jira, read):
    for _ in range(1000):
        jira.add_issue("2026-10-02")
        jira.add_issue("2020-01-01")
        jira.add_issue("2020-01-01", priority="Blocker", closed="2020-02-01")
    counts = []
    assert len(read(progress=counts.append).issues) == 1000
    assert len(jira.requests) == (19 if jira.cloud else 11)
    assert counts == sorted(counts)
    assert counts[-1] == 1000
    assert jira.writes == []


@pytest.mark.parametrize("project", [None, "rel"])
def test_an_own_query_with_or_and_order_by(jira, issues, project):
    jira.add_issue("2020-01-01", labels=["ui"])
    jira.add_issue("2026-10-02", labels=["ui"])
    jira.add_issue("2026-10-03", labels=["api"])
    jira.add_issue("2026-10-04")
    jira.add_issue("2026-10-05", labels=["api"], project="OTHER")
    found = issues(project=project, jql="labels = ui OR labels = api ORDER BY priority DESC")
    assert list(found) == in_release(found) == ["REL-2", "REL-3"] + ([] if project else ["OTHER-1"])
    assert not any(issue.foreign for issue in found.values())


@pytest.mark.parametrize(
    ("settings", "expected", "versions"),
    [
        ({}, ["REL-1", "REL-2", "REL-3"], ("1.0", "2.0 RC")),
        ({"affects_version": "2.0 rc"}, ["REL-1"], ("1.0", "2.0 RC")),
        ({"fix_version": "2.0 RC"}, ["REL-2"], ("3.0",)),
        ({"affects_version": "2.0 RC", "fix_version": "2.0 RC"}, ["REL-1", "REL-2"], ("1.0", "2.0 RC", "3.0")),
    ],
)
@alike
def test_issues_of_other_versions_are_read_and_marked(jira, issues, settings, expected, versions):
    jira.add_issue("2026-10-02", versions=["1.0", "2.0 RC"], fix_versions=["3.0"])
    jira.add_issue("2026-10-03", fix_versions=["2.0 RC"])
    jira.add_issue("2026-10-04")
    found = issues(**settings)
    assert len(found) == 3
    assert in_release(found) == expected
    assert found["REL-1"].versions == versions


def test_the_link_shows_the_release_whatever_its_name(jira, read):
    version = 'a "b" \\ OR c'
    jira.add_issue("2026-10-02", versions=[version])
    reading = read(affects_version=version)
    assert reading.issues[0].in_release
    assert unquote(reading.url) == rf'{jira.url}/issues/?jql=project = "REL" AND (affectedVersion = "a \"b\" \\ OR c")'


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"project": "NOPE"}, 'no project "NOPE"'),
        ({"project": "../myself"}, "no project"),
        ({"project": ".."}, "no project"),
        ({"affects_version": "2.O"}, 'affects_version is "2.O", but REL has no such version. Did you mean "2.0"'),
        ({"fix_version": "9", "project": None, "jql": "project = REL"}, 'fix_version is "9", but REL has no such'),
        ({"jql": "colour = red"}, "Field 'colour' does not exist.*Check jql"),
        ({"jql": "labels ="}, "Error in the JQL Query"),
        ({"project": None, "jql": "ORDER BY created"}, "needs project"),
    ],
)
def test_a_wrong_setting_is_named(jira, read, settings, says):
    jira.add_issue("2026-10-02", versions=["2.0"])
    with pytest.raises(InputError, match=says):
        read(**settings)


@pytest.mark.parametrize("scope", [{}, {"project": None, "jql": "project = REL"}])
def test_a_version_without_issues_is_no_error(jira, issues, scope):
    jira.add_issue("2026-10-02")
    jira.versions["REL"].append("2.0")
    assert in_release(issues(affects_version="2.0", **scope)) == []


def test_an_empty_reading_says_so(read):
    reading = read()
    assert reading.issues == ()
    assert "shows no such issues" in reading.warnings[0]


def test_being_in_the_query_does_not_depend_on_versions(jira, issues):
    outside = jira.add_issue("2026-10-02", versions=["2.0"])
    jira.add_issue("2026-10-03", components=["Pay"], versions=["1.0"], duplicate_of=outside)
    found = issues(jql="component = Pay", affects_version="2.0").values()
    assert [(issue.in_query, issue.in_release) for issue in found] == [(False, False), (True, False)]


@pytest.mark.parametrize(
    ("status", "resolution", "ending"),
    [
        ("Not a Bug", None, "Not a Bug"),
        ("Not a Bug", "Done", "Not a Bug"),
        ("Not a Bug", "Fixed", "Fixed"),
        ("Duplicate", None, "Duplicate"),
        ("Closed", "Done", "Done"),
        ("Done", None, None),
    ],
)
@alike
def test_a_status_stands_in_for_a_resolution_that_says_nothing(jira, issues, status, resolution, ending):
    jira.add_issue("2026-10-02", closed="2026-10-05", status=status, resolution=resolution)
    issue = issues()["REL-1"]
    assert (issue.resolution, issue.is_duplicate) == (ending, status == "Duplicate")


def test_a_team_managed_project_has_no_affected_versions(jira, read):
    jira.make_team_managed()
    jira.add_issue("2026-10-02", fix_versions=["2.0"])
    assert "team-managed" in read(affects_version="2.0").warnings[0]
    found = read(fix_version="2.0")
    assert (found.issues[0].in_release, found.warnings) == (True, ())
