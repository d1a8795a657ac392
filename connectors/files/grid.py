"""Rows of text cells, whichever kind of file they came from."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Literal

Row = tuple[int, list[str]]  # the line on which it starts, and its cells
Rows = Generator[Row, None, None]


@dataclass(frozen=True, kw_only=True)
class Grid:
    """One way to see a file as a table: a sheet of a workbook, or text split at one delimiter."""

    name: str  # for messages: the path, and the sheet if there is one
    form: Literal["text", "json", "workbook"]
    rows: Callable[[], Rows]  # from the top, each time it is called
    delimiter: str | None = None
    may_be_cut: bool = False  # nothing marks the end of the last row

    def place(self, line: int) -> str:
        return f"{self.name}, {'row' if self.form == 'workbook' else 'line'} {line}"


def quoted(text: str) -> str:
    """A cell as a message shows it: short, and with no control characters."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
