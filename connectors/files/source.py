"""Reads the file that a release is assessed from, which its header shows to be an export or a count table."""

from collections.abc import Collection, Mapping
from datetime import tzinfo
from pathlib import Path

from connectors.collector import collector_paused
from connectors.errors import InputError, SettingName
from connectors.files.columns import SOURCE
from connectors.files.counts import CountTable, count_table
from connectors.files.explain import explain_columns
from connectors.files.export import issue_export
from connectors.files.layout import Layout
from connectors.files.sheets import find_source, is_counts, is_export
from connectors.files.table import read_table
from connectors.issue import IssueList


@collector_paused()
def read_source(
    path: Path,
    *,
    zone: tzinfo,
    date_format: str | None = None,
    columns: Mapping[str, str] = {},
    encoding: str | None = None,
    affects_version: str | None = None,
    cumulative: bool | None = None,
    bug_marks: Collection[str] = (),
    setting: SettingName = str,
) -> IssueList | CountTable:
    """Read an export or a count table. `zone` is that of the times which carry none.

    `bug_marks` are the user's own types and labels for bugs. A file that has one needs no guess at its bugs.
    """
    layout = Layout(
        known=SOURCE,
        suffices=lambda names: is_export(names) or is_counts(names),
        needs="An issue export needs 'created'; a count table needs 'found' with 'date' or 'period'.",
        chosen=columns,
        encoding=encoding,
        date_format=date_format,
        setting=setting,
    )
    table = read_table(path, layout, find_source)
    explain_columns(table)
    if not is_counts(table.columns):
        return issue_export(table, zone=zone, release=affects_version, bug_marks=bug_marks)
    if affects_version:
        raise InputError(f"{path} is a count table, which has no versions. Remove {setting('affects_version')}.")
    return count_table(table, cumulative=cumulative)
