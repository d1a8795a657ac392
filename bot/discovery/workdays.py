"""The release's calendar: which days count as days of testing."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import islice, takewhile

from bot.config.release_table import WEEKDAYS, ReleaseTable

ONE_DAY = timedelta(days=1)
LONGEST_WINDOW = 10_000  # days


@dataclass(frozen=True)
class WorkingDays:
    weekdays: frozenset[int]  # 0 is Monday
    holidays: frozenset[date]

    @classmethod
    def of(cls, release: ReleaseTable) -> "WorkingDays":
        return cls(frozenset(map(WEEKDAYS.index, release.working_days)), release.days_off)

    @property
    def day_name(self) -> str:
        return "day" if len(self.weekdays) == len(WEEKDAYS) else "working day"

    def includes(self, day: date) -> bool:
        return day.weekday() in self.weekdays and day not in self.holidays

    def between(self, first: date, last: date) -> list[date]:
        """Return the working days from `first` to `last`, both included."""
        return list(takewhile(lambda day: day <= last, self._walk(first, ONE_DAY)))

    def starting(self, first: date, count: int) -> list[date]:
        """Return so many working days from `first` on."""
        return list(islice(self._walk(first, ONE_DAY), count))

    def ending(self, last: date, count: int) -> list[date]:
        """Return so many working days up to `last`."""
        return list(islice(self._walk(last, -ONE_DAY), count))[::-1]

    def _walk(self, day: date, step: timedelta) -> Iterator[date]:
        while True:
            if self.includes(day):
                yield day
            day += step


def midnight(day: date, zone: tzinfo) -> datetime:
    """Return when the day begins, also where a clock change skips or repeats that hour."""
    return datetime.combine(day, time(), zone)


def period_of(day: date, days: Sequence[date]) -> int:
    """Return a day's place among the working days. A day off joins the next one or, until there is one, the last."""
    return min(bisect_left(days, day), len(days) - 1)
