"""How well does the verdict without costs tell bad releases from good ones, just before they really shipped?

Run as `python -m benchmarks.eves [FOLDER]`. The folder (../shared by default) holds score_eves.py and data/, whose
licences keep them out of this repository.
"""

import csv
import runpy
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise, product
from pathlib import Path
from statistics import fmean
from typing import Any
from unittest.mock import patch

import numpy as np

from bot import Release
from bot.models import adaptive, usual_pace
from bot.models.progress import progress_of
from bot.models.protocol import Reason, Verdict
from bot.models.series import BugSeries, EarlierSeries

FORTNIGHT = 14
CANDIDATES = list(product((1.1, 1.2, 1.3, 1.4, 1.5), (1.3, 1.5, 2.0)))  # MOST_ESCAPES and MOST_PACE
LEAST_PASSED = 0.7


@dataclass(frozen=True)
class Eve:
    project: str
    series: BugSeries
    lead: int  # days until it really shipped
    bad: bool


def real_eves(scoring: Mapping[str, Any], data: Path) -> Iterator[Eve]:
    """Yield the nights that score_eves.py scores, each with its project."""
    cases = scoring["cases"]
    for name, histories in scoring["read_projects"](data).items():
        with patch.dict(cases.__globals__, read_projects=lambda _, only={name: histories}: only):
            for release, earlier, lead, bad, _ in list(cases(data)):
                before = tuple(Release(**each).series() for each in earlier)
                yield Eve(name, BugSeries(found=Release(**release).found, earlier=before), lead, bad)


def train_eves(folder: Path, factor: int = 1) -> Iterator[BugSeries]:
    """Yield the eve of each release on a train, with the last fortnight's bugs made `factor` times as many.

    A release's bugs are all those reported from the day of the release before it.
    """

    def days(pattern: str, column: str) -> list[int]:
        with next(folder.glob(pattern)).open(encoding="utf-8") as file:
            return sorted(date.fromisoformat(row[column]).toordinal() for row in csv.DictReader(file))

    cycles = list(pairwise(days("*-releases.csv", "released")))
    per_day = np.bincount(days("*-bugs.csv", "created"), minlength=cycles[-1][1])
    for place in range(usual_pace.FEWEST_RELEASES, len(cycles)):
        start, end = cycles[place]
        found = per_day[:end].copy()
        found[-FORTNIGHT:] *= factor
        earlier = tuple(EarlierSeries(found[began:], shipped - began) for began, shipped in cycles[:place])
        yield BugSeries(found=found[start:], earlier=earlier)


def reason_of(series: BugSeries) -> Reason:
    return usual_pace.assess(series, None, adaptive.Settings()).reason


def reasons(eves: Iterable[BugSeries]) -> dict[Reason, float]:
    """Return the share of the eves with each reason."""
    seen = Counter(map(reason_of, eves))
    return {reason: count / seen.total() for reason, count in seen.most_common()}


def skill_and_passed(ships: Any, bad: Any) -> tuple[float, float]:
    passed = float(ships[~bad].mean())
    return passed - float(ships[bad].mean()), passed


def leave_projects_out(eves: Sequence[Eve]) -> None:
    """Choose the limits with the most skill, among those that pass enough good releases, without each project."""
    projects, bad = np.array([eve.project for eve in eves]), np.array([eve.bad for eve in eves])
    ships = {}
    for limits in CANDIDATES:
        with patch.multiple(usual_pace, MOST_ESCAPES=limits[0], MOST_PACE=limits[1]):
            ships[limits] = np.array([reason_of(eve.series).verdict == Verdict.SHIP for eve in eves])
        print("limits {}: skill {:.2f}, passed {:.2f}".format(limits, *skill_and_passed(ships[limits], bad)))

    def choose(among: Any) -> tuple[float, float]:
        scores = {limits: skill_and_passed(ships[limits][among], bad[among]) for limits in CANDIDATES}
        return max(CANDIDATES, key=lambda limits: (min(scores[limits][1], LEAST_PASSED), scores[limits][0]))

    held_out, shipped = np.zeros(len(eves), dtype=bool), ships[usual_pace.MOST_ESCAPES, usual_pace.MOST_PACE]
    for name in sorted(set(projects)):
        own = projects == name
        held_out[own] = ships[choose(~own)][own]
        print(
            f"{name}: chosen without it {choose(~own)}. As shipped, caught {(~shipped & bad)[own].sum()} of "
            f"{bad[own].sum()} and passed {(shipped & ~bad)[own].sum()} of {(~bad)[own].sum()}"
        )
    print("Each held out: skill {:.2f}, passed {:.2f}".format(*skill_and_passed(held_out, bad)))
    print(f"Chosen on all: {choose(np.ones(len(eves), dtype=bool))}")


def foretell(title: str, eves: Sequence[BugSeries]) -> None:
    """Print how often the eve is held after "at risk", and after "on track", at three points of the release."""
    held = np.array([reason_of(replace(eve, judge_length=False)).verdict != Verdict.SHIP for eve in eves])
    for share in (0.25, 0.5, 0.75):
        early = (progress_of(_known_at(eve, int(share * eve.periods))) for eve in eves)
        told = [(progress.at_risk, was_held) for progress, was_held in zip(early, held, strict=True) if progress]
        risky, fine = ([was_held for at_risk, was_held in told if at_risk is which] for which in (True, False))
        print(
            f"{title}, at {share:.0%} of the way: the eve was held after {sum(risky)} of {len(risky)} 'at risk', "
            f"and after {sum(fine)} of {len(fine)} 'on track' ({fmean(fine):.0%})"
        )


def _known_at(eve: BugSeries, periods: int) -> BugSeries:
    back = eve.periods - periods
    earlier = (EarlierSeries(each.found[:-back], each.shipped) for each in eve.earlier)
    return replace(
        eve.until(periods), earlier=tuple(each for each in earlier if len(each.found) >= (each.shipped or 0))
    )


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2] / "shared"
    script, data = folder / "score_eves.py", folder / "data"
    if not script.exists():
        sys.exit(f"{script} is missing. Name the folder that holds it and data/.")
    sys.path.insert(0, str(folder))
    scoring = runpy.run_path(str(script))
    for metric, score in scoring["score_folder"](data, scoring["product"]).items():
        print(f"{metric:18}{score:8.3f}")
    eves, trains = list(real_eves(scoring, data)), list(train_eves(data / "trains"))
    leave_projects_out(eves)
    for factor in (1, 2, 3, 4):
        shares = (f"{why} {share:.0%}" for why, share in reasons(train_eves(data / "trains", factor)).items())
        print(f"{len(trains)} trains, last two weeks' bugs x {factor}: {', '.join(shares)}")
    foretell("Releases", [eve.series for eve in eves if not eve.lead])
    foretell("Trains", trains)


if __name__ == "__main__":
    main()
