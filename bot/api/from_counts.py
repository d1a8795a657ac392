"""Gives the verdict and the forecast from counts of bugs, for use from Python."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, Self

import numpy as np

from bot.models import adaptive
from bot.models.costs import Prices
from bot.models.protocol import Estimate, Reason, Result, Verdict
from bot.models.series import BugSeries, Ints

MOST_BUGS = 10**9  # in one period; far past any tracker, and far short of overflow


@dataclass(frozen=True, kw_only=True)
class CountsResult:
    """The deciding model's answer for a series of counts. A figure that the data cannot give is None."""

    verdict: Verdict  # equal to "ship", "keep_testing" or "not_enough_data"
    reason: Reason
    needed: int | None  # with "not_enough_data": how many bugs, or periods, in all
    rate: float | None  # bugs expected in the next period
    chance_pays: float | None  # that more testing saves more than it costs
    periods_left: Estimate | None  # until the verdict is "ship"
    bugs_left: Estimate | None
    details: Mapping[str, Any]
    _forecast: Callable[[int], Estimate] = field(repr=False, compare=False)

    @classmethod
    def of(cls, result: Result, **more: Any) -> Self:
        """Copy the public figures from a model's result. `more` holds the fields of a subclass."""
        assert result.forecast is not None  # the default models forecast under every verdict
        return cls(
            verdict=result.verdict,
            reason=result.reason,
            needed=result.needed,
            rate=result.rate,
            chance_pays=result.chance_pays,
            periods_left=result.periods_left,
            bugs_left=result.bugs_left,
            details=result.details,
            _forecast=result.forecast,
            **more,
        )

    def forecast(self, periods: int) -> Estimate:
        """Forecast the bugs of the next so many periods, with a 90% interval. It works under every verdict."""
        if isinstance(periods, bool) or not isinstance(periods, Integral) or periods < 0:
            raise ValueError(f"periods must be a whole number, 0 or more, not {periods!r}")
        return self._forecast(int(periods))


def assess_counts(
    counts: Iterable[float],
    *,
    testing_per_period: float,
    escaped_bug: float,
    confidence: float = adaptive.CONFIDENCE,
) -> CountsResult:
    """Say whether more testing is worth its cost. It runs the same model and guards as the nightly verdict.

    `counts` holds the bugs found in each period (a day or a week, say), oldest first, with the zeros.
    `testing_per_period` is what one more period costs, and `escaped_bug` what a bug costs if it is found only after
    release. `confidence` is how sure the model must be that testing no longer pays before it says "ship".
    """
    prices = Prices(checked_price("testing_per_period", testing_per_period), checked_price("escaped_bug", escaped_bug))
    settings = checked_settings(confidence)
    return CountsResult.of(adaptive.assess(BugSeries(found=_checked_counts(counts)), prices, settings))


def checked_settings(confidence: float) -> adaptive.Settings:
    """Return the adaptive model's settings with this confidence, or raise a ValueError."""
    if not _is_number(confidence) or not 0.5 <= confidence < 1:
        raise ValueError(f"confidence must be at least 0.5 and below 1, not {confidence!r}")
    return adaptive.Settings(confidence=confidence)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def checked_price(name: str, value: float) -> float:
    """Return the cost as a float, or raise a ValueError that names it."""
    if not _is_number(value) or not 0 < value < math.inf:
        raise ValueError(f"{name} must be a finite number above 0, not {value!r}")
    return float(value)


def _checked_counts(counts: Iterable[float]) -> Ints:
    """Return the counts as an array, or raise a ValueError that names the first bad one."""
    if isinstance(counts, str | bytes | Mapping | set) or not np.iterable(counts):
        raise ValueError(f"counts must be a list of the bugs found in each period, not {type(counts).__name__}")
    values = list(counts)
    for place, value in enumerate(values):
        if not (type(value) is int or _is_number(value)) or not 0 <= value <= MOST_BUGS or value % 1:
            raise ValueError(f"counts[{place}] must be a whole number from 0 to {MOST_BUGS:,}, not {value!r}")
    return np.array(values, dtype=np.int64)
