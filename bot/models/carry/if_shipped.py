"""The two estimates for one ship day."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.models.carry.backlog import open_in
from bot.models.carry.bug_history import Release
from bot.models.carry.escapes import escapes_in
from bot.models.carry.forecast import Forecast
from bot.models.protocol import Estimate


@dataclass(frozen=True)
class Carry:
    open: Estimate  # known bugs still open as the ship day begins
    escapes: Estimate  # bugs reported in the 90 days from it


def if_shipped_in(release: Release, earlier: Sequence[Release], ahead: int, forecast: Forecast) -> Carry:
    """What shipping would carry after `ahead` more days of testing; 0 is at once."""
    return Carry(open_in(release, earlier, ahead, forecast), escapes_in(release.found, earlier, ahead, forecast))
