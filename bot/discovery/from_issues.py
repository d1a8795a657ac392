"""Turns a tracker's issues into daily counts."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

import numpy as np

from bot.classification.classifier import Classifier
from bot.classification.severity import RANKS, UNRATED
from bot.discovery.backlog import Backlog, weekly_table
from bot.discovery.blockers import blocker_warnings, find_blockers
from bot.discovery.bugs import Bugs, Sorter
from bot.discovery.issue_table import IssueTable
from bot.discovery.tally import Tally
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import period_of
from bot.models.series import BugSeries, Ints, Sightings


def tally_from_issues(sorter: Sorter, line: Timeline, phases: Sequence[date], *, live: bool) -> Tally:
    table, listed = sorter.table, sorter.table.listed
    found = sorter.sort(line.start, line.end)
    bugs = found.bugs
    days = line.days if len(bugs) else line.working_days
    times = line.times(bugs.came)
    periods = times.astype(np.int64)
    backlog = Backlog(found.standing, line, live) if listed.knows_open else None
    still_open = backlog.open if backlog else bugs.only(np.zeros(len(bugs), dtype=bool))
    open_by_component = _by_component(still_open, sorter.rules, np.zeros(len(still_open), dtype=np.int64), 1)
    blockers = find_blockers(sorter, line.end, live=live)
    return Tally(
        started=line.started,
        as_of=line.as_of,
        days=tuple(days),
        series=BugSeries(
            found=np.bincount(periods, minlength=len(days)),
            by_class=_by_class(bugs, periods, len(days)),
            times=np.sort(times),
            sightings=_sightings(bugs, phases, days, line),
        ),
        per_date=line.per_date(bugs.came),
        sorted=found,
        backlog=backlog,
        by_component=_by_component(bugs, sorter.rules, periods, len(days)),
        open_by_component={name: int(count[0]) for name, count in open_by_component.items()},
        near_blockers=blockers,
        can_block=listed.knows_open and _can_block(table, sorter.rules, np.inf if live else line.end),
        left_out=found.left_out,
        labels_seen=_labels_seen(table, line),
        weeks=weekly_table(bugs, line),
        url=listed.url,
        warnings=listed.warnings + blocker_warnings(blockers),
        notes=listed.notes,
    )


def _by_class(bugs: Bugs, periods: Ints, days: int) -> dict[str, Ints]:
    found = {RANKS[rank]: np.bincount(periods[bugs.rank == rank], minlength=days) for rank in np.unique(bugs.rank)}
    return {} if found.keys() == {UNRATED} else found


def _by_component(bugs: Bugs, rules: Classifier, periods: Ints, days: int) -> dict[str, Ints]:
    """A bug with two components counts in both."""
    sets: dict[tuple[str, ...], int] = {}
    which = bugs.table.spread(sets.setdefault(rules.components(issue), len(sets)) for issue in bugs.table.samples)
    order = which[bugs.original].argsort(kind="stable")
    edges = np.searchsorted(which[bugs.original][order], np.arange(len(sets) + 1))
    found: dict[str, Ints] = {}
    for names, place in sets.items():
        if len(own := periods[order[edges[place] : edges[place + 1]]]):
            for name in names:
                found[name] = found.get(name, 0) + np.bincount(own, minlength=days)
    return dict(sorted(found.items()))


def _can_block(table: IssueTable, rules: Classifier, end: float) -> bool:
    offered, severities = table.listed.offered, rules.severities
    samples = (issue for issue in table.samples if issue.created.timestamp() < end)  # each the oldest of its wording
    in_use = {name for issue in samples for name in (issue.priority, *issue.labels) if name}
    # A file shows only the names in use, so there the config's word is taken.
    if in_use and severities.names_blockers and not offered.labels:
        return True
    return any(map(severities.is_blocking, in_use.union(offered.labels, offered.priorities)))


def _labels_seen(table: IssueTable, line: Timeline) -> dict[str, int]:
    uses = np.bincount(table.wording[(table.created >= line.start) & (table.created < line.end)])
    seen: Counter[str] = Counter()
    for issue, count in zip(table.samples, uses.tolist(), strict=False):
        for name in filter(None, (*issue.labels, issue.issue_type)):
            seen[name] += count
    return dict(sorted((+seen).items(), key=lambda entry: (-entry[1], entry[0])))


def _sightings(bugs: Bugs, phases: Sequence[date], days: Sequence[date], line: Timeline) -> Sightings | None:
    """Every report is a hit. A configured date begins a phase, and so does the first day."""
    if not phases or not days:
        return None
    starts = sorted({0} | {period_of(day, days) for day in phases if day <= days[-1]})
    rows, places = bugs.every_report()
    hits = np.zeros((len(bugs), len(starts)), dtype=np.int64)
    np.add.at(hits, (places, np.searchsorted(starts, line.periods(bugs.table.created[rows]), side="right") - 1), 1)
    return Sightings(hits, np.diff([*starts, len(days)]).astype(float), from_runs=False)
