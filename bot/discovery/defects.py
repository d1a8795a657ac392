"""The defect equation, D(i) = D(i-1) + I(i) - R(i), as a weekly table of known bugs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from bot.discovery.bugs import Bug, is_open_at


@dataclass(frozen=True)
class Week:
    starts: date  # a Monday
    new: int
    removed: int
    open: int


def weekly_table(bugs: Sequence[Bug], start: datetime, end: datetime) -> tuple[Week, ...]:
    """Covers the bugs first reported in the window. One closed at an unknown time is removed in the week it came."""
    monday = start.date() - timedelta(days=start.weekday())

    def week(moment: datetime) -> int:
        return (moment.astimezone(start.tzinfo).date() - monday).days // 7

    new = Counter(week(bug.reports[0].created) for bug in bugs)
    removed = Counter(
        week(max(bug.original.closed or start, bug.reports[0].created))
        for bug in bugs
        if not is_open_at(bug.original, end)
    )
    table, still_open = [], 0
    for index in range(week(end - timedelta(seconds=1)) + 1 if end > start else 0):
        still_open += new[index] - removed[index]
        table.append(Week(monday + timedelta(weeks=index), new[index], removed[index], still_open))
    return tuple(table)
