"""Places moments on a release's days."""

import math
from datetime import date, tzinfo

import numpy as np

from bot.discovery.workdays import ONE_DAY, WorkingDays, midnight
from bot.models.series import Floats, Ints

_LAST_MOMENT = 1 - 1e-6  # of a day; any later would round into the next


class Timeline:
    """The days from the start of testing to the last one counted.

    Moments are timestamps. A date is any day; a period is a working day, with the days off before it.
    """

    def __init__(self, started: date, as_of: date, zone: tzinfo, workdays: WorkingDays, *, live: bool = False) -> None:
        """With `live`, bugs are judged as they are now, and else as they were at the end of `as_of`."""
        self.started, self.as_of, self.workdays, self.live = started, as_of, workdays, live
        ordinals = np.arange(started.toordinal(), as_of.toordinal() + 1)
        self.dates = list(map(date.fromordinal, ordinals.tolist()))
        self.midnights = np.array([midnight(day, zone).timestamp() for day in (*self.dates, as_of + ONE_DAY)])
        self.start, self.end = midnight(started, zone).timestamp(), float(self.midnights[-1])
        self.moment = math.inf if live else self.end
        self.working_days = list(filter(workdays.includes, self.dates))
        # Bugs reported before the first working day still need a day to stand on.
        self.days = self.working_days or self.dates[-1:]
        following = np.searchsorted(list(map(date.toordinal, self.days)), ordinals)
        self.period_of_date: Ints = np.minimum(following, len(self.days) - 1)

    def date_index(self, moments: Floats) -> Ints:
        """Return the date of each moment, counted from 0. What lies outside falls on the first or the last."""
        return np.searchsorted(self.midnights[1:-1], moments, side="right")

    def periods(self, moments: Floats) -> Ints:
        """Return the period of each moment."""
        return self.period_of_date[self.date_index(moments)]

    def times(self, moments: Floats) -> Floats:
        """Return each moment in periods: the whole part is the working day, and the rest the time of day."""
        at = self.date_index(moments)
        time_of_day = (moments - self.midnights[at]) / np.diff(self.midnights)[at]
        return np.asarray(self.period_of_date[at] + np.minimum(time_of_day, _LAST_MOMENT))

    def per_date(self, moments: Floats) -> Ints:
        """Count the moments on each date."""
        return np.bincount(self.date_index(moments), minlength=len(self.dates))

    def per_period(self, moments: Floats) -> Ints:
        """Count the moments in each period."""
        return np.bincount(self.periods(moments), minlength=len(self.days))
