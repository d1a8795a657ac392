"""Says which issues a tracker must give."""

from collections.abc import Callable, Sequence
from datetime import date

from bot.classification.severity import Severities
from bot.config.schema import Config
from bot.cycles.cycle import Cycle
from bot.cycles.versions import version_of
from bot.discovery.workdays import midnight
from bot.reading.earlier_releases import MOST_ISSUES
from connectors.issue import IssueRequest

Progress = Callable[[int], None]  # told how many issues have been read


def issue_request(
    config: Config, judged: Sequence[Cycle], before: Sequence[Cycle], day: date, progress: Progress, *, replays: bool
) -> IssueRequest:
    """Ask for the issues of the releases to be judged and of those before, and for older ones that may be serious.

    A replay of the earlier releases also needs the old blockers that were open in their time.
    """
    zone, started = config.release.zone, min(day, *(cycle.started or day for cycle in judged))
    earliest = min((cycle.started for cycle in before if cycle.started), default=started)
    scales = [Severities(config.severity, release=cycle.version) for cycle in judged]
    picked = [cycle.version for cycle in judged] + [config.source.describe().version]
    versions = [version_of(name) for name in picked if name]
    # Critical may be the worst class there is, unless the config says which classes block.
    serious = {*scales[0].blocking, *config.limits.open, *(() if scales[0].names_blocking else ("critical",))}
    return IssueRequest(
        since=midnight(started, zone),
        open_at=midnight(min(earliest, started) if replays else started, zone),
        label_matters=lambda name: any(s.of_label(name) in serious or s.is_unclear_label(name) for s in scales),
        priority_matters=lambda name: any(
            s.of_priority(name) in serious or s.is_unknown_priority(name) for s in scales
        ),
        release=lambda name: any(map(version_of(name).is_same, versions)),
        earlier_since=midnight(earliest, zone) if earliest < started else None,
        most_issues=MOST_ISSUES,
        progress=progress,
    )
