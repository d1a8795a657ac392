"""Lays the issues of a JSON or XML file out as rows, and checks them against what the file says of its size."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from connectors.errors import InputError
from connectors.files import limits
from connectors.files.grid import Grid, Rows
from connectors.files.remarks import Remarks
from connectors.issue import SourceDoubt

Record = tuple[int, Mapping[str, str]]  # the line on which it starts, and its fields
_IDS = ("id", "key", "idReadable", "number", "iid", "bug_id")


@dataclass
class Pages:
    """What the wrappers around the issues say."""

    total: int = 0
    are_last: set[bool] = field(default_factory=set)
    timed_out: bool = False


def records_grid(path: Path, records: Callable[[Pages], Iterator[Record]], remarks: Remarks) -> Grid:
    """Make a grid with a column for each field that any record has. Raise a doubt if pages are missing."""
    keys: dict[str, None] = {}
    pages, issues = Pages(), set[int]()
    for count, (_, record) in enumerate(records(pages), 1):
        keys.update(dict.fromkeys(record))
        ids = tuple(map(record.get, _IDS))
        issues.add(hash(ids) if any(ids) else count)  # a page may be there twice
        limits.check(str(path), count, limits.ROWS, "issues")
        limits.check(str(path), len(keys), limits.COLUMNS, "fields", "Export fewer.")
        limits.check(str(path), count * len(keys), limits.SLOW_CELLS, "values", "Export fewer.")
    if not keys:
        raise InputError(f"{path} lists no issues. Check the filter of the export.")
    if sign := _sign_of_gaps(pages, len(issues)):
        remarks.doubts.append(
            SourceDoubt(
                kind="missing_pages",
                question="are pages of the export missing?",
                message=f"{path.name} {sign}, so bugs and blockers may be missing.",
                fix="Fetch every page of the search into the file, one after another.",
            )
        )
    return Grid(
        name=str(path),
        form="records",
        rows=partial(_rows, records, list(keys)),
        states_its_size=bool(pages.total or pages.are_last),
    )


def _sign_of_gaps(pages: Pages, issues: int) -> str | None:
    """Say what shows that the file lacks some issues of its search, or None if nothing does."""
    if pages.total > issues:
        return f"holds {issues:,} of the {pages.total:,} issues that its search found"
    if pages.timed_out:
        return "says that its results are incomplete"
    return "lacks the last page of its search" if pages.are_last == {False} and not pages.total else None


def _rows(records: Callable[[Pages], Iterator[Record]], keys: list[str]) -> Rows:
    yield 0, keys
    for line, record in records(Pages()):
        yield line, [record.get(key, "") for key in keys]
