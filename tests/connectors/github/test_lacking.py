import pytest

from connectors.errors import ServiceError
from tests.fakes.server import Reply


@pytest.mark.parametrize(
    ("setting", "value", "refused"),
    [("projects", "no scope", 1), ("forbidden", ("projectItems",), 2), ("lacking", ("projectItems",), 1)],
)
def test_doing_without_projects_costs_a_request_or_two_in_all(github, read, setting, value, refused):
    for _ in range(101):
        github.add_issue("2026-10-02", priority="High")
    setattr(github, setting, value)
    found = read()
    assert len(github.requests) == refused + 2 + 2  # then the window, and the older issues
    assert ({issue.priority for issue in found.issues}, found.warnings, found.doubts) == ({"High"}, (), ())


@pytest.mark.parametrize(("setting", "value"), [("forbidden", ("issueFieldValues",)), ("lacking", ("issueField",))])
def test_without_issue_fields_a_project_still_serves(github, read, setting, value):
    github.projects = "readable"
    github.add_issue("2026-10-02", priority="Low", in_projects=["P1"])
    setattr(github, setting, value)
    assert read().issues[0].priority == "P1"


def test_a_server_without_the_argument_for_duplicates_still_gives_its_reasons(github, read):
    github.lacking = ("enableDuplicate",)
    github.add_issue("2026-10-02", reason="NOT_PLANNED")
    found = read()
    assert (found.issues[0].resolution, found.warnings) == ("Not planned", ())


def test_types_that_the_token_is_refused_are_not_done_without(github, read):
    error = {"type": "FORBIDDEN", "message": "No", "path": ["repository", "issues", "nodes", 0, "issueType"]}
    github.fail(Reply(200, {"data": {}, "errors": [error]}))
    with pytest.raises(ServiceError, match="Give the token access"):
        read()
