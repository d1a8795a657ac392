"""Rows of text cells, whichever kind of file they came from."""

import re
from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Literal

_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f]")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")

Row = tuple[int, list[str]]  # the line on which it starts, and its cells
Rows = Generator[Row, None, None]


@dataclass(frozen=True, kw_only=True)
class Grid:
    """One way to see a file as a table: a sheet of a workbook, text split at one delimiter, or JSON or XML records."""

    name: str  # for messages: the path, and the sheet if there is one
    form: Literal["text", "records", "workbook"]
    rows: Callable[[], Rows]  # from the top, each time it is called
    delimiter: str | None = None
    sheet: str = ""
    hidden: bool = False
    may_be_cut: bool = False  # nothing marks the end of the last row
    states_its_size: bool = False  # so a round number of rows is no sign of a limit

    def place(self, line: int) -> str:
        return f"{self.name}, {'row' if self.form == 'workbook' else 'line'} {line}"


def clean(cell: str) -> str:
    """Return the cell without its stray and invisible spaces."""
    return (cell if cell.isascii() else _ODD_SPACE.sub(" ", _INVISIBLE.sub("", cell))).strip()
