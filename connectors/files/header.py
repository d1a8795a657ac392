"""Finds a table's header: on which sheet, with which delimiter, below which title."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.columns import Column, recognise
from connectors.files.grid import Grid, Row
from connectors.files.layout import Layout
from connectors.files.moments import is_date
from connectors.files.remarks import Remarks, some

_DATE = re.compile(r"\s*\d+[-/.]\w+[-/.]\d+")
_NAMED = 300  # columns in a refusal


@dataclass(frozen=True)
class Header:
    """The row that names a table's columns, and what is known or guessed of those."""

    grid: Grid
    line: int
    cells: list[str]
    columns: dict[str, Column]
    guessed: Mapping[str, str] = field(default_factory=dict)  # headings by their values; "-" for one that misleads
    may_rate: tuple[str, ...] = ()  # headings of columns that are not read, and may hold priorities
    may_type: tuple[str, ...] = ()  # likewise, types
    may_count: tuple[str, ...] = ()  # likewise, numbers of bugs
    may_date: tuple[str, ...] = ()  # likewise, the day a bug was found

    @property
    def headings(self) -> list[str]:
        return [cell.strip() for cell in self.cells if cell.strip()]

    @property
    def seen(self) -> str:
        return f"Its columns are {some(self.headings, _NAMED)}."


def find_header(name: str, grids: Sequence[Grid], layout: Layout, remarks: Remarks) -> list[Header]:
    """Find the header of a file that has one table."""
    headers = likeliest_headers(name, grids, layout)
    best = best_of(headers, layout)
    if not layout.suffices(best.columns):
        raise InputError(f"{name} lacks a column that is needed. {best.seen} {layout.needs}")
    warn_of_other_tables(best, headers, layout, remarks)
    return [best]


def likeliest_headers(name: str, grids: Sequence[Grid], layout: Layout) -> list[Header]:
    """Pick for each visible sheet the row near the top that names most of what the layout knows."""
    rows: dict[str, list[Header]] = {}
    failures: list[InputError] = []
    for grid in (grid for grid in grids if not grid.hidden):
        try:
            for line, cells in _top_rows(grid):
                header = Header(grid, line, cells, recognise(cells, layout.known, layout.chosen))
                rows.setdefault(grid.sheet, []).append(header)
        except InputError as error:  # perhaps only the wrong delimiter; if not, reading the rows meets it again
            failures.append(error)
    headers = [best_of(of_sheet, layout) for of_sheet in rows.values()]
    if failures and (
        grids[0].form == "workbook" or not any(header.columns or len(header.headings) > 2 for header in headers)
    ):
        raise failures[0]
    if not headers:
        raise InputError(f"{name} is empty or has no header. {layout.needs}")
    return headers


def best_of(headers: Sequence[Header], layout: Layout) -> Header:
    """Pick the header that has the needed columns, and then the one with the most known columns."""

    def merit(header: Header) -> tuple[bool, int, int]:
        fits = layout.suffices(header.columns)
        return fits, len({column.positions for column in header.columns.values()}), 0 if fits else len(header.headings)

    return max(headers, key=merit)


def warn_of_other_tables(best: Header, headers: Sequence[Header], layout: Layout, remarks: Remarks) -> None:
    if others := [header.grid.sheet for header in headers if header is not best and layout.suffices(header.columns)]:
        remarks.warnings.append(f"Only {best.grid.name} was read, though there is also a table on {some(others)}.")


def _top_rows(grid: Grid) -> Iterator[Row]:
    """Yield the rows that could be the header. One that holds a date is a title or data."""
    with closing(grid.rows()) as rows:
        filled = (row for row in islice(rows, limits.EMPTY_ROWS) if "".join(row[1]).strip())
        for line, cells in islice(filled, 1 if grid.form == "records" else limits.TITLE_ROWS + 1):
            if not any(map(_DATE.match, cells)) and not any(is_date(cell.strip()) for cell in cells):
                yield line, cells
