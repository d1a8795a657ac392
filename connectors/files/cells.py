"""Reads the cells of an export that hold a name or a list of names."""

import re
import unicodedata

from connectors.files.table import Table
from connectors.vocabulary.meanings import is_unset

_VERSION_LIST = re.compile(r"v?\d+\.\S+(?: +v?\d+\.\S+)+")  # 3.3.0 3.4.0, but not Release 2.0
_DECIMAL_COMMA = re.compile(r"^(\d+),(\d+)$", re.MULTILINE)  # a spreadsheet took version 2.1 for a number
# A data frame saves a list as Python prints it: ['bug'], [{'id': 1, 'name': 'bug'}] or [Label(name="bug")].
_PRINTED_LIST = re.compile(r"""\[(?:(?:[{'"]|Label\().*)?\]""", re.DOTALL)
_QUOTED = re.compile(r"""(['"])(.{0,200}?)\1""")
_NAME = re.compile(rf"""['"](?:name|login)['"]: ?{_QUOTED.pattern}""")
_LINES, _ANY_MARK = r"\n", r"[\n,;|]"


def name_in(cell: str) -> str | None:
    """Return the name in a cell, or None if the cell says that there is none."""
    return None if is_unset(cell) else unicodedata.normalize("NFKC", cell)  # full-width letters as plain ones


def people_in(cell: str) -> str | None:
    """Return the people in a cell as one text, or None if it names nobody."""
    return ", ".join(name for name in _split(cell, _LINES) if name.lower() != "unassigned") or None


def lists(table: Table, column: str) -> list[tuple[str, ...]]:
    """Split each cell of a column into names. JSON and XML have real lists, so a name there may hold a comma."""
    # Azure DevOps's API gives all tags in one string.
    is_text = table.grid.form != "records" or (table.has(column) and table.columns[column].heading == "Tags")
    return table.each(lambda cell: _split(cell, _ANY_MARK if is_text else _LINES), column)


def versions_in(table: Table, cell: str) -> tuple[str, ...]:
    """Split a cell of this table into versions."""
    if table.grid.delimiter != ",":
        cell = _DECIMAL_COMMA.sub(r"\1.\2", cell)
    if _VERSION_LIST.fullmatch(cell):
        return _split(cell, r"[\s,;|]")
    return _split(cell, _LINES if table.grid.form == "records" else _ANY_MARK)


def _split(cell: str, separators: str) -> tuple[str, ...]:
    parts = re.split(separators, cell)
    if _PRINTED_LIST.fullmatch(cell):
        parts = [text for _, text in (_NAME if "{" in cell else _QUOTED).findall(cell)]
    return tuple(sorted({name for part in parts if (name := name_in(part.strip()))}))
