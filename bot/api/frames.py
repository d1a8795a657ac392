"""Turns the dates in a pandas DataFrame into days counted from the start of testing."""

import re
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from bot.models.carry.arguments import MOST_DAYS

COLUMNS = ("created", "closed")
ISO_DATE = re.compile(r"\d{4}-\d\d?-\d")


def release_arguments(
    frame: Any, started: Any, as_of: Any, shipped: Any, serious: str | None
) -> tuple[list[int], list[int | None], int, int | None, list[bool] | None]:
    """Return the arguments of a `Release` from a frame's dates, and from its column named in `serious`.

    Times with a zone are read in that of `started` if it has one, else as written.
    """
    if not isinstance(frame, pd.DataFrame):
        raise ValueError(f"frame must be a pandas DataFrame, not {type(frame).__name__}")
    for column in COLUMNS if serious is None else (*COLUMNS, serious):
        if list(frame.columns).count(column) != 1:
            raise ValueError(f"frame must have one column named {column!r}; it has {list(frame.columns)}")
    start = _parse_time("started", started)

    def day(moment: pd.Timestamp) -> int:
        local = moment.tz_convert(start.tzinfo) if start.tzinfo and moment.tzinfo else moment
        return (local.date() - start.date()).days

    days = day(_parse_time("as_of", as_of)) + 1
    if not 0 < days <= MOST_DAYS:
        raise ValueError(f"as_of, {as_of}, is {'before' if days <= 0 else 'a century after'} started, {started}")
    ship_day = None if _is_blank(shipped) else day(_parse_time("shipped", shipped))
    if ship_day is not None and ship_day < 0:
        raise ValueError(f"shipped, {shipped}, is before started, {started}")

    opened: list[int] = []
    closed: list[int | None] = []
    kept = []
    for place, (row, created, ended) in enumerate(zip(frame.index, frame["created"], frame["closed"], strict=True)):
        creation = _parse_time(f"created in row {row!r} of frame", created)
        closing = None if _is_blank(ended) else _parse_time(f"closed in row {row!r} of frame", ended)
        first = day(creation)
        if not 0 <= first < days:
            continue
        last = days if closing is None else day(closing)
        # Across zones, the later of two times can bear the earlier date.
        if closing and last < first and not (creation.tzinfo and closing.tzinfo and closing >= creation):
            raise ValueError(f"closed in row {row!r} of frame, {ended}, is before created, {created}")
        kept.append(place)
        opened.append(first)
        closed.append(max(first, last) if last < days else None)
    flags = None if serious is None else frame[serious].iloc[kept].tolist()
    return opened, closed, days, ship_day if ship_day is not None and ship_day <= days else None, flags


def _is_blank(value: Any) -> bool:
    return not value.strip() if isinstance(value, str) else pd.isna(value) is True


def _parse_time(name: str, value: Any) -> pd.Timestamp:
    """Parse a date or a timestamp, or raise a ValueError. Text must be ISO 8601, as 03/04/2026 has two readings."""
    moment = None
    if isinstance(value, str) and ISO_DATE.match(value.strip()):
        moment = pd.to_datetime(value.strip(), format="ISO8601", errors="coerce")
    elif isinstance(value, date | np.datetime64):
        moment = pd.Timestamp(value)
    if not isinstance(moment, pd.Timestamp):
        raise ValueError(f"{name} must be a date, a timestamp or text such as 2026-10-01, not {value!r}")
    return moment
