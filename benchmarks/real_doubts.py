"""How often would a doubt about a quiet spell hold the first "ship" of a real release?

Run as `python -m benchmarks.real_doubts FOLDER`, where FOLDER holds data/releases.csv and data/releases/.
"""

import csv
import sys
from collections import Counter
from collections.abc import Iterator
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from bot import assess_counts
from bot.doubts.dropout import find_dropout
from bot.models.adaptive.periods import tested_periods
from bot.models.series import BugSeries, Ints
from bot.models.timing.lulls import find_lull

MONTH = 28


@cache
def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def releases(data: Path) -> Iterator[tuple[int, Ints, Ints]]:
    """The length of each, and its bugs' days and reporters."""
    for release in rows(data / "releases.csv"):
        started = date.fromisoformat(release["started"])
        own = (
            bug for bug in rows(data / "releases" / f"{release['project']}.csv") if bug["version"] == release["version"]
        )
        bugs = np.array(
            [((date.fromisoformat(bug["created"]) - started).days, int(bug["reporter"] or 0)) for bug in own]
        )
        days, reporters = bugs[bugs[:, 0] >= 0].T
        yield (date.fromisoformat(release["last_day"]) - started).days + 1, days, reporters


def first_ship(length: int, days: Ints, reporters: Ints, share: float) -> tuple[bool, bool] | None:
    """Whether it is held, and whether the month after it paid. Break-even is a share of the mean rate."""
    found = np.bincount(days, minlength=length + MONTH)
    break_even = share * found[:length].mean()

    def ships(counts: Ints) -> bool:
        return assess_counts(counts, testing_per_period=break_even, escaped_bug=1).verdict == "ship"

    night = next((night for night in range(14, length, 7) if ships(found[:night])), None)
    if night is None:
        return None
    known, named = found[:night], (days < night) & (reporters > 0)
    lull = find_lull(tested_periods(BugSeries(found=known)).found)
    dropout = find_dropout(reporters[named], days[named]) if named.any() else None
    held = bool(lull and not ships(np.delete(known, range(lull.first, lull.end))))
    held |= bool(dropout and not ships(known[: dropout.first]))
    return held, bool(found[night : night + MONTH].sum() > MONTH * break_even)


def main() -> None:
    scored = [release for release in releases(Path(sys.argv[1]) / "data") if release[0] >= 42]
    counts = Counter(filter(None, (first_ship(*release, share) for release in scored for share in (0.5, 1))))
    for held in (True, False):
        total = counts[held, True] + counts[held, False]
        print(f"{'Held' if held else 'Not held'}: {total}, of which {counts[held, True]} were false")


if __name__ == "__main__":
    main()
