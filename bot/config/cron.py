"""Reads a five-field cron line, and works out when it runs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from cronsim import CronSim, CronSimError

_SHORTHAND = {
    "@daily": "0 0 * * *",
    "@midnight": "0 0 * * *",
    "@hourly": "0 * * * *",
    "@weekly": "0 0 * * 0",
    "@monthly": "0 0 1 * *",
}
_RANGE_UP_TO_SUNDAY = re.compile(r"\b(?!0+-|sun-)(\w+)-(?:0+|sun)\b")  # cronsim wants "fri-sun" as "fri-7"
_VALUES = {
    "minute": "0 to 59",
    "hour": "0 to 23",
    "day-of-month": "1 to 31, and a day that its months have",
    "month": "1 to 12",
    "day-of-week": "0 to 7",
}
_EXAMPLE = '"17 2 * * *" is 02:17 every night.'


@dataclass(frozen=True)
class Cron:
    """A valid cron line."""

    line: str

    def runs_on(self, day: date) -> bool:
        """Say whether the line runs at some time on this day."""
        first = next(self._times_from(day), None)
        return first is not None and first.date() == day

    def next_run(self, after: datetime, zone: tzinfo) -> datetime:
        """Return the first run after a moment, by the clocks of `zone`.

        Where the clocks change, a time that comes twice runs once, and one that is skipped runs an hour later.
        """
        runs = (at.replace(tzinfo=zone).astimezone(UTC) for at in self._times_from(after.astimezone(zone).date()))
        return next(run for run in runs if run > after)

    def _times_from(self, day: date) -> Iterator[datetime]:
        return CronSim(self.line, datetime.combine(day, time()) - timedelta(seconds=1))


def parse_cron(line: str) -> Cron:
    """Read a cron line. Raises `ValueError`, naming the wrong field, for one that is invalid or never runs."""
    fields = _SHORTHAND.get(line.lower(), line.lower()).split()
    if len(fields) != 5:
        raise ValueError(f"needs five fields: minute, hour, day, month and weekday. {_EXAMPLE}")
    line = " ".join([*fields[:4], _RANGE_UP_TO_SUNDAY.sub(r"\1-7", fields[4])])
    try:
        next(CronSim(line, datetime.now(UTC)))
    except (CronSimError, StopIteration, AssertionError) as error:  # the last two come of "1#5" and the like
        field = str(error).removeprefix("Bad ") or "day-of-week"
        raise ValueError(f"has a wrong {field} field, which takes {_VALUES[field]}. {_EXAMPLE}") from None
    return Cron(line)
