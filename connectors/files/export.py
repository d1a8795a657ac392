"""Reads an issue export: a row for each issue, from a tracker or a hand-kept log."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import fields, replace
from datetime import datetime, tzinfo
from functools import cache
from itertools import compress, repeat

from connectors.files.bug_types import read_types
from connectors.files.cells import lists, name_in, people_in
from connectors.files.dates import Moments, filled, read_dates
from connectors.files.doubts import export_doubts, signs_of_a_part
from connectors.files.explain import explain_values
from connectors.files.keys import read_keys, read_originals
from connectors.files.moments import is_date
from connectors.files.pull_requests import without_pull_requests
from connectors.files.repeats import distinct_keys, first_copies, merge_repeats
from connectors.files.states import STATE_COLUMNS, State, closing_words, read_states, says_closed
from connectors.files.table import Table
from connectors.files.versions import read_versions
from connectors.issue import Issue, IssueList, Vocabulary
from connectors.vocabulary.glossary import glossary_of, scale_of, tracker_of
from connectors.vocabulary.meanings import priority_of, tick_of, type_of
from connectors.vocabulary.words import is_word


def issue_export(table: Table, *, zone: tzinfo, release: str | None, bug_marks: Collection[str]) -> IssueList:
    """Make an issue of every row. `release` is the version whose issues are in the release."""
    row_count, table = len(table.lines), without_pull_requests(table)
    tracker, remarks, keys = tracker_of(table.sheets[0].headings), table.remarks, read_keys(table)
    has_repeats = len(table.sheets) > 1 or len(set(keys)) < len(keys)
    if has_repeats and len(table.sheets) == 1:  # copies on other sheets get a note
        kept = first_copies(table, keys)
        table, keys = table.only(kept), list(compress(keys, kept))
    words = closing_words(table)
    created, resolved, reopened = _dates(table, zone, words)
    is_closed = list(map(bool, resolved))
    if ticks := set(filter(says_closed, words)):
        is_closed = [dated or cell in ticks for dated, cell in zip(is_closed, table.cells["resolved"], strict=True)]
    originals = read_originals(table, keys)
    if has_repeats:
        keys = distinct_keys(table, keys, created)
    labels, priorities = lists(table, "labels"), _priorities(table)
    types, states = read_types(table, labels, tracker, bug_marks), read_states(table, is_closed, originals, tracker)
    rows = _issues(
        key=keys,
        created=created,
        title=table.column("title"),
        url=_addresses(table),
        closed=(None if state.is_open else moment for state, moment in zip(states, resolved, strict=True)),
        issue_type=types.of_rows,
        labels=_with_blocker_ticks(table, labels),
        priority=priorities,
        status=table.each(name_in, "status"),
        reopened=reopened,
        assignee=table.each(people_in, "assignee"),
        reporter=table.each(name_in, "reporter"),
        components=lists(table, "component"),
        **State.as_fields(states),
        **read_versions(table, tracker, release),
    )
    issues = merge_repeats(table, rows) if has_repeats else rows

    seen = set(filter(None, set(priorities)))
    scale = scale_of(tracker, {priority for priority in seen if type_of(priority) != "feature"})
    endings = filter(None, (state.resolution for state in set(states)))
    glossary = replace(glossary_of(tracker, priorities=seen.union(scale), resolutions=endings), types=types.english)
    explain_values(table, "Type", types.of_rows, lambda word: glossary.types.get(word) or type_of(word))
    if types.all_bugs:
        remarks.how_read.append("Every row is a bug.")
    explain_values(table, "Priority", priorities, lambda x: glossary.priorities.get(x) or priority_of(x) or type_of(x))
    return IssueList(
        issues=tuple(issues),
        all_bugs=types.all_bugs,
        knows_open=table.has(*STATE_COLUMNS),
        offered=Vocabulary(priorities=scale),
        glossary=glossary,
        warnings=(*remarks.warnings, *signs_of_a_part(table, row_count)),
        doubts=(*remarks.doubts, *export_doubts(table, rows, types, states)),
        notes=tuple(remarks.notes),
        how_read=tuple(remarks.how_read),
    )


def _issues(**columns: Iterable[object]) -> list[Issue]:
    """Make issues from a column of values for each field. A field without one keeps its default."""
    in_order = [columns.pop(field.name, repeat(field.default)) for field in fields(Issue)]
    if columns:
        raise TypeError(f"An issue has no field {', '.join(columns)}.")
    return list(map(Issue, *in_order))


def _dates(table: Table, zone: tzinfo, words: Collection[str]) -> tuple[list[datetime], Moments, Moments]:
    """Read when each row was found, closed and reopened. `words` stand in place of closing dates."""
    opened, closings = "created" if table.has("created") else "date", table.cells.get("resolved", [])
    cells = {
        opened: table.cells[opened],
        "resolved": ["" if cell in words else cell for cell in closings] if words else closings,
        "reopened": table.each(lambda cell: cell if is_date(cell, table.layout.pattern) else "", "reopened"),
    }
    created, resolved, reopened = read_dates(replace(table, cells=cells), list(cells), zone)
    return filled(table, opened, created), resolved, reopened


def _addresses(table: Table) -> Iterable[str | None]:
    urls = table.cells.get("url")
    return (url if url.startswith(("https://", "http://")) else None for url in urls) if urls else repeat(None)


def _priorities(table: Table) -> list[str | None]:
    """Return each row's severity, or its priority if it has none or if that says "blocker"."""
    is_guess = "severity" in table.sheets[0].guessed

    def rating(*cells: str) -> str | None:
        severity, priority = map(name_in, cells)
        # A guess must not take a blocker away.
        yields = (is_guess or is_word("blocks", priority or "")) and priority_of(severity or "") != "highest"
        return (priority or severity) if yields else (severity or priority)

    return table.each(rating, "severity", "priority")


def _with_blocker_ticks(table: Table, labels: Sequence[tuple[str, ...]]) -> Iterable[tuple[str, ...]]:
    """Turn a yes under a heading such as "Blocker?" into the label of that name."""

    def ticked(own: tuple[str, ...], cell: str) -> tuple[str, ...]:
        return tuple(sorted({*own, "blocker"})) if tick_of(cell) else own

    return map(cache(ticked), labels, table.cells["blocker"]) if table.has("blocker") else labels
