"""Makes one issue of the rows that are the same issue, on one sheet or on several."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from connectors.files.remarks import counted, quoted, some
from connectors.files.table import Table
from connectors.issue import Issue
from connectors.vocabulary.meanings import PRIORITIES, priority_of


def first_copies(table: Table, keys: Sequence[str]) -> list[bool]:
    """Flag each row that is not the same as an earlier one in every cell, as rows are where two exports overlap."""
    firsts: dict[tuple[str, ...], int] = {}
    rows = enumerate(zip(keys, *table.cells.values(), strict=True))
    return [firsts.setdefault(cells, row) == row for row, cells in rows]


def distinct_keys(table: Table, keys: Sequence[str], created: Sequence[datetime]) -> list[str]:
    """Return keys that two rows share only if they are the same issue."""
    return _split_reused_ids(table, _across_sheets(table, keys, created) if table.sheets[1:] else keys, created)


def _across_sheets(table: Table, keys: Sequence[str], created: Sequence[datetime]) -> list[str]:
    """Give a copy on another sheet the key of its original, and the number 1 of each sheet a key of its own."""
    firsts: dict[tuple[object, ...], tuple[str, str]] = {}  # by what identifies a row: its sheet and its key
    owners: dict[str, str] = {}
    unique, copies = [], 0
    rows = zip(keys, table.column("id"), table.column("title"), created, table.headers, strict=True)
    for key, own_id, title, moment, header in rows:
        sheet, title = header.grid.sheet, title.casefold()
        signs: list[tuple[object, ...]] = [(own_id, title or moment)] * bool(own_id)
        if title and not own_id.strip("#.0123456789"):  # a summary may number its rows anew
            signs.append((title, moment.date()))
        original = next((firsts[sign] for sign in signs if sign in firsts and firsts[sign][0] != sheet), None)
        if original:
            key, copies = original[1], copies + 1
        elif owners.setdefault(key, sheet) != sheet:
            key = f"{sheet} {key}"
        for sign in (*signs, (title, moment.date())) if title else signs:
            firsts.setdefault(sign, (sheet, key))
        unique.append(key)
    if copies:
        table.remarks.notes.append(f"Counted once, though also on another sheet: {counted(copies, 'row')}.")
    return unique


def _split_reused_ids(table: Table, keys: Sequence[str], created: Sequence[datetime]) -> list[str]:
    """Give keys of their own to rows that share an id, but neither a title nor a date."""
    firsts: dict[str, tuple[str, datetime]] = {}
    others: dict[tuple[str, str], str] = {}
    unique = list(keys)
    for row, (key, title, moment) in enumerate(zip(keys, table.column("title"), created, strict=True)):
        first_title, first_moment = firsts.setdefault(key, (title, moment))
        if moment != first_moment and title and first_title and title.casefold() != first_title.casefold():
            unique[row] = others.setdefault((key, title.casefold()), f"{key} (line {table.lines[row]})")
    if others:
        ids = some(key for key, _ in others)
        table.remarks.warnings.append(
            f"These ids are each on rows with other titles and dates, which all count: {ids}."
        )
    return unique


def merge_repeats(table: Table, rows: list[Issue]) -> list[Issue]:
    """Merge the rows of one key into one issue, with the earliest date, and open if any of them is."""
    issues: dict[str, Issue] = {}
    repeats: dict[str, list[Issue]] = {}
    clashes: list[int] = []
    for row, issue in enumerate(rows):
        if (first := issues.setdefault(issue.key, issue)) is not issue:
            repeats.setdefault(issue.key, [first]).append(issue)
            if first.created != issue.created:
                clashes.append(row)
    for key, copies in repeats.items():
        # A short copy may lack the columns that make it a bug or a blocker.
        issues[key] = replace(
            kept := max(copies, key=_worry),
            created=min(issue.created for issue in copies),
            issue_type=kept.issue_type or next((issue.issue_type for issue in copies if issue.issue_type), None),
            priority=kept.priority or next((issue.priority for issue in copies if issue.priority), None),
            in_release=any(issue.in_release for issue in copies),
            **{name: _union(copies, name) for name in ("labels", "versions", "found_in", "fix_in", "components")},
        )
    if clashes:
        table.remarks.warnings.append(
            f"{table.place(clashes[0])} repeats the id {quoted(rows[clashes[0]].key)} with another date "
            f"({len(clashes)} such in all). An id counts once; if these are different issues, name the right id in "
            f"{table.layout.setting('columns')}."
        )
    return list(issues.values())


def _worry(issue: Issue) -> tuple[bool, int, datetime]:
    """Rank the copies of an issue: open above closed, then by priority, then the latest."""
    rank = priority_of(issue.priority or "") if issue.is_open else None
    return issue.is_open, -PRIORITIES.index(rank or PRIORITIES[-1]), issue.closed or issue.created


def _union(copies: Sequence[Issue], field: str) -> Any:
    return tuple(sorted({name for issue in copies for name in getattr(issue, field)}))
