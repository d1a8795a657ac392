"""Leaves out the pull requests that GitHub lists among issues."""

import re

from connectors.errors import InputError
from connectors.files.remarks import counted
from connectors.files.table import Table
from connectors.vocabulary.meanings import tick_of
from connectors.vocabulary.words import plain

_ADDRESS = re.compile(r"/(?:pulls?|merge_requests)/(\d+)")
_TYPES = ("pr", "pullrequest", "mergerequest")
_ITS_FIELD = ("{'", '{"', "https://api.", "PR_", "MDExOlB1bGxSZXF1ZXN0")  # the API's object, address and node ids


def without_pull_requests(table: Table) -> Table:
    """Drop the pull requests. A log may link each bug to its fix, so an address counts only if it is the row's own."""
    types = {cell for cell in set(table.cells.get("type", ())) if plain(cell) in _TYPES}
    heading = {name: plain(table.columns[name].heading) for name in ("url", "pull_request") if name in table.columns}
    if not (types or heading):
        return table
    is_own = heading.get("url") in ("htmlurl", "weburl") or _lists_both_kinds(table)
    is_a_trackers = (
        is_own
        or heading.get("url") == "url"
        or table.is_headed("id", "number")
        or table.grid.form == "records"
        or heading.get("pull_request", "").startswith(("is", "node"))
        or all(cell.lower() in ("true", "false") for cell in table.column("pull_request"))
    )
    if not (types or is_a_trackers):
        return table

    def is_pull(number: str, url: str, pull: str, kind: str) -> bool:
        if kind in types or tick_of(pull) or pull.startswith(_ITS_FIELD) or (is_own and _ADDRESS.search(url)):
            return True
        if heading.get("pull_request", "").startswith("is") and pull in ("1", "1.0"):
            return True
        return number.removeprefix("#").removesuffix(".0") in _ADDRESS.findall(f"{url} {pull}")

    kept = [not is_pull(*row) for row in zip(*map(table.column, ("id", "url", "pull_request", "type")), strict=True)]
    if all(kept):
        return table
    if not any(kept):
        raise InputError(f"{table.grid.name} lists only pull requests. Export the issues.")
    table.remarks.notes.append(f"Left out: {counted(kept.count(False), 'pull request')}.")
    return table.only(kept)


def _lists_both_kinds(table: Table) -> bool:
    """Tell whether every row has the address of an issue or of a pull request, and none has a log's severity."""
    urls = table.column("url")
    are_addresses = all("/issues/" in url or _ADDRESS.search(url) for url in urls)
    return are_addresses and any("/issues/" in url for url in urls) and not table.has("severity", "priority")
