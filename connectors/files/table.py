"""Reads the recognised columns of any kind of file, keeping each row's place for messages."""

import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, compress, groupby
from operator import itemgetter
from pathlib import Path
from typing import Self, TypeVar

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.body import data_rows
from connectors.files.columns import Column
from connectors.files.formats import open_grids
from connectors.files.grid import Grid, clean
from connectors.files.header import Header, find_header
from connectors.files.layout import Layout
from connectors.files.remarks import Remarks, quoted

# These may take a column for each value.
_LISTS = {"labels", "versions", "found_in", "fix_in", "component", "assignee", "duplicate_of", "duplicated_by", "bugs"}
_DATES = {"created", "resolved", "date", "released", "started", "planned"}
_SELDOM_ALIKE = {"id", "internal_id", "title", "url", *_DATES}

Find = Callable[[str, Sequence[Grid], Layout, Remarks], list[Header]]
Read = TypeVar("Read")


@dataclass(frozen=True, kw_only=True)
class Table:
    """The cells of a file as text, by column."""

    layout: Layout
    grid: Grid  # the first, where there are several sheets
    columns: Mapping[str, Column]
    cells: dict[str, list[str]]  # by our name, then by row; the values of a repeated column on a line each
    lines: Sequence[int]
    headers: Sequence[Header]  # that of each row
    sheets: Sequence[Header]  # the first of each sheet that was read
    remarks: Remarks

    def has(self, *names: str) -> bool:
        """Tell whether the file has any of these columns."""
        return not self.columns.keys().isdisjoint(names)

    def is_headed(self, name: str, kind: str) -> bool:
        """Tell whether a column is there, under a heading from this list of the vocabulary."""
        return name in self.columns and self.columns[name].is_headed(kind)

    def column(self, name: str) -> Sequence[str]:
        """Return a column's cells, which are empty if the file lacks it."""
        return self.cells.get(name) or [""] * len(self.lines)

    def each(self, read: Callable[..., Read], *names: str) -> list[Read]:
        """Apply `read` to each row's cells in these columns. Rows with the same cells share one result."""
        if not self.has(*names):
            return [read(*[""] * len(names))] * len(self.lines)
        return list(map(cache(read), *map(self.column, names)))

    def only(self, kept: Sequence[object]) -> Self:
        """Return the table with only the rows for which `kept` is true."""
        return replace(
            self,
            cells={name: list(compress(cells, kept)) for name, cells in self.cells.items()},
            lines=list(compress(self.lines, kept)),
            headers=list(compress(self.headers, kept)),
        )

    def place(self, row: int) -> str:
        return self.headers[row].grid.place(self.lines[row])

    def error(self, row: int, name: str, problem: str) -> InputError:
        """Make an error about one cell. `problem` follows on from the cell's value."""
        value, column = self.cells[name][row], self.headers[row].columns.get(name) or self.columns[name]
        shown = f"is {quoted(value)}" if value else "is empty"
        return InputError(f"{self.place(row)}: {quoted(column.heading)} {shown}{problem}")


def read_table(path: Path, layout: Layout, find: Find = find_header) -> Table:
    """Read a file's table. `find` picks the header, or the headers of several sheets."""
    remarks = Remarks()
    with open_grids(path, layout, remarks) as (grids, code_page):
        table = _collect(layout, find(str(path), grids, layout, remarks), remarks)
    if code_page and not all(map(str.isascii, chain(*table.cells.values()))):
        fix = f"set {key}" if (key := layout.setting("encoding")) else "save it as UTF-8"
        remarks.warnings.append(f"{path} is not UTF-8 and was read as {code_page}. If names look wrong, {fix}.")
    _check_lists(table)
    if table.grid.may_be_cut and table.headers and table.headers[-1] is table.sheets[0]:
        _check_last_date(table)
    return table


class _Cleaner(dict[str | tuple[str, ...], str]):
    """Takes the stray spaces off cells, and counts their characters. A value that recurs is held only once."""

    characters = 0

    def __missing__(self, cell: str | tuple[str, ...]) -> str:
        value = self[cell] = clean(cell) if isinstance(cell, str) else "\n".join(filter(None, map(clean, cell)))
        self.characters += len(value)
        return value

    def cells_of(self, name: str, column: Column | None, rows: Sequence[list[str]]) -> Iterable[str]:
        if not column:
            return [""] * len(rows)
        cells = map(itemgetter(*column.positions), rows)
        if name not in _SELDOM_ALIKE or len(column.positions) > 1:
            return map(self.__getitem__, cells)
        text = "".join(texts := list(cells))
        self.characters += len(text)
        return map(str.strip if text.isascii() else clean, texts)


def _collect(layout: Layout, sheets: Sequence[Header], remarks: Remarks) -> Table:
    """Gather the rows below these headers into columns."""
    grid, columns = sheets[0].grid, dict(sheets[0].columns)
    cells: dict[str, list[str]] = {name: [] for name in columns}
    lines = array("l")
    headers: list[Header] = []
    cleaner, size = _Cleaner(), 0
    every_batch = chain.from_iterable(data_rows(sheet, layout, remarks) for sheet in sheets)
    for header, batches in groupby(every_batch, itemgetter(0)):
        columns = header.columns | columns
        cells |= {name: [""] * len(lines) for name in columns.keys() - cells.keys()}
        repeated = [each for name, each in header.columns.items() if len(each.positions) > 1 and name not in _LISTS]
        for _, own_lines, rows in batches:
            for column in repeated:
                _merge_repeated_column(header, column, own_lines, rows)
            for name, values in cells.items():
                values.extend(cleaner.cells_of(name, header.columns.get(name), rows))
            lines.extend(own_lines)
            headers.extend([header] * len(rows))
            size += sum(map(len, rows))
            limits.check(grid.name, len(lines), limits.ROWS, "rows")
            limits.check(grid.name, size, limits.CELLS, "cells")
            limits.check(grid.name, cleaner.characters, limits.KEPT_CHARACTERS, "characters in the columns in use")
    return Table(
        layout=layout,
        grid=grid,
        columns=columns,
        cells=cells,
        lines=lines,
        headers=headers,
        sheets=sheets,
        remarks=remarks,
    )


def _merge_repeated_column(header: Header, column: Column, lines: Sequence[int], rows: Sequence[list[str]]) -> None:
    """Leave one value in each row under a heading that is there twice. Refuse a row with two."""
    for line, row in zip(lines, rows, strict=True):
        values = {clean(row[position]) for position in column.positions} - {""}
        if len(values) > 1:
            raise InputError(
                f"{header.grid.place(line)}: the columns named {quoted(column.heading)} disagree. Rename all but one."
            )
        for position in column.positions:
            row[position] = values.pop() if values else ""


def _check_lists(table: Table) -> None:
    """Refuse a column of lists that would split into more names than the limit allows."""
    for name in (_LISTS - {"assignee"}) & table.cells.keys():
        cells = Counter(table.cells[name])
        words = sum(times * (1 + sum(map(cell.count, " \t\n,;|"))) for cell, times in cells.items() if cell)
        limits.check(table.grid.name, words, limits.LISTED_WORDS, "words in a column of labels, versions or links")


def _check_last_date(table: Table) -> None:
    """Refuse a file that ends within a date. What is left may still be a date, as 2026-10-1 is of 2026-10-15."""
    for name in _DATES & table.columns.keys():
        if table.columns[name].positions == (len(table.sheets[0].cells) - 1,) and len(table.lines) > 3:
            *others, last = (re.sub(r"\d", "0", value) for value in table.cells[name][-50:])
            shapes = set(others) - {""}
            if last and len(shapes) == 1 and last not in shapes and shapes.pop().startswith(last):
                raise table.error(-1, name, ", so the file seems cut off. Export it again, or complete the row.")
