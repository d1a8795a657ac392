"""Issues and releases, read from a real Gitea."""

import json
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from bot.sources.gitea import GiteaSource
from connectors.errors import InputError, ServiceError
from connectors.issue import IssueRequest
from tests.gitea_server import issue, milestone, release
from tests.nights import ALONE, FINISHED, day, in_process, write_config

REQUEST = IssueRequest(
    since=datetime(2025, 1, 1, tzinfo=UTC),
    open_at=datetime(2025, 3, 1, tzinfo=UTC),
    label_matters=lambda label: "blocker" in label,
    priority_matters=lambda name: False,
    release=lambda version: version == "2.0",
)


def source_of(repository, /, **keys):
    return GiteaSource(**{"kind": "gitea", "url": repository.gitea.url, "repository": repository.name} | keys)


def read(repository, request=REQUEST, **keys):
    return source_of(repository, **keys).read(request, UTC)


def titles(listed):
    return sorted(found.title for found in listed.issues)


def history(counts):
    return [issue(day(number), closed=day(number)) for number, found in enumerate(counts, 1) for _ in range(found)]


def test_an_issue_has_what_gitea_says_of_it(real_gitea):
    past = issue("2025-01-02", ["Kind/Bug", "a, b"], closed="2025-01-05", milestone="2.0", title="Imported <b>")
    repository = real_gitea.repository([past], milestones=[milestone("2.0", "2024-12-01")])
    repository.open_issue(by="ann", assignees=["bob"])
    repository.open_issue(by="sam")
    imported, anns, strangers = read(repository).issues
    assert (imported.key, imported.title, imported.url) == ("#1", past["title"], f"{repository.url}/issues/1")
    assert (imported.created.date(), imported.closed.date()) == (date(2025, 1, 2), date(2025, 1, 5))
    assert (set(imported.labels), imported.fix_in, imported.is_open) == ({"Kind/Bug", "a, b"}, ("2.0",), False)
    assert (anns.assignee, anns.is_open, anns.closed) == ("bob", True, None)
    who = [(found.reporter, found.by_member) for found in (imported, anns, strangers)]
    assert who == [(None, None), ("ann", True), ("sam", False)]


def test_of_older_issues_only_those_that_matter_are_kept(real_gitea):
    older = [
        issue("2020-01-01", ["blocker, really"], title="blocker"),
        issue("2020-01-02", ["blocker"], closed="2025-03-05", title="blocker closed since"),
        issue("2020-01-03", milestone="2.0", title="planned"),
        issue("2020-01-04", closed="2020-02-01", title="reopened"),
        issue("2020-01-05", title="of the organisation"),
        issue("2020-01-06", ["blocker"], closed="2024-03-05", title="long fixed"),
        *[issue("2024-01-01", title="backlog")] * 60,
    ]
    window = [issue("2025-01-01", closed="2025-01-02", title="new")] * 120
    repository = real_gitea.repository([*older, *window], milestones=[milestone("2.0", "2020-01-01")])
    repository.api("PATCH", "/issues/4", state="open")
    label = real_gitea.api("POST", "/orgs/acme/labels", name="shared-blocker", color="#cccccc")
    repository.api("POST", "/issues/5/labels", labels=[label["id"]])
    repository.comment(7, "Still wrong", by="sam")
    listed = read(repository)
    assert titles(listed) == [
        "blocker",
        "blocker closed since",
        *["new"] * 120,
        "of the organisation",
        "planned",
        "reopened",
    ]
    assert [found.title for found in listed.issues if found.reopened] == ["reopened"]
    assert "shared-blocker" in source_of(repository).survey().labels


def test_a_pull_request_is_no_issue(real_gitea):
    repository = real_gitea.repository([issue("2025-01-02", title="bug")])
    repository.api("POST", "/contents/fix.txt", content="eA==", new_branch="fix")
    repository.api("POST", "/pulls", base="main", head="fix", title="Fix")
    assert titles(read(repository)) == ["bug"]


def test_earlier_releases_are_cut_at_the_most_issues_but_the_window_is_not(real_gitea):
    repository = real_gitea.repository([issue(date(2024, 12, 22) + timedelta(days)) for days in range(20)])
    request = replace(REQUEST, earlier_since=datetime(2024, 1, 1, tzinfo=UTC))
    cut, whole = read(repository, replace(request, most_issues=13)), read(repository, request)
    assert (len(cut.issues), cut.whole_since) == (13, datetime(2024, 12, 28, 12, 0, 1, tzinfo=UTC))
    assert (len(whole.issues), whole.whole_since) == (20, None)
    assert len(read(repository, replace(request, most_issues=3)).issues) == 10


def test_a_milestone_is_picked_in_any_case_and_a_typo_is_refused(real_gitea):
    issues = [issue("2025-01-02", milestone="Two"), issue("2025-01-03")]
    repository = real_gitea.repository(issues, milestones=[milestone("Two", "2024-12-01")])
    assert [found.in_release for found in read(repository, milestone="two").issues] == [True, False]
    with pytest.raises(InputError, match='Did you mean "Two"'):
        read(repository, milestone="Tow")


def test_releases_and_milestones(real_gitea, monkeypatch):
    shipped = [release(f"v0.{minor}", date(2020, 1, 1) + timedelta(minor)) for minor in range(55)]
    late = datetime(2024, 11, 30, 23, tzinfo=UTC)
    recent = [release("v1.0", late), release("v2.0-rc1", "2025-02-01", prerelease=True)]
    milestones = [milestone("1.0", "2024-10-01", closed="2024-12-02"), milestone("2.0", "2024-12-01")]
    repository = real_gitea.repository(milestones=milestones, releases=[*shipped, *recent])
    repository.api("POST", "/releases", tag_name="v2.0", draft=True)
    repository.api("POST", "/milestones", title="3.0", due_on="2030-03-01T00:00:00Z")

    def listed():
        return {found.version: found for found in source_of(repository).list_releases(ZoneInfo("Asia/Tokyo"))}

    found = listed()
    assert (len(found), found["v1.0"].released, found["v2.0-rc1"].is_preview) == (60, date(2024, 12, 1), True)
    assert (found["1.0"].released, found["1.0"].planned, found["1.0"].is_milestone) == (date(2024, 12, 2), None, True)
    assert (found["2.0"].planned, found["3.0"].planned) == (None, date(2030, 3, 1))
    monkeypatch.setenv("GITEA_TOKEN", real_gitea.tokens["ann"])  # a token that may write releases sees the draft
    assert (listed()["v2.0"].released, listed()["v2.0"].is_preview) == (None, True)
    repository.api("PATCH", has_releases=False)
    assert set(listed()) == {"1.0", "2.0", "3.0"}


def test_a_repository_that_was_renamed_is_followed(real_gitea):
    repository = real_gitea.repository([issue("2025-01-02")])
    repository.api("PATCH", name="renamed")
    listed = read(repository)
    assert (len(listed.issues), "is now called acme/renamed" in listed.warnings[0]) == (1, True)


def test_what_cannot_be_read_is_an_error_that_says_why(real_gitea, monkeypatch):
    repository = real_gitea.repository()
    with pytest.raises(ServiceError, match="has no repository acme/nothing, or the token may not see it"):
        source_of(repository, repository="acme/nothing").check()
    with pytest.raises(ServiceError, match="Check url and repository"):
        source_of(repository, url=repository.url).check()
    with monkeypatch.context() as patch:
        patch.setenv("GITEA_TOKEN", real_gitea.new_token("gauge", "read:repository,read:issue"))
        with pytest.raises(ServiceError, match=r"lacks a scope\. Make one with read:user"):
            read(repository)
    repository.api("PATCH", has_issues=False)
    with pytest.raises(ServiceError, match="its own issues turned off"):
        read(repository)


def test_the_stock_labels_need_no_setting(real_gitea, tmp_path):
    marked = [
        issue(day(3), ["Kind/Bug", "Priority/Critical"], title="critical"),
        issue(day(3), ["Kind/Bug", "Status/Blocked", "Priority/Low"]),
        issue(day(3), ["Kind/Bug", "Reviewed/Duplicate"], closed=day(4)),
        issue(day(3), ["Kind/Bug", "Reviewed/Invalid"], closed=day(4)),
        issue(day(3), ["Kind/Feature"]),
    ]
    repository = real_gitea.repository([*history(FINISHED), *marked], labels=["Priority/High", "Priority/Medium"])
    config = write_config(tmp_path, repository.source, f"{ALONE}[limits]\nopen = {{ critical = 0 }}")
    report = json.loads(in_process("check", "-c", config, "--as-of", day(70), "--format", "json").out)
    assert (report["bugs_found"], report["verdict"]) == (sum(FINISHED) + 2, "fix_blockers")
    assert report["open_blockers"] == []  # the critical bug is over the limit, and "Status/Blocked" blocks nothing


def test_several_repositories_give_one_verdict_or_none(real_gitea, tmp_path):
    first = real_gitea.repository(history(FINISHED))
    second = real_gitea.repository([issue(day(2), ["Kind/Bug", "blocker"])])
    source = first.source.replace(f'"{first.name}"', json.dumps([first.name, second.name]))
    asked = ("-c", write_config(tmp_path, source, ALONE), "--as-of", day(70))
    report = json.loads(in_process("check", *asked, "--format", "json").out)
    assert (report["bugs_found"], report["open_blockers"][0]["key"]) == (sum(FINISHED) + 1, f"{second.name}#1")
    assert (in_process("run", *asked).status, len(first.issues_by("gauge")), second.issues_by("gauge")) == (0, 1, [])
    second.api("DELETE")
    ran = in_process("check", *asked)
    assert (ran.status, ran.out, second.name in ran.err) == (3, "", True)
