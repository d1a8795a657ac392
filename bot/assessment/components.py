"""Says which components the bugs are in, and in which they are coming faster."""

from dataclasses import dataclass

import numpy as np

from bot.discovery.tally import COMPONENT_WEEKS, Tally
from bot.models.rising import rising

RECENT_WEEKS = 2


@dataclass(frozen=True, kw_only=True)
class Component:
    name: str
    found: int
    recent: int  # in the last two weeks
    before: int  # in the two weeks before those
    open: int | None  # None where the source does not say
    rising: bool


def components_of(tally: Tally) -> tuple[Component, ...]:
    """Describe each component: those that are rising first, then those with the most bugs."""
    week = tally.series.periods_per_week
    window, lately = RECENT_WEEKS * week, {name: each.lately for name, each in tally.components.items() if each.found}
    unassigned = np.maximum(tally.series.found[-COMPONENT_WEEKS * week :] - sum(lately.values()), 0)
    risen = {rise.name for rise in rising(lately, window, unassigned)} if lately else set()
    components = (
        Component(
            name=name,
            found=counts.found,
            recent=int(counts.lately[-window:].sum()),
            before=int(counts.lately[-2 * window : -window].sum()),
            open=counts.open if tally.backlog else None,
            rising=name in risen,
        )
        for name, counts in tally.components.items()
    )
    return tuple(sorted(components, key=lambda each: (not each.rising, -each.found, each.name)))
