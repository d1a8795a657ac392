"""Parses the amounts, dates and weekdays that are typed into `init`."""

import re
from datetime import date

from bot.config.release_table import ReleaseTable
from bot.discovery.workdays import LONGEST_WINDOW
from bot.fields import Amount, as_day
from bot.form import NO, YES, key_parser, parser_of
from bot.reading.dates import FARTHEST_PLAN


def amount(text: str) -> int | float:
    """Parse a cost. "2.500" is refused, as it is two and a half in one country and 2500 in the next."""
    if not re.fullmatch(r"[0-9]{1,20}(\.[0-9]{1,2})?|0\.[0-9]+", text):
        raise ValueError("must be a number above 0 with no currency sign or separator of thousands, such as 2500.")
    number: float = parser_of(Amount)(float(text))
    return int(number) if number.is_integer() else number


def first_day(today: date, text: str) -> date:
    """Parse the first day of testing."""
    if (day := as_day(text)) > today:
        raise ValueError(f"is in the future. Give the first day of testing, {today} at the latest.")
    if (today - day).days > LONGEST_WINDOW:
        raise ValueError(f"is more than {LONGEST_WINDOW:,} days ago. Check the year.")
    return day


def planned_day(today: date, text: str) -> date:
    """Parse the day on which the team means to ship."""
    if not 0 <= ((day := as_day(text)) - today).days < FARTHEST_PLAN:
        raise ValueError(f"has passed, or is more than ten years off. Give {today} or a day soon after.")
    return day


def working_days(text: str) -> tuple[str, ...] | None:
    """Parse the days of testing, or a yes or no to testing on weekends. Return None for all seven."""
    if text.lower() in ("all", *YES):
        return None
    days = "mon tue wed thu fri" if text.lower() in ("weekdays", "mon-fri", *NO) else text.replace(",", " ")
    try:
        return tuple(dict.fromkeys(key_parser(ReleaseTable, "working_days")(days.split())))
    except ValueError:
        raise ValueError('must be "all" (yes), "weekdays" (no), or days such as "sun, mon, tue".') from None
