import pytest

from connectors.markdown import issue_body
from tests.fakes.github import BOT


def test_the_bots_issue_is_not_read_under_any_title_label_or_age(github, keys, report, unmarked_body):
    report()
    github.issues[1].retitle("Can we ship?")
    github.add_issue("2026-10-02", title="Status", body=unmarked_body, labels=["bug"], author=BOT)
    github.add_issue("2019-01-01", title="Status", body=unmarked_body, labels=["P0"])
    assert keys() == []


@pytest.mark.parametrize("form", ["Wrong:\n```\n{}\n```", "It says {}", "> {}"])
def test_a_report_that_quotes_its_text_is_read(github, keys, unmarked_body, form):
    github.add_issue("2026-10-02", body=form.format(unmarked_body))
    assert keys() == ["#1"]


def test_a_strangers_copy_is_read(github, keys):
    github.add_issue("2026-10-02", body=issue_body("2.0"), author="mallory", association="NONE")
    assert keys() == ["#1"]
