"""Says whether a release that is too early to judge is on track, or why it is at risk."""

from enum import StrEnum, auto

from bot.assessment.checks import Status
from bot.assessment.decision import Decision
from bot.assessment.scope import Stage
from bot.models.progress import ProgressReason, progress_of


class Risk(StrEnum):
    OPEN_BUGS = auto()  # a blocker, or more than a limit allows
    OPEN_QUESTION = auto()
    MORE_BUGS = auto()
    HARDLY_ANY_BUGS = auto()
    LATE = auto()  # testing will pay until after the planned day
    NONE = auto()  # it is on track


def is_early(night: Decision) -> bool:
    """Tell whether the release is too far from its end for its testing to be judged, and nobody has waived that."""
    return night.scope.stage is Stage.EARLY and night.checks["scope"].status is Status.FAILED


def risk_of(night: Decision) -> Risk | None:
    """Return the worst risk to an early release. None if it is not early, or if the team does not wait for that."""
    if not (is_early(night) and (night.checks["scope"].required or night.checks["testing"].stands_in_the_way)):
        return None
    progress, ship_date, scope = progress_of(night.tally.series), night.ship_date, night.scope
    signs = {
        Risk.OPEN_BUGS: Status.FAILED in (night.checks["blockers"].status, night.checks["limits"].status),
        Risk.OPEN_QUESTION: night.checks["data"].stands_in_the_way,
        Risk.MORE_BUGS: progress and progress.reason is ProgressReason.MORE_BUGS,
        Risk.HARDLY_ANY_BUGS: progress and progress.reason is ProgressReason.HARDLY_ANY_BUGS,
        # Bugs always come fast at first, so the earlier releases are the better guide where there are any.
        Risk.LATE: not progress and ship_date and scope.is_planned and scope.ends and ship_date.earliest > scope.ends,
    }
    return next((risk for risk, holds in signs.items() if holds), Risk.NONE)
