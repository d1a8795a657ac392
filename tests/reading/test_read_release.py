import csv
import os
import subprocess
from collections import Counter
from datetime import UTC, date, datetime

import pytest

from bot.assessment.assess import assess
from bot.commands.instructions import Instructions
from bot.config.load import load_config
from bot.config.release_table import ReleaseTable
from bot.discovery.counting import tally_on
from bot.reading.read_release import read_release
from bot.sources.github import GitHubSource
from connectors.errors import InputError
from connectors.issue import IssueList
from tests.config.samples import FILE, GITHUB, text
from tests.discovery.builders import day, issue, noon
from tests.shared import shared_file

TODAY = 61  # a Friday
STARTED = f"testing_started = {day(1)}"
WEEKDAYS = 'working_days = ["mon", "tue", "wed", "thu", "fri"]'


@pytest.fixture
def today(monkeypatch):
    monkeypatch.setattr(ReleaseTable, "today", lambda self: day(TODAY))


@pytest.fixture
def assessed(tmp_path):
    return lambda inputs: assess(inputs)


@pytest.fixture
def read(tmp_path, today):
    def read(rows="", release="", as_of=None, *, source=FILE, more="", saved=TODAY):
        (tmp_path / "bugs.csv").write_text(rows)
        os.utime(tmp_path / "bugs.csv", (0, noon(saved).timestamp()))
        (tmp_path / "2.toml").write_text(text(more, release=f'name = "2.0"\n{release}', source=source))
        return read_release(load_config(tmp_path / "2.toml"), None if as_of is None else day(as_of))

    return read


def table(found):
    return "date,found\n" + "".join(f"{day(number)},{count}\n" for number, count in found.items())


def export(*days, more=""):
    rows = "".join(f"{key},{day(number)} 12:00,Major,Closed\n" for key, number in enumerate(days, 1))
    return f"id,created,priority,status\n{rows}{more}"


def test_hadoop(tmp_path):
    path = shared_file("data/hadoop-jira-export.csv")
    source = f"kind = 'file'\npath = '{path}'\naffects_version = '3.3.0'"
    (tmp_path / "h.toml").write_text(text(release='name = "3.3.0"\ntesting_started = 2020-01-01', source=source))
    tally = tally_on(read_release(load_config(tmp_path / "h.toml"), date(2021, 12, 31)))
    assert (tally.series.total, tally.reports, len(tally.days)) == (164, 182, 731)

    out = ("Duplicate", "Invalid", "Not A Bug", "Not A Problem", "Cannot Reproduce", "Works for Me", "Incomplete")
    rows = [row for row in csv.DictReader(path.read_text().splitlines()) if row["Resolution"] not in out]
    rows = [row for row in rows if "3.3.0" in row["Affects Version/s"].replace(",", " ").split()]
    expected = Counter(datetime.strptime(row["Created"], "%d/%b/%y %H:%M").date() for row in rows)
    assert tally.series.found.tolist() == [expected[one] for one in tally.days]


@pytest.mark.parametrize(
    ("release", "as_of", "words"),
    [
        (
            f"testing_started = {day(TODAY + 1)}",
            None,
            r"2\.toml, line 3: release.testing_started is 2020-05-02, in the fut",
        ),
        ("", None, r"2\.toml, line 1: release.testing_started is missing"),
        ("testing_started = 1920-03-02", None, r"line 3: .* the limit is 10,000"),
        (STARTED, TODAY + 1, "--as-of 2020-05-02 is in the future"),
        (STARTED, 0, "--as-of 2020-03-01 is before testing started"),
    ],
)
@pytest.mark.parametrize("source", [FILE, GITHUB], ids=["export", "tracker"])
def test_dates_that_cannot_be(read, monkeypatch, source, release, as_of, words):
    monkeypatch.delattr(GitHubSource, "read")  # refused before any request
    with pytest.raises(InputError, match=words):
        read(export(1), release, as_of, source=source)


def test_today_is_that_of_the_releases_zone():
    ahead, behind = (
        ReleaseTable(name="2.0", timezone=zone).today() for zone in ("Pacific/Kiritimati", "Pacific/Pago_Pago")
    )
    assert (ahead - behind).days in (1, 2)  # they are 25 hours apart


def test_a_tracker_is_asked_for_enough_to_judge_yesterday_too(read, monkeypatch):
    requests = []
    monkeypatch.setattr("bot.reading.read_release.read_instructions", lambda *_: Instructions())
    monkeypatch.setattr(GitHubSource, "list_releases", lambda *_: ())
    monkeypatch.setattr(
        GitHubSource, "read", lambda _, request, zone: requests.append(request) or IssueList(issues=(issue(1),))
    )
    inputs = read(release=f'{STARTED}\ntimezone = "Asia/Tokyo"', source=GITHUB, more='[severity]\nblocker = "stop"')
    assert inputs.window.as_of == date(2020, 4, 30)
    assert requests[0].since == datetime(2020, 3, 1, 15, tzinfo=UTC)
    assert requests[0].open_at == requests[0].since  # so that a blocker closed during testing is seen
    assert list(filter(requests[0].label_matters, ["stop", "P0", "P1", "P2"])) == ["stop", "P0", "P1"]


def test_a_partial_day_counts_only_on_request(read):
    assert tally_on(read(export(TODAY - 1, TODAY), STARTED)).series.total == 1
    tally = tally_on(read(export(TODAY - 1, TODAY), STARTED, TODAY))
    assert tally.series.total == 2
    assert "Today is not over" in tally.warnings[0]


def test_a_blocker_filed_today_stops_a_release_that_was_ready(read, assessed):
    days = [number for number in range(1, 50) for _ in range(round(30 * 0.85**number))]
    blocked = export(*days, more=f"X,{day(TODAY)} 09:00,Blocker,Open\n")
    more = '[models]\ndecide = "dalal_mallows"\nrun = []'
    assert assessed(read(blocked, STARTED, TODAY - 1, more=more)).tonight.verdict == "ship"
    assert assessed(read(blocked, STARTED, more=more)).tonight.verdict == "fix_blockers"


def test_testing_that_starts_today_has_too_little_data(read, assessed):
    assert assessed(read(export(TODAY), f"testing_started = {day(TODAY)}")).tonight.verdict == "not_enough_data"


@pytest.mark.parametrize("as_of", [None, 50])
def test_days_after_an_export_was_saved_are_not_quiet_days(read, as_of):
    inputs = read(export(1, 18), STARTED, as_of, saved=21)
    assert (inputs.window.as_of, inputs.window.warnings) == (
        day(20),
        ("The export reaches to 2020-03-21, so this verdict is for that day.",),
    )


def test_a_file_time_that_is_older_than_its_rows_does_not_overrule_the_day_asked_for(read):
    assert read(export(1, 18), STARTED, 25, saved=-9000).window.as_of == day(25)


def test_an_export_from_before_testing(read):
    with pytest.raises(InputError, match=r"before testing started\. Export it again"):
        read(export(-30), STARTED, saved=-20)


def test_an_export_that_went_quiet_long_ago_is_doubted_despite_a_mistyped_year(read):
    ahead, stale = read(export(1, 18, 4000), STARTED, TODAY - 1).window.warnings
    assert "dated in the future are not counted (3)" in ahead
    assert "Nothing in the export is newer than 2020-03-19" in stale


def test_a_dated_table_with_gaps_and_rows_on_days_off(read):
    tally = tally_on(read(table({-1: 9, 1: 5, 2: 4, 5: 3, 6: 2, 8: 1, 9: 8}), f"{STARTED}\n{WEEKDAYS}", 8))
    assert tally.series.found.tolist() == [5, 4, 0, 0, 3, 3]
    assert "no row for 2 of 6 working days" in tally.warnings[0]
    assert "before testing started on 2020-03-02: 9 of the table's bugs" in tally.warnings[1]


@pytest.mark.parametrize("as_of", [None, 30])
def test_days_after_a_table_ends_are_not_quiet_days(read, as_of):
    tally = tally_on(read(table({3: 5, 4: 6}), "", as_of))
    assert (tally.days, tally.as_of) == ((day(3), day(4)), day(4))
    assert tally.warnings == ("The table ends on 2020-03-05, so this verdict is for that day.",)


def test_a_table_that_ends_on_friday_is_current_on_sunday(read):
    assert not tally_on(read(table({4: 5, 5: 6}), WEEKDAYS, 7)).warnings


def test_weekly_rows_leave_no_quiet_days_between_them(read):
    tally = tally_on(read(table({7: 14, 14: 14, 21: 14}), STARTED, 19))
    assert tally.series.found.tolist() == [2] * 19


def test_numbered_rows_are_working_days_from_the_start(read):
    rows = "period,found,effort,code_changed\n1,5,2,100\n2,4,1.5,-3\n3,3,0,0\n4,9,1,0\n"
    tally = tally_on(read(rows, f"testing_started = {day(4)}\n{WEEKDAYS}", 8))
    assert tally.days == (day(4), day(5), day(8))
    series = tally.series
    assert [series.found.tolist(), series.effort.tolist(), series.code_changed.tolist()] == [
        [5, 4, 3],
        [2, 1.5, 0],
        [100, -3, 0],
    ]


def test_with_no_start_they_end_on_the_last_day(read):
    tally = tally_on(read("period,found\n1,5\n2,4\n3,0\n", WEEKDAYS, 8))
    assert (tally.days, tally.series.found.tolist()) == ((day(4), day(5), day(8)), [5, 4, 0])
    assert "has no dates" in tally.warnings[0]


def test_bugs_on_days_to_come_are_not_dropped_silently(read):
    assert "bugs on days to come" in read(table({TODAY - 1: 1, TODAY + 3: 2})).window.warnings[0]
    assert not read(table({TODAY - 1: 1, TODAY + 3: 0})).window.warnings


@pytest.mark.parametrize(
    ("rows", "release", "words"),
    [
        (table({-9: 1, -8: 1}), STARTED, r"line 3: release.testing_started is 2020-03-02, but .* ends on 2020-02-22"),
        (table({90: 1}), "", "begins on 2020-05-30, after the last day counted"),
        (table({-11000: 1, 1: 1}), "", "the limit is 10,000"),
        ("period,found\n" + "".join(f"{number},0\n" for number in range(1, 10_002)), "", "has 10,001 periods"),
    ],
    ids=["too early", "too late", "too long", "too many rows"],
)
def test_a_table_that_does_not_fit(read, rows, release, words):
    with pytest.raises(InputError, match=words):
        read(rows, release)


def test_effort_runs_and_changed_lines_are_read_from_beside_the_config(read, tmp_path):
    (tmp_path / "effort.csv").write_text(f"date,effort\n{day(1)},2\n{day(2)},3\n")
    (tmp_path / "runs.csv").write_text("phase,run,bugs\n1,1,7\n1,2,7\n2,1,\n")
    (tmp_path / "main.py").write_text("a\nb\nc\n")
    who = {f"GIT_{role}_{field}": "t@example.com" for role in ("AUTHOR", "COMMITTER") for field in ("NAME", "EMAIL")}
    environment = os.environ | who | {"GIT_COMMITTER_DATE": noon(2).isoformat(), "GIT_CONFIG_GLOBAL": os.devnull}
    for command in ("init -q", "add main.py effort.csv", "commit -qm first"):
        subprocess.run(["git", *command.split()], cwd=tmp_path, env=environment, check=True)
    more = '[effort]\npath = "effort.csv"\n[code]\ncheckout = "."\nexclude = "*.csv"\n'
    more += '[models.size_biased]\nruns = "runs.csv"'
    series = tally_on(read(export(1, 2), STARTED, 3, more=more)).series
    assert (series.effort.tolist(), series.code_changed.tolist()) == ([2, 3, 0], [0, 3, 0])
    assert (series.sightings.hits.tolist(), series.sightings.exposure.tolist()) == ([[2, 0]], [2, 1])
