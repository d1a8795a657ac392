import pytest

from tests.fakes.server import Reply
from tests.nights import (
    ALONE,
    FINISHED,
    day,
    fill,
    github_source,
    in_process,
    jira_source,
    notices,
    reports,
    table_config,
    write_config,
)


def run(config, number):
    return in_process("run", "-c", config, "--as-of", day(number))


def break_reading(github):
    """Fail the query for bugs alone. Were the comments unreadable too, nothing could be withdrawn."""
    github.fault = lambda request: "500" if b"closedAt" in request.body else None


@pytest.fixture
def config(tmp_path, github):
    fill(github, FINISHED, labels=["bug"])
    return write_config(tmp_path, github_source(github), ALONE)


def test_a_changed_verdict_gets_one_short_comment(config, github):
    github.add_issue(day(69), labels=["bug", "blocker"], title="Loses data")
    for number in (67, 68, 69, 69, 70):
        assert run(config, number).status == 0
    (report,), (notice,) = reports(github.comments()), notices(github.comments())
    assert "2.0: fix 1 blocker before shipping" in report.body
    assert "Loses data" in report.body
    assert "fix 1 blocker" in notice.body
    assert len(github.comments()) == 2


def test_a_night_reads_the_comments_three_times(config, github):
    """For the commands, for the record, and afresh before it writes."""
    run(config, 69)
    github.requests.clear()
    run(config, 70)
    assert sum(b"comments(" in request.body for request in github.reads) == 3


def test_append_leaves_one_comment_a_night(tmp_path, github, config):
    write_config(tmp_path, github_source(github), ALONE + '[[report]]\nkind = "github_comment"\nmode = "append"')
    for number in (69, 69, 70):
        run(config, number)
    assert [comment.body.count("2.0: ready to ship") for comment in github.comments()] == [1, 1]


def test_an_old_ship_is_withdrawn_once_and_comes_back(config, github):
    run(config, 67)
    break_reading(github)
    assert run(config, 68).status == 3
    writes = len(github.writes)
    assert run(config, 69).status == 3
    (report,) = reports(github.comments())
    assert "No verdict for widget 2.0" in report.body
    assert "2.0: ready to ship" not in report.body
    assert (len(github.writes), len(notices(github.comments()))) == (writes, 1)
    github.fault = lambda request: None
    assert run(config, 70).status == 0
    assert "2.0: ready to ship" in report.body


def test_a_failed_second_run_leaves_the_verdict_of_the_same_night(config, github):
    run(config, 70)
    break_reading(github)
    assert run(config, 70).status == 3
    assert ["2.0: ready to ship" in comment.body for comment in github.comments()] == [True]


def test_a_failed_first_night_opens_no_issue(config, github):
    break_reading(github)
    assert (run(config, 70).status, github.writes) == (3, [])


def test_a_mistyped_day_tells_nobody(config, github):
    run(config, 70)
    writes = len(github.writes)
    assert (in_process("run", "-c", config, "--as-of", "2999-01-01").status, len(github.writes)) == (2, writes)


def test_a_file_can_be_reported_on_jira_even_where_pictures_are_refused(tmp_path, jira):
    issue = jira.add_issue(type="Task")
    report = f'[[report]]\nkind = "jira_comment"\nurl = "{jira.url}"\nissue = "{issue.key}"'
    jira.fault = lambda request: Reply(403, {"errorMessages": ["No"]}) if "attachments" in request.path else None
    ran = run(table_config(tmp_path, FINISHED, ALONE + report), 70)
    (comment,) = jira.comments()
    assert (ran.status, ".png" in comment.body, "2.0: ready to ship" in comment.body) == (0, False, True)
    assert "without its picture" in ran.err


def test_jira_can_be_reported_on_github(tmp_path, jira, github):
    fill(jira, FINISHED)
    report = f'[[report]]\nkind = "github_comment"\nrepository = "acme/widget"\napi_url = "{github.url}"'
    assert run(write_config(tmp_path, jira_source(jira), ALONE + report), 70).status == 0
    assert ["120 bugs" in comment.body for comment in github.comments()] == [True]
