"""Reads a file of testing effort per day, kept beside a live tracker."""

from datetime import date
from pathlib import Path

from connectors.errors import InputError, SettingName
from connectors.files.columns import EFFORT
from connectors.files.counts import amounts, rows_by_day
from connectors.files.header import Layout
from connectors.files.table import read_table

_LAYOUT = Layout(
    known=EFFORT,
    suffices=lambda names: "date" in names and "effort" in names,
    needs="An effort file needs the columns 'date' and 'effort'.",
    encoding_setting="effort.encoding",
)


def read_effort(
    path: Path, *, date_format: str | None = None, encoding: str | None = None, setting: SettingName = str
) -> dict[date, float]:
    """Effort by day, in order of days. Several rows of a day add up."""
    table = read_table(path, _LAYOUT, encoding=encoding)
    table = table.only(table.cells["effort"])  # a blank cell is a day without an entry
    if not table.lines:
        raise InputError(f"{path} has no rows with an effort. Add a row for each day of testing.")
    rows = rows_by_day(table, "date", date_format=date_format, setting="effort.date_format")
    return dict(zip(rows, amounts(table, "effort", list(rows.values()), cumulative=None), strict=True))
