import pytest

from connectors.github import issues


def add_backlog(github, count):
    for _ in range(count):
        github.add_issue("2020-01-01")


@pytest.mark.parametrize("mark", [{"priority": "Urgent"}, {"in_projects": ["P0"]}, {"milestone": "2.0"}])
def test_an_old_issue_is_wanted_for_its_priority_or_milestone_unless_it_was_closed(github, keys, mark):
    github.projects = "readable"
    github.add_issue("2019-01-01", **mark)
    github.add_issue("2019-01-02", closed="2026-12-01T00:00:01", **mark)
    github.add_issue("2019-01-03", closed="2026-11-30", **mark)
    github.add_issue("2019-01-04", priority="High", milestone="2.1")
    assert keys(release=lambda title: title == "2.0") == ["#1", "#2"]


def test_an_urgent_issue_is_found_without_reading_the_backlog(github, keys):
    add_backlog(github, 300)
    github.add_issue("2020-01-01", priority="Urgent")
    add_backlog(github, 300)
    assert (keys(), len(github.requests)) == (["#301"], 3)


@pytest.mark.parametrize(
    ("setting", "value", "mark"),
    [
        ("lacking", ("fieldFilter",), {"priority": "Urgent"}),
        ("forbidden", ("issueFields",), {"priority": "Urgent"}),
        ("projects", "readable", {"in_projects": ["P0"]}),
    ],
)
def test_the_backlog_is_sifted_where_no_filter_serves(github, keys, setting, value, mark):
    setattr(github, setting, value)
    add_backlog(github, 110)
    github.add_issue("2020-01-02", **mark)
    assert keys() == ["#111"]


def test_a_backlog_too_long_to_sift_is_a_doubt(github, read, monkeypatch):
    monkeypatch.setattr(issues, "MOST_SIFTED", 10)
    github.projects = "readable"
    add_backlog(github, 10)
    github.add_issue("2026-10-02", in_projects=["P2"])
    assert read().doubts == ()
    add_backlog(github, 1)
    assert [(doubt.kind, doubt.worse) for doubt in read().doubts] == [("older_issues_unread", None)]


@pytest.mark.parametrize(("milestones", "requests"), [(6, 5), (40, 3)])
def test_many_wanted_milestones_take_few_requests(github, keys, milestones, requests):
    for number in range(milestones):
        github.add_issue("2019-01-01", milestone=f"2.{number}")
    github.add_issue("2019-01-01", milestone="3.0")
    assert (len(keys(release=lambda title: title.startswith("2."))), len(github.requests)) == (milestones, requests)


def test_an_old_issue_that_was_reopened_in_the_window_is_read_whatever_its_labels(github, keys):
    before, during, fixed_again, touched = (github.add_issue("2019-01-01") for _ in range(4))
    before.reopen("2026-09-30T23:59:59")
    during.reopen("2026-10-01")
    fixed_again.reopen("2026-10-05")
    fixed_again.close("2026-10-06")
    for issue in (before, touched):
        issue.retitle("Still wrong")
    assert keys() == ["#2", "#3"]


def test_a_reopened_issue_is_found_behind_many_that_were_only_touched(github, keys):
    for _ in range(120):
        github.add_issue("2019-01-01", closed="2026-10-05")
    github.add_issue("2020-01-01").reopen("2026-10-05")
    assert keys() == ["#121"]


def test_a_reopening_is_known_behind_the_marks_of_many_duplicates(github, read):
    regression = github.add_issue("2019-01-01")
    regression.reopen("2026-10-05")
    for _ in range(21):
        github.add_issue("2026-10-06").mark_duplicate(regression)
    assert read().issues[0].reopened == regression.reopened


def test_planned_work_that_is_no_bug_is_read(github, keys):
    github.add_issue("2019-01-01", type="Feature", milestone="2.0")
    assert keys(release=lambda title: title == "2.0") == ["#1"]
