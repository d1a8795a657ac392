"""What a doubt asks, how it is answered, and what its worrying reading would mean."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from bot.classification.severity import UNRATED
from bot.models.series import BugSeries, Flags, Ints
from bot.quoting import toml_value

# Further finds within these shares of the last weeks' lie inside the margin that a "ship" already keeps.
SLIGHT = {4: 0.25, 1: 1.0}
FEWEST_FINDS = 2


@dataclass(frozen=True)
class Answer:
    """One way to settle a doubt: something to do, or a case and the line of config for it."""

    text: str
    table: str | None = None
    setting: str | None = None

    @classmethod
    def line(cls, case: str, table: str, key: str, value: object) -> "Answer":
        return cls(case, table, f"{key} = {toml_value(value)}")

    def __str__(self) -> str:
        return f"{self.text}, set under [{self.table}]: {self.setting}" if self.setting else self.text


@dataclass(frozen=True, kw_only=True, eq=False)
class WorstCase:
    """How the worrying reading differs from the data as it was counted."""

    finds: Ints | None = None  # further bugs in each period
    untested: Flags | None = None  # periods that say nothing of the pace
    open_bugs: Sequence[str] = ()  # the class of each further open bug
    unbounded: bool = False  # anything may be missing


@dataclass(frozen=True, kw_only=True)
class Doubt:
    kind: str
    question: str  # short, in lower case, for a headline
    message: str  # what was seen
    answers: tuple[Answer, ...]
    worry: WorstCase = field(default_factory=WorstCase, compare=False)

    @property
    def fix(self) -> str:
        """Each answer on a line of its own, so that a setting ends its line."""
        return "\n".join(map(str, self.answers))

    @property
    def warning(self) -> str:
        return " ".join([self.message, *(f"{answer}{'.' * bool(answer.setting)}" for answer in self.answers)])


def short_day(day: date) -> str:
    return f"{day.day} {day:%b}"


def read_worryingly(series: BugSeries, worries: Sequence[WorstCase]) -> BugSeries:
    """Two doubts may speak of the same reports, so their finds do not add up."""
    finds = [worry.finds for worry in worries if worry.finds is not None]
    untested = [worry.untested for worry in worries if worry.untested is not None]
    if finds and _is_material(more := np.max(finds, axis=0), series):
        by_class = dict(series.by_class)
        if by_class:
            by_class[UNRATED] = by_class.get(UNRATED, 0) + more
        series = replace(series, found=series.found + more, by_class=by_class, times=None, sightings=None)
    if untested:
        kept = ~np.any(untested, axis=0)
        series = replace(
            series,
            found=series.found[kept],
            by_class={name: found[kept] for name, found in series.by_class.items()},
            effort=None if series.effort is None else series.effort[kept],
            code_changed=None if series.code_changed is None else series.code_changed[kept],
            confirmed=int(kept[: series.confirmed].sum()),
            times=None,
            sightings=None,
        )
    return series


def _is_material(more: Ints, series: BugSeries) -> bool:
    recent = {weeks: slice(-weeks * series.periods_per_week, None) for weeks in SLIGHT}
    return any(
        more[days].sum() > max(SLIGHT[weeks] * series.found[days].sum(), FEWEST_FINDS) for weeks, days in recent.items()
    )
