import io
from datetime import date

import openpyxl
import pytest

from connectors.errors import InputError
from connectors.files.calendar import read_calendar
from connectors.releases import ListedRelease

RELEASES = (
    ListedRelease(version="2.9", released=date(2026, 9, 14), started=date(2026, 8, 3)),
    ListedRelease(version="2.10", released=date(2026, 10, 2)),
    ListedRelease(version="3.0", planned=date(2026, 12, 1)),
)
CLEAN = "version,released,started,planned\n2.9,2026-09-14,2026-08-03,\n2.10,2026-10-02,,\n3.0,,,2026-12-01\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN + "\nAll days are those of the head office,,,\n",
        "Plan\n\nVersion;Geplant;Beginn;Veröffentlicht\n3,0;1.12.2026;;\n2,10;;;2.10.2026\n2,9;;3.8.2026;14.9.2026\n",
        "Release,Start date,Release date,Due\n2.10,,10/2/26,\n3.0,,TBD,12/1/26\n2.9,8/3/26,9/14/26 11:30 PM,\n",
        '[{"name":2.9,"released":true,"releaseDate":"2026-09-14","startDate":"2026-08-03"},'
        '{"name":2.10,"releaseDate":"2026-10-02T23:00:00-08:00"},{"name":"3.0","planned":"2026-12-01"}]',
    ],
    ids=["clean", "unicode text", "note", "German", "American", "JSON"],
)
def test_ways_to_write_one_calendar(save, content):
    assert read_calendar(save(content)) == RELEASES


def test_a_workbooks_numbers_are_read_as_they_show(save):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["version", "released", "started", "planned"])
    for release, shown in zip(RELEASES, ["General", "0.00", "0.0"], strict=True):
        book.active.append([float(release.version), release.released, release.started, release.planned])
        book.active.cell(book.active.max_row, 1).number_format = shown
    book.save(stream)
    assert read_calendar(save(stream.getvalue())) == RELEASES


def test_releases_without_days_come_in_the_order_of_their_versions(save):
    releases = read_calendar(save("version,released\n2.10,\n2.9,\n2.8,2026-10-01\n"))
    assert [release.version for release in releases] == ["2.8", "2.9", "2.10"]


@pytest.mark.parametrize(
    ("text", "is_release"),
    [
        ("2.4 (Winter release for big customers)", True),
        ("v2.4 - the winter release for big customers", True),
        ("Widget 2.4 winter release for big customers", True),
        ("17 - the winter release for big customers", True),
        ("Cheetah (winter release for big customers)", True),
        ("2.3 was held up by the audit", False),
        ("Note: 2.5 may move to the summer", False),
        ("We will plan the days of 2.5 in June", False),
        ("(All days are those of the head office)", False),
    ],
)
def test_a_release_with_a_remark_is_no_note(save, text, is_release):
    releases = read_calendar(save(f"version,released\n2.3,2026-03-02\n{text},\n"))
    assert [release.version for release in releases] == ["2.3", *[text] * is_release]


def test_the_settings_decide(save):
    path = save("version,released\nÉté,01/02/2026\n".encode("cp850"))
    assert read_calendar(path, date_format="day-first", encoding="cp850") == (
        ListedRelease(version="Été", released=date(2026, 2, 1)),
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("version,released\n", "no rows"),
        ("version,notes\n1.0,x\n", "needs the columns 'version' and 'released'"),
        ("version,released\nv1,2026-10-01\nV1,\n", "line 3.*as on line 2"),
        ("version,released\n1.0,2026-02-30\n", "line 2.*no date.*date_format"),
        ("version,released\n1.0,2026-10-01\n1.1,soon\n", "line 3.*no date"),
        ("version,released\n1.0,01/02/2026\n", "line 2.*date_format"),
        ("version,released\n,2026-10-01\n", "line 2: 'version' is empty"),
        ("version,released,started\n1.0,2026-10-01,2026-10-02\n", "line 2.*after its release on 2026-10-01"),
        ("version,released\n2.9,2026-10-01\n2.1,2026-11-01\n", "line 3.*after 2.9.*as text"),
        (b"\xef\xbb\xbfversion,released\n\xff,\n", "line 2.*in encoding"),
    ],
)
def test_errors(save, content, message):
    with pytest.raises(InputError, match=message):
        read_calendar(save(content))
