from datetime import UTC, date, datetime

import pytest

from bot.config.cron import parse_cron


def days_of_february(line):
    """In 2026, whose February begins on a Sunday."""
    return [day for day in range(1, 29) if parse_cron(line).runs_on(date(2026, 2, day))]


@pytest.mark.parametrize(
    ("line", "days"),
    [
        ("0 2 * * 0", [1, 8, 15, 22]),
        ("0 2 * * 7", [1, 8, 15, 22]),
        ("0 2 * * SUN", [1, 8, 15, 22]),
        ("@weekly", [1, 8, 15, 22]),
        ("@monthly", [1]),
        ("0 2 * * 1", [2, 9, 16, 23]),
        ("0 2 * * sat-sun", [1, 7, 8, 14, 15, 21, 22, 28]),
        ("0 2 * * 6-0", [1, 7, 8, 14, 15, 21, 22, 28]),
        ("0 2 * * sun-sun", [1, 8, 15, 22]),
        ("0 2 10 * 5", [6, 10, 13, 20, 27]),  # both restricted: either will do
        ("0 2 */2 * 5", [13, 27]),  # a field that begins with a star counts as unrestricted: both must hold
        ("0 2 */10 feb *", [1, 11, 21]),
        ("0 2 * jan,3-12 *", []),
    ],
)
def test_days_are_those_of_cron(line, days):
    assert days_of_february(line) == days


def test_lists_ranges_and_steps():
    cron, runs = parse_cron(" 5,10-20/5,50/4 \t*/8 * * 1-5"), [datetime(2026, 2, 1, tzinfo=UTC)]
    for _ in range(21):
        runs.append(cron.next_run(runs[-1], UTC))
    times = [(2, hour, minute) for hour in (0, 8, 16) for minute in (5, 10, 15, 20, 50, 54, 58)]
    assert [(run.day, run.hour, run.minute) for run in runs[1:]] == times


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("0 0 2 * * *", "five fields"),
        ("@reboot", "five fields"),
        ("60 2 * * *", "minute"),
        ("*/0 2 * * *", "minute"),
        ("0 5-2 * * *", "hour"),
        ("0 2 0 * *", "day-of-month"),
        ("0 2 * 13 *", "month"),
        ("0 2 * * 8", "day-of-week"),
        ("0 2 * * 1,", "day-of-week"),
        ("0 2 30 2 *", "day-of-month"),
        ("0 2 * * 1#2/2", "day-of-week"),
        ("0 2 */30 * 1#2", "day-of-week"),
    ],
)
def test_a_line_that_cron_would_refuse_or_never_run(line, words):
    with pytest.raises(ValueError, match=words):
        parse_cron(line)
