"""Builds the types of the [source] and [[report]] tables from the catalog of trackers."""

from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from bot.fields import Table, Variable
from bot.sources.catalog import TRACKERS
from bot.sources.protocol import CommentPlace, Source, Tracker, kind_of


class Chat(Table):
    kind: Literal["slack", "teams", "discord", "webhook", "apprise"]
    url_env: Variable
    when: Literal["nightly", "on_change"] = "nightly"

    @property
    def label(self) -> str:
        return f"{self.kind} ({self.url_env})"


if TYPE_CHECKING:
    SourceTable = Source
    Destination = CommentPlace | Chat
else:
    SourceTable = Annotated[reduce(or_, (tracker.source for tracker in TRACKERS)), Field(discriminator="kind")]
    _COMMENTS = [tracker.comment for tracker in TRACKERS if tracker.comment]
    Destination = Annotated[reduce(or_, [*_COMMENTS, Chat]), Field(discriminator="kind")]


def completed(tables: dict[str, Any]) -> dict[str, Any]:
    """Fill in the default [[report]] of the config's raw tables, and the keys that a report takes from the source."""
    source = _lower_kind(tables.get("source"))
    kind = source.get("kind") if isinstance(source, dict) else None
    tracker = next((tracker for tracker in TRACKERS if tracker.kind == kind), None)
    usual = [{"kind": kind_of(tracker.comment)}] if tracker and tracker.comment and tracker.comments_by_default else []
    reports = tables.get("report", usual)
    if isinstance(reports, dict):  # [report] where [[report]] was meant
        reports = [reports]
    if isinstance(reports, list):
        reports = [_with_access(_lower_kind(report), source, tracker) for report in reports]
    return tables | {"report": reports} | ({"source": source} if source else {})


def _lower_kind(table: Any) -> Any:
    """Put a table's kind in lower case, since people write "GitHub" and "Slack"."""
    if isinstance(table, dict) and isinstance(kind := table.get("kind"), str):
        return table | {"kind": kind.strip().lower()}
    return table


def _with_access(report: Any, source: Any, tracker: Tracker | None) -> Any:
    """Give a comment on the source's own server the source's sign-in keys, unless it sets its own."""
    if not (tracker and tracker.access and tracker.comment and isinstance(report, dict)):
        return report
    keys, address = tracker.access.model_fields, tracker.address_key
    home = source.get(address, keys[address].default)
    is_same_server = str(report.get(address, home)).rstrip("/") == str(home).rstrip("/")
    if report.get("kind") != kind_of(tracker.comment) or not is_same_server:  # one server's token is not for another
        return report
    return {key: source[key] for key in keys if key in source} | report
