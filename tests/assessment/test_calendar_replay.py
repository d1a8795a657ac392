from datetime import date

import pytest

from tests.calendars import CYCLE, SHIPPED, bug, bugs_of, following, json_on, product, run_on, trains, write_counts
from tests.nights import START, day, fill, github_source, in_process
from tests.shared import long


def rows_on(config, number):
    return {row["release"]: row for row in json_on(config, number, "backtest")["releases"]}


def test_each_release_has_a_row_beside_the_keys_of_a_single_one(tmp_path):
    data = json_on(product(tmp_path, {**SHIPPED, "1.4.5": 57, "1.5": None}, costs=""), 70, "backtest")
    assert (data["release"], data["nights"], list(data["models"])) == ("1.5", 14, ["usual_pace"])
    keys = ("release", "found", "verdict", "first_ship", "bugs_after", "days_after")
    # At the usual 25 bugs in 14 days, the pace is an alarm at 22 bugs in 9 days, and no longer at 23 in 10.
    assert [tuple(map(row.get, keys)) for row in data["releases"]] == [
        ("1.0", None, None, None, None, None),
        ("1.1", 25, None, None, 100, 56),
        ("1.2", 25, None, None, 75, 42),
        ("1.3", 25, None, None, 50, 28),
        ("1.4", 25, "ship", str(day(42 + 10)), 25, 14),
        ("1.4.5", None, None, None, None, None),
        ("1.5", 25, None, str(day(56 + 10)), None, None),
    ]


@long
def test_a_row_says_what_check_said_on_those_nights(tmp_path):
    bugs = [*bugs_of(CYCLE * 4 + [9] * 94), bug(44, 54, "Blocker")]
    config = product(tmp_path, {**SHIPPED, "1.5": 149, "1.6": None}, bugs, costs="")
    row, eve = rows_on(config, 150)["1.4"], json_on(config, 56)
    first = (date.fromisoformat(row["first_ship"]) - START).days + 1
    assert (first, [json_on(config, number)["verdict"] for number in (53, 54)]) == (54, ["fix_blockers", "ship"])
    assert (row["verdict"], row["forecast"]) == (eve["verdict"], pytest.approx(eve["if_shipped"]["escapes"]))
    assert (row["bugs_after"], row["days_after"]) == (9 * 90, 90)


def test_an_old_blocker_on_a_tracker_blocks_the_nights_on_which_it_was_open(github, tmp_path):
    for version, number in SHIPPED.items():
        github.add_release(version, f"{day(number)}T12:00")
    fill(github, CYCLE * 5, labels=["bug"])
    github.add_issue(str(day(-200)), closed=f"{day(60)}T12:00", labels=["bug", "blocker"])
    assert rows_on(following(tmp_path, github_source(github), "", costs=""), 70)["1.4"]["verdict"] == "fix_blockers"


def test_a_calendar_that_has_all_shipped_is_replayed(tmp_path):
    ran = run_on("backtest", product(tmp_path, SHIPPED, costs=""), 70)
    text = " ".join(ran.out.split())
    assert (ran.status, 'The eve was "ship" for 1 of 1.' in text) == (0, True)
    assert "1.4 26 Feb 2025 21 Feb Ship 25 in 14 days" in text
    assert "1.0 Nothing tells when its testing started." in text


def test_the_replay_ends_where_the_file_does(tmp_path):
    config = product(tmp_path, {**SHIPPED, "1.5": 71, "1.6": 85, "1.7": None}, costs="")
    assert "1.6 not yet" in " ".join(in_process("backtest", "-c", config).out.split())
    write_counts(tmp_path, CYCLE * 5)
    assert list(rows_on(config, 100))[-2:] == ["1.4", "1.5"]


@long
def test_the_real_calendar_has_its_83_rows(tmp_path):
    config, days, lines = trains(tmp_path)
    rows = list(rows_on(config, date(2024, 9, 30)).values())
    assert [row["shipped"] for row in rows] == list(map(str, days))
    created = [date.fromisoformat(line.split(",")[1]) for line in lines[1:]]
    assert [row["bugs_after"] for row in rows[1:]] == [
        sum(0 <= (each - shipped).days < 90 for each in created) for shipped in days[1:]
    ]
