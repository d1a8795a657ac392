"""Reads the bugs as a night would, so that `init` can propose what fits them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bot.cycles.cycle import Cycle
from bot.discovery.counting import tally_on
from bot.discovery.inputs import ReleaseInputs
from connectors.issue import Issue

FEWEST_BUGS = 30  # to judge the weekends by
FEWEST_DAYS = 14
HARDLY_ANY = 0.08  # of the bugs; testing on every day would put 29% on weekends
SATURDAY = 5


@dataclass(frozen=True, kw_only=True)
class Trial:
    """What a trial reading of the bugs showed."""

    cycle: Cycle
    earlier: tuple[str, ...]  # the releases whose bugs were read, oldest first
    remarks: tuple[str, ...]  # such as why there are no more of them
    issues: Sequence[Issue]  # one of each wording
    marks_bugs: bool | None  # None where there is no issue to judge by
    bugs: int  # over this release and those
    on_weekends: int
    days: int

    @property
    def rests_on_weekends(self) -> bool:
        """Say whether so few bugs come on weekends that the team seems not to test then."""
        return self.bugs >= FEWEST_BUGS and self.days >= FEWEST_DAYS and self.on_weekends <= HARDLY_ANY * self.bugs


def trial_of(inputs: ReleaseInputs) -> Trial:
    """Sum up what was read, for the questions that follow."""
    tally = tally_on(inputs)
    earlier, issues = tally.earlier, tally.serious.selection.issues if tally.serious else None
    spans = [
        (tally.started, tally.per_date),
        *((each.timeline.started, each.found[: each.shipped]) for each in earlier),
    ]
    by_weekday = sum(
        (np.bincount((start.weekday() + np.arange(len(found))) % 7, found, 7) for start, found in spans), np.zeros(7)
    )
    return Trial(
        cycle=inputs.cycle,
        earlier=tuple(release.cycle.name for release in earlier),
        remarks=inputs.window.notes,
        issues=issues.table.samples if issues else [],
        marks_bugs=bool(issues.is_bug.any()) if issues and len(issues.is_bug) else None,
        bugs=int(by_weekday.sum()),
        on_weekends=int(by_weekday[SATURDAY:].sum()),
        days=sum(len(found) for _, found in spans),
    )
