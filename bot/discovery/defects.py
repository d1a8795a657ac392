"""The defect equation, D(i) = D(i-1) + I(i) - R(i), as a weekly table of known bugs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta, tzinfo

import numpy as np

from bot.discovery.bugs import Bug
from bot.discovery.workdays import ONE_DAY, midnight


@dataclass(frozen=True)
class Week:
    starts: date  # a Monday
    new: int
    removed: int
    open: int


def weekly_table(bugs: Sequence[Bug], started: date, as_of: date, zone: tzinfo) -> tuple[Week, ...]:
    """Covers the bugs first reported in the window. One closed at an unknown time is removed in the week it came."""
    if as_of < started:
        return ()
    first = started - started.weekday() * ONE_DAY
    mondays = [first + timedelta(weeks=index) for index in range((as_of - first).days // 7 + 1)]
    edges = [midnight(day, zone).timestamp() for day in (*mondays, as_of + ONE_DAY)]

    came = np.fromiter((bug.reports[0].created.timestamp() for bug in bugs), float)
    went = np.maximum(came, np.fromiter(map(_closing, bugs), float))
    new, removed = (np.histogram(moments[moments < edges[-1]], edges)[0] for moments in (came, went))
    return tuple(map(Week, mondays, new.tolist(), removed.tolist(), np.cumsum(new - removed).tolist()))


def _closing(bug: Bug) -> float:
    original = bug.original
    return np.inf if original.is_open else original.closed.timestamp() if original.closed else -np.inf
