"""Writes a made-up tracker's export, calendar and config, for `shipgauge demo --example tracker`."""

import csv
import math
import shutil
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import TypeVar

T = TypeVar("T")

CONFIG = Path(__file__).parents[1] / "data" / "simulated.toml"
SEED = 54  # it gives a blocker, a critical bug and a rising component, so that every part shows
FIRST_DAY, LAST_DAY = date(2025, 3, 5), date(2025, 12, 30)
SHIP_DAYS = {
    "1.6": date(2025, 5, 7),
    "1.7": date(2025, 7, 9),
    "1.8": date(2025, 9, 3),
    "1.9": date(2025, 11, 12),
    "2.0": date(2026, 1, 14),  # still to come
}
BUGS, MEAN_DAYS_TO_FIND = 220, 17
BY_USERS, MEAN_DAYS_FOR_USERS = 10, 35  # after a release
LATE_BUGS, LATE_DAYS = 8, 14  # in Payments, in the last release
MEAN_DAYS_TO_FIX = {"Blocker": 3, "Critical": 6, "Major": 10, "Minor": 25}
PRIORITIES = ["Blocker"] + ["Critical"] * 3 + ["Major"] * 12 + ["Minor"] * 14
COMPONENTS = ["Editor"] * 8 + ["Search"] * 6 + ["Sync"] * 5 + ["Accounts"] * 4 + ["Payments"]
FAULTS = ["crash on save", "wrong total", "slow to load", "lost changes", "garbled text", "endless retry"]
TEAM, OUTSIDERS = range(1, 5), range(5, 60)  # reporters
BY_OUTSIDERS, REPEATED = 0.06, 0.35  # of the bugs; of the team's, those that an outsider reports too
COLUMNS = "Key,Summary,Type,Priority,Status,Resolution,Created,Resolved,Affects Version,Component,Reporter,Duplicate of"


def write_example(folder: Path, seed: int = SEED) -> Path:
    """Write the example's files into a folder, and return the path of its config."""
    cycles = zip(SHIP_DAYS, pairwise([FIRST_DAY, *SHIP_DAYS.values()]), strict=True)
    calendar = [(version, started, shipped) for version, (started, shipped) in cycles]
    chance = Random(seed)
    finds = sorted(find for cycle in calendar for find in _finds(chance, *cycle))
    for name, header, rows in (
        ("releases.csv", "version,started,released", calendar),
        ("export.csv", COLUMNS, _rows(chance, finds)),
    ):
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header.split(","), *rows])
    return Path(shutil.copyfile(CONFIG, folder / CONFIG.name))


def _finds(chance: Random, version: str, started: date, shipped: date) -> Iterator[tuple[datetime, str, str]]:
    """Yield the moment, the version and the component of each bug of a release."""
    for day, bugs, mean in ((started, BUGS, MEAN_DAYS_TO_FIND), (shipped, BY_USERS, MEAN_DAYS_FOR_USERS)):
        for _ in range(round(bugs * (0.8 + 0.4 * chance.random()))):
            yield datetime.combine(day, time()) + _wait(chance, mean), version, _one_of(chance, COMPONENTS)
    for _ in range(LATE_BUGS if shipped > LAST_DAY else 0):
        yield datetime.combine(LAST_DAY, time.max) - timedelta(LATE_DAYS * chance.random()), version, "Payments"


def _rows(chance: Random, finds: list[tuple[datetime, str, str]]) -> Iterator[list[object]]:
    """Yield the export's rows: one for each bug, and one more where an outsider reports it again."""
    for number, (created, version, component) in enumerate(finds, 1):
        key, priority = f"SIM-{2 * number}", _one_of(chance, PRIORITIES)
        title, fixed = f"{component}: {_one_of(chance, FAULTS)}", created + _wait(chance, MEAN_DAYS_TO_FIX[priority])
        reporter = _one_of(chance, OUTSIDERS if chance.random() < BY_OUTSIDERS else TEAM)
        if not (opened := _if_past(created)):
            continue
        state = ["Closed", "Fixed"] if _if_past(fixed) else ["Open", ""]
        yield [key, title, "Bug", priority, *state, opened, _if_past(fixed), version, component, reporter, ""]
        if reporter in TEAM and chance.random() < REPEATED and (again := _if_past(created + _wait(chance, 1))):
            rest = [version, component, _one_of(chance, OUTSIDERS), key]
            yield [f"SIM-{2 * number + 1}", title, "Bug", priority, "Closed", "Duplicate", again, again, *rest]


def _if_past(moment: datetime) -> str:
    """Write a moment for the export, or nothing if it lies after the last day."""
    return f"{moment:%Y-%m-%d %H:%M}" if moment.date() <= LAST_DAY else ""


def _wait(chance: Random, mean_days: float) -> timedelta:
    """Draw an exponential wait. Only `random()` is sure to give the same numbers in every version of Python."""
    return timedelta(-mean_days * math.log(1 - chance.random()))


def _one_of(chance: Random, options: Sequence[T]) -> T:
    return options[int(chance.random() * len(options))]
