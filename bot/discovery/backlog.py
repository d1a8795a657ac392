"""The release's bugs that are still open, and how they came and went."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from bot.discovery.bugs import Bugs
from bot.discovery.timeline import Timeline
from bot.models.carry import Release

LATELY = 14  # days over which fixing is set against finding


@dataclass(frozen=True)
class Week:
    starts: date  # a Monday
    new: int
    removed: int
    open: int


@dataclass(frozen=True, eq=False)
class Backlog:
    standing: Bugs  # every bug that stands against the release while it is open
    timeline: Timeline

    @property
    def open(self) -> Bugs:
        """The bugs that are open at the moment judged."""
        moment = self.timeline.moment
        return self.standing.only((self.standing.came < moment) & (self.standing.went >= moment))

    @property
    def lately(self) -> tuple[int, int] | None:
        """How many bugs came and how many went in the last 14 days. None where closings have no dates."""
        bugs, edges = self.standing, self.timeline.midnights
        if np.isneginf(bugs.table.closed[bugs.original]).sum() > len(bugs) / 2:
            return None
        since, end = edges[max(len(edges) - 1 - LATELY, 0)], edges[-1]
        came, went = (int(((moments >= since) & (moments < end)).sum()) for moments in (bugs.came, bugs.went))
        return came, went

    def open_after(self, day: date) -> int:
        """Count the bugs that were open at the end of one of the days counted."""
        end = self.timeline.midnights[(day - self.timeline.started).days + 1]
        return int(((self.standing.came < end) & (self.standing.went >= end)).sum())

    def as_release(self, shipped: int | None = None) -> Release:
        """Give the models each bug's days. A bug from before testing is taken to have come on its first day."""
        line = self.timeline
        bugs = self.standing.only((self.standing.came < line.end) & (self.standing.went >= line.start))
        closed = zip(line.date_index(bugs.went).tolist(), (bugs.went < line.end).tolist(), strict=True)
        return Release(
            opened=line.date_index(bugs.came).tolist(),
            closed=[day if is_closed else None for day, is_closed in closed],
            days=len(line.dates),
            shipped=shipped,
        )


def weekly_table(bugs: Bugs, line: Timeline) -> tuple[Week, ...]:
    """Count each week's new, closed and open bugs, by the defect equation D(i) = D(i-1) + I(i) - R(i)."""
    if not line.dates:
        return ()
    offset = line.started.weekday()
    weeks = (len(line.dates) - 1 + offset) // 7 + 1
    mondays = [date.fromordinal(line.started.toordinal() - offset + 7 * week) for week in range(weeks)]
    new, removed = (
        np.bincount((line.date_index(moments[moments < line.end]) + offset) // 7, minlength=weeks)
        for moments in (bugs.came, bugs.went)
    )
    return tuple(map(Week, mondays, new.tolist(), removed.tolist(), np.cumsum(new - removed).tolist()))
