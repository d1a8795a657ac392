"""Finds the day from which most of those who reported bugs reported no more."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from bot.models.series import Ints

LOOK_BACK = 30  # days on which someone reported, before the day tried
FEWEST_BEFORE = 12
REGULAR = 2  # such days, for someone's absence to mean anything
MOST = 0.45  # of the reports came from those who left; about half will do for one tester of two
FEWER = 0.6  # times as many people report as before
FEWER_NEW = 0.35  # the same where most are new faces, which may be only a change of shift
CHANCE = 0.015


@dataclass(frozen=True)
class Dropout:
    first: int  # the first period without them
    gone: int
    of: int


def find_dropout(reporters: Ints, periods: Ints) -> Dropout | None:
    """Find the period from which most reporters are gone, given each report's reporter and period."""
    # Several reports by one person in a period count as one.
    people = reporters.max(initial=0) + 1
    periods, reporters = np.divmod(np.unique(periods * people + reporters), people)
    regular = np.bincount(reporters)[reporters] >= REGULAR
    periods, reporters = periods[regular], reporters[regular]
    last = np.zeros(reporters.max(initial=0) + 1, dtype=np.int64)
    np.maximum.at(last, reporters, periods)
    tried = (_dropout_at(int(first), reporters, periods, last) for first in np.unique(last[reporters]) + 1)
    return min(filter(None, tried), key=lambda found: found[0], default=(0, None))[1]


def _dropout_at(first: int, reporters: Ints, periods: Ints, last: Ints) -> tuple[float, Dropout] | None:
    """Test for a dropout at one period, and return it with the log of the chance that it is only luck."""
    cut = int(np.searchsorted(periods, first))
    before, after = reporters[max(cut - LOOK_BACK, 0) : cut], reporters[cut : cut + LOOK_BACK]
    names, reports = np.unique(before, return_counts=True)
    gone = last[names] < first
    theirs, leavers = int(reports[gone].sum()), int(gone.sum())
    if len(before) < FEWEST_BEFORE or not len(after) or theirs < MOST * len(before):
        return None
    as_many, stayed = min(len(before), len(after)), np.isin(after, before[: len(before) // 2]).mean() > 0.5
    now, then = len(set(after[:as_many].tolist())), len(set(before[-as_many:].tolist()))
    if now > (FEWER if stayed else FEWER_NEW) * then or not (stayed or as_many >= FEWEST_BEFORE):
        return None
    # That all their reports came first by luck, allowing for the ways to pick so many people.
    luck = _log_choose(len(before), theirs) - _log_choose(len(before) + len(after), theirs)
    luck += _log_choose(len(names), leavers)
    return (luck, Dropout(first, leavers, len(names))) if luck < np.log(CHANCE) else None


def _log_choose(among: int, chosen: int) -> float:
    """Return the log of the number of ways to choose so many."""
    return float(gammaln(among + 1) - gammaln(chosen + 1) - gammaln(among - chosen + 1))
