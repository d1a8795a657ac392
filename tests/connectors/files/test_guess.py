import pytest

from connectors.errors import InputError
from connectors.files.refusal import MissingColumns

FINNISH = (
    "Otsikko,Avain,Tyyppi,Tila,Tärkeys,Päivitetty,Luotu,Ratkaistu\n"
    "Cart is wrong,W-1,Bug,Done,Medium,2026-10-09,2026-10-01,2026-10-05\n"
    "Dark theme wanted,W-2,Task,To Do,Low,2026-10-02,2026-10-02,\n"
    "Draft is lost,W-3,Bug,To Do,Highest,2026-10-14,2026-10-13,\n"
)
ENGLISH = "Summary,Key,Type,Status,Priority,Updated,Created,Resolved\n" + FINNISH.partition("\n")[2]


@pytest.mark.parametrize("columns", [{}, {"created": "Luotu"}])
@pytest.mark.parametrize("delimiter", ",;")
def test_unknown_headings_are_told_by_their_values(read, columns, delimiter):
    reading = read("Virheet\n\n" + FINNISH.replace(",", delimiter), columns=columns)
    assert (reading.issues, reading.doubts) == (read(ENGLISH).issues, ())
    assert "'Tärkeys' as the priority" in reading.notes[0]
    assert "type is the column 'Tyyppi' (by its values)." in reading.how_read


def test_a_file_with_known_headings_needs_no_guess(read):
    reading = read(ENGLISH)
    assert (reading.notes, reading.doubts, reading.warnings) == ((), (), ())
    assert {"Not read: 'Updated'.", "Priority 'Highest' (1 row): highest.", "Status 'To Do' (2 rows): open."} <= set(
        reading.how_read
    )


@pytest.mark.parametrize(
    "content",
    [
        "Title,Reported,Seen\nx,Kim,2026-10-01\n",
        "Title,Found,Fixed\nx,2026-10-01,2026-10-05\n",
        "Day,Severity,Status\n2026-10-01,Low,Open\n",
        "Date,Description,Severity\n2026-10-01,It is wrong,Low\n",
        "Title,A,B\nx,05/10/2026,01/10/2026\ny,14/10/2026,13/10/2026\n",
    ],
)
def test_the_day_found(read, content):
    assert read(content).issues[0].created.day == 1


@pytest.mark.parametrize(
    "content",
    [
        "Title,Last touched\nx,2026-10-01\n",
        "Title,Due,Start date\nx,2026-10-09,2026-10-01\n",
        "Title,A,B\nx,2026-10-01,2026-10-05\ny,2026-10-09,2026-10-02\n",
        "Title,A\nx,2026-10-01\ny,\n",
        "Title,Updated,A\nx,2026-10-01,2026-10-05\n",
        "When,Tally,Remark\n2026-10-01,7,A slow day\n2026-10-02,3,The new build\n",
    ],
    ids=["changed", "planned", "no order", "gaps", "after the update", "counts"],
)
def test_a_guess_that_is_not_sure_is_not_used(read, content):
    with pytest.raises(InputError, match="lacks a column"):
        read(content)


def test_what_only_looks_like_a_priority_or_a_type_is_left_alone(read):
    reading = read(
        "Bug ID,Created,Risk,Cause,Completed\n1,2026-10-01,High,Error,50%\n2,2026-10-02,Low,Requirement,0%\n"
    )
    assert [(issue.priority, issue.issue_type, issue.is_open) for issue in reading.issues] == [(None, None, True)] * 2


def test_a_category_may_hold_the_types(read):
    reading = read("Created,Category\n2026-10-01,Bug\n2026-10-02,Feature\n")
    assert [(issue.issue_type, issue.components) for issue in reading.issues] == [("Bug", ()), ("Feature", ())]


@pytest.mark.parametrize(
    ("content", "line"),
    [
        (
            'Key,Class,"A ""1""",B\nA-1,Blocker,2026-10-01,2026-10-05\nA-2,Low,2026-10-09,2026-10-02\n',
            {"created": 'A "1"', "id": "Key", "priority": "Class"},
        ),
        (
            "#,Subjects,Due date,Start date,Close Date\n7,Logo is cut off,09-Oct-26,03-Oct-26,04-Oct-26\n",
            {"created": "Start date", "id": "#", "resolved": "Close Date", "title": "Subjects"},
        ),
        ("When,Tally\n2026-10-01,7\n2026-10-02,3\n", {"date": "When", "found": "Tally"}),
    ],
)
def test_a_refusal_offers_the_whole_line_to_paste(read, content, line):
    with pytest.raises(MissingColumns) as refusal:
        read(content)
    assert refusal.value.proposal == line
    assert read(content, columns=line).how_read


def test_a_refusal_names_every_column(read):
    with pytest.raises(InputError, match=r"'c0', 'c1', .*'c59'\."):
        read(",".join(f"c{number}" for number in range(60)))


def test_bugzillas_default_list_with_headings_for_people(read):
    with pytest.raises(InputError, match='add "Opened"'):
        read("Bug ID,Product,Component,Assignee,Status,Resolution,Summary,Changed\n1,W,x,a,NEW,---,x,2026-10-01\n")


def test_a_column_with_one_word_for_a_blocker_is_a_doubt(read):
    content = "ID,Created,Class\n1,2026-10-01,Showstopper\n2,2026-10-02,Meh\n3,2026-10-03,Meh\n"
    (doubt,) = read(content).doubts
    assert (doubt.names, doubt.unrated) == (("Class",), ("1", "2", "3"))
    assert read(content, columns={"priority": "-"}).doubts == ()


def test_rows_that_may_be_counts_are_a_doubt(read):
    content = "Report date,Tally\n2026-10-01,7\n2026-10-02,3\n"
    assert [doubt.kind for doubt in read(content).doubts] == ["unread_counts"]
    assert read(content, columns={"found": "Tally"}).found == (7, 3)
    assert read(content, columns={"found": "-"}).doubts == ()


def test_in_an_unknown_language_any_column_may_hold_the_type(read):
    content = FINNISH.replace("Bug", "Virhe").replace("Task", "Tehtävä")
    assert [(doubt.kind, "'Tyyppi'" in doubt.message) for doubt in read(content).doubts] == [("unread_type", True)]
    assert (
        read(content, columns={"type": "-"}).doubts
        == read(content, bug_marks=["Virhe"], columns={"type": "Tyyppi"}).doubts
        == ()
    )


def test_a_title_of_two_lines_under_an_unknown_heading(read):
    assert read(FINNISH.replace("Cart is wrong", '"Cart is\nwrong"')).issues[0].title == "Cart is\nwrong"
