"""Refuses a config that asks for what its source cannot give."""

from collections.abc import Sequence

from bot.config.schema import Limits
from bot.models.costs import Costs
from bot.models.usual_pace import FEWEST_RELEASES
from connectors.errors import InputError
from connectors.issue import IssueList


def require_open_bugs(limits: Limits, listed: IssueList | None, source: str, place: str) -> None:
    """A limit that cannot be checked must not pass."""
    if limits.open and not (listed and listed.knows_open):
        raise InputError(
            f"{place}: limits.open cannot be checked, as {source} does not say which bugs are open. "
            "Use an export with a status or a closing date, or remove [limits]."
        )


def require_measure(costs: Costs | None, earlier: int, most: int, place: str, why_so_few: Sequence[str]) -> None:
    if costs is None and most < FEWEST_RELEASES:
        raise InputError(
            f"{place}: a verdict needs either costs or {FEWEST_RELEASES} earlier releases, but release.earlier is "
            f"{most}. Raise it, or add testing_per_day and escaped_bug under [costs]."
        )
    if costs is None and earlier < FEWEST_RELEASES:
        why = "".join(f"{reason} " for reason in why_so_few)
        raise InputError(
            f"{place}: a verdict needs either costs or {FEWEST_RELEASES} earlier releases to compare with, and the "
            f"bugs of {earlier or 'none'} {'are' if earlier else 'were'} found. {why}"
            "Add testing_per_day and escaped_bug under [costs]; or publish the earlier releases in the tracker, or "
            "list them in a file with the columns version and released, "
            'named by calendar = "releases.csv" under [release].'
        )
