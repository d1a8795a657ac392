"""Reads a five-field cron line as cron itself does."""

import re
from dataclasses import dataclass
from datetime import date

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAYS = ("sun", "mon", "tue", "wed", "thu", "fri", "sat")
_SHORTHAND = {
    "@daily": "0 0 * * *",
    "@midnight": "0 0 * * *",
    "@hourly": "0 * * * *",
    "@weekly": "0 0 * * 0",
    "@monthly": "0 0 1 * *",
}
_PART = re.compile(r"(?:\*|(?P<first>\w+)(?:-(?P<last>\w+))?)(?:/(?P<step>[1-9]\d?))?", re.ASCII)
_EXAMPLE = '"17 2 * * *" is 02:17 every night.'


@dataclass(frozen=True)
class Cron:
    minutes: frozenset[int]
    hours: frozenset[int]
    days: frozenset[int]
    months: frozenset[int]
    weekdays: frozenset[int]  # 0 is Sunday
    either_day: bool  # cron runs on either where both the day and the weekday are restricted

    def runs_on(self, day: date) -> bool:
        matches = (day.day in self.days, day.isoweekday() % 7 in self.weekdays)
        return day.month in self.months and (any(matches) if self.either_day else all(matches))


def parse_cron(line: str) -> Cron:
    fields = _SHORTHAND.get(line.lower(), line.lower()).split()
    if len(fields) != 5:
        raise ValueError(f"needs five fields: minute, hour, day, month and weekday. {_EXAMPLE}")
    minute, hour, day, month, weekday = fields
    cron = Cron(
        minutes=_values(minute, "minute", 0, 59),
        hours=_values(hour, "hour", 0, 23),
        days=_values(day, "day", 1, 31),
        months=_values(month, "month", 1, 12, _MONTHS),
        weekdays=frozenset(number % 7 for number in _values(weekday, "weekday", 0, 7, _WEEKDAYS)),
        either_day=not day.startswith("*") and not weekday.startswith("*"),
    )
    longest_month = max(29 if number == 2 else 30 if number in (4, 6, 9, 11) else 31 for number in cron.months)
    if not cron.either_day and min(cron.days) > longest_month:
        raise ValueError(f"names a day that its months do not have. {_EXAMPLE}")
    return cron


def _values(field: str, what: str, lowest: int, highest: int, names: tuple[str, ...] = ()) -> frozenset[int]:
    wrong = ValueError(f"has a wrong {what} field, which takes {lowest} to {highest}. {_EXAMPLE}")

    def number(word: str) -> int:
        if word in names:
            return names.index(word) + lowest
        if not word.isdigit() or not lowest <= int(word) <= highest:
            raise wrong
        return int(word)

    values: set[int] = set()
    for text in field.split(","):
        part = _PART.fullmatch(text)
        if not part:
            raise wrong
        first = number(part["first"]) if part["first"] else lowest
        last = number(part["last"]) if part["last"] else first if part["first"] and not part["step"] else highest
        if what == "weekday" and last == 0 < first:  # "fri-sun"
            last = 7
        if first > last:
            raise wrong
        values.update(range(first, last + 1, int(part["step"] or 1)))
    return frozenset(values)
