"""One product in several repositories or Jira projects, from the config to the verdict."""

import json
from datetime import UTC, datetime

import pytest

from bot.sources.github import GitHubSource
from connectors.errors import InputError
from connectors.issue import IssueRequest
from tests.config.samples import config, refusal, text
from tests.nights import ALONE, day, in_process, write_config

REQUEST = IssueRequest(
    since=datetime(2026, 10, 1, tzinfo=UTC),
    open_at=datetime(2026, 12, 1, tzinfo=UTC),
    label_matters=lambda label: label == "P0",
    priority_matters=lambda priority: False,
)
BOTH = ["acme/widget", "acme/cli"]


@pytest.fixture
def cli(github):
    return github.repository("acme/cli")


@pytest.fixture
def read(github, cli):
    def read(repository=BOTH, **keys):
        return GitHubSource(kind="github", repository=repository, api_url=github.url, **keys).read(REQUEST, UTC)

    return read


@pytest.fixture
def check(tmp_path):
    def check(source):
        return in_process("check", "-c", write_config(tmp_path, source, ALONE), "--as-of", day(9), "--format", "json")

    return check


def both(github):
    return f'kind = "github"\nrepository = {json.dumps(BOTH)}\napi_url = "{github.url}"'


def test_links_between_the_repositories_meet_whatever_the_case_of_their_names(github, cli, read):
    first, second = github.add_issue("2026-10-02"), cli.add_issue("2026-10-03")
    cli.add_issue("2026-10-04", duplicate_of=first)
    github.add_issue("2026-10-05", duplicate_of=second)
    github.add_issue("2026-10-06", duplicate_of=cli.add_issue("2019-01-01"))
    cli.add_issue("2026-10-07", duplicate_of=github.repository("else/where").add_issue("2020-01-01"))
    assert [(issue.key, issue.duplicate_of, issue.foreign) for issue in read(["Acme/Widget", "ACME/cli"]).issues] == [
        ("acme/cli#3", None, False),
        ("else/where#1", None, True),
        ("#1", None, False),
        ("acme/cli#1", None, False),
        ("acme/cli#2", "#1", False),
        ("#2", "acme/cli#1", False),
        ("#3", "acme/cli#3", False),
        ("acme/cli#4", "else/where#1", False),
    ]


def test_a_repository_listed_under_its_old_and_its_new_name_is_read_once(github, read):
    github.add_issue("2026-10-02")
    github.rename("acme/gadget")
    assert [issue.key for issue in read(["acme/widget", "acme/gadget"]).issues] == ["#1"]


def test_a_milestone_need_exist_in_only_one_repository(github, cli, read):
    github.add_issue("2026-10-02")
    cli.add_issue("2026-10-03", milestone="2.0")
    assert [issue.in_release for issue in read(milestone="2.0").issues] == [False, True]
    with pytest.raises(InputError, match="no milestone"):
        read(milestone="3.0")


def test_words_are_joined_but_scales_are_not(github, cli, read):
    github.add_issue("2026-10-02", labels=["bug"], priority="Low")
    cli.priorities += ["Now", "Low"]
    cli.add_issue("2026-10-03", labels=["stop"], in_projects=["P0"])
    found = read()
    assert (found.offered.labels, found.offered.priorities) == (("bug", "stop"), ("Urgent", "High", "Medium", "Low"))
    assert "Now" in found.vocabulary.priorities
    assert [doubt.unrated for doubt in found.doubts] == [("acme/cli#1",)]


def test_a_blocker_in_the_second_repository_blocks_and_a_duplicate_counts_once(github, cli, check):
    cli.add_issue(day(3), labels=["bug"], duplicate_of=github.add_issue(day(2), labels=["bug"]))
    cli.add_issue(day(4), labels=["bug", "blocker"])
    report = json.loads(check(both(github)).out)
    assert (report["bugs_found"], [bug["key"] for bug in report["open_blockers"]]) == (2, ["acme/cli#2"])


def test_a_repository_that_cannot_be_read_leaves_no_verdict(github, cli, check):
    cli.hidden = True
    ran = check(both(github))
    assert (ran.status, ran.out) == (3, "")
    assert "acme/cli was not found" in ran.err


def test_the_first_repository_has_the_releases_the_report_and_the_journal_key(github, cli):
    github.add_release("v1.0", "2026-01-01")
    cli.add_release("v7.0", "2026-02-01")
    several = config(source=both(github))
    assert [release.version for release in several.source.list_releases(UTC)] == ["v1.0"]
    assert several.source.describe().place == f"{github.url} acme/widget"
    several.report[0].noticeboard("2.0", create=True)
    assert (len(github.issues), len(cli.issues)) == (1, 0)


@pytest.mark.parametrize(
    ("value", "says"),
    [
        ("[]", "source.repository is an empty list"),
        ('["acme/a", "Acme/A"]', "source.repository has the same entry twice"),
        ('["acme/a", "b"]', "source.repository, entry 2, must be owner/name"),
        ('"b"', "source.repository must be owner/name"),
    ],
)
def test_a_wrong_list_is_explained(value, says):
    assert says in refusal(text(source=f'kind = "github"\nrepository = {value}'))


def on_jira(jira, keys):
    return f'kind = "jira"\nurl = "{jira.url}"\n{keys}'


@pytest.mark.parametrize("jql", ["", 'jql = "project in (REL, APP)"'])
def test_a_blocker_in_the_second_project_blocks_and_a_duplicate_counts_once(jira, check, jql):
    jira.add_issue(day(3), project="APP", duplicate_of=jira.add_issue(day(2)))
    jira.add_issue("2019-01-01", project="APP", priority="Blocker")
    jira.add_issue(day(4), project="WEB", priority="Blocker")
    report = json.loads(check(on_jira(jira, f'project = ["REL", "app"]\n{jql}')).out)
    assert (report["bugs_found"], [bug["key"] for bug in report["open_blockers"]]) == (1, ["APP-2"])


def test_a_project_that_cannot_be_read_leaves_no_verdict(jira, check):
    jira.add_issue(day(2))
    ran = check(on_jira(jira, 'project = ["REL", "APP"]'))
    assert (ran.status, ran.out) == (2, "")
    assert 'no project "APP"' in ran.err


def test_a_project_that_cuts_off_part_of_the_query_is_refused(jira, check):
    jira.add_issue(day(2), project="APP", priority="Blocker")
    ran = check(on_jira(jira, 'project = "REL"\njql = "project in (REL, APP)"'))
    assert ran.status == 2
    assert 'project = ["REL", "APP"]' in " ".join(ran.err.split())


def test_following_a_query_asks_for_the_projects(jira, tmp_path):
    path = tmp_path / "shipgauge.toml"
    path.write_text(text(release="follow = true", source=on_jira(jira, 'jql = "project in (REL, APP)"')))
    ran = in_process("check", "-c", path)
    assert ran.status == 2
    assert 'project = ["A", "B"]' in " ".join(ran.err.split())


def test_the_first_project_has_the_releases_and_the_journal_key(jira):
    jira.add_version("1.0", released="2026-01-01")
    jira.add_version("7.0", released="2026-02-01", project="APP")
    source = config(source=on_jira(jira, 'project = ["REL", "APP"]')).source
    assert [release.version for release in source.list_releases(UTC)] == ["1.0"]
    assert source.describe().place == f"{jira.url} REL"
