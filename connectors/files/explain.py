"""Says which column was taken for what, and how each value was read."""

from collections import Counter
from collections.abc import Callable, Iterable

from connectors.files.remarks import counted, quoted, some
from connectors.files.table import Table
from connectors.vocabulary.words import meaning

_LISTED = 20  # values of one column
_UNREAD = 40  # headings
_HOLDS = {"created": "the day found", "resolved": "the day closed"}


def explain_columns(table: Table) -> None:
    """Note which column was taken for what, and which were not read."""
    remarks, setting = table.remarks, table.layout.setting("columns")
    for header in table.sheets:
        sheet = f"Sheet {quoted(header.grid.sheet)}: " * bool(header.grid.sheet)
        taken = {name: column.heading for name, column in header.columns.items()}
        guessed = {name: heading for name, heading in header.guessed.items() if meaning("headings", heading) != "date"}
        for name, heading in taken.items():
            why = f" (by {setting})" if name in table.layout.chosen else " (by its values)" if name in guessed else ""
            remarks.how_read.append(f"{sheet}{name} is the column {quoted(heading)}{why}.")
        if unread := [heading for heading in header.headings if heading not in taken.values()]:
            remarks.how_read.append(f"{sheet}Not read: {some(unread, _UNREAD)}.")
        sure = [f"{quoted(taken[name])} as {_HOLDS.get(name, f'the {name}')}" for name in guessed if name in taken]
        note = f"Columns were taken by their values: {', '.join(sure)}. To overrule that, set {setting}."
        if sure and note not in remarks.notes:
            remarks.notes.append(note)


def explain_values(table: Table, what: str, values: Iterable[str | None], read: Callable[[str], str | None]) -> None:
    """Note how each of a column's commonest values was read."""
    seen = Counter(values)
    del seen[None], seen[""]
    for value, rows in seen.most_common(_LISTED):
        said = read(value or "") or "not known"
        table.remarks.how_read.append(f"{what} {quoted(value or '')} ({counted(rows, 'row')}): {said}.")
    if len(seen) > _LISTED:
        table.remarks.how_read.append(f"{what}: {counted(len(seen) - _LISTED, 'rarer value')} not shown.")
