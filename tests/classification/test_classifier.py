from datetime import UTC, datetime

import pytest

from connectors.issue import Issue, IssueList
from tests.classification.classifiers import classifier


def classified(rules=None, **fields):
    issue = Issue(key="1", created=datetime(2026, 10, 1, tzinfo=UTC), **fields)
    return classifier(IssueList(issues=(issue,)), **rules or {}).classify(issue)


@pytest.mark.parametrize(
    ("resolution", "label", "unfixed"),
    [
        *((word, "bug", True) for word in ("Not planned", "Won't Do", "WONTFIX", "Later", "Auto Closed", "Abgelehnt")),
        *(
            ("Completed", word, True)
            for word in ("stale", "lifecycle/rotten", "status: won't fix", "no-issue-activity")
        ),
        ("Fixed", "stale", False),
        ("Completed", "bug", False),
        (None, "not stale", False),
    ],
)
def test_closed_without_a_fix(resolution, label, unfixed):
    assert classified(is_open=False, resolution=resolution, labels=(label,)).unfixed is unfixed
    assert not classified(resolution=resolution, labels=(label,)).unfixed


@pytest.mark.parametrize(
    ("word", "severity"),
    [("Moderate", "major"), ("Fatal", "blocker"), ("Severe", "critical"), ("Kritisch", "critical"), ("軽微", "minor")],
)
def test_a_word_has_one_class_as_a_priority_and_as_a_label(word, severity):
    labels = (word, word.lower(), f"severity: {word}", f"S-{word}", f"Priorität/{word}")
    assert {classified(labels=(label,)).severity for label in labels} == {classified(priority=word).severity}
    assert classified(priority=word).severity == severity


@pytest.mark.parametrize(("word", "severity"), [("block", "blocker"), ("crash", "critical"), ("media", "major")])
def test_a_word_with_other_senses_is_a_rating_only_where_ratings_stand(word, severity):
    assert classified(priority=word).severity == classified(labels=(f"severity: {word}",)).severity == severity
    assert classified(labels=(word,)).severity == "unrated"


@pytest.mark.parametrize("word", ["T-Defect", "defect: ui", "kind/bugs", "Fehler", "type: bogue"])
def test_any_word_for_a_bug_marks_one_unless_the_config_says_otherwise(word):
    assert classified(labels=(word,)).bug
    assert not classified({"other_work": [word]}, labels=(word,)).bug
    assert not classified({"bug_labels": ["confirmed"]}, labels=(word,)).bug


def test_a_symptom_marks_a_bug_as_a_type_but_not_as_a_label():
    assert (classified(issue_type="Regression").bug, classified(labels=("regression",)).bug) == (True, False)


@pytest.mark.parametrize("word", ["Aufgabe", "Feature request", "External bug", "Question"])
def test_other_work_is_known_as_a_type_and_as_a_label(word):
    assert (classified(issue_type=word).other_work, classified(labels=(f"type: {word}",)).other_work) == (True, True)


def test_giteas_stock_labels():
    invalid, duplicate, left = (
        classified(is_open=False, labels=(f"Reviewed/{name}",)) for name in ("Invalid", "Duplicate", "Won't Fix")
    )
    assert (invalid.no_bug, duplicate.duplicate, left.unfixed, left.no_bug) == (True, True, True, False)


def test_an_issue_is_as_bad_as_its_worst_mark():
    assert classified(labels=("minor", "P0"), priority="Major").severity == "blocker"
