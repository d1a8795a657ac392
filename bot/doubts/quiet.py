"""Was it quiet because few bugs are left, or because nobody was testing?"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from bot.config.release_table import LONGEST_BREAK
from bot.discovery.from_table import DatedTable
from bot.discovery.tally import Tally
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY
from bot.doubts.doubt import Answer, Doubt, WorstCase, short_day
from bot.doubts.reporters import find_dropout
from bot.models.adaptive.periods import tested_periods
from bot.models.series import Flags
from bot.models.timing.lulls import Lull, find_lull

SILENCE = "silence"
LONG_GAP = 5  # working days in a row without a row

_EFFORT = Answer("If there is less testing than before, record each day's effort in a file named under [effort].")
_LIST_THEM = Answer("If nobody tested, list those days in holidays under [release].")


def quiet_doubts(tally: Tally, line: Timeline) -> Iterator[Doubt]:
    series = tally.series
    if series.confirmed >= series.periods:
        return
    lull = find_lull(tested_periods(series).found)
    if lull and lull.end > series.confirmed:
        yield _of_lull(lull, tally, line.workdays.holidays)
    if doubt := _of_reporters(tally, line):
        yield doubt


def with_export_first(doubt: Doubt, newest: date | None, as_of: date) -> Doubt:
    """A file that ends where the silence begins is likelier old than true, also where a day was asked for."""
    if doubt.kind != SILENCE or newest is None or (as_of - newest).days <= LONG_GAP:
        return doubt
    export = Answer(f"First export the file again, as nothing in it is newer than {short_day(newest)}.")
    return replace(doubt, answers=(export, *doubt.answers))


def sudden_silence(tally: Tally) -> Doubt:
    """The deciding model's own guard, which sees a silence within days."""
    return Doubt(
        kind=SILENCE,
        question="has testing stopped?",
        message="Reports have fallen away more abruptly than a release that is getting better would explain.",
        answers=(_confirmation(tally.as_of), _LIST_THEM),
        worry=WorstCase(unbounded=True),
    )


def missing_rows(table: DatedTable, tally: Tally) -> Iterator[Doubt]:
    """A table that lists only days with bugs means its gaps as zeros. One that writes its zeros may not."""
    series, listed = tally.series, set(table.rows)
    missing = np.array([day not in listed for day in tally.days], dtype=bool) & (series.found == 0)
    missing[: series.confirmed] = False
    if all(table.table.found) or len(missing) < LONG_GAP:
        return
    if (np.convolve(missing, np.ones(LONG_GAP), "valid") == LONG_GAP).any():
        days = [day for day, lacks in zip(tally.days, missing, strict=True) if lacks]
        yield Doubt(
            kind="missing_rows",
            question="was there testing on the days without a row?",
            message=f"The table lists days without bugs, yet has no row for {len(days):,} days "
            f"up to {short_day(days[-1])}.",
            answers=(Answer("Add their rows."), _confirmation(tally.as_of), _LIST_THEM),
            worry=WorstCase(untested=missing),
        )


def _of_lull(lull: Lull, tally: Tally, holidays: frozenset[date]) -> Doubt:
    days, goes_on = tally.days[lull.first : lull.end], lull.end == len(tally.days)
    week = tally.series.periods_per_week
    before, pace = round(lull.pace_before * week), lull.pace * week
    fell = f"from about {before:,} a week to {f'about {pace:,.0f}' if pace >= 1 else 'almost none' if pace else 'none'}"
    when = f"Around {short_day(days[0])}" if goes_on else f"From {short_day(days[0])} to {short_day(days[-1])}"
    return Doubt(
        kind=SILENCE,
        question=f"did testing {'stop or slow down around' if goes_on else 'pause from'} {short_day(days[0])}?",
        message=f"{when}, bug reports fell {fell}{'' if goes_on else ', and then came back'}. "
        "A release that is getting better does not go quiet so abruptly.",
        answers=(_confirmation(tally.as_of), _days_off(days[0], days[-1], holidays), _EFFORT),
        worry=WorstCase(untested=_between(lull.first, lull.end, len(tally.days))),
    )


def _of_reporters(tally: Tally, line: Timeline) -> Doubt | None:
    if not (bugs := tally.bugs):
        return None
    rows, _ = bugs.every_report()
    reporters = bugs.table.reporters[1][rows]
    known = reporters > 0
    if not known.any() or not (
        dropout := find_dropout(reporters[known], line.periods(bugs.table.created[rows[known]]))
    ):
        return None
    day = tally.days[dropout.first]
    return Doubt(
        kind="reporters_left",
        question=f"did most testers leave around {short_day(day)}?",
        message=f"{dropout.gone} of the {dropout.of} people who were reporting bugs have reported none "
        f"since {short_day(day)}, and the others go on. Fewer testers find fewer bugs, however many are left.",
        answers=(
            _confirmation(tally.as_of),
            _EFFORT,
        ),
        worry=WorstCase(untested=_between(dropout.first, len(tally.days), len(tally.days))),
    )


def _days_off(first: date, last: date, listed: frozenset[date]) -> Answer:
    """With those already listed, since the line takes the place of the old one."""
    spans: list[list[date]] = []
    for day in sorted(listed.union(first + days * ONE_DAY for days in range((last - first).days + 1))):
        if spans and day - spans[-1][1] == ONE_DAY and (day - spans[-1][0]).days < LONGEST_BREAK:
            spans[-1][1] = day
        else:
            spans.append([day, day])
    entries = (str(start) if start == end else f"{{ from = {start}, to = {end} }}" for start, end in spans)
    return Answer("If nobody tested on those days", "release", f"holidays = [{', '.join(entries)}]")


def _confirmation(as_of: date) -> Answer:
    return Answer.line("If testing went on as before", "release", "quiet_confirmed", as_of)


def _between(first: int, end: int, periods: int) -> Flags:
    return (np.arange(periods) >= first) & (np.arange(periods) < end)
