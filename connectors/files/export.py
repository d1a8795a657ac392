"""Reads an issue export: a row for each issue, from a tracker or a hand-kept log."""

import re
from collections import Counter, deque
from collections.abc import Collection, Iterable, Sequence
from dataclasses import fields, replace
from datetime import datetime, tzinfo
from itertools import chain, filterfalse, repeat
from operator import itemgetter

from connectors.errors import InputError
from connectors.files import cells
from connectors.files.bug_types import Types, read_types
from connectors.files.dates import Moments, filled, read_dates
from connectors.files.doubts import doubts, signs_of_a_part
from connectors.files.explain import explain_values
from connectors.files.keys import read_keys
from connectors.files.pull_requests import without_pull_requests
from connectors.files.remarks import quoted, some
from connectors.files.repeats import across_sheets, apart, each_once
from connectors.files.states import STATE_COLUMNS, State, read_states
from connectors.files.table import Table
from connectors.issue import Glossary, Issue, IssueList, Vocabulary
from connectors.vocabulary.glossary import glossary_of, scale_of, tracker_of
from connectors.vocabulary.meanings import is_unset, means_duplicate, priority_of, status_of, tick_of, type_of

_BATCH = 512  # issues, which stay in the processor's cache
_DIGIT = re.compile(r"\d")
_TWO_POINT_ZERO = re.compile(r"(\d+)\.0")


def issue_export(
    table: Table, *, zone: tzinfo, date_format: str | None, release: str | None, bug_marks: Collection[str]
) -> IssueList:
    """Every row as an issue. `release` is the version whose issues are in the release."""
    row_count, table = len(table.lines), without_pull_requests(table)
    tracker, remarks = tracker_of(table.sheets[0].headings), table.remarks
    created, resolved, marked_closed = _dates(table, zone, date_format)
    keys, originals = read_keys(table)
    if len(table.sheets) > 1:
        keys = across_sheets(table, keys, created)
    # The keys lie in memory among the text of the dates, which is freed only if they are copied out.
    keys = [f"{key} "[:-1] for key in keys]
    table.forget("created", "resolved", "id", "internal_id")
    if has_repeats := len(set(keys)) < len(keys):
        keys = apart(table, keys, created)
    labels, priorities = list(cells.lists(table, "labels")), _priorities(table)
    types, states = read_types(table, labels, tracker, bug_marks), read_states(table, marked_closed)
    # Memory is at its fullest while the issues are made.
    table.forget("type", "labels", "severity", "priority", "status", "resolution")
    rows = _issues(
        len(keys),
        key=keys,
        created=created,
        title=table.column("title"),
        url=cells.addresses(table),
        issue_type=types.of_rows,
        labels=_with_blocker_ticks(table, labels),
        priority=priorities,
        reporter=cells.names(table, "reporter"),
        components=cells.lists(table, "component"),
        **_endings(states, resolved, originals),
        **_versions(table, tracker, release),
    )
    remarks.doubts.extend(doubts(table, rows, types, states))
    issues = each_once(table, keys, rows) if has_repeats else rows

    seen = {priority for priority in set(priorities) if priority}
    scale = scale_of(tracker, {priority for priority in seen if type_of(priority) != "feature"})
    endings = filter(None, (state.resolution for state in set(states)))
    glossary = replace(glossary_of(tracker, priorities=seen.union(scale), resolutions=endings), types=types.english)
    _explain(table, types, priorities, glossary)
    return IssueList(
        issues=tuple(issues),
        all_bugs=types.all_bugs,
        knows_open=not STATE_COLUMNS.isdisjoint(table.columns),
        offered=Vocabulary(priorities=scale),
        glossary=glossary,
        warnings=(*remarks.warnings, *signs_of_a_part(table, issues, row_count)),
        doubts=tuple(remarks.doubts),
        notes=tuple(remarks.notes),
        how_read=tuple(remarks.how_read),
    )


def _issues(count: int, **columns: Iterable[object]) -> list[Issue]:
    """Fills one field of many issues at a time, which is several times faster than calling `Issue` for each."""
    values = {
        getattr(Issue, field.name).__set__: iter(columns.get(field.name, repeat(field.default)))
        for field in fields(Issue)
    }
    issues: list[Issue] = []
    for done in range(0, count, _BATCH):
        batch = list(map(object.__new__, repeat(Issue, min(_BATCH, count - done))))
        for fill, column in values.items():
            deque(map(fill, batch, column), maxlen=0)
        issues += batch
    return issues


def _dates(table: Table, zone: tzinfo, date_format: str | None) -> tuple[list[datetime], Moments, list[bool]]:
    """When each row was found and closed, and whether it says that it was closed."""
    opened, closings = "created" if "created" in table.columns else "date", table.column("resolved")
    # "Closed" may hold yes, no or "pending" in place of a date.
    words = {cell: _says_closed(cell) for cell in set(filterfalse(_DIGIT.search, filter(None, closings)))}
    if unknown := sorted(cell for cell, said in words.items() if said is None and not is_unset(cell)):
        heading = quoted(table.columns["resolved"].heading)
        table.remarks.notes.append(f"In {heading}, these are no dates and close nothing: {some(unknown)}.")
    if words:
        table = replace(table, cells=table.cells | {"resolved": ["" if cell in words else cell for cell in closings]})
    names = [opened, "resolved"] if any(table.column("resolved")) else [opened]
    moments = read_dates(table, names, zone=zone, date_format=date_format, setting="source.date_format")
    resolved: Moments = moments[1] if len(names) > 1 else [None] * len(closings)
    marked = [bool(moment or words.get(cell)) for moment, cell in zip(resolved, closings, strict=True)]
    return filled(table, opened, moments[0]), resolved, marked


def _says_closed(word: str) -> bool | None:
    return stage in ("closed", "ended") if (stage := status_of(word)) else tick_of(word)


def _priorities(table: Table) -> list[str | None]:
    severities, priorities = cells.names(table, "severity"), cells.names(table, "priority")
    if "severity" in table.sheets[0].guessed:  # a guess must not take a blocker away
        return cells.each(zip(severities, priorities, strict=True), _worse)
    return [severity or priority for severity, priority in zip(severities, priorities, strict=True)]


def _worse(names: tuple[str | None, str | None]) -> str | None:
    severity, priority = names
    return severity if severity and priority_of(severity) == "highest" else priority or severity


def _with_blocker_ticks(table: Table, labels: Sequence[tuple[str, ...]]) -> Sequence[tuple[str, ...]]:
    """A yes under a heading such as "Blocker?" is the label of that name."""
    if "blocker" not in table.columns:
        return labels
    rows = zip(labels, table.column("blocker"), strict=True)
    return cells.each(rows, lambda row: tuple(sorted({*row[0], "blocker"})) if tick_of(row[1]) else row[0])


def _endings(
    states: Sequence[State], resolved: Moments, originals: Sequence[str | None]
) -> dict[str, Iterable[object]]:
    is_open, resolutions = list(map(itemgetter(0), states)), list(map(itemgetter(1), states))
    is_duplicate = cells.each(resolutions, means_duplicate)
    if any(originals):
        # People draw duplicate links both ways round, so a link does not outweigh a resolution such as Fixed.
        is_duplicate = [
            said or (original is not None and resolution is None)
            for said, original, resolution in zip(is_duplicate, originals, resolutions, strict=True)
        ]
        originals = [original if said else None for original, said in zip(originals, is_duplicate, strict=True)]
    return {
        "is_open": is_open,
        "closed": (None if still else moment for still, moment in zip(is_open, resolved, strict=True)),
        "resolution": resolutions,
        "is_duplicate": is_duplicate,
        "duplicate_of": originals,
    }


def _versions(table: Table, tracker: str | None, release: str | None) -> dict[str, Iterable[object]]:
    versions = list(cells.versions(table, "versions"))
    found_in, fix_in = cells.versions(table, "found_in"), cells.versions(table, "fix_in")
    if tracker == "redmine" and "fix_in" not in table.columns and "found_in" not in table.chosen:
        found_in, fix_in = fix_in, found_in  # in some languages its target version is just "Version"
    elif not table.columns.keys() & {"found_in", "fix_in"}:
        found_in = iter(versions)
    columns: dict[str, Iterable[object]] = {"versions": versions, "found_in": found_in, "fix_in": fix_in}
    if release:
        # A spreadsheet saves version 2.0 as the number 2.
        wanted = {
            name := release.strip().casefold(),
            *(whole.groups() if (whole := _TWO_POINT_ZERO.fullmatch(name)) else ()),
        }
        pairs = zip(table.column("versions"), versions, strict=True)
        in_release = cells.each(pairs, lambda pair: not wanted.isdisjoint(map(str.casefold, (pair[0], *pair[1]))))
        if not any(in_release):
            raise _no_such_version(table, versions, release)
        columns["in_release"] = in_release
    return columns


def _no_such_version(table: Table, versions: Sequence[tuple[str, ...]], version: str) -> InputError:
    if "versions" not in table.columns:
        return InputError(
            f"{table.grid.name} has no column of versions for source.affects_version to choose by. "
            "Export one, name it in source.columns as versions, or remove the setting."
        )
    seen = Counter(chain.from_iterable(versions))
    listed = ", ".join(quoted(name) for name in sorted(dict(seen.most_common(30)))) or "none"
    return InputError(
        f"No row of {table.grid.name} has the version {version!r}. Check source.affects_version. "
        f"Versions seen{', the commonest 30' if len(seen) > 30 else ''}: {listed}."
    )


def _explain(table: Table, types: Types, priorities: Sequence[str | None], glossary: Glossary) -> None:
    def kind(word: str) -> str:
        return glossary.types.get(word) or type_of(word) or "not known, so no bug unless source.bug_types names it"

    def rank(word: str) -> str:
        unknown = "marks a wish" if type_of(word) == "feature" else "not known, unless [severity] names it"
        return glossary.priorities.get(word) or priority_of(word) or unknown

    explain_values(table, "Type", types.of_rows, kind)
    if types.all_bugs:
        table.remarks.how_read.append("Every row is a bug.")
    explain_values(table, "Priority", priorities, rank)
