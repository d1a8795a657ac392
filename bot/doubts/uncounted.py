"""Are some of the reports that were not counted bugs of this release all the same?"""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from bot.classification.guesses import likely_bugs
from bot.discovery.blockers import is_unassigned, listed
from bot.discovery.bugs import LeftOut, Sorted, Sorter
from bot.discovery.timeline import Timeline
from bot.doubts.doubt import Answer, Doubt, WorstCase, short_day
from bot.doubts.rise import find_rise
from bot.models.series import Flags, Ints
from bot.quoting import quoted, some_of
from connectors.issue import Issue

RECENT_DAYS = 14
FEWEST_WAITING = 3
LATEST_SORTED = 30  # reports that show how often one turns out to be a bug
NAMED = 3  # labels or types in one answer


class Uncounted:
    """The reports of one window that were left out for what they do not say."""

    def __init__(self, sorter: Sorter, issues: Sorted, line: Timeline, version_key: str | None) -> None:
        self._table, self._rules, self._issues, self._line = sorter.table, sorter.rules, issues, line
        self._scope, self._version_key, self._days = sorter.scope, version_key, len(line.days)
        table, marks = sorter.table, sorter.rules.classify
        left = issues.left_out_as(LeftOut.OTHER_RELEASE) | issues.left_out_as(LeftOut.NOT_MARKED_AS_BUG)
        real = table.where(lambda each: not (marks(each).no_bug or marks(each).duplicate or each.is_duplicate), left)
        self._elsewhere = issues.left_out_as(LeftOut.OTHER_RELEASE) & table.where(lambda each: each.in_query, real)
        self._unmarked = issues.left_out_as(LeftOut.NOT_MARKED_AS_BUG) & real
        self._unmarked = table.where(lambda issue: not marks(issue).other_work, self._unmarked)
        self._elsewhere = table.where(lambda issue: marks(issue).bug, self._elsewhere)
        # Where the version says when a bug is to be fixed, `_deferred` asks about those that have none.
        self._fix_field = version_key is not None and table.picks_by_fix_version
        self._unassigned = table.where(is_unassigned, self._elsewhere) & (version_key is not None)

    def doubts(self) -> Iterator[Doubt]:
        deferred = self._deferred()
        unassigned = self._unassigned & (deferred is None)
        waiting, risen = self._waiting(unassigned), self._risen(unassigned)
        yield from filter(None, (deferred or self._alike(), self._misnamed(), risen, waiting))

    def _deferred(self) -> Doubt | None:
        if not self._fix_field or self._rules.source.version_means or not self._elsewhere.any():
            return None
        what = "milestone" if self._version_key == "milestone" else "fix version"
        issues = self._table.at(self._elsewhere)
        return Doubt(
            kind="deferred",
            question=f"do bugs put off to another {what} count as found?",
            message=f"{_some(len(issues), 'bug')} reported during testing {_are(issues)} not counted, being in another "
            f"{what} or in none ({listed(issues)}).",
            answers=(
                Answer.line(f"If a {what} says when a bug is to be fixed", "source", "version_means", "fix_in"),
                Answer.line("If it says which release the bug was found in", "source", "version_means", "found_in"),
            ),
            worry=WorstCase(finds=self._per_period(self._elsewhere)),
        )

    def _alike(self) -> Doubt | None:
        """Found in 2.0-rc1, where the config says 2.0."""
        rows = self._table.where(lambda issue: self._scope(issue).assigned, self._elsewhere)
        if self._rules.source.version_means or not rows.any():
            return None
        issues = self._table.at(rows)
        names = some_of(map(quoted, dict.fromkeys(name for issue in issues for name in issue.versions)), NAMED)
        return Doubt(
            kind="deferred",
            question="do bugs under a related version count as found?",
            message=f"{_some(len(issues), 'bug')} that {_are(issues)} tied to this release {_are(issues)} not counted, "
            f"being filed under {names} ({listed(issues)}).",
            answers=(
                Answer.line("If every bug reported during testing counts", "source", "version_means", "fix_in"),
                Answer.line("If only those of the version named count", "source", "version_means", "found_in"),
            ),
            worry=WorstCase(finds=self._per_period(rows)),
        )

    def _misnamed(self) -> Doubt | None:
        """A name such as Regression needs no trend to be suspect."""
        rows = self._table.where(lambda issue: likely_bugs(_names(issue)), self._unmarked)
        if not rows.any():
            return None
        issues = self._table.at(rows)
        names = likely_bugs(dict.fromkeys(name for issue in issues for name in _names(issue)))[:NAMED]
        return Doubt(
            kind="uncounted",
            question=f"are reports marked {quoted(names[0])} bugs?",
            message=f"{_some(len(issues), 'report')} marked {some_of(map(quoted, names))} {_are(issues)} not counted "
            f"({listed(issues)}).",
            answers=self._naming(names, issues),
            worry=WorstCase(finds=self._per_period(rows)),
        )

    def _risen(self, unassigned: Flags) -> Doubt | None:
        """All of them together, and then each name, since a steady stream of others can hide its rise."""
        table, bugs = self._table, self._per_period(self._issues.bugs.first)
        pool = unassigned | table.where(lambda issue: not likely_bugs(_names(issue)), self._unmarked)
        # The latest are bare for a few days in any case, and `_waiting` judges those.
        settled = max(self._days - RECENT_DAYS, 0)
        bare = self._unsorted(unassigned)
        groups = [(pool, settled), *((rows, self._days) for rows in (pool & ~bare, *self._by_name(pool)))]
        rises = [(rise, rows) for rows, end in groups if (rise := find_rise(self._per_period(rows)[:end], bugs[:end]))]
        if not rises:
            return None
        rise, rows = max(rises, key=lambda found: found[0].deviance)
        rows = rows & (self._line.periods(table.created) >= rise.first)
        issues, names = table.at(rows), self._telling(rows, least=0.25)[:NAMED]
        since = self._line.days[rise.first]
        marked = f" Most are marked {some_of(map(quoted, names))}." if names else ""
        return Doubt(
            kind="uncounted",
            question=f"are reports marked {quoted(names[0])} bugs?" if names else "are bugs no longer being marked?",
            message=f"Since {short_day(since)} there have been fewer bugs, but more reports that are not counted "
            f"as bugs: {len(issues):,} of them ({listed(issues)}).{marked}",
            answers=self._naming(names, issues) if names else self._triage(unassigned & rows),
            worry=WorstCase(finds=_whole(self._per_period(rows) * rise.new_share)),
        )

    def _waiting(self, unassigned: Flags) -> Doubt | None:
        """Labels come some days after reports, which makes the last days look quieter than they were."""
        table, line, unsorted = self._table, self._line, self._unsorted(unassigned)
        sorted_rows = np.flatnonzero(self._issues.in_window & ~unsorted)
        since = line.midnights[max(len(line.dates) - RECENT_DAYS, 0)]
        waiting = unsorted & (table.created >= since)
        count, older = int(waiting.sum()), int((unsorted & ~waiting).sum())
        if count < FEWEST_WAITING:
            return None
        # Some projects never sort a part of their reports. Only those beyond the usual are waiting.
        span = (line.end - since) / max(since - line.start, line.end - since)
        excess = count - older * span - 2 * math.sqrt(older * span * (1 + span))
        if excess < FEWEST_WAITING:
            return None
        latest = sorted_rows[-LATEST_SORTED:]
        share = float(np.isin(latest, self._issues.bugs.first).mean()) if len(latest) else 1.0
        issues = table.at(waiting)
        return Doubt(
            kind="untriaged",
            question=f"are the {count:,} untriaged reports bugs?",
            message=f"{count:,} open reports of the last {RECENT_DAYS} days are not counted for want of a label, type "
            f"or version ({listed(issues)}). Of the last {len(latest)} that were sorted, {share:.0%} were bugs.",
            answers=self._triage(unassigned & waiting),
            worry=WorstCase(finds=_whole(self._per_period(waiting) * share * excess / count)),
        )

    def _unsorted(self, unassigned: Flags) -> Flags:
        untriaged = self._table.where(lambda issue: self._rules.classify(issue).untriaged, self._unmarked)
        return (unassigned | untriaged) & (self._table.closed >= self._line.end)

    def _telling(self, rows: Flags, least: float = 0.0) -> list[str]:
        """The commonest names on these rows that are not just as usual on bugs, as an area's would be."""
        on_rows, on_bugs = self._uses(rows), self._uses(self._issues.bugs.original)
        total, bugs = max(int(rows.sum()), 1), max(len(self._issues.bugs), 1)
        return [
            name
            for name, uses in on_rows.most_common(10)
            if uses >= least * total and on_bugs[name] / bugs < uses / total / 4 and not self._rules.is_aside(name)
        ]

    def _by_name(self, rows: Flags) -> list[Flags]:
        def marked(name: str) -> Flags:
            return self._table.where(lambda issue: name in _names(issue))

        return [rows & marked(name) for name in self._telling(rows)]

    def _uses(self, rows: Flags | Ints) -> Counter[str]:
        uses: Counter[str] = Counter()
        for wording, count in zip(*np.unique(self._table.wording[rows], return_counts=True), strict=True):
            uses.update(dict.fromkeys(_names(self._table.samples[wording]), int(count)))
        return uses

    def _naming(self, names: tuple[str, ...] | list[str], issues: list[Issue]) -> tuple[Answer, ...]:
        source, types = self._rules.source, {issue.issue_type for issue in issues}
        key, known = ("bug_types", source.bug_types) if names[0] in types else ("bug_labels", source.bug_labels)
        alike = [name for name in names if (name in types) == (names[0] in types)]
        return (
            Answer.line("If they are bugs", "source", key, [*known, *alike]),
            Answer.line("If they are not", "source", "other_work", [*source.other_work, *names]),
        )

    def _triage(self, unassigned: Flags) -> tuple[Answer, ...]:
        if unassigned.any():
            return (Answer("Give each the version that it was found in, or close it."),)
        return (
            Answer("Mark each as a bug or as something else, or close it."),
            Answer.line("If every issue here is a bug", "source", "all_bugs", True),
        )

    def _per_period(self, rows: Flags | Ints) -> Ints:
        return np.bincount(self._line.periods(self._table.created[rows]), minlength=self._days)


def _names(issue: Issue) -> tuple[str, ...]:
    return (issue.issue_type, *issue.labels) if issue.issue_type else issue.labels


def _whole(expected: NDArray[np.floating]) -> Ints:
    """Whole bugs with the same running total."""
    return np.asarray(np.diff(np.floor(expected.cumsum() + 1e-9), prepend=0), dtype=np.int64)


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _are(issues: list[Issue]) -> str:
    return "is" if len(issues) == 1 else "are"
