"""Makes one issue of the rows that are the same issue, on one sheet or on several."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from connectors.files.remarks import counted, quoted, some
from connectors.files.table import Table
from connectors.issue import Issue
from connectors.vocabulary.meanings import PRIORITIES, priority_of


def across_sheets(table: Table, keys: Sequence[str], created: Sequence[datetime]) -> list[str]:
    """Keys by which a copy on another sheet is the same issue, and the number 1 of each sheet is not."""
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


def apart(table: Table, keys: Sequence[str], created: Sequence[datetime]) -> list[str]:
    """Keys by which rows that share an id, but neither a title nor a date, are different issues."""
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


def each_once(table: Table, keys: Sequence[str], rows: list[Issue]) -> list[Issue]:
    """Rows of one key become one issue, with the earliest date, and open if any of them is."""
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
            labels=_all([issue.labels for issue in copies]),
            versions=_all([issue.versions for issue in copies]),
            found_in=_all([issue.found_in for issue in copies]),
            fix_in=_all([issue.fix_in for issue in copies]),
            components=_all([issue.components for issue in copies]),
        )
    if clashes:
        table.remarks.warnings.append(
            f"{table.place(clashes[0])} repeats the id {quoted(keys[clashes[0]])} with another date ({len(clashes)} "
            "such in all). An id counts once; if these are different issues, name the right id in source.columns."
        )
    return list(issues.values())


def _worry(issue: Issue) -> tuple[bool, int, datetime]:
    rank = priority_of(issue.priority or "") if issue.is_open else None
    return issue.is_open, -PRIORITIES.index(rank or PRIORITIES[-1]), issue.closed or issue.created


def _all(lists: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(sorted(set().union(*lists)))
