"""How the verdict would change if the costs were off."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from bot.assessment.outcome import Outcome
from bot.models.costs import Prices
from bot.models.protocol import Verdict

WIDEST = 100.0  # no estimate of a cost is off by more than this factor
HALVINGS = 8  # finds the factor to within 2%
LADDER = (0.25, 0.5, 1.0, 2.0, 4.0)


@dataclass(frozen=True)
class Sensitivity:
    """Factors are on the cost of testing. Only the ratio counts, so doubling it is halving the cost of a bug."""

    flips_at: float | None  # None where no plausible cost changes the verdict
    ladder: tuple[tuple[float, Outcome], ...]


def cost_sensitivity(decide: Callable[[Prices], Outcome], prices: Prices, now: Outcome) -> Sensitivity:
    def at(factor: float) -> Outcome:
        return now if factor == 1 else decide(replace(prices, testing=prices.testing * factor))

    ships = now.verdict == Verdict.SHIP

    def flips(factor: float) -> bool:
        return (at(factor).verdict == Verdict.SHIP) != ships

    ladder = tuple((factor, at(factor)) for factor in LADDER)
    holds, flipped = 1.0, 1 / WIDEST if ships else WIDEST
    if not flips(flipped):
        return Sensitivity(None, ladder)
    for _ in range(HALVINGS):
        middle = math.sqrt(holds * flipped)
        holds, flipped = (holds, middle) if flips(middle) else (middle, flipped)
    return Sensitivity(flipped, ladder)
