"""Counts the bugs found by the team, by outsiders and by both, for the bug formula."""

from collections.abc import Sequence

from bot.config.schema import BugFormula
from bot.discovery.bugs import Bug
from bot.discovery.names import Names
from bot.models.evidence import Overlap
from connectors.issue import Issue


def count_overlap(bugs: Sequence[Bug], table: BugFormula) -> Overlap | None:
    """None where nothing tells who found what."""
    if table.known is not None and table.reported is not None and table.shared is not None:
        return Overlap(table.known, table.reported, table.shared)
    team = {name.casefold().removeprefix("@") for name in table.team}
    sides = ((True, Names(table.team_labels)), (False, Names(table.outside_labels)))

    def by_team(report: Issue) -> set[bool]:
        if labelled := {side for side, labels in sides if labels.any_of(report.labels)}:
            return labelled
        if team:
            return {(report.reporter or "").casefold() in team}
        if bool(table.team_labels) != bool(table.outside_labels):  # one side is labelled, so the rest are the other
            return {bool(table.outside_labels)}
        return set() if report.by_member is None else {report.by_member}

    finders = [{side for report in bug.reports for side in by_team(report)} for bug in bugs]
    if not any(finders):
        return None
    return Overlap(
        known=sum(True in found for found in finders),
        reported=sum(False in found for found in finders),
        shared=sum(len(found) == 2 for found in finders),
    )
