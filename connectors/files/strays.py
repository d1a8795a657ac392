"""Tells the notes and hints that people put in a table from its rows of data."""

import re

from connectors.files.grid import clean
from connectors.files.header import Header
from connectors.files.moments import is_date
from connectors.vocabulary.words import meaning

HINTS, NOTE, UNUSED = "hints", "a note", "unused"
_DIGIT = re.compile(r"\d")
_ID = re.compile(r"#?(?:[^\W\d][\w.]{0,15}[-_ ]?){0,2}\d[\d.-]*")
_EXAMPLE = re.compile(r"[(<\[]|e\.?g\b|ex(ample)?\b|z\.\s?b\.|例", re.IGNORECASE)
_FORM_OF_A_DATE = re.compile(r"yyyy|jjjj|aaaa|(dd|mm|tt|jj)[-/.](mm|dd)", re.IGNORECASE)
_WORDS = {"status": "statuses", "severity": "priorities", "priority": "priorities", "type": "types"}


def stray_kind(header: Header, row: list[str], key: str, *, is_first: bool, after_gap: bool) -> str | None:
    """Say what the row is, or None if it is data. `key` is its date or period. A plain bug is data, dated or not."""
    if len(key) > 5 and key[-1].isdecimal() and not is_first and sum(map(bool, row)) > 2:
        return None
    cells = {name: clean(row[column.positions[0]]) for name, column in header.columns.items()}
    filled = sum(bool(cell.strip()) for cell in row)
    has_id = bool(_ID.fullmatch(cells.get("id", "")))
    shows_the_form = not has_id and bool(_EXAMPLE.match(key) or _FORM_OF_A_DATE.search(key))
    if is_first and (shows_the_form or sum(bool(_EXAMPLE.match(cell)) for cell in row) > max(filled / 2, 1)):
        return HINTS
    if _DIGIT.search(key) and (filled > 1 or len(key.split()) < 4 or is_date(key)):
        return None
    if cells.keys() & {"failure_time", "failure_gap"} and not _DIGIT.search("".join(row)):
        return HINTS if is_first else NOTE
    if amounts := [cells[name] for name in ("found", "effort") if name in cells and not cells.keys() & {"id", "title"}]:
        return None if any(map(_DIGIT.search, amounts)) else HINTS if is_first and filled > 1 else NOTE
    if len(header.headings) < 3 or not cells.keys() & {"created", "date"}:
        return None
    if has_id:
        is_preset = filled == 2 and "title" in cells and meaning("statuses", cells.get("status", "")) == "open"
        return UNUSED if filled == 1 or is_preset else None
    is_rated = any(meaning(table, cells.get(name, "")) for name, table in _WORDS.items())
    if is_rated and (cells.get("title") or "title" not in cells or not after_gap):
        return None
    if is_first and key and filled > 2:
        return HINTS
    is_sentence = len(cells.get("id", "").split()) > 3 and not key  # split at its commas
    stands_apart = after_gap and (cells.get("id") or not cells.get("title"))
    return NOTE if filled <= 2 or is_sentence or stands_apart else None
