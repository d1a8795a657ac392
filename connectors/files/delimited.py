"""Splits CSV text into rows."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.grid import Grid, Rows
from connectors.files.text import TextFile

_DELIMITERS = ",;\t|"
_EXCEL_HINT = re.compile(r'\ufeff?"?sep=([^\w"\r\n ])', re.IGNORECASE)


def delimited_grids(file: TextFile) -> list[Grid]:
    """A grid for each delimiter that the file may use. The header tells which is right."""
    with file.open() as stream:
        hint = _EXCEL_HINT.match(stream.read(10))
    return [
        Grid(
            name=str(file.path),
            form="text",
            rows=partial(_rows, file, delimiter),
            delimiter=delimiter,
            may_be_cut=not file.ends_in_newline,
        )
        for delimiter in (hint[1] if hint else _DELIMITERS)
    ]


def _rows(file: TextFile, delimiter: str) -> Rows:
    csv.field_size_limit(max(csv.field_size_limit(), limits.ROW_CHARACTERS + 1))
    # csv's strict mode would refuse a space after a closing quote. Its lax mode lets a stray quote swallow the rows
    # that follow, so a row of several lines is checked against the grammar here.
    cell = rf'(?: *+"(?:[^"]++|"")*+" *+|(?! *")[^{re.escape(delimiter)}\r\n]*+)'
    well_quoted = re.compile(rf"{cell}(?:{re.escape(delimiter)}{cell})*+[\r\n]*")
    start = 1
    pending: list[str] = []  # the lines of the row being read

    def lines(stream: TextIO) -> Iterator[str]:
        size = 0
        while line := stream.readline(limits.ROW_CHARACTERS + 1):
            size = size + len(line) if pending else len(line)
            if size > limits.ROW_CHARACTERS:
                raise InputError(
                    f"{file.path}, line {start}: this row is longer than the limit of {limits.ROW_CHARACTERS:,} "
                    "characters. Look for a quote that is never closed, or export fewer columns."
                )
            pending.append(line.lstrip("\ufeff"))  # files joined end to end keep their marks
            yield pending[-1]
        if pending:
            raise InputError(
                f"{file.path}, line {start}: a quote opens in this row and never closes. "
                "If the file is cut off, export it again; otherwise close the quote."
            )

    with file.open() as stream:
        for cells in csv.reader(lines(stream), delimiter=delimiter, skipinitialspace=True):
            if len(pending) > 1 and not well_quoted.fullmatch("".join(pending)):
                raise InputError(
                    f"{file.path}, line {start}: a stray quote joins this row to those below. "
                    'Close it, and write a quote within a cell as "".'
                )
            if len(cells) > limits.COLUMNS:
                raise InputError(
                    f"{file.path}, line {start}: this row has more than the limit of {limits.COLUMNS:,} columns. "
                    "Export fewer."
                )
            yield start, cells
            start += len(pending)
            pending.clear()
