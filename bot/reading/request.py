"""Says which issues a tracker must give."""

from collections.abc import Callable
from datetime import date, tzinfo

from bot.classification.severity import Severities
from bot.cycles.versions import version_of
from bot.discovery.workdays import midnight
from bot.reading.earlier_releases import MOST_ISSUES
from connectors.issue import IssueRequest

Progress = Callable[[int], None]  # told how many issues have been read


def issue_request(
    severities: Severities,
    *,
    started: date,
    last_day: date,
    earliest: date | None,
    version: str | None,
    zone: tzinfo,
    progress: Progress,
) -> IssueRequest:
    """An older issue is wanted if it blocks, if it may, or if it is assigned to `version`."""

    def is_serious(name: str) -> bool:
        return severities.is_blocking(name) or (
            severities.of_name(name) == "critical" and not severities.names_blocking
        )

    return IssueRequest(
        since=midnight(started, zone),
        open_at=midnight(last_day, zone),  # the end of the day before, for yesterday's verdict
        label_matters=lambda label: is_serious(label) or severities.is_unclear_label(label),
        priority_matters=lambda name: is_serious(name) or severities.is_unknown_priority(name),
        release=lambda name: version is not None and version_of(name).is_same(version_of(version)),
        earlier_since=midnight(earliest, zone) if earliest and earliest < started else None,
        most_issues=MOST_ISSUES,
        progress=progress,
    )
