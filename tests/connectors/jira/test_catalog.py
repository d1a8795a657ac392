import pytest

from connectors.errors import InputError
from connectors.jira.catalog import find_field
from tests.fakes.server import Reply


@pytest.mark.parametrize("name", ["Severity", "severity", "customfield_10050", "cf[10050]", "10050"])
def test_a_field_by_name_or_id(client, name):
    assert find_field(client, name).id == "customfield_10050"


def test_an_unknown_field(client):
    with pytest.raises(InputError, match=r'no such field\. Did you mean "Severity"'):
        find_field(client, "Severty")


def test_two_fields_of_one_name(jira, client):
    jira.field_names["customfield_10060"] = "Severity"
    with pytest.raises(InputError, match="one of customfield_10050, customfield_10060"):
        find_field(client, "Severity")


def test_a_field_that_nobody_fills_in(jira, read):
    issue = jira.add_issue("2026-10-02")
    assert "priorities stand in" in read(severity_field="Severity").warnings[0]
    issue.severity = "S2"
    assert read(severity_field="Severity").warnings == ()


def test_a_field_that_is_not_shown_is_a_doubt_and_an_empty_one_is_not(jira, read):
    jira.add_issue("2026-10-02")
    assert read(severity_field="Severity").doubts == ()
    jira.hidden_fields.add("customfield_10050")
    (doubt,) = read(severity_field="Severity").doubts
    assert (doubt.kind, doubt.worse, doubt.unrated) == ("hidden_severity_field", (), ("REL-1",))


def test_an_unknown_link_type_is_a_warning_that_lists_the_known(jira, read):
    jira.add_issue("2026-10-02").link(jira.add_issue("2026-10-03"), "Blocks")
    assert read().warnings == ()
    jira.link_types["Dublette"] = jira.link_types.pop("Duplicate")
    (warning,) = read().warnings
    assert 'no link type "Duplicate"' in warning
    assert "Blocks, Dublette" in warning


def test_link_types_that_cannot_be_read_cost_no_verdict(jira, read):
    jira.add_issue("2026-10-02").link(jira.add_issue("2026-10-03"), "Blocks")
    jira.fault = lambda request: "500" if "issueLinkType" in request.path else None
    assert len(read().issues) == 2


@pytest.mark.parametrize("status", [403, 404])
def test_a_project_that_can_only_be_searched(jira, read, status):
    jira.add_issue("2026-10-02", versions=["2.0"])
    jira.fault = lambda request: Reply(status) if "/project/" in request.path else None
    assert [issue.in_release for issue in read(affects_version="2.0").issues] == [True]
    with pytest.raises(InputError, match="no such version"):
        read(affects_version="2.O")
    with pytest.raises(InputError, match="no project"):
        read(project="NOPE")
