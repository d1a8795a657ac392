import pytest


def test_the_issue_field_comes_before_a_projects_and_the_highest_project_before_others(github, read):
    github.projects = "readable"
    github.add_issue("2026-10-02", priority="Low", in_projects=["P0"])
    github.add_issue("2026-10-03", in_projects=[None, "P2", "P0", "P1"])
    github.add_issue("2026-10-04", in_projects=[None])
    assert [issue.priority for issue in read().issues] == ["Low", "P0", None]


def test_the_scale_is_the_one_in_use(github, read):
    github.projects = "readable"
    github.home.priorities += ["Urgent", "High"]
    issue = github.add_issue("2026-10-02", in_projects=["P1"])
    assert read().offered.priorities == ("P0", "P1", "P2")
    issue.priority = "High"
    assert read().offered.priorities == ("Urgent", "High")


@pytest.mark.parametrize("scale", [("🌋 Urgent", "High", "🏝 Low"), ("P0", "P1", "P2")])
@pytest.mark.parametrize("step", [1, -1])
def test_the_highest_is_first_in_whichever_order_they_are_listed(github, read, scale, step):
    github.home.priorities += scale[::step]
    assert read().offered.priorities == scale


def hidden(reading):
    assert all(doubt.worse == () and doubt.is_lasting for doubt in reading.doubts)
    return {doubt.kind: doubt.unrated for doubt in reading.doubts}


@pytest.mark.parametrize("projects", ["forbidden", "omitted", "no scope"])
def test_a_hidden_project_puts_only_its_own_unrated_issues_in_doubt(github, read, projects):
    github.projects = projects
    github.add_issue("2026-10-02")
    github.add_issue("2026-10-02", priority="High", in_projects=["P0"])
    assert read().doubts == ()
    github.add_issue("2026-10-03", in_projects=["P0"])
    github.add_issue("2019-01-01", in_projects=["P0"])
    found = read()
    assert hidden(found) == {"hidden_project": ("#3", "#4")}
    assert "#4" in [issue.key for issue in found.issues]


def test_a_token_that_may_not_ask_about_projects_leaves_every_issue_in_doubt(github, read):
    github.forbidden = ("projectItems",)
    github.add_issue("2026-10-02")
    assert hidden(read()) == {"hidden_project": ("#1",)}


def test_a_refused_issue_field_is_a_doubt_unless_the_repository_has_none(github, read):
    github.add_issue("2026-10-02")
    github.forbidden = ("issueFieldValues",)
    assert read().doubts == ()
    github.forbidden = ("issueFieldValues", "issueFields")
    assert hidden(read()) == {"hidden_issue_field": ("#1",)}
    github.forbidden = ("issueFieldValues",)
    github.add_issue("2026-10-03", priority="Urgent")
    assert hidden(read()) == {"hidden_issue_field": ("#2", "#1")}


def test_a_value_that_comes_as_null_is_a_doubt(github, read):
    github.field_values = "forbidden"
    github.add_issue("2026-10-02")
    github.add_issue("2026-10-03", priority="Urgent")
    assert hidden(read()) == {"hidden_issue_field": ("#2",)}


def test_a_server_without_projects_or_issue_fields_hides_nothing(github, read):
    github.lacking = ("issueField", "projectItems")
    github.add_issue("2026-10-02")
    assert read().doubts == ()


def test_the_options_of_a_restricted_field_are_offered_only_once_a_value_is_seen(github, read):
    github.field_visibility, github.field_values = "RESTRICTED", "omitted"
    github.add_issue("2026-10-02", priority="High")
    found = read()
    assert (found.vocabulary.priorities, found.doubts) == ((), ())
    github.field_values = "readable"
    assert "Urgent" in read().offered.priorities


def test_the_scale_that_is_not_in_use_is_still_known(github, read):
    github.projects = "readable"
    github.add_issue("2026-10-02", priority="High", in_projects=["P1"])
    assert read().vocabulary.priorities == ("Urgent", "High", "Medium", "Low", "P0", "P1", "P2")
