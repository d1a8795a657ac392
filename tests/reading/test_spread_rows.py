from datetime import date

import pytest

from bot.config.release_table import ReleaseTable
from bot.reading.spread_rows import spread_rows
from connectors.files.counts import CountTable
from tests.discovery.builders import day

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri")


def spread(days, found, columns=None, **release):
    table = CountTable(days=tuple(days), found=tuple(found), **columns or {})
    return spread_rows(table, ReleaseTable(name="2.0", **release), release.get("testing_started"))


def test_a_row_dated_friday_covers_the_week_up_to_it():
    columns = {"effort": (10.0, 5.0, 0.0), "code_changed": (100.0, 0.0, -7.0)}
    table = spread(map(day, (5, 12, 19)), (10, 7, 1), columns, working_days=WEEKDAYS)
    assert table.days == tuple(day(monday + offset) for monday in (1, 8, 15) for offset in range(5))
    assert table.found == (2, 2, 2, 2, 2, 1, 1, 2, 1, 2, 0, 0, 0, 0, 1)
    assert table.effort == (2,) * 5 + (1,) * 5 + (0,) * 5
    assert table.code_changed == (0, 0, 0, 0, 100) + (0,) * 9 + (-7,)
    assert "every week, so each row is spread evenly over the days that end on its date" in table.warnings[0]


@pytest.mark.parametrize(("first", "started"), [(1, None), (3, 3), (1, 3)])
def test_a_row_dated_monday_or_the_start_of_testing_begins_its_week(first, started):
    table = spread(map(day, (first, first + 7, first + 14)), (35, 14, 7), testing_started=started and day(started))
    assert (table.days[0], table.days[-1]) == (day(started or first), day(first + 20))
    assert (sum(table.found), table.found[-14:]) == (56, (2,) * 7 + (1,) * 7)


def test_the_week_under_way_is_not_thinned_over_days_to_come(monkeypatch):
    monkeypatch.setattr(ReleaseTable, "today", lambda self: day(17))
    table = spread(map(day, (1, 8, 15)), (7, 7, 6))
    assert (table.days[-1], table.found[-3:]) == (day(16), (1, 3, 3))


def test_a_week_of_holidays_keeps_its_bugs():
    assert sum(spread(map(day, (7, 14, 21)), (7, 3, 7), holidays=[day(number) for number in range(8, 15)]).found) == 17


@pytest.mark.parametrize("days", [[(1, 1), (2, 1), (3, 1)], [(1, 31), (2, 29), (3, 31)]])
def test_months(days):
    table = spread([date(2020, *row) for row in days], (62, 29, 0))
    assert (table.days[0], table.found) == (date(2020, 1, 1), (2,) * 31 + (1,) * 29 + (0,) * 31)
    assert "every month" in table.warnings[0]


@pytest.mark.parametrize("days", [(1, 8), (1, 2, 3), (1, 8, 16), (1, 71, 141)])
def test_other_tables_stay_as_they_are(days):
    assert spread(map(day, days), [1] * len(days)) == CountTable(days=tuple(map(day, days)), found=(1,) * len(days))
