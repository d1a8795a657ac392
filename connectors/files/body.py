"""Picks the rows of data out of what lies around a header: titles, empty rows, notes, totals and repeated headers."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import groupby, islice
from operator import itemgetter

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.columns import recognise
from connectors.files.grid import clean
from connectors.files.header import Header
from connectors.files.layout import Layout
from connectors.files.remarks import Remarks, quoted
from connectors.files.strays import HINTS, NOTE, UNUSED, stray_kind
from connectors.vocabulary.words import is_word

_KEYS = ("created", "date", "period", "phase", "version", "failure_time", "failure_gap")  # every row has one of these
_FOOTER = re.compile(r"generated at ", re.IGNORECASE)
_NAMED = 5  # rows of each kind that are left out
_BATCH = 128  # rows

Batch = tuple[Header, Sequence[int], Sequence[list[str]]]


def data_rows(header: Header, layout: Layout, remarks: Remarks) -> Iterator[Batch]:
    """Yield a few rows at a time, with their header and their lines. Each is at least as wide as that header."""
    body, last = _Body(header, layout, remarks), header.line
    with closing(header.grid.rows()) as rows:
        while batch := list(islice(rows, _BATCH)):
            lines, cells = zip(*batch, strict=True)
            if lines[0] > last > header.line and _are_plain(body.header, cells):  # nearly every batch
                last = lines[-1]
                yield body.header, lines, cells
                continue
            kept = []
            for line, row in batch:
                if (fitted := body.data_in(line, row, last)) is not None:
                    kept.append((body.header, line, fitted))
                    last = line
            for above, same in groupby(kept, itemgetter(0)):
                _, lines, cells = zip(*same, strict=True)
                yield above, lines, cells
    body.finish(last)


def _are_plain(header: Header, rows: Sequence[list[str]]) -> bool:
    """Tell whether all the rows are as wide as the header and have what may be a date, and so are surely data."""
    if set(map(len, rows)) != {len(header.cells)}:
        return False
    starts = "".join(map(itemgetter(slice(1)), map(itemgetter(_key(header)), rows)))
    return len(starts) == len(rows) and starts.isdecimal()


class _Body:
    """Looks at rows one by one, and keeps count of those that are not data."""

    def __init__(self, header: Header, layout: Layout, remarks: Remarks) -> None:
        self.header, self._layout, self._remarks = header, layout, remarks
        self._grid, self._top = header.grid, header.line
        self._empty = self._last_empty = self._short = self._last_short = 0
        self._has_footer = False
        self._strays = dict.fromkeys((HINTS, NOTE, UNUSED), 0)

    def data_in(self, line: int, row: list[str], last: int) -> list[str] | None:
        """Return the row if it is data. `last` is the line of the latest that was."""
        if line > self._top and _are_plain(self.header, [row]):
            return row
        header, first = self.header, next(filter(None, map(clean, row)), "")
        if line <= self._top:
            if line < self._top and _looks_like_data(header, row):
                self._remarks.warnings.append(f"{self._grid.place(line)} was left out, as it stands above the header.")
        elif not first.strip("`") or row == header.cells:  # backticks end a pasted block
            self._note_empty(line)
        elif row[0] == header.cells[0] and (following := _next_header(header, self._layout, line, row)):
            self.header = following
        elif not self._has_footer and _key_cell(header, row) in ("", first) and _is_footer(first):
            self._has_footer = True  # a bug may be titled "Total", but it has a date
            self._remarks.warnings.append(
                f"{self._grid.place(line)} was left out as a total or footer: {quoted(first)}."
            )
        else:
            return self._data_or_stray(line, row, first, last)
        return None

    def finish(self, last: int) -> None:
        """Refuse a file that ends within a row, and sum up the rows that were left out."""
        if self._grid.may_be_cut and self._short == 1 and self._last_short >= max(last, self._last_empty):
            raise InputError(
                f"{self._grid.place(self._last_short)}: the last row stops short, so the file seems cut off. "
                "Export it again, or complete the row."
            )
        if (more := self._strays[NOTE] - _NAMED) > 0:
            self._remarks.warnings.append(f"{more:,} more rows of {self._grid.name} were left out as notes.")
        if unused := self._strays[UNUSED]:
            self._remarks.notes.append(
                f"Rows that hold nothing but an id, or an id and a status, were left out: {unused:,}."
            )

    def _note_empty(self, line: int) -> None:
        self._empty, self._last_empty = self._empty + 1, line
        limits.check(self._grid.name, self._empty, limits.EMPTY_ROWS, "empty rows", "Delete them.")

    def _data_or_stray(self, line: int, row: list[str], first: str, last: int) -> list[str] | None:
        """Return the row at the header's width if it is data. Otherwise note why it is left out, and return None."""
        header, after_gap = self.header, self._last_empty > last > self._top
        missing = len(header.cells) - len(row)
        row, kind = row + [""] * missing, None
        if self._grid.form != "records":
            is_first = last == self._top and not self._strays[HINTS]
            kind = stray_kind(header, row, _key_cell(header, row), is_first=is_first, after_gap=after_gap)
        is_title = "title" in header.columns and row[header.columns["title"].positions[0]].strip() == first
        if missing > 0 and (kind in (None, UNUSED) or (is_title and not after_gap)):
            self._short, self._last_short = self._short + 1, line
        if kind is None:
            if missing < 0 and self._grid.form == "text" and "".join(row[missing:]).strip():
                raise InputError(
                    f"{self._grid.place(line)} has {len(row)} cells and the header has {len(header.cells)}. "
                    f"Put quotes around any cell that holds {self._grid.delimiter!r}."
                )
            return row
        self._strays[kind] += 1
        limits.check(self._grid.name, sum(self._strays.values()), limits.ROWS, "rows")
        if kind != UNUSED and self._strays[kind] <= _NAMED:
            self._remarks.warnings.append(f"{self._grid.place(line)} was left out as {kind}: {quoted(first)}.")
        return None


def _key(header: Header) -> int:
    """Return the position of the column that every row of data has a value in."""
    return next(header.columns[name].positions[0] for name in _KEYS if name in header.columns)


def _key_cell(header: Header, row: list[str]) -> str:
    return clean(row[key]) if (key := _key(header)) < len(row) else ""


def _is_footer(text: str) -> bool:
    return bool(_FOOTER.match(text)) or (len(text) < 20 and is_word("total", text))


def _looks_like_data(header: Header, row: list[str]) -> bool:
    """Tell whether a row above the header is data, as when sorting has carried the header down."""
    return _key_cell(header, row)[:1].isdecimal() and sum(map(bool, row)) > sum(map(bool, header.cells)) / 2


def _next_header(header: Header, layout: Layout, line: int, row: list[str]) -> Header | None:
    """Read the row as a new header, if it is one. People join Jira's exports, each with its own columns."""
    if header.cells[_key(header)] not in row:
        return None
    columns = recognise(row, layout.known, {**layout.chosen, **header.guessed})
    return replace(header, line=line, cells=row, columns=columns) if layout.suffices(columns) else None
