"""Raises what an export leaves in doubt: its types, its states, its priorities, and whether it is whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

from connectors.files.bug_types import Types
from connectors.files.remarks import counted, quoted, some
from connectors.files.states import STATE_COLUMNS, State
from connectors.files.table import Table
from connectors.issue import Issue, SourceDoubt
from connectors.vocabulary.meanings import status_of

_EXPORT_CAPS = {"records": (30, 100, 1000), "text": (500, 1000, 10_000), "workbook": (1000, 10_000)}
_MANY_OPEN = 10  # issues, of which some would be closed by now


@dataclass(frozen=True, kw_only=True)
class ColumnDoubt(SourceDoubt):
    """A doubt that ends once the user chooses a column. Its `names` are the headings to choose from."""

    column: str  # our name for it
    types: tuple[str, ...] = ()  # those of the rows in doubt
    is_lasting: bool = True


def export_doubts(table: Table, rows: Sequence[Issue], types: Types, states: Sequence[State]) -> Iterator[SourceDoubt]:
    """Raise the doubts that the user has not settled. `rows` has an issue for each row."""
    kinds = set(states)
    if any(types.in_doubt) and types.doubted not in table.layout.chosen:
        yield _unmarked_rows(table, _by_key(compress(rows, types.in_doubt)), types.doubted)
    if "resolution" not in table.layout.chosen and any(state.in_doubt for state in kinds):
        yield _unknown_resolutions(table, _by_key(compress(rows, (state.in_doubt for state in states))))
    yield from _unknown_statuses(table, rows, states)
    is_all_open = table.has(*STATE_COLUMNS) and len(rows) >= _MANY_OPEN and all(state.is_open for state in kinds)
    if is_all_open and all(map(status_of, set(table.column("status")) - {""})):  # an unknown one may mean closed
        yield SourceDoubt(
            kind="only_open_issues",
            question="does the export leave out the closed issues?",
            message=f"All {len(rows):,} issues in the file are open. Closed bugs count too, and may be missing.",
            fix='Export it again without a filter on the status. In Redmine, set that filter to "all".',
        )
    yield from _unread_columns(table, rows)


def signs_of_a_part(table: Table, rows: int) -> Iterator[str]:
    """Warn if the export may leave out issues, or what is needed to judge them."""
    if rows in _EXPORT_CAPS[table.grid.form] and not table.grid.states_its_size:
        yield f"{table.grid.name} has exactly {rows:,} issues, where exports often stop. Check that none is missing."
    if table.has("priority", "severity") and not table.has(*STATE_COLUMNS):
        yield f"{table.grid.name} has no status, resolution or closing date, so every bug counts as open."


def _unread_columns(table: Table, rows: Sequence[Issue]) -> Iterator[SourceDoubt]:
    """Raise a doubt if a column that was not read may hold the priority, the type or a count of bugs."""
    header, settled = table.sheets[0], table.columns.keys() | table.layout.chosen.keys()
    if header.may_rate and not settled & {"severity", "priority"} and any(issue.is_open for issue in rows):
        yield ColumnDoubt(
            kind="unread_priority",
            question="which column holds the priority?",
            message="No column is known to hold the priority, so a blocker may be missed. "
            f"It may be {some(header.may_rate)}.",
            column="priority",
            names=header.may_rate,
            worse=(),
            unrated=tuple(dict.fromkeys(issue.key for issue in rows if issue.is_open)),
        )
    if header.may_type and not settled & {"type", "labels"}:
        yield ColumnDoubt(
            kind="unread_type",
            question="is every row a bug?",
            message=f"Every row counts as a bug, but the type may be in {some(header.may_type)}.",
            column="type",
            names=header.may_type,
        )
    if header.may_count and "found" not in settled and len({issue.created for issue in rows}) == len(rows):
        yield ColumnDoubt(
            kind="unread_counts",
            question="is each row one bug, or a day's count?",
            message=f"Each row counts as one bug, but {some(header.may_count)} may hold the number of bugs found.",
            column="found",
            names=header.may_count,
        )


def _unmarked_rows(table: Table, issues: Sequence[Issue], column: str) -> SourceDoubt:
    heading, rows = table.columns[column].heading, counted(len(issues), "row")
    types = tuple(dict.fromkeys(issue.issue_type or "" for issue in issues))
    return ColumnDoubt(
        kind="unmarked_rows",
        question="is every row a bug?",
        message=f"Types in {quoted(heading)} that are not known leave out {rows}: {some(types)}."
        if column == "type"
        else f"Few rows are tagged as bugs in {quoted(heading)} and none as other work, which leaves out {rows}.",
        column=column,
        names=(heading,),
        types=tuple(filter(None, types)),
        worse=tuple(replace(issue, issue_type="Bug") for issue in issues),
    )


def _unknown_resolutions(table: Table, issues: Sequence[Issue]) -> SourceDoubt:
    return ColumnDoubt(
        kind="unknown_resolution",
        question="are these issues really closed?",
        message=f"Nothing closes {counted(len(issues), 'issue')} but a resolution that is not known: "
        f"{some(issue.resolution or '' for issue in issues)}.",
        fix="If any of them is still open, export the closing date too.",
        column="resolution",
        names=(table.columns["resolution"].heading,),
        worse=tuple(replace(issue, is_open=True, closed=None, resolution=None) for issue in issues),
    )


def _unknown_statuses(table: Table, rows: Sequence[Issue], states: Sequence[State]) -> Iterator[SourceDoubt]:
    """Raise a doubt where only a date closes an issue, though the file has a status for that and this is another."""
    statuses = set(table.cells.get("status", ())) - {""}
    unknown = {status for status in statuses if not status_of(status)}
    if not unknown or "closed" not in map(status_of, statuses):
        return
    cells = zip(rows, states, table.column("status"), table.column("status_category"), strict=True)
    issues = _by_key(
        issue
        for issue, state, status, category in cells
        if status in unknown and not (state.is_open or state.resolution or state.is_duplicate or status_of(category))
    )
    if names := sorted({issue.status or "" for issue in issues}):
        yield SourceDoubt(
            kind="unknown_status",
            question="are these issues really closed?",
            message=f"A date closes {counted(len(issues), 'issue')} whose status is not known: {some(names)}. "
            "An issue that was reopened may keep that date.",
            fix="If any of them is still open, clear its closing date.",
            names=tuple(names),
            is_lasting=True,
            worse=tuple(replace(issue, is_open=True, closed=None) for issue in issues),
        )


def _by_key(issues: Iterator[Issue]) -> list[Issue]:
    return list({issue.key: issue for issue in issues}.values())
