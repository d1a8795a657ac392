"""Picks the tables of a source: one of counts, or every sheet that lists bugs."""

from collections.abc import Collection, Sequence

from connectors.files.grid import Grid
from connectors.files.guess import DESCRIBING, with_guesses
from connectors.files.header import Header, best_of, likeliest_headers, warn_of_other_tables
from connectors.files.layout import Layout
from connectors.files.refusal import check_chosen, no_source
from connectors.files.remarks import Remarks, quoted, some
from connectors.issue import SourceDoubt
from connectors.vocabulary.meanings import type_of
from connectors.vocabulary.words import has_part, plain

_NAMED = 30  # sheets


def is_counts(names: Collection[str]) -> bool:
    """Tell whether these columns make a count table."""
    if "created" in names and ("id" in names or "title" in names):
        return False
    if "found" in names:
        return any(name in names for name in ("date", "period", "created"))
    return "created" not in names and ("failure_time" in names or "failure_gap" in names)


def is_export(names: Collection[str]) -> bool:
    """Tell whether these columns make an export."""
    # A bare "date" will not do: a count table with an unknown heading would pass as one bug a day.
    describes_issues = "title" in names or ("id" in names and any(name in names for name in DESCRIBING))
    return "created" in names or ("date" in names and describes_issues)


def find_source(name: str, grids: Sequence[Grid], layout: Layout, remarks: Remarks) -> list[Header]:
    """Find the header of a count table, or that of each sheet that lists bugs."""
    headers = [with_guesses(header, layout) for header in likeliest_headers(name, grids, layout)]
    fitting = [header for header in headers if layout.suffices(header.columns)]
    of_bugs = [header for header in fitting if not _is_other_work(header)]
    best = best_of([header for header in of_bugs if _is_headed_as_bugs(header)] or of_bugs or headers, layout)
    check_chosen(name, best, layout)
    if not layout.suffices(best.columns):
        raise no_source(name, best, layout)
    if is_counts(best.columns):
        warn_of_other_tables(best, headers, layout, remarks)
        return [best]
    read = [header for header in fitting if header is best or (header in of_bugs and _lists_bugs(header, best))]
    if len(grids) > 1 and best.grid.form == "workbook":
        _note_sheets_left_out(grids, [header for header in headers if header not in read], read, remarks)
    return read


def _is_headed_as_bugs(header: Header) -> bool:
    own = [header.columns[name] for name in ("id", "title", "type") if name in header.columns]
    return (bool(own) and "severity" in header.columns) or any(column.names_bugs for column in own)


def _is_other_work(header: Header) -> bool:
    """Tell whether a sheet lists test cases or wishes, which may well have the same columns as bugs."""
    has_bug_ids = "id" in header.columns and header.columns["id"].names_bugs
    is_of_tests = any(has_part("test_case", name) for name in (header.grid.sheet, *header.headings[:1]))
    return (is_of_tests and not has_bug_ids) or _is_of_wishes(header)


def _is_of_wishes(header: Header) -> bool:
    is_task_list = type_of(header.grid.sheet) in ("task", "story") and not _is_headed_as_bugs(header)
    return (is_task_list or type_of(header.grid.sheet) in ("feature", "improvement")) and "type" not in header.columns


def _has_like_headings(header: Header, best: Header) -> bool:
    own, bests = set(map(plain, header.headings)), set(map(plain, best.headings))
    return len(own & bests) > 0.6 * len(own | bests)


def _lists_bugs(header: Header, best: Header) -> bool:
    """Tell whether a further sheet lists bugs, by its name, its columns or its likeness to the best sheet."""
    is_named = type_of(header.grid.sheet) == "bug"
    is_other_list = any(has_part("other_list", name) for name in (header.grid.sheet, *header.headings[:2]))
    is_tracked = header.columns.keys() >= {"title", "priority", "status"} and not is_other_list
    return not is_counts(header.columns) and (
        is_named or is_tracked or _is_headed_as_bugs(header) or _has_like_headings(header, best)
    )


def _note_sheets_left_out(
    grids: Sequence[Grid], others: Sequence[Header], read: Sequence[Header], remarks: Remarks
) -> None:
    names = [header.grid.sheet for header in read]
    left_out = [grid.sheet + " (hidden)" * grid.hidden for grid in grids if grid.sheet not in names]
    remarks.notes.append(
        f"Sheets read: {some(names, _NAMED)}." + f" Sheets left out: {some(left_out, _NAMED)}." * bool(left_out)
    )
    for header in others:
        sheet = quoted(header.grid.sheet)
        if is_export(header.columns) and not is_counts(header.columns):
            remarks.warnings.append(
                f"The sheet {sheet} was left out, as it does not seem to list bugs. If it does, head its ids 'Bug ID'."
            )
        elif "title" in header.columns and not _is_other_work(header) and _lists_bugs(header, read[0]):
            remarks.doubts.append(
                SourceDoubt(
                    kind="undated_sheet",
                    question=f"does the sheet {sheet} hold more bugs?",
                    message=f"The sheet {sheet} seems to list bugs, but has no day on which each was found.",
                    fix="Give that sheet a column 'Created', or hide the sheet.",
                    names=(header.grid.sheet,),
                )
            )
