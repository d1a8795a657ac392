"""Reads a file of testing effort per day, kept beside a live tracker."""

from datetime import date
from pathlib import Path

from connectors.errors import InputError, SettingName
from connectors.files.columns import EFFORT
from connectors.files.counts import amounts, rows_by_day
from connectors.files.layout import Layout
from connectors.files.table import read_table


def read_effort(
    path: Path, *, date_format: str | None = None, encoding: str | None = None, setting: SettingName = str
) -> dict[date, float]:
    """Read the effort of each day, in order of days. Several rows of a day add up."""
    layout = Layout(
        known=EFFORT,
        suffices=lambda names: "date" in names and "effort" in names,
        needs="An effort file needs the columns 'date' and 'effort'.",
        encoding=encoding,
        date_format=date_format,
        setting=setting,
    )
    table = read_table(path, layout)
    table = table.only(table.cells["effort"])  # a blank cell is a day without an entry
    if not table.lines:
        raise InputError(f"{path} has no rows with an effort. Add a row for each day of testing.")
    rows = rows_by_day(table, "date")
    return dict(zip(rows, amounts(table, "effort", list(rows.values()), cumulative=None), strict=True))
