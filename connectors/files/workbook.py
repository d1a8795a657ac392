"""Reads the sheets of an xlsx workbook as rows."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import openpyxl

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.grid import Grid, Rows
from connectors.files.remarks import quoted
from connectors.files.workbook_size import check_size

# openpyxl warns of styles and extensions that it could not write back, which is nothing to a reader.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")

_DECIMALS = re.compile(r"(?:#,##)?0\.(0{1,9})")


@contextmanager
def workbook_grids(path: Path, *, as_shown: bool = False) -> Iterator[list[Grid]]:
    """Open a workbook, and give a grid for each sheet."""
    with _clear_errors(path):
        check_size(path)
        stream = path.open("rb")  # given a path, openpyxl would go by its extension
    with stream:
        with _clear_errors(path):
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            yield [
                Grid(
                    name=f"{path}, sheet {quoted(sheet.title)}",
                    form="workbook",
                    sheet=sheet.title,
                    hidden=sheet.sheet_state != "visible",
                    rows=partial(_rows, path, sheet, as_shown),
                )
                for sheet in book.worksheets
            ]


@contextmanager
def _clear_errors(path: Path) -> Iterator[None]:
    """Turn any failure to parse the workbook into a message that says what to do."""
    try:
        yield
    except InputError:
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl each raise their own, and plain KeyError too
        raise InputError(f"{path} is cut off, damaged or not an xlsx workbook. Save it again as xlsx or CSV.") from None


def _rows(path: Path, sheet: Any, as_shown: bool) -> Rows:
    cells = 0
    with _clear_errors(path):
        sheet.reset_dimensions()  # some programs state too small a range, and rows past it would be lost
        for number, values in enumerate(sheet.iter_rows(values_only=not as_shown), 1):
            cells += len(values)
            limits.check(str(path), cells, limits.SLOW_CELLS, "cells", "Save it as CSV.")
            yield number, list(map(_shown if as_shown else _text, values))


def _shown(cell: Any) -> str:
    """Return a cell as text, with as many decimals as the sheet shows."""
    if isinstance(cell.value, int | float) and (decimals := _DECIMALS.fullmatch(cell.number_format)):
        return f"{cell.value:.{len(decimals[1])}f}"
    return _text(cell.value)


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat()
    return f"{value:.15g}" if isinstance(value, float) else str(value)
