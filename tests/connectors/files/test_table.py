"""A file gives the same result however it was saved, or an error that names the place."""

import csv
import io
import os
from datetime import UTC

import pytest

from connectors.errors import InputError
from connectors.files.source import read_source
from tests.shared import ROOT


def written(rows, **dialect):
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows(rows)
    return stream.getvalue()


WAYS = {
    "byte-order mark": lambda rows: written(rows).encode("utf-8-sig"),
    "unicode text": lambda rows: written(rows, delimiter="\t").encode("utf-16"),
    "utf-16 unmarked": lambda rows: written(rows).encode("utf-16-be"),
    "windows": lambda rows: written(rows, delimiter=";").encode("cp1252"),
    "old mac": lambda rows: written(rows).replace("\r\n", "\r"),
    "all quoted": lambda rows: written(rows, quoting=csv.QUOTE_ALL),
    "separator hint": lambda rows: "sep=;\r\n" + written(rows, delimiter=";"),
    "no last line end": lambda rows: written(rows).rstrip(),
    "capitals": lambda rows: written([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "stray spaces": lambda rows: written([[f" {cell} " for cell in row] for row in rows]),
    "pasted spaces": lambda rows: written([["\u200b" + cell.replace(" ", "\u00a0") for cell in row] for row in rows]),
    "title": lambda rows: written([["Widget bugs, created in October"], ["Exported", "2026-10-20"], [], *rows]),
    "empty rows": lambda rows: written([line for row in rows for line in (row, [], [""] * len(row))]),
    "empty columns": lambda rows: written([["", *row, ""] for row in rows]),
    "rows reversed": lambda rows: written([rows[0], *rows[:0:-1]]),
    "columns reversed": lambda rows: written([row[::-1] for row in rows]),
    "files joined": lambda rows: written(rows[:2]) + "\ufeff" + written([rows[0], *rows[2:]]),
}


@pytest.mark.parametrize("way", [*WAYS, "xlsx"])
@pytest.mark.parametrize("name", ["jira.csv", "bugzilla.csv", "gitlab.csv"])
def test_every_way_of_saving_gives_the_same_issues(read, xlsx, name, way):
    path = ROOT / "tests/data/exports" / name
    with path.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.reader(stream))
    reading, clean = read(WAYS.get(way, xlsx)(rows)), read(path.read_bytes())
    assert (reading.issues, reading.all_bugs) == (clean.issues, clean.all_bugs)
    assert all("cp1252" in warning for warning in reading.warnings)


def test_joined_jira_exports_each_follow_their_own_header(read):
    reading = read(
        "Summary,Issue key,Labels,Priority,Created\nOne,A-1,bug,Major,01/Oct/26 10:00\n"
        "Summary,Issue key,Labels,Labels,Created,Resolution\nTwo,A-2,bug,ui,02/Oct/26 10:00,Fixed\n"
    )
    assert [(issue.created.day, issue.labels, issue.priority, issue.resolution) for issue in reading.issues] == [
        (1, ("bug",), "Major", None),
        (2, ("bug", "ui"), None, "Fixed"),
    ]


def test_a_total_is_left_out_aloud_but_a_bug_titled_total_is_kept(read):
    reading = read("title,created\nTotal,2026-10-01\nTotal,\n")
    assert len(reading.issues) == 1
    assert "line 3 was left out as a total" in reading.warnings[0]


def test_a_row_above_the_header_is_not_dropped_silently(read):
    assert "line 1 was left out" in read("1,2026-10-01\nid,created\n2,2026-10-02\n").warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('title,created\n"two\nlines",2026-10-01\n\nx,soon\n', "line 5: 'created' is 'soon'"),
        ("title,created\nx,2026-10-01\ny,\n", "line 3: 'created' is empty"),
        ("created,title\n2026-10-01,one, two\n", "line 2 has 3 cells and the header has 2"),
        ('created,title\n2026-10-01,"open\n2026-10-02,x\n', "line 2: a quote opens"),
        ('created,title\n2026-10-01,"open\n2026-10-02,"x"\n', "line 2: a stray quote"),
        ("created,title,status\n2026-10-01,x,Open\n2026-10-02,y", "line 3: the last row stops short"),
        ("created\n2026-10-11\n2026-10-12\n2026-10-13\n2026-10-1", "line 5.*cut off"),
        ("created,created\n2026-10-01,2026-10-02\n", "line 2: the columns named 'created' disagree"),
        ("created\n\x1b[2J\n", r"is '\\x1b\[2J'"),
        ("id,when\n1,2026-10-01\n", "Its columns are 'id', 'when'.*source.columns"),
        ("date,tally\n2026-10-01,7\n", "lacks a column"),
        ("", "is empty"),
        ("<!DOCTYPE html>\n<html>Log in</html>", "a web page"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(40), "an old or password-protected Excel file"),
    ],
)
def test_errors_name_the_file_and_the_place(read, content, message):
    with pytest.raises(InputError, match=f"bugs.csv.*{message}"):
        read(content)


def test_chosen_columns_overrule_and_ignore(read):
    content = "Logged,Created,Type\n2026-10-01,2026-10-09,UI\n"
    reading = read(content, columns={"created": "logged", "type": "-"})
    assert (reading.issues[0].created.day, reading.all_bugs) == (1, True)
    with pytest.raises(InputError, match="no column 'Opened'"):
        read(content, columns={"created": "Opened"})


def test_paths_that_are_no_file(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_source(tmp_path / "absent.csv", zone=UTC)
    with pytest.raises(InputError, match="is a folder"):
        read_source(tmp_path, zone=UTC)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="pipe or device"):
        read_source(tmp_path / "pipe", zone=UTC)


def test_odd_rows_are_found_far_down_a_long_file(read):
    rows = [f'A-{number},"two\nlines",2026-10-01\n' for number in range(300)]
    rows[150] = 'A-150,"two\nlines" ,2026-10-01\n,A note,\nid,title,x,created\nB-1,x,,2026-10-02\nid,title,created\n'
    reading = read("id,title,created\n" + "".join(rows))
    assert (len(reading.issues), reading.issues[-1].key) == (301, "B-1")
    assert "line 304 was left out as a note" in reading.warnings[0]
    with pytest.raises(InputError, match="line 606: 'created' is '2026-13-01'"):
        read("id,title,created\n" + "".join(rows) + "C-1,x,2026-13-01\n")
