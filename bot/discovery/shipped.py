"""The bugs of a release that has shipped, from its start to the last day known."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from bot.classification.severity import UNRATED
from bot.cycles.cycle import Cycle
from bot.discovery.backlog import Backlog
from bot.discovery.bugs import Bugs, of_classes
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY
from bot.models.carry import ESCAPE_DAYS, Release
from bot.models.series import SERIOUS, EarlierSeries, Ints


@dataclass(frozen=True, eq=False)
class ShippedRelease:
    cycle: Cycle
    timeline: Timeline
    found: Ints  # on each date
    backlog: Backlog | None = None
    finds: Bugs | None = None  # None for a count table

    @property
    def shipped(self) -> int:
        """The place of the ship day among the timeline's dates."""
        return (self.day - self.timeline.started).days

    @property
    def day(self) -> date:
        assert self.cycle.shipped
        return self.cycle.shipped

    @property
    def open_when_shipped(self) -> int | None:
        return self.backlog.open_after(self.day - ONE_DAY) if self.backlog else None

    @property
    def since(self) -> Ints:
        """The bugs of each day from the ship day on, for 90 days or as many as have passed."""
        return self.found[self.shipped :][:ESCAPE_DAYS]

    @cached_property
    def release(self) -> Release | None:
        return self.backlog.as_release(self.shipped) if self.backlog else None

    def series(self) -> EarlierSeries:
        """Count the bugs of each period. The days off just before it shipped count toward its last day of testing."""
        line = self.timeline
        tested = int(np.searchsorted([day.toordinal() for day in line.days], self.day.toordinal()))
        periods = line.period_of_date.copy()
        periods[: self.shipped] = np.minimum(periods[: self.shipped], max(tested - 1, 0))
        serious = None
        if self.finds and not of_classes(self.finds.rank, [UNRATED]).all():
            dates = line.date_index(self.finds.came[of_classes(self.finds.rank, SERIOUS)])
            serious = np.bincount(periods[dates], minlength=len(line.days))
        return EarlierSeries(np.bincount(periods, self.found, len(line.days)).astype(np.int64), tested, serious)
