from dataclasses import replace

from bot.reporting.compose import compose
from bot.reporting.jira import to_jira
from bot.reporting.markdown import to_markdown
from connectors.jira.comments import LONGEST_COMMENT as JIRA_LIMIT
from connectors.markdown import LONGEST_COMMENT as GITHUB_LIMIT
from tests.nights import (
    ALONE,
    FINISHED,
    assessed,
    table_config,
)
from tests.reporting.reading import whole_text
from tests.reporting.releases import (
    ONLY_ADAPTIVE,
    bug,
    of_tracker,
    release,
)


def test_hundreds_of_components_and_open_bugs_fit_a_comment():
    classes = ("Blocker", "Critical", "Major", "Minor", "Trivial")
    rows = [bug(2000 + n, n % 70, classes[n % 5], title="[*|" * 200, component=f"{n}{'[_]' * 50}") for n in range(600)]
    limits = ", ".join(f"{name.lower()} = 0" for name in (*classes, "total"))
    report = compose(of_tracker(FINISHED, rows, more=f"{ONLY_ADAPTIVE}\n[limits]\nopen = {{ {limits} }}"))
    assert "The JSON report has 588 more." in whole_text(report)
    assert "And 590 more" in whole_text(report)
    assert len(to_markdown(report)) < GITHUB_LIMIT * 0.75
    assert len(to_jira(report)) < JIRA_LIMIT * 0.75


def test_a_bulk_import_is_named(tmp_path):
    report = compose(assessed(table_config(tmp_path, [201] + [1, 0] * 8, ALONE), 17))
    assert "200 bugs came at once, like an import. The rest are too few to show a trend." in report.lead[0]
    assert "Bulk import 200 of them" in whole_text(report)


def test_the_earlier_releases_come_newest_first_with_what_they_carried():
    sections = {each.title: each.blocks for each in compose(of_tracker([1] * 5, earlier=[[2] * 50, [3] * 50])).sections}
    assert sections["Earlier releases"][0].rows == (
        ("1.2 (3 Jan)", "150", "9", "5 so far"),
        ("1.1 (14 Nov)", "100", "6", "155 so far"),
    )


def test_notes_on_the_reading_are_told_with_what_was_counted():
    assessment = release("clean")
    night = replace(assessment.tonight, tally=replace(assessment.tonight.tally, notes=("Dates were read day first.",)))
    assert compose(replace(assessment, tonight=night)).sections[-1].blocks[-1] == "Dates were read day first."
