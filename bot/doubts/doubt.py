"""What a doubt asks, how it is answered, and what its worrying reading would mean."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from bot.answers import Answer
from bot.classification.severity import UNRATED
from bot.models.series import BugSeries, Flags, Ints
from bot.quoting import some_of
from connectors.issue import Issue

# Further finds within these shares of the last weeks' lie inside the margin that a "ship" already keeps.
SLIGHT = {4: 0.25, 1: 1.0}
FEWEST_FINDS = 2
NAMED_ISSUES = 5  # in one message


@dataclass(frozen=True, kw_only=True, eq=False)
class WorstCase:
    """How the worrying reading differs from the data as it was counted."""

    finds: Ints | None = None  # further bugs in each period
    untested: Flags | None = None  # periods that say nothing of the pace
    unconfirmed: bool = False  # nobody vouches for the quiet days, so the model's guard against a silence applies
    needs_testing: bool = False  # testing must go on, whatever a model says
    open_bugs: Sequence[str] = ()  # the class of each further open bug
    unbounded: bool = False  # anything may be missing

    @property
    def changes_counts(self) -> bool:
        """Whether every forecast may be too low."""
        return self.unbounded or self.unconfirmed or self.finds is not None or self.untested is not None


ONE_BLOCKER = WorstCase(open_bugs=("blocker",))


@dataclass(frozen=True, kw_only=True)
class Doubt:
    kind: str
    about: str = ""  # tells it from others of its kind, and stays the same from night to night
    question: str  # short, in lower case, for a headline
    message: str  # what was seen
    answers: tuple[Answer, ...]
    worst_case: WorstCase = field(default_factory=WorstCase, compare=False)
    is_routine: bool = False  # it is asked of every release, so it is shown only where it would change a check

    @property
    def id(self) -> str:
        return f"{self.kind}:{self.about}" if self.about else self.kind

    @property
    def fix(self) -> str:
        """Each answer on a line of its own, so that a setting ends its line."""
        return "\n".join(map(str, self.answers))

    @property
    def warning(self) -> str:
        """The message and the answers as one paragraph."""
        return " ".join([self.message, *(f"{answer}{'.' * bool(answer.change)}" for answer in self.answers)])


def short_day(day: date) -> str:
    """Write a day as "14 Jan"."""
    return f"{day.day} {day:%b}"


def listed(issues: Sequence[Issue]) -> str:
    """Name the latest few issues by their keys, and count the rest."""
    return some_of((issue.key for issue in (*issues[-NAMED_ISSUES:], *issues[:-NAMED_ISSUES])), NAMED_ISSUES)


def worst_series(series: BugSeries, cases: Sequence[WorstCase]) -> BugSeries:
    """Return the series with the further finds added and the untested periods taken out."""
    finds = [case.finds for case in cases if case.finds is not None]
    untested = [case.untested for case in cases if case.untested is not None]
    # Two doubts may speak of the same reports, so their finds do not add up.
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
    """Tell whether further finds are enough, beside those of the last weeks, to be worth weighing."""
    recent = {weeks: slice(-weeks * series.periods_per_week, None) for weeks in SLIGHT}
    return any(
        more[days].sum() > max(SLIGHT[weeks] * series.found[days].sum(), FEWEST_FINDS) for weeks, days in recent.items()
    )
