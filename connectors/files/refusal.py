"""Says why a file cannot be a release's source, and what would make it one."""

import re

from connectors.errors import InputError
from connectors.files.header import Header
from connectors.files.layout import Layout
from connectors.vocabulary.glossary import tracker_of
from connectors.vocabulary.words import meaning, plain

_ADD_THE_DAY = {
    "bugzilla": 'In Bugzilla, choose Change Columns below the list, add "Opened", and export it again.',
    "redmine": 'In Redmine, export it again with "All Columns", which adds "Created", and the status "all".',
    "mantis": "In Mantis, add date_submitted to the CSV columns under Manage Columns, and export it again.",
    "jira": 'In Jira, export it again with all fields, which adds "Created".',
    "azure": 'In Azure DevOps, add "Created Date" under Column options, and export it again.',
}
_BUGZILLAS_LIST = {"bugid", "product", "resolution"}  # with the headings that it gives people
_DAY = re.compile(r"\d\d[-/.]\w+[-/.]\d\d")
_DERIVED = ("internal_id", "found_in", "fix_in", "period", "date")


class MissingColumns(InputError):
    """A needed column was not found. It may be there under a heading that is not known."""

    def __init__(self, message: str, proposal: dict[str, str]) -> None:
        super().__init__(message)
        self.proposal = proposal  # the likeliest heading for each of our names


def check_chosen(name: str, header: Header, layout: Layout) -> None:
    """Refuse a header that lacks a heading which the user has named."""
    setting = layout.setting("columns")
    for ours, heading in layout.chosen.items():
        if plain(heading) and ours not in header.columns:
            raise InputError(f"{name} has no column {heading!r}, which {setting} gives for {ours}. {header.seen}")


def no_source(name: str, header: Header, layout: Layout) -> InputError:
    """Make the error for a file that lacks a needed column, with the best advice that its header allows."""
    if not header.columns and _DAY.search(" ".join(header.headings)):
        return InputError(f"{name} seems to have no header. Add a first row that names its columns. {layout.needs}")
    is_bugzilla = set(map(plain, header.headings)) >= _BUGZILLAS_LIST
    advice = _ADD_THE_DAY.get(tracker_of(header.headings) or ("bugzilla" if is_bugzilla else ""))
    if advice and not header.may_date:
        return InputError(f"{name} lacks a column with the day on which each bug was found. {header.seen} {advice}")
    advice = f"If yours go by other names, give them in {layout.setting('columns')}."
    message = f"{name} lacks a column that is needed. {header.seen} {layout.needs} {advice}"
    return MissingColumns(message, _proposal(header, layout))


def _proposal(header: Header, layout: Layout) -> dict[str, str]:
    """Propose a heading for every column that is known or guessed, so that choosing them loses nothing."""
    known = {name: column.heading for name, column in header.columns.items()} | {**header.guessed, **layout.chosen}
    # A start may be only planned, so it is offered for a person to check, and never taken in silence.
    starts = [heading for heading in header.headings if meaning("headings", heading) == "started"]
    day = known.get("date") or next(iter((*header.may_date, *starts)), None)
    if "found" in known or (header.may_count and not known.keys() & {"title", "priority", "severity", "type"}):
        time = {"date": day} if day else {"period": known.get("period") or known.get("id") or "HEADING"}
        return time | {"found": known.get("found") or header.may_count[0]}
    return {"created": day or "HEADING"} | {
        name: heading for name, heading in known.items() if name not in ("created", *_DERIVED)
    }
