"""Names the rows of an export as people write them, and follows duplicate links between them."""

import re
from collections.abc import Iterator, Sequence

from connectors.files.table import Table
from connectors.vocabulary.meanings import is_unset, means_duplicate
from connectors.vocabulary.words import is_word

_NO_ID = frozenset({"", "-", "?", "n/a", "N/A"})
_ISSUE_ADDRESS = re.compile(r"https?://[^/]+/(.+?)(?:/-)?/(?:issues|work_items)/(\d+)")
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_LINK = re.compile(r"[^\s,;|]+")
_RELATION = re.compile(r"(?:^|,)([^,#]*)#(\d+)")  # Redmine's "Is duplicate of #89, Blocks #90"


def read_keys(table: Table) -> list[str]:
    """Return each row's key. A row without an id is named by its line."""
    ids, urls = table.column("id"), table.column("url")
    numbered = table.is_headed("id", "number") or (table.has("id") and table.columns["id"].heading == "#")
    if not (numbered or any(urls) or any(map("".join(ids).__contains__, ".+"))) and _NO_ID.isdisjoint(ids):
        return list(ids)
    keys, projects = [], []
    for row, (name, url) in enumerate(zip(ids, urls, strict=True)):
        if _ROUNDED.fullmatch(name):
            raise table.error(row, "id", ", which a spreadsheet has rounded. Export the file again.")
        address = _ISSUE_ADDRESS.fullmatch(url)
        projects.append(address[1] if address else "")
        if address:
            keys.append(f"#{address[2]}")
        elif name not in _NO_ID:
            number = name.removesuffix(".0")  # a data frame with one id missing writes the rest as 12.0
            keys.append(f"{'#' if numbered else ''}{number}" if number.isdecimal() else name)
        else:
            keys.append(f"line {table.lines[row]}" if table.grid.form != "records" else f"issue {row + 1}")
    if len(set(projects) - {""}) > 1:  # in the export of a group, each project has its own #1
        return [project + key for project, key in zip(projects, keys, strict=True)]
    return keys


def read_originals(table: Table, keys: Sequence[str]) -> list[str | None]:
    """Return for each row the key of the issue that a link says it duplicates."""
    if not table.has("duplicate_of", "duplicated_by", "relations"):
        return [None] * len(keys)
    known = dict(zip(table.cells.get("internal_id", keys), keys, strict=True))
    known.update(zip(keys, keys, strict=True))

    def links(column: str) -> Iterator[tuple[str, str]]:
        """Yield the key of each row with a link in this column, and the key that the link names."""
        for key, cell in zip(keys, table.cells.get(column, ()), strict=False):
            for name in _linked_names(column, cell) if cell else ():
                forms = (name, f"#{name}", name.removeprefix("#"), name.removesuffix(".0"), name.upper())
                yield key, next((known[form] for form in forms if form in known), name)

    # Jira's inward link stands on the original and means "is duplicated by". Of a row's own links, the first counts.
    original_of = {duplicate: original for original, duplicate in links("duplicated_by")}
    original_of |= reversed([*links("duplicate_of"), *links("relations")])
    _turn_links_round(table, keys, original_of)
    return [None if original_of.get(key) == key else original_of.get(key) for key in keys]


def _linked_names(column: str, cell: str) -> list[str]:
    if column == "relations":
        return [number for relation, number in _RELATION.findall(cell) if is_word("duplicates", relation)]
    return [name for name in _LINK.findall(cell) if name != "0" and not is_unset(name)]


def _turn_links_round(table: Table, keys: Sequence[str], original_of: dict[str, str]) -> None:
    """Turn each link that was drawn the wrong way. If just one end is resolved as a duplicate, that end is it."""
    endings = table.cells.get("resolution") or table.column("status")
    duplicates = {key for key, ending in zip(keys, endings, strict=True) if means_duplicate(ending)}
    backwards = [
        (key, other)
        for key, other in original_of.items()
        if other in duplicates and key not in duplicates and original_of.get(other, key) == key
    ]
    for key, other in sorted(backwards):
        del original_of[key]
        original_of.setdefault(other, key)
