"""Settles the last day counted, and refuses dates that cannot be."""

from dataclasses import replace
from datetime import date

from bot.config.release_table import ReleaseTable
from bot.config.schema import Config
from bot.cycles.cycle import Cycle
from bot.discovery.workdays import LONGEST_WINDOW, ONE_DAY
from connectors.errors import InputError

FARTHEST_PLAN = 3653  # days


def last_day(release: ReleaseTable, as_of: date | None) -> date:
    """Return the last day counted: yesterday unless told otherwise, since a partial day looks like a decline."""
    return as_of or release.today() - ONE_DAY


def check_dates(config: Config, as_of: date | None, ship_on: date | None) -> None:
    """Refuse days in the config and the flags that are in the future, or in the wrong order."""
    release, place = config.release, config.place
    started, today = None if release.follow else release.testing_started, release.today()
    if as_of and not date(1900, 1, 1) <= as_of <= today:
        raise InputError(f"--as-of {as_of} is in the future, or long past. Give a day up to {today}.")
    if ship_on and not 0 < (ship_on - (last := last_day(release, as_of))).days <= FARTHEST_PLAN:
        fault = "is among the days counted" if ship_on <= last else "is more than ten years off"
        raise InputError(f"--ship-on {ship_on} {fault}. Give {last + ONE_DAY} or a day soon after.")
    if release.quiet_confirmed and release.quiet_confirmed > today:
        raise InputError(
            f"{place('release', 'quiet_confirmed')}: release.quiet_confirmed is {release.quiet_confirmed}, in the "
            f"future. Give the last day on which testing is known to have gone on, {today} at the latest."
        )
    if started is None:
        return
    if started > today:
        raise InputError(
            f"{place('release', 'testing_started')}: release.testing_started is {started}, in the future. "
            "Give the first day of testing."
        )
    if release.shipped and release.shipped <= started:
        raise InputError(
            f"{place('release', 'shipped')}: release.shipped is {release.shipped}, but testing started on {started}. "
            "Give a later day, or remove it."
        )
    if as_of and as_of < started:
        raise InputError(f"--as-of {as_of} is before testing started. Give {started} or a later day.")


def check_window(started: date, as_of: date, config: Config) -> None:
    """Refuse more days of testing than can be counted."""
    place = config.place("release", "testing_started")
    if (days := (as_of - started).days + 1) > LONGEST_WINDOW:
        raise InputError(
            f"{place}: {started} to {as_of} is {days:,} days, and the limit is {LONGEST_WINDOW:,}. "
            "Set release.testing_started to a later day."
        )


def missing_start(config: Config) -> InputError:
    """Return the error for a release whose testing has no first day."""
    place = config.place("release", "testing_started")
    return InputError(
        f"{place}: release.testing_started is missing. Add the first day of testing, "
        "as in testing_started = 2026-10-01; only a count table does without."
    )


def planned_day(cycle: Cycle, last: date, ship_on: date | None) -> tuple[Cycle, tuple[str, ...]]:
    """Give the cycle a planned day that is still to come, or else none and a warning."""
    if ship_on and cycle.shipped:
        raise InputError(f"{cycle.name} shipped on {cycle.shipped}. Leave --ship-on out, or add an earlier --as-of.")
    planned = ship_on or cycle.planned
    if planned is None or cycle.shipped or 0 < (planned - last).days <= FARTHEST_PLAN:
        return replace(cycle, planned=planned), ()
    fault = "has passed" if planned <= last else "is more than ten years off"
    return replace(cycle, planned=None, overdue=planned if planned <= last else None), (
        f"The planned day, {planned}, {fault}, so the figures are for shipping on {last + ONE_DAY}. "
        "Move it, or record that the release has shipped.",
    )
