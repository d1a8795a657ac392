"""Judges which days a file can speak for. Days past its end are unknown, not quiet."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np

from bot.config.release_table import ReleaseTable
from bot.discovery.blockers import listed
from bot.discovery.from_table import DatedTable, row_days
from bot.discovery.inputs import Window
from bot.discovery.issue_table import IssueTable
from bot.discovery.spread import spread_rows
from bot.discovery.workdays import LONGEST_WINDOW, ONE_DAY, WorkingDays, midnight
from bot.reading.dates import last_day, missing_start
from connectors.errors import InputError
from connectors.files.counts import CountTable
from connectors.issue import IssueList

STALE_AFTER = 14  # days without any activity in an export, where a day is asked for; else its age is a doubt


def with_window(
    content: IssueList | CountTable, file: Path | None, release: ReleaseTable, as_of: date | None, place: str
) -> tuple[IssueTable | DatedTable, Window]:
    """Only a count table does without a start of testing, and whether a file is one shows once it is read."""
    day = last_day(release, as_of)
    if isinstance(content, CountTable):
        assert file
        _check_length(content, file)
        table = spread_rows(content, release)
        rows = row_days(table, release, day)
        source: IssueTable | DatedTable = DatedTable(table, rows, holds_earlier=release.calendar is not None)
        window = _table_window(table, rows, file, release, day, place)
    elif release.testing_started is None:
        raise missing_start(place)
    else:
        source, window = IssueTable(content), Window(started=release.testing_started, as_of=day, live=as_of is None)
        window = _export_window(source, file, release, window) if file else window
    return source, replace(window, live=as_of is None, today=release.today())


def _check_length(table: CountTable, path: Path) -> None:
    if table.days is None and len(table.found) > LONGEST_WINDOW:
        raise InputError(
            f"{path} has {len(table.found):,} periods, and the limit is {LONGEST_WINDOW:,}. "
            "Keep only this release's rows."
        )


def _table_window(
    table: CountTable, rows: Sequence[date], path: Path, release: ReleaseTable, day: date, place: str
) -> Window:
    """`rows` has the day of each row, and `day` is the last one asked for."""
    started = release.testing_started or rows[0]
    if release.testing_started is None and started > day:
        raise InputError(f"{path} begins on {started}, after the last day counted, {day}. Check its dates.")
    if release.follow and rows[-1] < started <= day:
        raise InputError(f"{path} ends on {rows[-1]}, before testing started on {started}. Bring it up to date.")
    if rows[-1] < started and not release.follow:
        raise InputError(
            f"{place}: release.testing_started is {started}, but {path} ends on {rows[-1]}. "
            "Correct the date, or bring the table up to date."
        )
    window = Window(started=started, as_of=min(day, rows[-1]), newest=rows[-1])
    if WorkingDays.of(release).between(window.as_of + ONE_DAY, day):
        return window.cut("The table ends on", window.as_of)
    if table.days is None and release.testing_started is None:
        return window.warn(f"The table has no dates, so each row is taken as a day and the last as {window.as_of}.")
    if any(found and row > release.today() for found, row in zip(table.found, rows, strict=True)):
        return window.warn(f"The table has bugs on days to come, up to {rows[-1]}. Rows after {day} are left out.")
    return window


def _export_window(table: IssueTable, path: Path, release: ReleaseTable, asked: Window) -> Window:
    zone, window = release.zone, asked
    tomorrow = midnight(release.today() + ONE_DAY, zone).timestamp()
    if ahead := table.at(table.created >= tomorrow):
        window = window.warn(f"Issues dated in the future are not counted ({listed(ahead)}). Check their dates.")
    moments = np.concatenate([table.created, table.closed])
    if not len(moments := moments[np.isfinite(moments) & (moments < tomorrow)]):
        return window
    newest = datetime.fromtimestamp(moments.max(), zone).date()
    saved = datetime.fromtimestamp(path.stat().st_mtime, zone).date()
    window = replace(window, newest=newest)
    # A file that seems older than its rows proves nothing.
    if (asked.live or saved >= newest) and (known := max(saved - ONE_DAY, newest)) < asked.as_of:
        if known < asked.started <= asked.as_of:
            raise InputError(f"{path} reaches only to {known}, before testing started. Export it again.")
        window = window.cut("The export reaches to", known)
    if not asked.live and (window.as_of - newest).days > STALE_AFTER:
        return window.warn(
            f"Nothing in the export is newer than {newest}, and the days since count as days without bugs. "
            "If it is old, export again or give its last day with --as-of."
        )
    return window
