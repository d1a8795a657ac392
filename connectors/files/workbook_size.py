"""Refuses an xlsx workbook that is past the limits, in a small part of the time that parsing it would take."""

import re
import zipfile
from pathlib import Path
from typing import IO

from connectors.errors import InputError
from connectors.files import limits

_SHEETS, _STRINGS = "xl/worksheets/sheet", "xl/sharedStrings"  # read a row or a string at a time
_NEVER_READ = ("xl/media/", "xl/embeddings/", "xl/pivotCache/", "xl/calcChain")
_ROW_OR_STRING = re.compile(rb"<(?:\w{1,9}:)?(?:row|si)\b")
_CHUNK = 1 << 20


def check_size(path: Path) -> None:
    """Refuse a workbook that is too large. zipfile unpacks no more than the sizes that the archive states."""
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > limits.UNPACKED_BYTES:
            raise _too_large(path, f"{limits.UNPACKED_BYTES / limits.MEGABYTE:g} MB unpacked")
        for part in parts:
            if part.filename.startswith((_SHEETS, _STRINGS)):
                with archive.open(part) as stream:
                    _check_rows(path, stream)
            elif part.file_size > limits.WORKBOOK_PART_BYTES and not part.filename.startswith(_NEVER_READ):
                raise _too_large(path, f"{limits.WORKBOOK_PART_BYTES / limits.MEGABYTE:g} MB of formatting")


def _check_rows(path: Path, stream: IO[bytes]) -> None:
    """Count the rows or texts in one part of a workbook without parsing it, and refuse too many."""
    rows, filled, rest = 0, 0, b""
    while chunk := stream.read(_CHUNK):
        *whole, rest = _ROW_OR_STRING.split(rest + chunk)
        rows += len(whole)
        filled += sum(b"v>" in row or b"is>" in row for row in whole)
        if filled > limits.ROWS + limits.TITLE_ROWS:
            raise _too_large(path, f"{limits.ROWS:,} rows")
        if rows > limits.EMPTY_ROWS:
            raise _too_large(path, f"{limits.EMPTY_ROWS:,} empty rows or different texts")
        if len(rest) > limits.WORKBOOK_PART_BYTES or rest.count(b"<") > limits.WORKBOOK_ROW_TAGS:
            raise _too_large(path, "what one row can hold")


def _too_large(path: Path, limit: str) -> InputError:
    return InputError(f"{path} is past the limit of {limit}. Save the sheet as CSV, with one release only.")
