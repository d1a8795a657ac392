"""Estimates whether an earlier night may have said "ship", where no journal or comment records it."""

from bot.assessment.assess import Assessment
from bot.models.protocol import Reason, Verdict

FORTNIGHT = 14  # periods; no release ships on less
LATELY = 28  # periods; how old a report may be when it is triaged as a bug
NEAR_THE_END = 7  # days of testing left, which a few relabelled bugs can account for
NEAR_BREAK_EVEN = 1.5  # times that pace
OF_THE_PEAK = 1 / 3  # the pace that is a lull where there is no break-even


def may_withdraw_ship(assessment: Assessment) -> bool:
    """Say whether tonight's verdict may replace a "ship" that was given before some old reports were relabelled."""
    tonight, deciding = assessment.tonight, assessment.tonight.deciding
    if tonight.verdict == Verdict.SHIP:
        return False
    if deciding.verdict == Verdict.SHIP:  # a blocker, a limit or a doubt holds it
        return True
    if deciding.result is None or tonight.verdict == Verdict.NOT_ENOUGH_DATA:  # renaming one label can hide every bug
        return tonight.tally.series.periods >= FORTNIGHT
    if deciding.result.reason in (Reason.NOT_SURE_YET, Reason.SUDDEN_SILENCE):
        return True
    if tonight.ship_date is not None and tonight.ship_date.days <= NEAR_THE_END:
        return True
    cost, price = assessment.day_cost, assessment.bug_price
    return _had_a_lull(tonight.tally.series.found.tolist(), cost / price if cost and price else None)


def _had_a_lull(found: list[int], break_even: float | None) -> bool:
    """Say whether there was a slow fortnight lately, other than a slow start."""
    fortnights = [sum(found[start : start + FORTNIGHT]) for start in range(len(found) - FORTNIGHT + 1)]
    slow = OF_THE_PEAK * max(fortnights, default=0) if break_even is None else NEAR_BREAK_EVEN * break_even * FORTNIGHT
    recent = list(enumerate(fortnights))[-LATELY:]
    return any(bugs <= slow and bugs < sum(found[:start]) for start, bugs in recent)
