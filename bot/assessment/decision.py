"""One day's verdict: the deciding model's, unless a component, a blocker, a limit or a doubt stands against it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from bot.assessment.limits import Excess, exceeded, stands_in_the_way
from bot.assessment.outcome import Outcome
from bot.assessment.policy import Policy
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.tally import Tally
from bot.discovery.workdays import ONE_DAY, WorkingDays
from bot.doubts.doubt import Doubt, read_worryingly
from bot.doubts.quiet import SILENCE, sudden_silence, with_export_first
from bot.doubts.search import find_doubts
from bot.models.costs import Prices
from bot.models.protocol import Estimate, Reason, Verdict
from bot.models.rising import Hotspot, above_break_even

FARTHEST_DATE = 3 * 365  # working days; a date further off says nothing


@dataclass(frozen=True)
class ShipDate:
    days: int  # of testing
    expected: date
    earliest: date
    latest: date | None  # None where the data sets no bound


@dataclass(frozen=True, kw_only=True)
class Decision:
    tally: Tally
    deciding: Outcome
    verdict: Verdict
    ship_date: ShipDate | None = None
    hotspots: tuple[Hotspot, ...] = ()  # components that alone keep a release from shipping
    over_limits: tuple[Excess, ...] = ()  # under any verdict
    doubts: tuple[Doubt, ...] = ()  # all of them
    held_by: tuple[Doubt, ...] = ()  # those without which the verdict would be "ship"

    @property
    def forecast(self) -> Callable[[int], Estimate] | None:
        """The deciding model's, if it has enough data and stands by a rate."""
        result = self.deciding.result
        judged = self.verdict != Verdict.NOT_ENOUGH_DATA
        return result.forecast if result and judged and result.rate is not None else None

    @property
    def warnings(self) -> tuple[str, ...]:
        """With the doubts that hold nothing."""
        return self.tally.warnings + tuple(doubt.warning for doubt in self.doubts if doubt not in self.held_by)


def decide_on(inputs: ReleaseInputs, policy: Policy, day: date) -> Decision:
    tally = inputs.tally(day)
    deciding, doubts = policy.decide(tally.series), tuple(find_doubts(inputs, tally))
    series, innocent = tally.series, deciding
    if deciding.result and deciding.result.reason is Reason.SUDDEN_SILENCE:
        # The model's own guard is a doubt like any other, and the same answer settles it.
        series = replace(series, confirmed=series.periods)
        innocent, doubts = policy.decide(series), _with_guard(doubts, sudden_silence(tally))
    doubts = tuple(with_export_first(doubt, inputs.window.newest, day) for doubt in doubts)
    open_bugs = tally.backlog.open_for_limits if tally.backlog else None
    night = Decision(
        tally=tally,
        deciding=deciding,
        # No bugs at all is far more often a wrong label than a flawless release, whatever a model says.
        verdict=deciding.verdict if series.total else Verdict.NOT_ENOUGH_DATA,
        over_limits=exceeded(policy.limits, open_bugs),
        doubts=doubts,
    )
    if not series.total or innocent.verdict != Verdict.SHIP:
        left = deciding.result.periods_left if deciding.result and night.verdict == Verdict.KEEP_TESTING else None
        return replace(night, ship_date=_ship_date(left, inputs.workdays, day))
    if isinstance(policy.costs, Prices) and (hotspots := hotspots_at(policy.costs, tally)):
        return replace(night, verdict=Verdict.KEEP_TESTING, hotspots=hotspots)
    if tally.blockers or night.over_limits:
        return replace(night, verdict=Verdict.FIX_BLOCKERS) if innocent is deciding else night

    def still_ships(together: Sequence[Doubt]) -> bool:
        worries = [doubt.worry for doubt in together]
        if stands_in_the_way(worries, inputs.rules.severities.blocking, policy.limits, open_bugs):
            return False
        worse = read_worryingly(series, worries)
        return worse is series or policy.decide(worse).verdict == Verdict.SHIP

    held_by = _holding(doubts, still_ships)
    return replace(night, verdict=Verdict.NOT_ENOUGH_DATA if held_by else Verdict.SHIP, held_by=held_by)


def _with_guard(doubts: tuple[Doubt, ...], guard: Doubt) -> tuple[Doubt, ...]:
    """Where the lull has been dated, that wording is the better one."""
    if any(doubt.kind == SILENCE for doubt in doubts):
        return tuple(replace(doubt, worry=guard.worry) if doubt.kind == SILENCE else doubt for doubt in doubts)
    return (*doubts, guard)


def _holding(doubts: tuple[Doubt, ...], still_ships: Callable[[Sequence[Doubt]], bool]) -> tuple[Doubt, ...]:
    """Each that would change the verdict by itself; failing that, those that would together."""
    alone = tuple(doubt for doubt in doubts if not still_ships([doubt]))
    if alone or len(doubts) < 2 or still_ships(doubts):
        return alone
    needed = list(doubts)
    for doubt in reversed(doubts):
        if not still_ships(rest := [other for other in needed if other is not doubt]):
            needed = rest
    return tuple(needed)


def hotspots_at(prices: Prices, tally: Tally) -> tuple[Hotspot, ...]:
    series = tally.series
    break_even = prices.break_even(series) * series.usual_effort
    return above_break_even(tally.by_component, break_even, 2 * series.periods_per_week)


def _ship_date(left: Estimate | None, workdays: WorkingDays, as_of: date) -> ShipDate | None:
    if left is None or left.mean > FARTHEST_DATE:
        return None

    def after(periods: float) -> date:
        return workdays.starting(as_of + ONE_DAY, max(math.ceil(periods), 1))[-1]

    return ShipDate(
        days=max(math.ceil(left.mean), 1),
        expected=after(left.mean),
        earliest=after(min(left.low, left.mean)),
        latest=after(max(left.high, left.mean)) if left.high <= FARTHEST_DATE else None,
    )
