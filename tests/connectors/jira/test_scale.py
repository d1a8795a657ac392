import pytest

from tests.connectors.jira.kinds import alike, cloud_only
from tests.fakes.jira_issues import PRIORITIES
from tests.fakes.server import Reply


@pytest.fixture(autouse=True)
def own_scheme(jira):
    jira.scheme = ["Urgent", "Major", "Minor"]
    jira.add_issue("2026-10-02", severity="S3")
    jira.add_issue("2026-10-03", severity="S3", resolution="Fixed")


@pytest.mark.parametrize("scope", [{}, {"project": None, "jql": "project = REL"}])
def test_the_scale_is_the_projects_own(read, scope):
    assert read(**scope).offered.priorities == ("Urgent", "Major", "Minor")


def test_the_sites_scale_stands_in(jira, read):
    jira.permissions.clear()
    jira.fault = lambda request: Reply(403) if "priority/search" in request.path else None
    assert read().offered.priorities == PRIORITIES


@cloud_only
def test_listed_projects_keep_their_scales_apart(jira, read):
    jira.priorities = ["Now", "Major"]
    jira.add_issue("2026-10-04", project="OTHER")
    found = read(project=("REL", "OTHER"))
    assert (found.offered.priorities, found.other_priorities) == (("Urgent", "Major", "Minor"), ("Now",))


def test_several_projects_get_the_sites_scale(jira, read):
    jira.add_issue("2026-10-04", project="OTHER")
    assert read(project=None, jql="project in (REL, OTHER)").offered.priorities == PRIORITIES


@pytest.mark.parametrize("fault", [Reply(403), Reply(200, {}), "500"])
@pytest.mark.parametrize("severity_field", [None, "Severity"])
@alike
def test_a_withheld_scale_is_no_failure(jira, read, fault, severity_field):
    jira.fault = lambda request: fault if "/priority" in request.path or "editmeta" in request.path else None
    found = read(severity_field=severity_field)
    assert (len(found.issues), found.offered.priorities) == (2, ())


@pytest.mark.parametrize("step", [1, -1], ids=["falling", "rising"])
def test_a_severity_fields_options_come_highest_first(jira, read, step):
    jira.severities = ["S1", "S2", "S3"][::step]
    assert read(severity_field="Severity").offered.priorities == ("S1", "S2", "S3")


def test_a_project_without_the_field_has_no_scale(jira, read):
    jira.hidden_fields.add("priority")
    assert read().offered.priorities == ()
