"""Asks whether some of the reports that were not counted are bugs of this release all the same."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from bot.answers import Answer, Change
from bot.classification.guesses import likely_bugs
from bot.discovery.release_issues import LeftOut, Selection
from bot.discovery.timeline import Timeline
from bot.doubts.doubt import Doubt, WorstCase, listed, short_day
from bot.doubts.rise import find_rise
from bot.doubts.settled import Settled
from bot.models.series import Flags, Ints
from bot.quoting import counted, quoted, some_of
from connectors.issue import Issue

RECENT_DAYS = 14
FEWEST_WAITING = 3
LATEST_SORTED = 30  # reports that show how often one turns out to be a bug
NAMED = 3  # labels or types in one answer
_NO_VERSION = "reports without a version"  # as a subject in doubts.dismissed


class Uncounted:
    """The reports of one timeline that were left out for a label, type or version that they lack."""

    def __init__(self, selection: Selection, line: Timeline, version_key: str | None, settled: Settled) -> None:
        issues, left_out = selection.issues, selection.left_out
        self._issues, self._table, self._finds, self._line = issues, issues.table, selection.finds, line
        self._version_key, self._settled = version_key, settled
        real = ~issues.no_bug & ~issues.is_duplicate
        self._unmarked = left_out[LeftOut.NOT_MARKED_AS_BUG] & real & ~issues.other_work
        self._elsewhere = issues.table.where(
            lambda each: each.in_query, left_out[LeftOut.OTHER_RELEASE] & real & issues.is_bug
        )

    def doubts(self) -> Iterator[Doubt]:
        put_off = self._in_another_milestone()
        # That doubt already asks about the bugs that have no milestone.
        asks = put_off is None and not self._settled.is_dismissed(_NO_VERSION)
        unassigned = self._elsewhere & self._issues.is_unassigned & asks
        found = put_off or self._under_related_version(), self._named_like_bugs(), self._rising(unassigned)
        yield from filter(None, (*found, self._awaiting_triage(unassigned)))

    def _in_another_milestone(self) -> Doubt | None:
        """Ask whether bugs count as finds when they are to be fixed in another release, or in none."""
        is_fix_field = self._version_key is not None and self._table.picks_by_fix_version
        if not is_fix_field or self._issues.classifier.source.version_means or not self._elsewhere.any():
            return None
        what = "milestone" if self._version_key == "milestone" else "fix version"
        issues = self._table.at(self._elsewhere)
        return Doubt(
            kind="deferred",
            question=f"do bugs put off to another {what} count as found?",
            message=f"{counted(len(issues), 'bug')} reported during testing {_are(issues)} not counted, being in "
            f"another {what} or in none ({listed(issues)}).",
            answers=(
                Answer(f"If a {what} says when a bug is to be fixed", Change("source.version_means", "fix_in")),
                Answer("If it says which release the bug was found in", Change("source.version_means", "found_in")),
            ),
            worst_case=WorstCase(finds=self._per_period(self._elsewhere)),
        )

    def _under_related_version(self) -> Doubt | None:
        """Ask whether bugs found in 2.0-rc1 count, where the config says 2.0."""
        issues = self._table.at(rows := self._elsewhere & self._issues.is_assigned)
        if self._issues.classifier.source.version_means or not issues:
            return None
        names = some_of(map(quoted, dict.fromkeys(name for issue in issues for name in issue.versions)), NAMED)
        return Doubt(
            kind="deferred",
            question="do bugs under a related version count as found?",
            message=f"{counted(len(issues), 'bug')} that {_are(issues)} tied to this release {_are(issues)} not "
            f"counted, being filed under {names} ({listed(issues)}).",
            answers=(
                Answer("If every bug reported during testing counts", Change("source.version_means", "fix_in")),
                Answer("If only those of the version named count", Change("source.version_means", "found_in")),
            ),
            worst_case=WorstCase(finds=self._per_period(rows)),
        )

    def _named_like_bugs(self) -> Doubt | None:
        """Ask about a label or type such as Regression, which needs no trend to be suspect."""
        rows = self._table.where(lambda issue: likely_bugs(issue.type_and_labels), self._unmarked)
        if not (issues := self._table.at(rows)):
            return None
        names = likely_bugs(self._uses(rows))[:NAMED]
        return Doubt(
            kind="uncounted",
            about="name",
            question=f"are reports marked {quoted(names[0])} bugs?",
            message=f"{counted(len(issues), 'report')} marked {some_of(map(quoted, names))} {_are(issues)} not counted "
            f"({listed(issues)}).",
            answers=_naming_answers(names, issues),
            worst_case=WorstCase(finds=self._per_period(rows)),
        )

    def _rising(self, unassigned: Flags) -> Doubt | None:
        """Ask about uncounted reports that rose while bugs fell."""
        table, bugs, days = self._table, self._per_period(self._finds.first), len(self._line.days)
        pool = unassigned | table.where(lambda issue: not likely_bugs(issue.type_and_labels), self._unmarked)
        # Each name is also tried alone, since a steady stream of others can hide its rise. The latest reports are
        # bare for a few days in any case, and `_awaiting_triage` judges those.
        by_name = (self._marked(name, pool) for name in self._telling_names(pool))
        groups = [(pool, max(days - RECENT_DAYS, 0))]
        groups += [(rows, days) for rows in (pool & ~self._untriaged(unassigned), *by_name)]
        rises = [(rise, rows) for rows, end in groups if (rise := find_rise(self._per_period(rows)[:end], bugs[:end]))]
        if not rises:
            return None
        rise, rows = max(rises, key=lambda found: found[0].deviance)
        rows = rows & (self._line.periods(table.created) >= rise.first)
        issues, names = table.at(rows), self._telling_names(rows, least=0.25)[:NAMED]
        marked = f" Most are marked {some_of(map(quoted, names))}." if names else ""
        return Doubt(
            kind="uncounted",
            about="rise",
            question=f"are reports marked {quoted(names[0])} bugs?" if names else "are bugs no longer being marked?",
            message=f"Since {short_day(self._line.days[rise.first])} there have been fewer bugs, but more reports that "
            f"are not counted as bugs: {len(issues):,} of them ({listed(issues)}).{marked}",
            answers=_naming_answers(names, issues) if names else self._triage_answers(unassigned & rows),
            worst_case=WorstCase(finds=_whole_bugs(self._per_period(rows) * rise.new_share)),
        )

    def _awaiting_triage(self, unassigned: Flags) -> Doubt | None:
        """Ask about the latest reports that have no label yet, which make the last days look quieter than they were."""
        table, line, untriaged = self._table, self._line, self._untriaged(unassigned)
        since = line.midnights[max(len(line.dates) - RECENT_DAYS, 0)]
        waiting = untriaged & (table.created >= since)
        count, older = int(waiting.sum()), int((untriaged & ~waiting).sum())
        # Some projects never sort a part of their reports. Only those beyond the usual are waiting.
        span = (line.end - since) / max(since - line.start, line.end - since)
        excess = count - older * span - 2 * math.sqrt(older * span * (1 + span))
        if excess < FEWEST_WAITING:
            return None
        on_timeline = (table.created >= line.start) & (table.created < line.end) & ~self._issues.foreign
        latest = np.flatnonzero(on_timeline & ~untriaged)[-LATEST_SORTED:]
        share = float(np.isin(latest, self._finds.first).mean()) if len(latest) else 1.0
        return Doubt(
            kind="untriaged",
            question=f"are the {count:,} untriaged reports bugs?",
            message=f"{count:,} open reports of the last {RECENT_DAYS} days are not counted for want of a label, type "
            f"or version ({listed(table.at(waiting))}). Of the last {len(latest)} that were sorted, {share:.0%} were "
            "bugs.",
            answers=self._triage_answers(unassigned & waiting),
            worst_case=WorstCase(finds=_whole_bugs(self._per_period(waiting) * share * excess / count)),
        )

    def _untriaged(self, unassigned: Flags) -> Flags:
        """Flag the open reports that nobody has given a label, type or version."""
        bare = self._unmarked & self._issues.classified(lambda each: each.untriaged)
        return (unassigned | bare) & (self._table.closed >= self._line.end)

    def _telling_names(self, rows: Flags, least: float = 0.0) -> list[str]:
        """Return the commonest names on these rows that are not just as usual on bugs, as an area's would be."""
        on_rows, total = self._uses(rows), max(int(rows.sum()), 1)
        on_bugs, bugs = self._uses(self._finds.original) if on_rows else Counter(), max(len(self._finds), 1)
        common = (name for name, uses in on_rows.most_common(10) if uses >= least * total)
        telling = (name for name in common if on_bugs[name] / bugs < on_rows[name] / total / 4)
        return [name for name in telling if not self._issues.classifier.is_aside(name)]

    def _marked(self, name: str, among: Flags) -> Flags:
        return self._table.where(lambda issue: name in issue.type_and_labels, among)

    def _uses(self, rows: Flags | Ints) -> Counter[str]:
        return self._table.count_names(rows, lambda issue: issue.type_and_labels)

    def _triage_answers(self, unassigned: Flags) -> tuple[Answer, ...]:
        if unassigned.any():
            return (
                Answer("Give each the version that it was found in, or close it."),
                self._settled.dismissal("If reports without a version are not this release's", _NO_VERSION),
            )
        return (
            Answer("Mark each as a bug or as something else, or close it."),
            Answer("If every issue here is a bug", Change("source.all_bugs", True)),
        )

    def _per_period(self, rows: Flags | Ints) -> Ints:
        return self._line.per_period(self._table.created[rows])


def _naming_answers(names: Sequence[str], issues: Sequence[Issue]) -> tuple[Answer, ...]:
    """Offer to list these labels or types as bugs, or as other work."""
    types = {issue.issue_type for issue in issues}
    alike = [name for name in names if (name in types) == (names[0] in types)]
    return (
        Answer("If they are bugs", Change("source.bug_types" if names[0] in types else "source.bug_labels", alike)),
        Answer("If they are not", Change("source.other_work", list(names))),
    )


def _whole_bugs(expected: NDArray[np.floating]) -> Ints:
    """Round each period's expected bugs to whole ones, keeping the running total."""
    return np.asarray(np.diff(np.floor(expected.cumsum() + 1e-9), prepend=0), dtype=np.int64)


def _are(issues: Sequence[Issue]) -> str:
    return "is" if len(issues) == 1 else "are"
