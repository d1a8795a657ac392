"""The [release] table: which release is assessed, and on which days it is tested."""

from datetime import date, datetime, timedelta
from typing import Annotated, Any, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from bot.fields import (
    Count,
    Day,
    Encoding,
    LocalPath,
    Table,
    Text,
    Texts,
    as_day,
    as_list,
    nearest,
    one_line,
    suggestion,
)
from bot.models.series import RECENT_RELEASES

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
WEEKDAYS = tuple(name[:3] for name in _DAY_NAMES)
LONGEST_BREAK = 366  # days in one range of holidays

_RANGE = "{ from = 2026-12-23, to = 2027-01-03 }"


def _zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError, TypeError):
        zones = sorted(available_timezones())
        cities = {zone.rpartition("/")[2]: zone for zone in reversed(zones)}
        near = nearest(name, zones, cutoff=0.8) or cities.get(nearest(name, cities, cutoff=0.8) or "")
        hint = f"Did you mean {near}?" if near else 'Write it like "Europe/Berlin" or "UTC".'
        raise ValueError(f"is not a known time zone. {hint}") from None
    return name


def _weekday(name: str) -> str:
    if name.lower() not in (*WEEKDAYS, *_DAY_NAMES):
        raise ValueError(f"is not a weekday. {suggestion(name, WEEKDAYS)}")
    return name.lower()[:3]


def _days_off(entry: Any) -> tuple[date, ...]:
    if not isinstance(entry, dict):
        return (as_day(entry),)
    if entry.keys() != {"from", "to"}:
        raise ValueError(f"must be a date, or a range such as {_RANGE}.")
    first, last = as_day(entry["from"]), as_day(entry["to"])
    if not 0 <= (length := (last - first).days) < LONGEST_BREAK:
        raise ValueError(f"must end on or after its first day, and within a year, as in {_RANGE}.")
    return tuple(first + timedelta(days) for days in range(length + 1))


def _entries(value: Any) -> Any:
    return [value] if isinstance(value, dict) else as_list(value)


Name = Annotated[Text, Field(max_length=120), AfterValidator(one_line)]
DaysOff = Annotated[tuple[date, ...], BeforeValidator(_days_off)]


class ReleaseTable(Table):
    name: Name | None = None
    product: Name | None = None
    testing_started: Day | None = None
    planned: Day | None = None
    shipped: Day | None = None
    quiet_confirmed: Day | None = None
    timezone: Annotated[Text, AfterValidator(_zone)] = "UTC"
    working_days: Annotated[tuple[Annotated[Text, AfterValidator(_weekday)], ...], Field(min_length=1)] = WEEKDAYS
    holidays: Annotated[tuple[DaysOff, ...], BeforeValidator(_entries)] = ()
    follow: bool = False
    next: Name | None = None
    calendar: LocalPath | None = None
    calendar_date_format: Text | None = None
    calendar_encoding: Encoding | None = None
    versions: Texts = ()
    include_patches: bool = False
    include_prereleases: bool = False
    earlier: Annotated[Count, Field(le=RECENT_RELEASES)] = RECENT_RELEASES

    @model_validator(mode="after")
    def _names_a_release(self) -> Self:
        if not (self.name or self.follow):
            raise ValueError('needs name = "2.0" for one release, or follow = true for each in turn.')
        return self

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def days_off(self) -> frozenset[date]:
        return frozenset(day for entry in self.holidays for day in entry)

    def today(self) -> date:
        return datetime.now(self.zone).date()
