"""Defines what every stopping model takes and gives."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any, Generic, TypeVar

from pydantic import BaseModel, ConfigDict

from bot.models.costs import Costs
from bot.models.series import BugSeries, Floats


class Verdict(StrEnum):
    SHIP = auto()
    FIX_BLOCKERS = auto()
    KEEP_TESTING = auto()
    NOT_ENOUGH_DATA = auto()


class Reason(StrEnum):
    """Why a model says what it says. The report has a wording for each."""

    PAID_OFF = auto()  # more testing costs more than it saves
    TARGET_MET = auto()  # a guarantee or threshold, in place of costs, is reached
    STILL_PAYS = auto()
    NOT_SURE_YET = auto()  # probably below break-even, but not with the confidence asked for
    TARGET_NOT_MET = auto()
    NO_DECLINE = auto()  # so no date either
    NOT_IMPROVING = auto()  # the rule stops only because testing is not lowering the failure rate
    AWAITING_DELIVERY = auto()  # testing does not pay now, but more code is planned
    NEW_CODE = auto()  # code has just arrived and is barely tested
    SUDDEN_SILENCE = auto()  # reports stopped more abruptly than the forecast allows
    AS_READY_AS_USUAL = auto()  # without costs: neither the escapes nor the pace are clearly above the usual
    ABOVE_USUAL_ESCAPES = auto()  # more bugs are expected after shipping than earlier releases had
    ABOVE_USUAL_PACE = auto()  # the last two weeks had far more bugs than those before earlier releases
    SURGE = auto()  # the last few days had far more bugs than were forecast
    SHORT_OF_USUAL_TESTING = auto()
    TOO_FEW_BUGS = auto()
    TOO_FEW_DAYS = auto()
    ESTIMATE_ONLY = auto()  # the bug formula, which never decides

    @property
    def verdict(self) -> Verdict:
        if self in (Reason.PAID_OFF, Reason.TARGET_MET, Reason.AS_READY_AS_USUAL):
            return Verdict.SHIP
        if self in (Reason.TOO_FEW_BUGS, Reason.TOO_FEW_DAYS):
            return Verdict.NOT_ENOUGH_DATA
        return Verdict.KEEP_TESTING


@dataclass(frozen=True)
class Estimate:
    """A best estimate and its 90% interval. `high` is infinite where the data sets no upper bound."""

    mean: float
    low: float
    high: float

    @classmethod
    def of_count(cls, mean: float, low: float, high: float) -> "Estimate":
        """Build an estimate whose interval has whole ends, none below 0, and holds the mean."""
        return cls(mean, float(min(max(round(low), 0), math.floor(mean))), float(max(round(high), math.ceil(mean))))


@dataclass(frozen=True, kw_only=True)
class Result:
    """A model's answer. What a model cannot tell stays None. Future periods have the usual effort."""

    reason: Reason
    needed: int | None = None  # with TOO_FEW_BUGS or TOO_FEW_DAYS: how many in all
    rate: float | None = None  # bugs expected in the next period
    bug_price: float | None = None  # c of the next bug, from a model that gives each severity a decline of its own
    chance_pays: float | None = None  # that the true rate is above break-even
    periods_left: Estimate | None = None  # until this model would say "ship"
    bugs_left: Estimate | None = None
    forecast: Callable[[int], Estimate] | None = None  # bugs in the next so many periods
    fitted: Floats | None = None  # bugs expected in each past period
    details: Mapping[str, Any] = field(default_factory=dict)  # plain JSON values; public once released
    plots: Callable[[], Mapping[str, Floats]] | None = None  # arrays for charts, computed only when drawn

    @property
    def verdict(self) -> Verdict:
        return self.reason.verdict


def too_little(series: BugSeries, min_bugs: int, min_days: int) -> Result | None:
    """Return "not enough data" if the series has too few bugs or too few periods with effort, else None."""
    if series.total < min_bugs:
        return Result(reason=Reason.TOO_FEW_BUGS, needed=min_bugs)
    missing = min_days - int((series.exposure > 0).sum())
    return Result(reason=Reason.TOO_FEW_DAYS, needed=series.periods + missing) if missing > 0 else None


class Skipped(Exception):
    """The model lacks an input. The message says what would enable it."""


class ModelSettings(BaseModel):
    """The keys of a model's table in the config."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


S = TypeVar("S", bound=ModelSettings)


@dataclass(frozen=True, kw_only=True)
class Model(Generic[S]):
    """A stopping model. Each model's file or package has one, named MODEL."""

    name: str  # in the config and the JSON
    title: str  # in reports
    settings: type[S]
    assess: Callable[[BugSeries, Costs, S], Result]
    why_no_replay: Callable[[BugSeries], str | None] = lambda _: None  # if its input cannot be cut into nights
