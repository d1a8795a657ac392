"""The named checks that a verdict is made from, and how their results sum up."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum, auto

from bot.config.gate import CheckName
from bot.models.protocol import Verdict
from bot.waivers import Waiver


class Status(StrEnum):
    PASSED = auto()
    FAILED = auto()
    UNKNOWN = auto()
    WAIVED = auto()


@dataclass(frozen=True, kw_only=True)
class Check:
    name: CheckName
    status: Status
    required: bool  # the others are advice
    waiver: Waiver | None = None  # of the whole check. With only its bugs waived, the status is "waived" without one

    @property
    def stands_in_the_way(self) -> bool:
        return self.required and self.status in (Status.FAILED, Status.UNKNOWN)


# The first check in this order that stands in the way gives the verdict: one if it failed, and one if it is unknown.
_VERDICTS: dict[CheckName, tuple[Verdict, Verdict]] = {
    "testing": (Verdict.KEEP_TESTING, Verdict.NOT_ENOUGH_DATA),
    "blockers": (Verdict.FIX_BLOCKERS, Verdict.NOT_ENOUGH_DATA),
    "limits": (Verdict.FIX_BLOCKERS, Verdict.NOT_ENOUGH_DATA),
    "scope": (Verdict.KEEP_TESTING, Verdict.KEEP_TESTING),
    "data": (Verdict.NOT_ENOUGH_DATA, Verdict.NOT_ENOUGH_DATA),
}


def first_obstacle(checks: Iterable[Check]) -> Check | None:
    """Return the check that gives the verdict, or None if every required one has passed or is waived."""
    obstacles = (check for check in checks if check.stands_in_the_way)
    return min(obstacles, key=lambda check: list(_VERDICTS).index(check.name), default=None)


def verdict_of(checks: Iterable[Check]) -> Verdict:
    """Sum the checks up into one verdict."""
    obstacle = first_obstacle(checks)
    return _VERDICTS[obstacle.name][obstacle.status is Status.UNKNOWN] if obstacle else Verdict.SHIP
