"""Runs one model so that, whatever it does, the others still run."""

import logging
import math
from dataclasses import dataclass
from typing import Any, Literal, cast

from bot.models.costs import Costs
from bot.models.protocol import Estimate, Model, ModelSettings, Reason, Result, Skipped, Verdict
from bot.models.series import BugSeries

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    name: str
    title: str
    status: Literal["ok", "skipped", "failed"]
    result: Result | None = None
    reason: str | None = None  # why there is no result

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict if self.result else Verdict.NOT_ENOUGH_DATA

    @property
    def why(self) -> Reason | None:
        return self.result.reason if self.result else None

    @property
    def bugs_left(self) -> Estimate | None:
        """The bugs still to be found, if that is bounded and rests on a decline that the model itself believes."""
        result = self.result
        if not (result and result.bugs_left) or self.verdict == Verdict.NOT_ENOUGH_DATA:
            return None
        doubted = result.reason in (Reason.NO_DECLINE, Reason.SUDDEN_SILENCE)
        return None if doubted or math.isinf(result.bugs_left.high) else result.bugs_left


def run_model(model: Model[Any], series: BugSeries, costs: Costs | None, settings: ModelSettings) -> Outcome:
    """Run a model, and turn a skip or a failure into an outcome that says why."""
    try:
        result = model.assess(series, cast(Costs, costs), settings)  # only models that ignore costs get None
        _check_numbers(result)
    except Skipped as lack:
        return Outcome(model.name, model.title, "skipped", reason=str(lack))
    except Exception as error:
        log.debug("%s failed", model.name, exc_info=True)
        return Outcome(model.name, model.title, "failed", reason=f"{type(error).__name__}: {error}")
    return Outcome(model.name, model.title, "ok", result)


def _check_numbers(result: Result) -> None:
    """Raise if a fit gave "not a number" for a figure that would be shown."""
    numbers = [result.rate, result.chance_pays]
    for estimate in (result.periods_left, result.bugs_left):
        numbers += [estimate.mean, estimate.low, estimate.high] if estimate else []
    if any(number is not None and math.isnan(number) for number in numbers):
        raise ArithmeticError("the fit gave no number")
