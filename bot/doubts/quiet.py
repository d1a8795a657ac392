"""Asks whether it was quiet because few bugs are left, or because nobody was testing."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from bot.answers import Answer, Change
from bot.config.release_table import LONGEST_BREAK
from bot.discovery.tally import Tally
from bot.discovery.workdays import ONE_DAY
from bot.doubts.doubt import Doubt, WorstCase, short_day
from bot.doubts.dropout import find_dropout
from bot.models.adaptive.periods import tested_periods
from bot.models.series import Flags
from bot.models.timing.lulls import Lull, find_lull

LONG_GAP = 5  # working days in a row without a row

_EFFORT = Answer("If there is less testing than before, record each day's effort in a file named under [effort].")
_LIST_THEM = Answer("If nobody tested, list those days in holidays under [release].")


def quiet_doubts(tally: Tally, newest: date | None) -> Iterator[Doubt]:
    """Ask about a silence, and about testers who have left. `newest` is the day of a file's last row."""
    series = tally.series
    if series.confirmed >= series.periods:
        return
    lull = find_lull(tested_periods(series).found)
    silence = _dated_silence(lull, tally) if lull and lull.end > series.confirmed else _any_silence(tally.as_of)
    # A file that ends where the silence begins is likelier old than true, also where a day was asked for.
    if newest and (tally.as_of - newest).days > LONG_GAP:
        export = Answer(f"First export the file again, as nothing in it is newer than {short_day(newest)}.")
        silence = replace(silence, answers=(export, *silence.answers))
    yield silence
    yield from _reporters_left(tally)


def missing_rows(tally: Tally) -> Iterator[Doubt]:
    """Ask about a long gap in a table that otherwise lists its days without bugs."""
    if tally.missing_rows is None or len(tally.missing_rows) < LONG_GAP:
        return
    missing = tally.missing_rows & (np.arange(len(tally.days)) >= tally.series.confirmed)
    if (np.convolve(missing, np.ones(LONG_GAP), "valid") == LONG_GAP).any():
        yield Doubt(
            kind="missing_rows",
            question="was there testing on the days without a row?",
            message=f"The table lists days without bugs, yet has no row for {missing.sum():,} days "
            f"up to {short_day(tally.days[np.flatnonzero(missing)[-1]])}.",
            answers=(Answer("Add their rows."), _confirmation(tally.as_of), _LIST_THEM),
            worst_case=WorstCase(untested=missing),
        )


def _any_silence(as_of: date) -> Doubt:
    """Ask about a silence too short to be dated, which the deciding model's own guard sees within days."""
    return Doubt(
        kind="silence",
        question="has testing stopped?",
        message="The latest days have fewer reports than a release that is getting better would explain.",
        answers=(_confirmation(as_of), _LIST_THEM),
        worst_case=WorstCase(unconfirmed=True),
        is_routine=True,
    )


def _dated_silence(lull: Lull, tally: Tally) -> Doubt:
    """Ask about the days on which reports fell by a step."""
    days, goes_on = tally.days[lull.first : lull.end], lull.end == len(tally.days)
    week = tally.series.periods_per_week
    before, pace = round(lull.pace_before * week), lull.pace * week
    fell = f"from about {before:,} a week to {f'about {pace:,.0f}' if pace >= 1 else 'almost none' if pace else 'none'}"
    when = f"Around {short_day(days[0])}" if goes_on else f"From {short_day(days[0])} to {short_day(days[-1])}"
    return Doubt(
        kind="silence",
        question=f"did testing {'stop or slow down around' if goes_on else 'pause from'} {short_day(days[0])}?",
        message=f"{when}, bug reports fell {fell}{'' if goes_on else ', and then came back'}. "
        "A release that is getting better does not go quiet so abruptly.",
        answers=(_confirmation(tally.as_of), _days_off(days[0], days[-1]), _EFFORT),
        worst_case=WorstCase(untested=_between(lull.first, lull.end, len(tally.days)), unconfirmed=True),
    )


def _reporters_left(tally: Tally) -> Iterator[Doubt]:
    """Ask about the day from which most of those who reported bugs have reported none."""
    if not (bugs := tally.bugs):
        return
    rows = bugs.every_report()[0]
    reporters = bugs.table.reporters[1]
    rows = rows[reporters[rows] > 0]
    if len(rows) and (dropout := find_dropout(reporters[rows], tally.timeline.periods(bugs.table.created[rows]))):
        day = short_day(tally.days[dropout.first])
        yield Doubt(
            kind="reporters_left",
            question=f"did most testers leave around {day}?",
            message=f"{dropout.gone} of the {dropout.of} people who were reporting bugs have reported none "
            f"since {day}, and the others go on. Fewer testers find fewer bugs, however many are left.",
            answers=(_confirmation(tally.as_of), _EFFORT),
            worst_case=WorstCase(untested=_between(dropout.first, len(tally.days), len(tally.days))),
        )


def _days_off(first: date, last: date) -> Answer:
    """Offer to list these days as holidays, in ranges no longer than the config takes."""
    starts = (first + days * ONE_DAY for days in range(0, (last - first).days + 1, LONGEST_BREAK))
    ranges = [{"from": start, "to": min(start + (LONGEST_BREAK - 1) * ONE_DAY, last)} for start in starts]
    return Answer("If nobody tested on those days", Change("release.holidays", ranges))


def _confirmation(as_of: date) -> Answer:
    return Answer("If testing went on as before", Change("release.quiet_confirmed", as_of))


def _between(first: int, end: int, periods: int) -> Flags:
    """Flag the periods from `first` to before `end`."""
    return (np.arange(periods) >= first) & (np.arange(periods) < end)
