"""Reads a calendar of releases: a row for each version, with the day on which it shipped."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise
from pathlib import Path

from connectors.errors import InputError, SettingName
from connectors.files.columns import CALENDAR
from connectors.files.dates import read_dates
from connectors.files.layout import Layout
from connectors.files.table import Table, read_table
from connectors.releases import ListedRelease
from connectors.vocabulary.words import plain

_LAYOUT = Layout(
    known=CALENDAR,
    suffices=lambda names: "version" in names and "released" in names,
    needs="A calendar needs the columns 'version' and 'released', and may have 'started' and 'planned'.",
    as_shown=True,
)
_DAYS = ("released", "started", "planned")
_NOT_YET = ("tbd", "tba", "tbc", "unreleased", "notyet")
_DECIMAL_COMMA = re.compile(r"^(\d+),(\d+)$")  # a spreadsheet took version 2.1 for a number
_NOTE_WORDS = 5
_NUMBER = re.compile(r"\d+(?:\.\d+)+|^v?\d+(?= [-\u2013(])")
_REMARK = re.compile(r"(?<=\S) *\(.*\)")
_AS_TEXT = "If a spreadsheet has made 2.1 of 2.10, format the column as text and type it again."


def read_calendar(
    path: Path, *, date_format: str | None = None, encoding: str | None = None, setting: SettingName = str
) -> tuple[ListedRelease, ...]:
    """Read the releases, oldest first by the day released, planned or started. Those with no day come last."""
    table = read_table(path, replace(_LAYOUT, encoding=encoding, date_format=date_format, setting=setting))
    days = _days(table)
    rows: dict[ListedRelease, int] = {}
    first_rows: dict[str, int] = {}
    for row, version in enumerate(table.cells["version"]):
        own_days = {name: column[row] for name, column in days.items()}
        if not any(own_days.values()) and _is_note(version, table.cells["version"]):
            continue
        if not version:
            raise table.error(row, "version", ". Give the row its version, or delete it.")
        version = _DECIMAL_COMMA.sub(r"\1.\2", version)
        if (first := first_rows.setdefault(version.casefold(), row)) != row:
            hint = f" {_AS_TEXT}" if re.fullmatch(r"\d+\.\d", version) else ""
            raise table.error(row, "version", f", as on line {table.lines[first]}. Keep one row a version.{hint}")
        released, started, planned = map(own_days.get, _DAYS)
        if started and started > (released or planned or started):
            end = f"its release on {released}" if released else f"its planned day, {planned}"
            raise table.error(row, "started", f", which is after {end}. Correct one of the two.")
        rows[ListedRelease(version=version, released=released, started=started, planned=planned)] = row
    if not rows:
        raise InputError(f"{path} has a header and no rows. Add a row for each release.")
    releases = sorted(rows, key=_order)
    for before, release in pairwise(releases):
        if re.fullmatch(r"(\d+)\.9 \1\.1", f"{before.version} {release.version}"):
            raise table.error(rows[release], "version", f", but it comes after {before.version}. {_AS_TEXT}")
    return tuple(releases)


def _is_note(text: str, versions: Sequence[str]) -> bool:
    """Say whether a row without days is a note. One that opens with a new version is a release with a remark."""
    if len(_REMARK.sub("", text).split()) < _NOTE_WORDS:
        return not plain(text)
    number = _NUMBER.search(text)
    if number is None or not re.fullmatch(r"(?:[^\s:]+ ){0,2}[^\s:]*", text[: number.start()]):
        return True
    return any(number[0] in _NUMBER.findall(other) for other in versions if len(other) < len(text))


def _days(table: Table) -> dict[str, list[date | None]]:
    """Read the columns of days, each day as it is written, whatever its time or zone."""
    names = [name for name in _DAYS if name in table.columns]
    cells = {name: ["" if plain(cell) in _NOT_YET else cell for cell in table.cells[name]] for name in names}
    columns = read_dates(replace(table, cells=cells), names)
    return {
        name: [moment.date() if moment else None for moment in column]
        for name, column in zip(names, columns, strict=True)
    }


def _order(release: ListedRelease) -> tuple[date, str]:
    """Return a sort key: the day, then the version with its numbers compared as numbers."""
    padded = re.sub(r"\d+", lambda number: number[0].zfill(9), release.version)
    return release.day, padded
