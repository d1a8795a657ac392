import pytest

from tests.classification.classifiers import classifier


def bugs(reading):
    return [int(classifier(reading).classify(issue).bug) for issue in reading.issues]


def table(headings, *rows):
    return f"{headings},Created\n" + "".join(f"{n},{row},2026-10-0{n}\n" for n, row in enumerate(rows, 1))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (table("ID,Tags", "", ""), [1, 1]),
        (table("ID,Tags", "ui", "crash", ""), [1, 1, 1]),
        (table("ID,Severity,Tags", "Low,bug", "Low,ui", "Low,"), [1, 1, 1]),
        (table("Defect ID,Labels", "bug", "docs", "enhancement"), [1, 1, 0]),
        (table("ID,Severity,Tags", "minor,ui", "feature,", "block,"), [1, 0, 1]),
        (table("ID,Labels", "Fehler", "Aufgabe", ""), [1, 0, 0]),
        (table("number,labels", "bug", "ui", ""), [1, 0, 0]),
        (table("ID,Defect Type", "Bug", "Zorp", "", "Documentation", "Enhancement"), [1, 1, 1, 1, 0]),
        (table("ID,Type", "Functional", "UI / Layout", "Zorp"), [1, 1, 1]),
        (table("ID,Severity,Type", "Low,Crash", "Low,Gameplay", "Low,Audio"), [1, 1, 1]),
        (table("number,labels", "\"['ui', 'bug']\"", "\"[{'name': 'bug', 'x': 'y'}]\"", "[]"), [1, 1, 0]),
        (table("Key,Type", "Bug", "Security", "Production Bug", "Spike"), [1, 0, 1, 0]),
        (table("Bug ID,Type", "defect", "task", "enhancement"), [1, 0, 0]),
    ],
)
def test_which_rows_are_bugs(read, content, expected):
    reading = read(content)
    assert (bugs(reading), reading.doubts) == (expected, ())


@pytest.mark.parametrize(
    ("content", "column", "keys"),
    [
        (table("ID,Type", "Virhe", "Task", "Virhe"), {"type": "Type"}, ["1", "3"]),
        (table("ID,Type", "Bug", "Virhe", "Task"), {"type": "Type"}, ["2"]),
        (table("ID,Tags", "bug", "ui", ""), {"labels": "Tags"}, ["2", "3"]),
    ],
)
def test_rows_that_may_be_bugs_are_a_doubt(read, content, column, keys):
    (doubt,) = read(content).doubts
    assert [(issue.key, issue.issue_type) for issue in doubt.worse] == [(key, "Bug") for key in keys]
    assert read(content, columns=column).doubts == read(content, bug_marks=["Virhe", "ui"]).doubts == ()
