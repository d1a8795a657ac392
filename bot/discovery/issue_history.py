"""Counts any release's bugs from a source's issues."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

import numpy as np

from bot.classification.classifier import Classifier
from bot.classification.severity import RANKS, UNRATED, Severities
from bot.config.kinds import Chat
from bot.config.schema import Config
from bot.cycles.cycle import Cycle, Cycles
from bot.discovery.backlog import Backlog, weekly_table
from bot.discovery.bugs import Bugs
from bot.discovery.issue_table import IssueTable
from bot.discovery.membership import membership_rule
from bot.discovery.release_issues import ReleaseIssues, select_bugs
from bot.discovery.serious_bugs import account_for_serious_bugs
from bot.discovery.shipped import ShippedRelease
from bot.discovery.tally import COMPONENT_WEEKS, ComponentCounts, Tally
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY, midnight, period_of
from bot.models.series import BugSeries, Ints, Sightings
from connectors.issue import IssueList, release_title


@dataclass(frozen=True, eq=False)
class IssueHistory:
    """The issues of a tracker or an export."""

    table: IssueTable
    config: Config
    cycles: Cycles
    _classified: dict[Cycle, ReleaseIssues] = field(default_factory=dict, init=False)

    @property
    def knows_open(self) -> bool:
        return self.table.listed.knows_open

    @property
    def how_read(self) -> tuple[str, ...]:
        return self.table.listed.how_read

    @property
    def whole_since(self) -> date | None:
        """The day at which the limit on issues ended the reading, if it did."""
        cut = self.table.listed.whole_since
        return cut.astimezone(self.config.release.zone).date() if cut else None

    def first_report(self, as_of: date) -> tuple[date | None, timedelta]:
        """Return the day of the oldest issue up to `as_of`, and the usual gap between two issues."""
        zone, created = self.config.release.zone, self.table.created
        if not (known := int(created.searchsorted(midnight(as_of + ONE_DAY, zone).timestamp()))):
            return None, timedelta(0)
        first = datetime.fromtimestamp(created[0], zone).date()
        return first, (as_of - first) / known

    def keys(self) -> list[str]:
        return [issue.key for issue in self.table.issues]

    def issues_of(self, cycle: Cycle) -> ReleaseIssues:
        """Classify the issues for one release, once. A label such as blocker-2.0 blocks one release and not another."""
        if cycle not in self._classified:
            classifier = classifier_of(self.config, self.table.listed, cycle.version)
            membership = membership_rule(self.config, self.cycles, cycle)
            self._classified[cycle] = ReleaseIssues(self.table, classifier, membership)
        return self._classified[cycle]

    def tally(self, cycle: Cycle, line: Timeline) -> Tally:
        """Count a release's bugs up to the end of the timeline."""
        listed, issues = self.table.listed, self.issues_of(cycle)
        selection = select_bugs(issues, line)
        bugs = selection.finds
        days, times = line.days if len(bugs) else line.working_days, line.times(bugs.came)
        periods = times.astype(np.int64)
        backlog = Backlog(selection.standing, line) if listed.knows_open else None
        seen = self.table.count_names(
            (self.table.created >= line.start) & (self.table.created < line.end), lambda each: each.type_and_labels
        )
        return Tally(
            timeline=line,
            days=tuple(days),
            series=BugSeries(
                found=np.bincount(periods, minlength=len(days)),
                by_class=_by_class(bugs, periods, len(days)),
                times=np.sort(times),
                sightings=_sightings(bugs, self.config.models.size_biased.phases, days, line),
            ),
            per_date=line.per_date(bugs.came),
            found_since=selection.found_since,
            serious=account_for_serious_bugs(selection, line, self.config.limits.open),
            backlog=backlog,
            components=_by_component(issues, bugs, backlog, line, len(days)),
            can_block=listed.knows_open and _can_block(self.table, issues.classifier.severities, line.moment),
            left_out={why: int(rows.sum()) for why, rows in sorted(selection.left_out.items()) if rows.any()},
            labels_seen=dict(sorted(seen.items(), key=lambda entry: (-entry[1], entry[0]))),
            weeks=weekly_table(bugs, line),
            url=listed.url,
            warnings=listed.warnings,
            notes=listed.notes,
        )

    def shipped(self, cycle: Cycle, line: Timeline) -> ShippedRelease:
        """Count the bugs of a release that has shipped, those reported since as well."""
        selection = select_bugs(self.issues_of(cycle), line)
        finds = selection.finds
        # A fix version is often set only with the fix, so a find that now has a later one was carried all the same.
        carried = Bugs.of(self.table, finds.flags | selection.standing.flags, selection.rank, line.end)
        backlog = Backlog(carried, line) if self.knows_open else None
        return ShippedRelease(cycle, line, line.per_date(finds.came), backlog, finds)


def classifier_of(config: Config, listed: IssueList, version: str | None) -> Classifier:
    """Build the classifier for one release from the config's words and the source's own."""
    about = config.source.describe()
    keys = (report.key_in(about) for report in config.report if not isinstance(report, Chat))
    return Classifier(
        config.source.rules,
        Severities(
            config.severity,
            listed.glossary.priorities,
            version,
            vocabulary=listed.vocabulary,
            scale=listed.offered.priorities,
        ),
        glossary=listed.glossary,
        all_bugs=listed.all_bugs,
        own_title=release_title(config.subject),
        own_keys=frozenset(filter(None, keys)),
    )


def _by_class(bugs: Bugs, periods: Ints, days: int) -> dict[str, Ints]:
    """Count each severity's bugs in each period. Return nothing where no bug has a severity."""
    found = {RANKS[rank]: np.bincount(periods[bugs.rank == rank], minlength=days) for rank in np.unique(bugs.rank)}
    return {} if found.keys() == {UNRATED} else found


def _by_component(
    issues: ReleaseIssues, bugs: Bugs, backlog: Backlog | None, line: Timeline, days: int
) -> dict[str, ComponentCounts]:
    """Count each component's bugs. A bug with two components counts in both."""
    table, components = issues.table, issues.classifier.components
    found = table.count_names(bugs.original, components)
    still_open = table.count_names(backlog.open.original, components) if backlog else Counter()
    first, periods = max(days - COMPONENT_WEEKS * len(line.workdays.weekdays), 0), line.periods(bugs.came)
    lately = {name: np.zeros(days - first, dtype=np.int64) for name in sorted({*found, *still_open})}
    late = np.column_stack([table.traits_of_row[bugs.original], periods - first])[periods >= first]
    pairs, counts = np.unique(late, axis=0, return_counts=True)
    for (traits, period), count in zip(pairs.tolist(), counts.tolist(), strict=True):
        for name in components(table.traits[traits]):
            lately[name][period] += count
    return {name: ComponentCounts(found=found[name], open=still_open[name], lately=lately[name]) for name in lately}


def _can_block(table: IssueTable, severities: Severities, moment: float) -> bool:
    """Tell whether any label or priority, on offer or in use, marks a blocker."""
    offered = table.listed.offered
    samples = (issue for issue in table.samples if issue.created.timestamp() < moment)
    in_use = {name for issue in samples for name in (issue.priority, *issue.labels) if name}
    # A file shows only the names in use, so there the config's word is taken.
    if in_use and severities.names_blockers and not offered.labels:
        return True
    return any(map(severities.is_blocking, in_use.union(offered.labels, offered.priorities)))


def _sightings(bugs: Bugs, phases: Sequence[date], days: Sequence[date], line: Timeline) -> Sightings | None:
    """Count each bug's reports in each phase. A configured date begins a phase, and so does the first day."""
    if not phases or not days:
        return None
    starts = sorted({0} | {period_of(day, days) for day in phases if day <= days[-1]})
    rows, places = bugs.every_report()
    hits = np.zeros((len(bugs), len(starts)), dtype=np.int64)
    np.add.at(hits, (places, np.searchsorted(starts, line.periods(bugs.table.created[rows]), side="right") - 1), 1)
    return Sightings(hits, np.diff([*starts, len(days)]).astype(float), from_runs=False)
