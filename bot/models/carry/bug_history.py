"""Holds a release as the days on which its bugs were opened and closed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bot.models.carry.arguments import checked_flags, checked_list, whole_days
from bot.models.series import EarlierSeries, Ints

ESCAPE_DAYS = 90  # a bug reported within so many days from the ship day has escaped


@dataclass(frozen=True)
class Release:
    """A release's bugs. Days count from 0, the first day of testing, and `days` of them are over.

    A bug that is still open has None in `closed`. Bugs opened from the day `shipped` on came after the release.
    `serious` says of each bug whether it is critical or worse.
    """

    opened: Sequence[int]
    closed: Sequence[int | None]
    days: int
    shipped: int | None = None
    serious: Sequence[bool] | None = None

    def __post_init__(self) -> None:
        days = whole_days("days", self.days)
        over = f"days is {days}, so day {days} is the first that is not over"
        opened = checked_list("opened", self.opened, "days, one for each bug")
        closed = checked_list("closed", self.closed, "days, with None for a bug that is still open")
        if len(opened) != len(closed):
            raise ValueError(f"opened and closed must have the same length, not {len(opened)} and {len(closed)}")
        for bug, (first, last) in enumerate(zip(opened, closed, strict=True)):
            opened[bug] = whole_days(f"opened[{bug}]", first, days - 1, over)
            if last is not None:
                closed[bug] = whole_days(f"closed[{bug}]", last, days - 1, over)
                if last < first:
                    raise ValueError(f"closed[{bug}] is {last}, which is before opened[{bug}], {first}")
        shipped = None if self.shipped is None else whole_days("shipped", self.shipped, days, over)
        serious = None if self.serious is None else checked_flags("serious", self.serious, len(opened))
        checked = {
            "opened": tuple(opened),
            "closed": tuple(closed),
            "days": days,
            "shipped": shipped,
            "serious": serious,
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @cached_property
    def spans(self) -> tuple[Ints, Ints]:
        """Return the day on which each bug was opened, and the day on which it was closed, or else `days`."""
        ends = [self.days if day is None else day for day in self.closed]
        return np.array(self.opened, dtype=np.int64), np.array(ends, dtype=np.int64)

    @property
    def found(self) -> Ints:
        """Count the bugs opened on each day."""
        return np.bincount(self.spans[0], minlength=self.days)

    def series(self) -> EarlierSeries:
        """Count the bugs, and the serious ones, that were opened on each day."""
        if self.serious is None:
            return EarlierSeries(self.found, self.shipped)
        serious = self.spans[0][np.array(self.serious, dtype=bool)]
        return EarlierSeries(self.found, self.shipped, np.bincount(serious, minlength=self.days))

    def open_on(self, day: int) -> int:
        """Count the bugs that are open as this day begins."""
        opened, ends = self.spans
        return int(((opened < day) & (ends >= day)).sum())

    def until(self, days: int) -> "Release":
        """Return the release as it was known once so many days were over."""
        days = min(days, self.days)
        known = [bug for bug, opened in enumerate(self.opened) if opened < days]
        closed = [self.closed[bug] for bug in known]
        return Release(
            opened=[self.opened[bug] for bug in known],
            closed=[day if day is not None and day < days else None for day in closed],
            days=days,
            shipped=self.shipped if self.shipped is not None and self.shipped <= days else None,
            serious=None if self.serious is None else [self.serious[bug] for bug in known],
        )
