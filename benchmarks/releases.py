"""How well does `assess_release` tell what real releases carried, also in projects its constants were not chosen on?

Run as `python -m benchmarks.releases [FOLDER]`. The folder (../shared by default) holds score_releases.py and data/,
whose licences keep them out of this repository.
"""

import csv
import runpy
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, replace
from datetime import date
from functools import cache, partial
from itertools import pairwise, product
from pathlib import Path
from statistics import fmean, median
from timeit import repeat
from types import SimpleNamespace
from typing import Any

import numpy as np

from benchmarks import components
from bot import Estimate, Release, assess_counts, assess_release
from bot.models.carry import escapes_in, open_in
from bot.models.carry.tuning import BACKLOG, ESCAPES, BacklogTuning, EscapeTuning

Scores = Mapping[str, float]
Tuning = EscapeTuning | BacklogTuning

CANDIDATES: dict[str, list[Any]] = {
    "escapes": [EscapeTuning(*each) for each in product((0.5, 0.7, 0.9), (28, 56, 84), (0.5, 0.7, 1), (0.6, 0.9, 1.2))],
    "open": [BacklogTuning(*each) for each in product((10, 50, 250), (0.5, 0.8, 1.1), (0, 0.4, 0.8))],
}
COVERAGE = 0.9
UNUSED = Estimate(0, 0, 0)


def summary(rows: Iterable[Scores]) -> Scores:
    columns = defaultdict(list)
    for row in rows:
        for metric, value in row.items():
            columns[metric].append(value)
    return {metric: (median if metric.endswith("width") else fmean)(values) for metric, values in columns.items()}


def show(title: str, rows: list[Scores], name: str, note: object = "") -> None:
    scores = summary(rows)
    figures = "".join(f"{scores[f'{name}_{metric}']:10.3f}" for metric in ("error", "coverage", "width"))
    print(f"{f'{title} ({len(rows)})':40}{figures}", note, flush=True)


def heading(title: str) -> None:
    print(f"\n{title:40}{'error':>10}{'coverage':>10}{'width':>10}")


def score_candidates(history: Any, before: list[Any], score: Callable[..., Scores]) -> dict[Tuning, Scores]:
    """One release's scores under each candidate. They all share each night's forecast."""
    nights = {}

    def assess(tuning: Tuning, known: dict[str, Any], others: list[dict[str, Any]], _: float) -> SimpleNamespace:
        if known["days"] not in nights:
            release, earlier = Release(**known), [Release(**other) for other in others]
            result = assess_release(release, earlier, testing_per_day=1, escaped_bug=1)
            nights[known["days"]] = release, earlier, cache(result.forecast)
        release, earlier, forecast = nights[known["days"]]

        def if_shipped_in(ahead: int) -> SimpleNamespace:
            if isinstance(tuning, BacklogTuning):
                return SimpleNamespace(open=open_in(release, earlier, ahead, forecast, tuning), escapes=UNUSED)
            escapes = escapes_in(release.found, [each.series() for each in earlier], ahead, forecast, tuning=tuning)
            return SimpleNamespace(open=UNUSED, escapes=escapes)

        return SimpleNamespace(if_shipped_in=if_shipped_in)

    history = replace(history, length=0)  # too short for the nightly replay, which no candidate touches
    tunings = [*CANDIDATES["escapes"], *CANDIDATES["open"]]
    return {tuning: score(history, before, partial(assess, tuning)) for tuning in tunings}


def choose(name: str, tables: list[dict[Tuning, Scores]]) -> Any:
    """The lowest error, with a small charge for width and a large one for coverage below 90%."""

    def loss(tuning: Tuning) -> float:
        scores = summary(table[tuning] for table in tables)
        short = max(COVERAGE - scores[f"{name}_coverage"], 0)
        return float(scores[f"{name}_error"] + 0.02 * np.log(scores[f"{name}_width"]) + 2 * short)

    return min(CANDIDATES[name], key=loss)


def leave_projects_out(scoring: Mapping[str, Any], data: Path) -> None:
    scored = []
    for project, histories in scoring["read_projects"](data).items():
        for history in histories:
            before = [other for other in histories if other.started < history.started][-6:]
            scored.append((project, score_candidates(history, before, scoring["score_release"])))
    for name, shipped in (("escapes", ESCAPES), ("open", BACKLOG)):
        heading(f"{name}, chosen without the project")
        tables = [(project, table) for project, table in scored if f"{name}_error" in table[shipped]]
        held_out = []
        for left_out in sorted({project for project, _ in tables}):
            chosen = choose(name, [table for project, table in tables if project != left_out])
            rows = [table[chosen] for project, table in tables if project == left_out]
            show(left_out, rows, name, asdict(chosen))
            held_out += rows
        show("all, each held out", held_out, name)
        for title, tuning in (("chosen on all", choose(name, [table for _, table in tables])), ("shipped", shipped)):
            show(title, [table[tuning] for _, table in tables], name, asdict(tuning))


def score_trains(scoring: Mapping[str, Any], data: Path) -> None:
    """Each release has all bugs from its start on. They are judged on the ship day, and a week before it."""

    def days(name: str, column: str) -> list[int | None]:
        with (data / "trains" / name).open(encoding="utf-8") as file:
            texts = [row[column] for row in csv.DictReader(file)]
        return [date.fromisoformat(text).toordinal() if text else None for text in texts]

    bugs = list(zip(days("prisma-bugs.csv", "created"), days("prisma-bugs.csv", "closed"), strict=True))
    end = max(opened for opened, _ in bugs) + 1
    trains = []
    for start, shipped in pairwise(sorted(days("prisma-releases.csv", "released"))):
        own = [(first - start, last and max(last, first) - start) for first, last in bugs if first >= start]
        trains.append((start, scoring["History"](None, 0, shipped - start, end - start, own)))

    rows = defaultdict(list)
    for place, (start, train) in enumerate(trains):
        if train.shipped < 14 or train.shipped + 90 > train.known:
            continue
        truths = {"escapes": train.found(train.shipped, train.shipped + 90), "open": train.open_on(train.shipped)}
        for name, ahead in (("escapes", 0), ("escapes", 7), ("open", 7)):
            today = start + train.shipped - ahead
            earlier = [other.after(today - began) for began, other in trains[max(place - 6, 0) : place]]
            result = scoring["product"](train.after(today - start), earlier, 1.0)
            rows[name, ahead].append(scores_of(name, getattr(result.if_shipped_in(ahead), name), truths[name]))
    heading("Release trains")
    for (name, ahead), scores in rows.items():
        show(f"{name}, {ahead} days ahead", scores, name)


def scores_of(name: str, estimate: Estimate, truth: int) -> Scores:
    return {
        f"{name}_error": abs(np.log1p(estimate.mean) - np.log1p(truth)),
        f"{name}_coverage": estimate.low <= truth <= estimate.high,
        f"{name}_width": (estimate.high + 1) / (estimate.low + 1),
    }


def time_one_release() -> None:
    rng = np.random.default_rng(0)

    def year(days: int, shipped: int | None) -> dict[str, Any]:
        opened = np.repeat(np.arange(days), rng.poisson(4 * np.exp(-np.arange(days) / 150)))
        closed = (opened + rng.geometric(0.05, len(opened))).tolist()
        return {
            "opened": opened.tolist(),
            "closed": [day if day < days else None for day in closed],
            "days": days,
            "shipped": shipped,
        }

    def cpu_ms(call: Callable[[], object]) -> float:
        return min(repeat(call, timer=time.process_time, number=10, repeat=7)) * 100

    def assess(*releases: Release) -> object:
        return assess_release(releases[-1], releases[:-1], testing_per_day=800, escaped_bug=2500).if_shipped_in(14)

    years = [*(year(365 * (back + 1), 365) for back in range(6, 0, -1)), year(365, None)]
    releases = [Release(**each) for each in years]
    counts = releases[-1].found.tolist()
    base = cpu_ms(lambda: assess_counts(counts, testing_per_period=800, escaped_bug=2500))
    print(f"\nassess_counts of a year's release with {sum(counts)} bugs: {base:.1f} ms of CPU.")
    for title, call in (
        ("assess_release with six earlier ones, and if_shipped_in", lambda: assess(*releases)),
        ("The same, with the building of all seven", lambda: assess(*(Release(**each) for each in years))),
    ):
        print(f"{title}: {cpu_ms(call) / base:.1f} times as long.")


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2] / "shared"
    script, data = folder / "score_releases.py", folder / "data"
    if not script.exists():
        sys.exit(f"{script} is missing. Name the folder that holds it and data/.")
    scoring = runpy.run_path(str(script))
    for metric, score in scoring["score_folder"](data, scoring["product"]).items():
        print(f"{metric:18}{score:8.3f}")
    leave_projects_out(scoring, data)
    score_trains(scoring, data)
    time_one_release()
    components.simulate()
    components.replay(data)


if __name__ == "__main__":
    main()
