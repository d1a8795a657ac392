import pytest

from connectors.errors import InputError, ServiceError
from connectors.jira.survey import check_posting, survey
from tests.fakes.server import Reply


def test_the_words_of_a_project_or_of_the_site(jira, client):
    jira.add_issue(type="Defect", versions=["2.0"])
    jira.add_issue(type="Idea", versions=["9.0"], project="OTHER")
    found = survey(client, projects=["REL"])
    assert (found.types, found.versions, found.priorities[0]) == (("Bug", "Task", "Defect"), ("2.0",), "Blocker")
    assert "Idea" in survey(client, projects=[]).types
    assert jira.writes == []


def test_an_unknown_project(client):
    with pytest.raises(InputError, match="no project"):
        survey(client, projects=["NOPE"])


def test_posting_is_checked_without_a_write(jira, client, release):
    assert check_posting(client, issue="rel-1") == "Would comment on REL-1."
    jira.permissions = {"ADD_COMMENTS", "CREATE_ATTACHMENTS"}
    said = check_posting(client, issue="REL-1")
    assert "Edit Own Comments" in said
    assert "Delete Own Attachments" in said
    jira.permissions.clear()
    with pytest.raises(ServiceError, match="Add Comments"):
        check_posting(client, issue="REL-1")
    assert jira.writes == []


def test_a_service_desk_needs_no_leave_to_attach(jira, client, release):
    jira.service_desk, jira.permissions = True, {"ADD_COMMENTS", "EDIT_OWN_COMMENTS"}
    assert check_posting(client, issue="REL-1").endswith("an internal note and has no picture.")


def test_an_unknown_issue(client):
    with pytest.raises(ServiceError, match=r"Could not find REL-9.*issue exists"):
        check_posting(client, issue="REL-9")


def test_lists_that_a_run_does_not_need_may_be_withheld(jira, client, release):
    jira.fault = lambda request: (
        Reply(404) if request.path.endswith(("/priority", "/priority/search", "/mypermissions")) else None
    )
    assert survey(client, projects=["REL"]).priorities == ()
    assert "Only posting can show" in check_posting(client, issue="REL-1")
