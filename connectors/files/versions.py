"""Reads the versions of an export's rows, and which rows belong to the release."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain

from connectors.errors import InputError
from connectors.files.cells import versions_in
from connectors.files.remarks import quoted
from connectors.files.table import Table

_NAMED = 30  # versions in a refusal


def read_versions(table: Table, tracker: str | None, release: str | None) -> dict[str, Iterable[object]]:
    """Return a column for each of an issue's fields about versions."""
    split = partial(versions_in, table)
    versions, found_in, fix_in = (table.each(split, name) for name in ("versions", "found_in", "fix_in"))
    if tracker == "redmine" and not table.has("fix_in") and "found_in" not in table.layout.chosen:
        found_in, fix_in = fix_in, found_in  # in some languages its target version is just "Version"
    elif not table.has("found_in", "fix_in"):
        found_in = versions
    columns: dict[str, Iterable[object]] = {"versions": versions, "found_in": found_in, "fix_in": fix_in}
    if release:
        name = release.strip().casefold()
        wanted = {name, re.sub(r"^(\d+)\.0$", r"\1", name)}  # a spreadsheet saves version 2.0 as the number 2
        in_release = table.each(lambda cell: not wanted.isdisjoint(map(str.casefold, (cell, *split(cell)))), "versions")
        if not any(in_release):
            raise _no_such_version(table, versions, release)
        columns["in_release"] = in_release
    return columns


def _no_such_version(table: Table, versions: Sequence[tuple[str, ...]], version: str) -> InputError:
    setting = table.layout.setting
    if not table.has("versions"):
        return InputError(
            f"{table.grid.name} has no column of versions for {setting('affects_version')} to choose by. "
            f"Export one, name it in {setting('columns')} as versions, or remove the setting."
        )
    seen = Counter(chain.from_iterable(versions))
    listed = ", ".join(map(quoted, sorted(dict(seen.most_common(_NAMED))))) or "none"
    return InputError(
        f"No row of {table.grid.name} has the version {version!r}. Check {setting('affects_version')}. "
        f"Versions seen{f', the commonest {_NAMED}' * (len(seen) > _NAMED)}: {listed}."
    )
