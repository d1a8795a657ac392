"""Splits CSV text into rows."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import TextIO

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.grid import Grid, Rows
from connectors.files.text import TextFile

_DELIMITERS = ",;\t|"
_EXCEL_HINT = re.compile(r'\ufeff?"?sep=([^\w"\r\n ])', re.IGNORECASE)
_BLOCKS = 100  # in the longest row, whose length is checked once a block


def delimited_grids(file: TextFile) -> list[Grid]:
    """Return a grid for each delimiter that the file may use. The header tells which is right."""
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


class _Lines:
    """A file's lines, read a block at a time and kept from the start of the row being read."""

    def __init__(self, name: str, stream: TextIO) -> None:
        self.start = 1  # of the row being read
        self._name, self._first = name, 1
        self._kept: list[str] = []
        self.rest = chain.from_iterable(self._blocks(stream))

    def of_row(self, count: int) -> list[str]:
        at = self.start - self._first
        return self._kept[at : at + count]

    def error(self, problem: str) -> InputError:
        return InputError(f"{self._name}, line {self.start}: {problem}")

    def _blocks(self, stream: TextIO) -> Iterator[list[str]]:
        """Yield the lines a block at a time, and refuse a row that grows past the limit."""
        longest = limits.ROW_CHARACTERS
        while block := stream.read(longest // _BLOCKS + 1):
            del self._kept[: self.start - self._first]
            self._first = self.start
            end = stream.readline(longest + 1)
            lines = io.StringIO(block + end, newline="").readlines()
            if "\ufeff" in block + end:  # files joined end to end keep their marks
                lines = [line.lstrip("\ufeff") for line in lines]
            if len(lines[-1]) > longest or sum(map(len, self._kept)) > longest:
                self.start += 0 if self._kept else len(lines) - 1
                raise self.error(
                    f"this row is longer than the limit of {longest:,} characters. "
                    "Look for a quote that is never closed, or export fewer columns."
                )
            self._kept += lines
            yield lines


def _rows(file: TextFile, delimiter: str) -> Rows:
    """Yield each row with the line on which it starts."""
    csv.field_size_limit(max(csv.field_size_limit(), 3 * limits.ROW_CHARACTERS))
    with file.open() as stream:
        lines = _Lines(str(file.path), stream)
        while True:
            reader, top = csv.reader(lines.rest, delimiter=delimiter, skipinitialspace=True, strict=True), lines.start
            try:
                for cells in reader:
                    if len(cells) > limits.COLUMNS:
                        raise _too_wide(lines)
                    yield lines.start, cells
                    lines.start = top + reader.line_num
                return
            except csv.Error:
                cells, count = _read_loosely(lines, top + reader.line_num - lines.start, delimiter)
            yield lines.start, cells
            lines.start += count


def _read_loosely(lines: _Lines, taken: int, delimiter: str) -> tuple[list[str], int]:
    """Read a row that csv's strict mode refuses, as for a space after a quote. Also return its number of lines."""

    def to_the_end() -> Iterator[str]:
        yield from chain(lines.of_row(taken), lines.rest)
        raise lines.error(
            "a quote opens in this row and never closes. "
            "If the file is cut off, export it again; otherwise close the quote."
        )

    reader = csv.reader(to_the_end(), delimiter=delimiter, skipinitialspace=True)
    cells = next(reader)
    # The lax mode lets a stray quote swallow the rows that follow, so a row of several lines must fit the grammar.
    cell = rf'(?: *+"(?:[^"]++|"")*+" *+|(?! *")[^{re.escape(delimiter)}\r\n]*+)'
    text = "".join(lines.of_row(reader.line_num))
    if reader.line_num > 1 and not re.fullmatch(rf"{cell}(?:{re.escape(delimiter)}{cell})*+[\r\n]*", text):
        raise lines.error(
            'a stray quote joins this row to those below. Close it, and write a quote within a cell as "".'
        )
    if len(cells) > limits.COLUMNS:
        raise _too_wide(lines)
    return cells, reader.line_num


def _too_wide(lines: _Lines) -> InputError:
    return lines.error(f"this row has more than the limit of {limits.COLUMNS:,} columns. Export fewer.")
