import csv
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from connectors.errors import InputError
from connectors.files.source import read_source
from connectors.issue import Issue
from tests.connectors.files.samples import oldest_first
from tests.shared import ROOT, shared_file

EXPORTS = ROOT / "tests/data/exports"


def october(day, hour=0, minute=0):
    return datetime(2026, 10, day, hour, minute, tzinfo=UTC)


def sample(name, zone=UTC, **settings):
    return oldest_first(read_source(EXPORTS / name, zone=zone, **settings))


def each(reading, field):
    return [getattr(issue, field) for issue in reading.issues]


def test_jira():
    reading = sample("jira.csv", affects_version="2.0")
    assert reading.issues[0] == Issue(
        key="WID-1",
        created=october(1, 0, 14),
        title="Crash on save",
        is_open=False,
        closed=october(5, 16, 30),
        issue_type="Bug",
        labels=("crash", "editor"),
        priority="Major",
        resolution="Fixed",
        status="Resolved",
        reporter="alice",
        versions=("1.9", "2.0"),
        found_in=("1.9", "2.0"),
        fix_in=("2.0",),
    )
    assert each(reading, "issue_type") == ["Bug", "Story", "Bug", "Bug"]
    assert each(reading, "duplicate_of") == [None, None, "WID-1", None]
    assert each(reading, "is_open") == [False, True, False, True]
    assert each(reading, "in_release") == [True, True, True, False]  # 2.0.1 is not 2.0
    assert (reading.all_bugs, reading.warnings) == (False, ())


def test_a_custom_severity_replaces_jiras_priority_only_when_chosen():
    reading = sample("jira.csv", columns={"severity": "Custom field (Severity)"})
    assert each(reading, "priority") == ["Critical", "Minor", "Major", "Blocker"]


def test_bugzilla():
    reading = sample("bugzilla.csv")
    assert each(reading, "key") == ["501", "502", "503", "504"]
    assert each(reading, "created") == [october(1, 0, 14), october(2, 12, 5), october(13, 9), october(15, 23, 59)]
    assert each(reading, "issue_type") == ["Bug", "Enhancement", "Bug", "Bug"]
    assert each(reading, "priority") == ["critical", "enhancement", "P2", "blocker"]
    assert each(reading, "resolution") == ["FIXED", None, "DUPLICATE", None]
    assert each(reading, "duplicate_of") == [None, None, "501", None]


def test_bugzilla_with_headings_for_people(read):
    reading = read(
        '"Bug ID","Type","Summary","Product","Status","Resolution","Updated","Opened"\n'
        '7,"defect","Crash","Widget","NEW"," ---","2026-10-09 10:00:00","2026-10-01 00:14:00"\n'
    )
    assert reading.issues == (
        Issue(key="7", created=october(1, 0, 14), title="Crash", issue_type="defect", status="NEW"),
    )


def test_gitlab_says_its_times_are_utc():
    reading = sample("gitlab.csv", zone=ZoneInfo("Asia/Tokyo"), affects_version="release 2.0")
    assert each(reading, "key") == ["#1", "#2", "#4"]
    assert each(reading, "created") == [october(1, 0, 14), october(2, 12, 5), october(15, 23, 59)]
    assert each(reading, "labels") == [("bug", "severity::1"), ("feature",), ("bug",)]
    assert each(reading, "issue_type") == [None] * 3
    assert each(reading, "reporter") == ["alice", "bob", "alice"]
    assert each(reading, "in_release") == [True, False, True]
    assert not reading.all_bugs


def test_projects_of_a_gitlab_group_keep_their_own_numbers(read):
    reading = read(
        "Issue ID,URL,Created At (UTC)\n"
        "1,https://git.example.com/acme/app/-/issues/1,2026-10-01\n"
        "1,https://git.example.com/acme/api/-/work_items/1,2026-10-02\n"
    )
    assert each(reading, "key") == ["acme/app#1", "acme/api#1"]


def test_gh():
    reading = sample("gh.json")
    assert reading.issues[2] == Issue(
        key="#4",
        created=october(15, 23, 59),
        title="Login loops",
        url="https://github.com/acme/widget/issues/4",
        labels=("bug", "slow, then stuck"),
        status="OPEN",
        reporter="alice",
        versions=("2.0",),
        fix_in=("2.0",),
    )
    assert each(reading, "closed") == [october(5, 16, 30), october(14, 10), None]
    assert each(reading, "is_duplicate") == [False, True, False]


def test_hadoop_matches_a_plain_reading_of_the_file():
    path = shared_file("data/hadoop-jira-export.csv")
    with path.open(newline="") as stream:
        rows = {row["Issue id"]: row for row in csv.DictReader(stream)}
    reading = read_source(path, zone=UTC, affects_version="3.3.0")
    assert {issue.key: issue.created for issue in reading.issues} == {
        key: datetime.strptime(row["Created"], "%d/%b/%y %H:%M").replace(tzinfo=UTC) for key, row in rows.items()
    }
    reports = [issue for issue in reading.issues if issue.in_release and 2020 <= issue.created.year <= 2021]
    no_bug = {"Duplicate", "Invalid", "Not A Bug", "Not A Problem", "Cannot Reproduce", "Works for Me", "Incomplete"}
    assert (len(reports), sum(issue.resolution not in no_bug for issue in reports)) == (182, 164)
    assert (reading.all_bugs, reading.warnings) == (True, ())


def test_without_ids_equal_rows_are_different_bugs(read):
    reading = read("created\n2026-10-01\n2026-10-01\n")
    assert (each(reading, "key"), reading.all_bugs) == (["line 2", "line 3"], True)


@pytest.mark.parametrize("order", [1, -1])
def test_a_repeated_id_counts_once_and_is_open_if_any_row_is(read, order):
    rows = ["A-1,2026-10-01,Closed,ui\n", "A-1,2026-10-02,Open,bug\n"][::order]
    reading = read("id,created,status,labels\n" + "".join(rows))
    assert reading.issues == (Issue(key="A-1", created=october(1), labels=("bug", "ui"), status="Open"),)
    assert "line 3 repeats the id 'A-1'" in reading.warnings[0]


def test_an_id_that_a_spreadsheet_rounded_is_refused(read):
    with pytest.raises(InputError, match=r"line 2.*rounded"):
        read("id,created\n1.34E+07,2026-10-01\n")


@pytest.mark.parametrize(
    ("original", "duplicate"),
    [("A-2,", ",A-1"), ("A-2,", ","), (",", ",A-1"), (",", ",901"), (",A-2", "A-1,"), ("A-2,A-2", "A-1,A-1")],
    ids=["both ends", "inward", "outward", "by internal id", "backwards", "both ways"],
)
@pytest.mark.parametrize("resolution", ["", "Fixed"])
def test_duplicate_links(read, original, duplicate, resolution):
    reading = read(
        "Issue key,Issue id,Created,Resolution,Inward issue link (Duplicate),Outward issue link (Duplicate)\n"
        f"A-1,901,2026-10-01,{resolution},{original}\nA-2,902,2026-10-02,Duplicate,{duplicate}\n"
    )
    assert each(reading, "duplicate_of") == [None, "A-1"]
    assert each(reading, "is_duplicate") == [False, True]


@pytest.mark.parametrize("cell", ["2.0", "1.9, 2.0", "1.9 2.0", "1.9|2.0", "2,0", "2"])
def test_ways_to_write_a_version(read, cell):
    reading = read(f"created;version\n2026-10-01;{cell}\n2026-10-02;12.0\n", affects_version="2.0")
    assert each(reading, "in_release") == [True, False]


def test_a_version_that_no_row_has_is_an_error_not_a_quiet_release(read):
    with pytest.raises(InputError, match=r"affects_version.*'1.9', '2.0', '2.0.1'"):
        sample("jira.csv", affects_version="2.1")
    with pytest.raises(InputError, match="no column of versions"):
        read("created\n2026-10-01\n", affects_version="2.1")


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("created\n" + "2026-10-01\n" * 1000, "exactly 1,000 issues"),
        ("created,priority\n2026-10-01,Blocker\n", "every bug counts as open"),
        ("Issue key,Created,Labels\nA-1,2026-10-01,ui\n", "every row counts as a bug"),
    ],
    ids=["cap", "no status", "no type"],
)
def test_signs_of_a_partial_export(read, content, warning):
    (given,) = read(content).warnings
    assert warning in given


def test_only_web_addresses_become_links(read):
    assert each(read("created,url\n2026-10-01,javascript:alert(1)\n"), "url") == [None]


def test_full_width_letters_are_plain_ones(read):
    (issue,) = read("created,labels,version\n2026-10-01,ｂｕｇ,２.０\n", affects_version="2.0").issues
    assert (issue.labels, issue.in_release) == (("bug",), True)


def test_versions_and_components(read):
    content = "Created,Found in,Fix Version/s,Component/s,Component/s\n2026-10-01,1.9,2.0,Cart,Search\n"
    (issue,) = read(content, columns={"versions": "Fix Version/s"}).issues
    assert (issue.versions, issue.found_in, issue.fix_in) == (("2.0",), ("1.9",), ("2.0",))
    assert issue.components == ("Cart", "Search")
    assert read("Created,Team\n2026-10-01,Cart\n", columns={"component": "Team"}).issues[0].components == ("Cart",)
    (issue,) = read("Created,Fix Version/s\n2026-10-01,2.0\n", affects_version="2.0").issues
    assert (issue.versions, issue.found_in, issue.fix_in) == (("2.0",), (), ("2.0",))
    assert read("#,Трекер,Создано,Версия\n1,Ошибка,2026-10-01,2.0\n").issues[0].fix_in == ("2.0",)


def test_only_a_known_trackers_scale_is_offered(read):
    assert sample("jira.csv").offered.priorities == ("Blocker", "Critical", "Major", "Minor", "Trivial")
    assert read("Created,Priority\n2026-10-01,Critical\n").offered.priorities == ()


def test_who_has_an_issue_and_when_it_was_reopened(read):
    reading = read(
        "ID,Status,Assignee,Assignee,Reopened,Created\n1,In review,bob,ann,2026-10-05,2026-10-01\n"
        "2,New,Unassigned,,no,2026-10-02\n3,New,,,2,2026-10-03\n"
    )
    assert each(reading, "status") == ["In review", "New", "New"]
    assert (each(reading, "assignee"), each(reading, "reopened")) == (
        ["ann, bob", None, None],
        [october(5), None, None],
    )


def test_rows_alike_in_every_cell_count_once_only_if_they_have_an_id(read):
    assert each(read("id,created\n" + "7,2026-10-01\n-,2026-10-02\n" * 2), "key") == ["7", "line 3", "line 5"]


@pytest.mark.parametrize(
    ("status", "rows", "kinds"), [("Open", 10, ["only_open_issues"]), ("Open", 9, []), ("Zorp", 10, [])]
)
def test_an_export_without_closed_issues_is_a_doubt(read, status, rows, kinds):
    assert [doubt.kind for doubt in read("created,status\n" + f"2026-10-01,{status}\n" * rows).doubts] == kinds


def test_a_nul_in_a_comment_spoils_nothing_but_a_lost_block_does(read):
    assert len(read("created,comment\n2026-10-01,a\0b\n").issues) == 1
    with pytest.raises(InputError, match=r"line 3.*damaged"):
        read("created,comment\n" + "2026-10-01," + "x" * 2000 + "\n" + "\0" * 512 + "\n")
