"""Judges which days a file can speak for. Days past its end are unknown, not quiet."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np

from bot.config.release_table import ReleaseTable
from bot.config.schema import Config
from bot.discovery.count_history import CountHistory
from bot.discovery.inputs import Window
from bot.discovery.issue_table import IssueTable
from bot.discovery.workdays import LONGEST_WINDOW, ONE_DAY, WorkingDays, midnight
from bot.doubts.doubt import listed
from bot.reading.dates import last_day
from bot.reading.spread_rows import spread_rows
from connectors.errors import InputError
from connectors.files.counts import CountTable

STALE_AFTER = 14  # days without any activity in an export, where a day is asked for; else its age is a doubt


def table_window(table: CountTable, config: Config, started: date | None, day: date) -> tuple[CountHistory, Window]:
    """Give each row of a count table its day, and end the window where the table ends."""
    release, path, workdays = config.release, config.source.describe().file, WorkingDays.of(config.release)
    if table.days is None and len(table.found) > LONGEST_WINDOW:
        raise InputError(
            f"{path} has {len(table.found):,} periods, and the limit is {LONGEST_WINDOW:,}. "
            "Keep only this release's rows."
        )
    table = spread_rows(table, release, started)
    # Numbered rows are working days from the start of testing or, with no start given, up to the last day.
    count = len(table.found)
    rows = table.days or (workdays.starting(started, count) if started else workdays.ending(day, count))
    _check_rows(rows, config, started, day)
    window = Window(as_of=min(day, rows[-1]), newest=rows[-1])
    if workdays.between(window.as_of + ONE_DAY, day):
        window = window.cut("The table ends on", window.as_of)
    elif table.days is None and started is None:
        window = window.warn(f"The table has no dates, so each row is taken as a day and the last as {window.as_of}.")
    elif any(found and row > release.today() for found, row in zip(table.found, rows, strict=True)):
        window = window.warn(f"The table has bugs on days to come, up to {rows[-1]}. Rows after {day} are left out.")
    return CountHistory(table, rows, holds_earlier=release.calendar is not None), window


def _check_rows(rows: Sequence[date], config: Config, started: date | None, day: date) -> None:
    """Refuse a table that has no row in the days of testing."""
    path = config.source.describe().file
    if started is None and rows[0] > day:
        raise InputError(f"{path} begins on {rows[0]}, after the last day counted, {day}. Check its dates.")
    if started and rows[-1] < started == config.release.testing_started:
        raise InputError(
            f"{config.place('release', 'testing_started')}: release.testing_started is {started}, but {path} ends on "
            f"{rows[-1]}. Correct the date, or bring the table up to date."
        )
    if started and rows[-1] < started <= day:
        raise InputError(f"{path} ends on {rows[-1]}, before testing started on {started}. Bring it up to date.")


def export_window(table: IssueTable, path: Path, release: ReleaseTable, started: date, as_of: date | None) -> Window:
    """End the window on the day that an export was saved, and warn of dates that cannot be right."""
    zone, day = release.zone, last_day(release, as_of)
    window, tomorrow = Window(as_of=day), midnight(release.today() + ONE_DAY, zone).timestamp()
    if ahead := table.at(table.created >= tomorrow):
        window = window.warn(f"Issues dated in the future are not counted ({listed(ahead)}). Check their dates.")
    moments = np.concatenate([table.created, table.closed])
    if not len(moments := moments[np.isfinite(moments) & (moments < tomorrow)]):
        return window
    newest = datetime.fromtimestamp(moments.max(), zone).date()
    saved = datetime.fromtimestamp(path.stat().st_mtime, zone).date()
    window = replace(window, newest=newest)
    # A file that seems older than its rows proves nothing.
    if (as_of is None or saved >= newest) and (known := max(saved - ONE_DAY, newest)) < day:
        if known < started <= day:
            raise InputError(f"{path} reaches only to {known}, before testing started. Export it again.")
        window = window.cut("The export reaches to", known)
    if as_of and (window.as_of - newest).days > STALE_AFTER:
        return window.warn(
            f"Nothing in the export is newer than {newest}, and the days since count as days without bugs. "
            "If it is old, export again or give its last day with --as-of."
        )
    return window
