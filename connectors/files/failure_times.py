"""Turns a table of failure times, as reliability tools keep them, into counts for each period."""

from itertools import accumulate, pairwise
from math import ceil

from connectors.files import limits
from connectors.files.numbers import read_numbers
from connectors.files.table import Table
from connectors.vocabulary.words import plain

_A_MONTH = 31  # times up to here are taken as days
_PERIODS = 20


def failures_per_period(table: Table) -> tuple[int, ...]:
    """Count the failures of each period. Long times are not taken as days, which would make failures look rare."""
    name = "failure_time" if any(table.column("failure_time")) or "failure_gap" not in table.columns else "failure_gap"
    values, heading = read_numbers(table, name), table.columns[name].heading
    times = sorted(values) if name == "failure_time" else list(accumulate(values))
    if name == "failure_time" and values not in (times, times[::-1]) and "failure_gap" not in table.columns:
        row = next(row for row, (before, time) in enumerate(pairwise(values), 1) if time < before)
        raise table.error(
            row, name, ", less than the time before it. Sort the rows, or head times between failures 'IF'."
        )
    if times[-1] <= _A_MONTH or (plain(heading).endswith(("day", "days")) and times[-1] <= limits.ROWS):
        length, periods = 1.0, max(ceil(times[-1]), 1)
        table.remarks.notes.append(f"Each row is one failure, and {heading!r} was taken to be in days.")
    else:
        length, periods = times[-1] / _PERIODS, _PERIODS
        table.remarks.warnings.append(
            f"The failure times in {table.grid.name} have no unit, so they were cut into {_PERIODS} periods of "
            f"{length:,.1f}, each taken as one day. The cost of testing must be a period's. If they are in days, head "
            f"them '{heading} (days)'."
        )
    found = [0] * periods
    for time in times:
        found[min(max(ceil(round(time / length, 9)), 1), periods) - 1] += 1
    return tuple(found)
