from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from tests.discovery.builders import daily, day, issue, tally

WEEKDAYS = 'working_days = ["mon", "tue", "wed", "thu", "fri"]'


def filed(*moments, zone=UTC):
    return [
        issue(number, created=datetime.fromisoformat(moment).replace(tzinfo=UTC).astimezone(zone))
        for number, moment in enumerate(moments, 1)
    ]


def test_quiet_days_are_zeros_up_to_the_last():
    found = tally(issue(1, 0), issue(2, 2), issue(3, 2), issue(4, 6), as_of=5)
    assert (found.series.found.tolist(), found.days) == ([0, 2, 0, 0, 0], tuple(map(day, range(1, 6))))


@pytest.mark.parametrize("written_in", ["UTC", "America/New_York", "Asia/Tokyo"])
@pytest.mark.parametrize(
    ("first", "edges"),
    [
        (date(2020, 3, 7), ["03-07 05:00", "03-08 05:00", "03-09 04:00", "03-10 04:00"]),  # a day of 23 hours
        (date(2020, 10, 31), ["10-31 04:00", "11-01 04:00", "11-02 05:00", "11-03 05:00"]),  # and one of 25
    ],
)
def test_days_run_from_midnight_to_midnight_across_clock_changes(first, edges, written_in):
    midnights = [datetime.fromisoformat(f"2020-{edge}Z") for edge in edges]
    moments = [moment for midnight in midnights for moment in (midnight - datetime.resolution, midnight)]
    issues = [issue(number, created=at.astimezone(ZoneInfo(written_in))) for number, at in enumerate(moments)]
    found = tally(*issues, started=first, as_of=midnights[2].date(), release='timezone = "America/New_York"')
    assert [bug.issue.key for bug in found.bugs] == ["#1", "#2", "#3", "#4", "#5", "#6"]
    assert found.series.found.tolist() == [2, 2, 2]


def test_a_day_whose_midnight_is_skipped():
    # Santiago went from 00:00 to 01:00 on 6 September 2020, at 04:00 UTC.
    issues = filed("2020-09-06 03:59", "2020-09-06 04:00", "2020-09-07 02:59", "2020-09-07 03:00")
    zone = 'timezone = "America/Santiago"'
    assert daily(*issues, started=date(2020, 9, 5), as_of=date(2020, 9, 6), release=zone) == [1, 2]


def test_times_are_in_working_days_and_in_order():
    issues = filed("2020-03-02 06:00", "2020-03-07 18:00", "2020-03-09 12:00")
    assert tally(*issues, release=WEEKDAYS).series.times.tolist() == [0.25, 5.5, 5.75]


def test_days_off_count_toward_the_next_working_day():
    found = tally(
        issue(1, 3), issue(2, 6), issue(3, 7), issue(4, 8), as_of=8, release=f"{WEEKDAYS}\nholidays = {day(3)}"
    )
    assert found.days == tuple(map(day, (1, 2, 4, 5, 8)))
    assert found.series.found.tolist() == [0, 0, 1, 0, 3]


def test_until_that_day_comes_they_count_toward_the_last():
    assert daily(issue(1, 6), issue(2, 7), as_of=7, release=WEEKDAYS) == [0, 0, 0, 0, 2]


def test_a_bug_before_the_first_working_day_is_kept():
    assert daily(issue(1, 6), started=day(6), as_of=7, release=WEEKDAYS) == [1]
    assert daily(started=day(6), as_of=7, release=WEEKDAYS) == []


def test_counts_by_class():
    found = tally(
        issue(1, 1, "bug", "P1"), issue(2, 2, priority="Minor"), issue(3, 2), issue(4, 2, "bug", "high"), as_of=2
    )
    by_class = {name: counts.tolist() for name, counts in found.series.by_class.items()}
    assert by_class == {"critical": [1, 1], "minor": [0, 1], "unrated": [0, 1]}
    assert tally(issue(1)).series.by_class == {}


def test_with_no_bugs_the_labels_seen_tell_why():
    found = tally(issue(1, 1, "ui", "fault"), issue(2, 2, "fault", issue_type="Task"), issue(3, -5, "old"))
    assert (found.series.total, list(found.labels_seen.items())) == (0, [("fault", 2), ("Task", 1), ("ui", 1)])


def test_every_report_is_a_hit_in_its_phase():
    issues = [issue(1, 1), issue(2, 3, of=1), issue(3, 4, of=1), issue(4, 9), issue(5, 11, of=4)]
    phases = f"[models.size_biased]\nphases = [{day(7)}, {day(4)}, {day(-9)}, {day(40)}]"
    sightings = tally(*issues, more=phases, release=WEEKDAYS).series.sightings
    assert sightings.hits.tolist() == [[2, 1, 0], [0, 0, 1]]
    assert sightings.exposure.tolist() == [3, 2, 3]
    assert tally(more=phases).series.sightings.hits.shape == (0, 3)
    assert tally(*issues).series.sightings is None
