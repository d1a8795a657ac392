"""The deciding model: a discounted gamma filter on counts, averaged over decay, memory and burstiness."""

import numpy as np
from pydantic import Field
from scipy import special

from bot.models.costs import Costs, Prices
from bot.models.evidence import Evidence
from bot.models.protocol import Estimate, Model, ModelSettings, Reason, Result

CONFIDENCE = 0.9
FEWEST_BUGS = 15
FEWEST_PERIODS = 14


class Settings(ModelSettings):
    confidence: float = Field(default=CONFIDENCE, ge=0.5, lt=1)


def assess(evidence: Evidence, costs: Costs, settings: Settings) -> Result:
    span = max(float(evidence.exposure.sum()), 1.0)
    grid = np.meshgrid([1e-6, 0.5, 1, 2, 4, 8], [0.0, 4, 16], [1.0, 2, 4])
    decay, forgetting, burst = grid[0].ravel() / span, grid[1].ravel() / span, grid[2].ravel()
    shape, scale, score = 0.5 + 0 * decay, 0.5 * span / (evidence.total + 1) + 0 * decay, -decay * span / 2
    fitted = []
    for found, effort in zip(evidence.found, np.maximum(evidence.exposure, 1e-3), strict=True):
        shape, scale = shape * np.exp(-forgetting * effort), scale * np.exp((decay - forgetting) * effort)
        mean = shape / scale * effort
        odds = burst - 1 + effort * burst / scale
        size = mean / odds
        score += special.gammaln(size + found) - special.gammaln(size) + found * np.log(odds)
        score -= (size + found) * np.log1p(odds)
        shape, scale = shape + found + 1e-3, scale + effort
        fitted.append(mean)
    weights = special.softmax(score)
    usual = evidence.usual_effort

    def forecast(periods: int) -> Estimate:
        means = shape / scale * -np.expm1(-decay * periods * usual) / decay
        mean = float(weights @ means)
        spread = float(weights @ (burst * means * (1 + means / shape) + (means - mean) ** 2)) ** 0.5
        return Estimate(mean, float(max(int(mean - 1.6 * spread), 0)), float(int(mean + 1.9 * spread)))

    rate = float(weights @ (shape / scale))
    level = costs.break_even(evidence) if isinstance(costs, Prices) else costs.bugs * float(weights @ decay)
    chance = float(weights @ special.gammaincc(shape / burst, level * scale / burst))
    needed = left = None
    if evidence.total < FEWEST_BUGS:
        reason, needed = Reason.TOO_FEW_BUGS, FEWEST_BUGS
    elif evidence.periods < FEWEST_PERIODS:
        reason, needed = Reason.TOO_FEW_DAYS, FEWEST_PERIODS
    elif chance <= 1 - settings.confidence:
        reason, left = Reason.PAID_OFF, Estimate(0, 0, 0)
    elif weights @ decay * span < 0.5:
        reason = Reason.NO_DECLINE
    else:
        reason = Reason.STILL_PAYS if rate > level else Reason.NOT_SURE_YET
        wait = max(float(np.log(1.5 * rate / max(level, 1e-9)) / (weights @ decay)) / usual, 1)
        left = Estimate(wait, max(wait / 2, 1), wait * 3)
    return Result(
        reason=reason,
        needed=needed,
        rate=rate * usual,
        chance_pays=chance,
        periods_left=left,
        forecast=forecast,
        fitted=np.array([weights @ mean for mean in fitted]),
    )


MODEL = Model(name="adaptive", title="Adaptive", settings=Settings, assess=assess)
