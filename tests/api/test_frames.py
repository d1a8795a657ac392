from datetime import date, datetime

import pandas as pd
import pytest

from bot import Release

SPAN = {"started": "2026-10-01", "as_of": date(2026, 10, 5)}
TEXT = pd.DataFrame(
    [
        ("2026-09-30 23:59", None),
        ("2026-10-01 00:00", "2026-10-03 08:00"),
        ("2026-10-02 09:00", "2026-10-06 00:00"),
        ("2026-10-05 23:59", None),
        ("2026-10-06 00:00", None),
    ],
    columns=["created", "closed"],
)
TIMES = TEXT.apply(pd.to_datetime)


def one_bug(created, closed=None):
    return pd.DataFrame({"created": [created], "closed": [closed]}, index=["BUG-7"])


@pytest.mark.parametrize(
    "frame",
    [
        TEXT,
        TEXT.fillna(""),
        TEXT.astype("string"),
        TIMES,
        TIMES.apply(lambda column: column.dt.date),
        TIMES.apply(lambda column: column.dt.tz_localize("Asia/Tokyo")),
    ],
)
def test_every_kind_of_date_gives_the_release_as_it_stood(frame):
    assert Release.from_frame(frame, **SPAN) == Release([0, 1, 4], [2, None, None], 5)


def test_times_with_a_zone_are_read_in_that_of_started():
    frame, tokyo = one_bug("2026-10-01T20:00:00Z"), pd.Timestamp("2026-10-01", tz="Asia/Tokyo")
    assert Release.from_frame(frame, **SPAN).opened == (0,)
    assert Release.from_frame(frame, started=tokyo, as_of=datetime(2026, 10, 5, 12)).opened == (1,)


def test_a_bug_closed_at_once_from_a_zone_further_west_is_closed_on_its_first_day():
    frame = one_bug("2026-10-03T01:00+09:00", "2026-10-02T10:00-07:00")
    assert Release.from_frame(frame, **SPAN) == Release([2], [2], 5)


@pytest.mark.parametrize(("shipped", "day"), [("2026-10-03", 2), ("2026-11-01", None), (pd.NaT, None)])
def test_a_ship_day_counts_once_it_has_come(shipped, day):
    assert Release.from_frame(TEXT, **SPAN, shipped=shipped).shipped == day


def test_an_empty_frame_is_a_release_without_bugs():
    assert Release.from_frame(TEXT[:0], **SPAN) == Release([], [], 5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"frame": [1]}, "frame must be a pandas DataFrame"),
        ({"frame": TEXT[["created"]]}, "frame must have one column named 'closed'"),
        ({"frame": one_bug(pd.NaT)}, "created in row 'BUG-7' of frame must be a date"),
        ({"frame": one_bug(3)}, "created in row 'BUG-7' of frame must be a date"),
        ({"frame": one_bug("03/10/2026")}, "created in row 'BUG-7' of frame must be a date"),
        ({"frame": one_bug("2026-10-03", "2026-13-01")}, "closed in row 'BUG-7' of frame must be a date"),
        ({"frame": one_bug("2026-10-03", "2026-10-02")}, "closed in row 'BUG-7' of frame, 2026-10-02, is before"),
        ({"started": None}, "started must be a date"),
        ({"started": "1026-10-01"}, "started"),
        ({"as_of": "today"}, "as_of must be a date"),
        ({"as_of": "2026-09-30"}, "as_of, 2026-09-30, is before started"),
        ({"shipped": "2026-09-01"}, "shipped, 2026-09-01, is before started"),
    ],
)
def test_a_bad_argument_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        Release.from_frame(**{"frame": TEXT} | SPAN | change)


def test_a_column_may_flag_the_serious_bugs():
    created = ["2026-09-30", "2026-10-01", "2026-10-02"]
    frame = pd.DataFrame({"created": created, "closed": None, "critical": [True, False, True]})
    days = {"started": "2026-10-01", "as_of": "2026-10-05"}
    assert Release.from_frame(frame, **days, serious="critical").serious == (False, True)
    assert Release.from_frame(frame, **days).serious is None
    with pytest.raises(ValueError, match="one column named 'fatal'"):
        Release.from_frame(frame, **days, serious="fatal")
