"""Reads the recognised columns of any kind of file, keeping each row's place for messages."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.columns import Column
from connectors.files.delimited import delimited_grids
from connectors.files.grid import Grid, Row, quoted
from connectors.files.header import Header, Layout, find_header
from connectors.files.json_list import is_json, json_grid
from connectors.files.text import first_bytes, text_file

_LISTS = {"labels", "versions", "duplicate_of", "duplicated_by", "bugs"}  # may take a column for each value
_DATES = {"created", "resolved", "date"}
_FOOTER = re.compile(r"(grand total|totals?|sum|summe):?|generated at .*", re.IGNORECASE | re.DOTALL)
_OTHER_FORMS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"<": "a web page or XML",
}


@dataclass(frozen=True, kw_only=True)
class Table:
    grid: Grid
    columns: Mapping[str, Column]
    cells: Mapping[str, Sequence[str]]  # by our name, then by row; the values of a repeated column on a line each
    lines: Sequence[int]
    warnings: tuple[str, ...]

    def error(self, row: int, name: str, problem: str) -> InputError:
        """An error about one cell. `problem` follows on from the cell's value."""
        value = self.cells[name][row]
        shown = f"is {quoted(value)}" if value else "is empty"
        return InputError(f"{self.grid.place(self.lines[row])}: {quoted(self.columns[name].heading)} {shown}{problem}")


def read_table(path: Path, layout: Layout, *, encoding: str | None = None) -> Table:
    """The kind of file is told from its content, never from its name."""
    start = first_bytes(path)
    if start.startswith(b"PK\x03\x04"):
        from connectors.files.workbook import workbook_grids

        with workbook_grids(path) as sheets:
            return _collect(*find_header(str(path), sheets, layout))
    try:
        file = text_file(path, encoding=encoding)
        header, warnings = find_header(str(path), [json_grid(file)] if is_json(file) else delimited_grids(file), layout)
    except InputError:
        for mark, form in _OTHER_FORMS.items():
            if start.lstrip(b"\xef\xbb\xbf \r\n").startswith(mark):
                raise InputError(f"{path} is {form}. Export it as CSV or plain xlsx.") from None
        raise
    table = _collect(header, warnings)
    if file.guessed and not all(cell.isascii() for column in table.cells.values() for cell in column):
        guess = f"{path} is not UTF-8 and was read as {file.encoding}. If names look wrong, set source.encoding."
        return replace(table, warnings=(*table.warnings, guess))
    return table


def _collect(header: Header, warnings: list[str]) -> Table:
    grid = header.grid
    cells: dict[str, list[str]] = {name: [] for name in header.columns}
    wanted = [(name, column.positions, cells[name]) for name, column in header.columns.items()]
    lines: list[int] = []
    pool: dict[str, str] = {}  # most values recur, and one copy of each is enough
    kept = 0
    for line, row in _body(header, warnings):
        lines.append(line)
        for name, positions, column in wanted:
            value = row[positions[0]].strip() if len(positions) == 1 else _merged(header, name, line, row)
            column.append(pool.setdefault(value, value))
            kept += len(value)
        if len(lines) > limits.ROWS:
            raise InputError(f"{grid.name} has more than the limit of {limits.ROWS:,} rows. Export one release only.")
        if kept > limits.KEPT_CHARACTERS:
            raise InputError(
                f"{grid.name} has more than the limit of {limits.KEPT_CHARACTERS:,} characters in the columns that "
                "are used. Export one release only."
            )
    table = Table(grid=grid, columns=header.columns, cells=cells, lines=lines, warnings=tuple(warnings))
    if grid.may_be_cut:
        _check_last_date(table, len(header.cells) - 1)
    return table


def _merged(header: Header, name: str, line: int, row: list[str]) -> str:
    column = header.columns[name]
    values = [value for position in column.positions if (value := row[position].strip())]
    if name in _LISTS:
        return "\n".join(values)
    if len(set(values)) > 1:
        raise InputError(
            f"{header.grid.place(line)}: the columns named {quoted(column.heading)} disagree. Rename all but one."
        )
    return values[0] if values else ""


def _body(header: Header, warnings: list[str]) -> Iterator[Row]:
    """The rows of data, each at least as wide as the header."""
    grid, width = header.grid, len(header.cells)
    empty, short, last_is_short = 0, 0, False
    footer: int | None = None
    line = header.line
    with closing(grid.rows()) as rows:
        for line, row in rows:
            if line <= header.line or row == header.cells:  # exports joined end to end repeat the header
                continue
            first = next(filter(None, map(str.strip, row)), "")
            if not first:
                empty, last_is_short = empty + 1, False
                if empty > limits.EMPTY_ROWS:
                    raise InputError(f"{grid.name} has more than the limit of {limits.EMPTY_ROWS:,} empty rows.")
            elif footer is None and _is_footer(header, first, row):
                footer = line
                warnings.append(f"{grid.place(line)} was left out as a total or footer: {quoted(first)}.")
            else:
                _check_width(header, line, row)
                last_is_short = len(row) < width
                short += last_is_short
                yield line, row + [""] * (width - len(row)) if last_is_short else row
    if grid.may_be_cut and last_is_short and short == 1:
        raise InputError(
            f"{grid.place(line)}: the last row stops short, so the file seems cut off. "
            "Export it again, or complete the row."
        )


def _is_footer(header: Header, first: str, row: list[str]) -> bool:
    """A bug may be titled "Total", but it has a date."""
    if not _FOOTER.fullmatch(first):
        return False
    keys = [column.positions[0] for name, column in header.columns.items() if name in {*_DATES, "period", "phase"}]
    return all(row[position].strip() in ("", first) for position in keys if position < len(row))


def _check_width(header: Header, line: int, row: list[str]) -> None:
    width = len(header.cells)
    if len(row) > width and header.grid.form == "text" and "".join(row[width:]).strip():
        raise InputError(
            f"{header.grid.place(line)} has {len(row)} cells and the header has {width}. "
            f"Put quotes around any cell that holds {header.grid.delimiter!r}."
        )


def _check_last_date(table: Table, last_position: int) -> None:
    """A date that lost its end may still be a date: 2026-10-15 cut to 2026-10-1."""
    for name in _DATES & table.columns.keys():
        if table.columns[name].positions == (last_position,) and len(table.lines) > 3:
            *others, last = (re.sub(r"\d", "0", value) for value in table.cells[name][-50:])
            shapes = set(others) - {""}
            if last and len(shapes) == 1 and last not in shapes and shapes.pop().startswith(last):
                raise table.error(-1, name, ", so the file seems cut off. Export it again, or complete the row.")
