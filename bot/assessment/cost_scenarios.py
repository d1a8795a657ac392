"""Says how the verdict would change if the costs were off."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from bot.assessment.decision import Decision, decide
from bot.assessment.evidence import Evidence
from bot.assessment.policy import Policy
from bot.assessment.testing import at_face_value
from bot.models.costs import Prices
from bot.models.protocol import Reason, Verdict

WIDEST = 100.0  # no estimate of a cost is off by more than this factor
HALVINGS = 8  # finds the factor to within 2%
FACTORS = (0.25, 0.5, 1.0, 2.0, 4.0)
_TARGETS = (Reason.TARGET_MET, Reason.TARGET_NOT_MET)  # a target takes no account of costs


@dataclass(frozen=True)
class CostScenarios:
    """Factors are on the cost of testing. Only the ratio counts, so doubling it is halving the cost of a bug."""

    flips_at: float | None  # where the deciding model changes its mind; None if it does at no plausible cost
    rows: tuple[tuple[float, Decision], ...]


def cost_scenarios(evidence: Evidence, policy: Policy, tonight: Decision) -> CostScenarios | None:
    """Decide again at other costs of testing. Return None where tonight's verdict does not turn on costs."""
    prices, result = policy.costs, tonight.deciding.result
    is_judged = tonight.has_forecast and not tonight.hotspots
    if not (isinstance(prices, Prices) and result and result.reason not in _TARGETS and is_judged):
        return None
    series = at_face_value(evidence.tally.series)

    def at(factor: float) -> Policy:
        return replace(policy, costs=replace(prices, testing=prices.testing * factor))

    def model_ships(factor: float) -> bool:
        return at(factor).run_deciding_model(series).verdict == Verdict.SHIP

    return CostScenarios(
        flipping_factor(model_ships, ships_now=result.verdict == Verdict.SHIP),
        tuple((factor, tonight if factor == 1 else decide(evidence, at(factor))) for factor in FACTORS),
    )


def flipping_factor(ships: Callable[[float], bool], *, ships_now: bool) -> float | None:
    """Find by bisection the factor on the cost of testing at which a model changes its mind."""
    holds, flipped = 1.0, 1 / WIDEST if ships_now else WIDEST
    if ships(flipped) == ships_now:
        return None
    for _ in range(HALVINGS):
        middle = math.sqrt(holds * flipped)
        holds, flipped = (middle, flipped) if ships(middle) == ships_now else (holds, middle)
    return flipped
