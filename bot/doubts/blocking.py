"""Is an open issue a blocker under a name that is not known as one?"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import timedelta

from bot.classification.severity import UNRATED, Severities
from bot.discovery.blockers import Standing, is_unassigned, listed, still_open
from bot.discovery.bugs import Sorter
from bot.discovery.tally import Tally
from bot.discovery.timeline import Timeline
from bot.doubts.doubt import Answer, Doubt, WorstCase
from bot.models.series import Flags
from bot.quoting import quoted, some_of
from connectors.issue import Issue

NAMED = 8  # in one line of config
NOT_SEEN_IN_IT = timedelta(days=90)  # after so long with no found-in version, nobody has met a blocker in this release
LONGEST_TITLE = 80
_BLOCKS = WorstCase(open_bugs=("blocker",))


def blocking_doubts(sorter: Sorter, tally: Tally, line: Timeline, *, live: bool) -> Iterator[Doubt]:
    table, marks, severities = sorter.table, sorter.rules.classify, sorter.rules.severities
    if not table.listed.knows_open:
        return
    is_open = table.where(lambda issue: not marks(issue).blocks, still_open(sorter, line.end, live=live))
    # One that is in no milestone may be in this one.
    suspects = is_open & (sorter.against | table.where(is_unassigned, is_open & ~sorter.against))
    bugs = table.where(lambda issue: not (marks(issue).other_work or marks(issue).no_bug), suspects)
    scale = table.listed.offered.priorities

    def unknown_priority(issue: Issue) -> list[str]:
        name = issue.priority
        return (
            [name]
            if name and severities.is_unknown_priority(name) and not _is_outranked(name, scale, severities)
            else []
        )

    def unclear_labels(issue: Issue) -> list[str]:
        return [label for label in issue.labels if severities.is_unclear_label(label)]

    yield from _unknown("unknown_priority", "priority", sorter, suspects & bugs, unknown_priority)
    yield from _unknown("unknown_label", "label", sorter, suspects, unclear_labels)
    critical = table.where(lambda issue: marks(issue).severity == "critical", bugs)
    yield from _top_class(sorter, suspects & critical, tally.can_block)
    yield from _of_unknown_type(sorter, tally.near_blockers.get(Standing.UNKNOWN_TYPE, []))
    unassigned = tally.near_blockers.get(Standing.UNASSIGNED, [])
    found_in = any(issue.found_in for issue in table.samples) and not table.picks_by_fix_version
    long_ago = line.end - NOT_SEEN_IN_IT.total_seconds() if found_in else -math.inf
    yield from _unassigned([issue for issue in unassigned if issue.created.timestamp() >= long_ago], "blocker")
    for doubt in _unassigned([issue for issue in unassigned if issue.created.timestamp() < long_ago], "blocker"):
        yield replace(doubt, worry=WorstCase())
    if severities.limits_critical:
        new, marked = table.created >= line.start, table.where(lambda issue: marks(issue).bug)
        yield from _unassigned(table.at(suspects & critical & new & ~sorter.against), "critical")
        yield from _unmarked(table.at(suspects & critical & new & sorter.against & ~marked))
        yield from _beyond_limits(sorter, tally, suspects & critical & ~new)


def _unknown(
    kind: str, what: str, sorter: Sorter, rows: Flags, names_of: Callable[[Issue], list[str]]
) -> Iterator[Doubt]:
    if not (issues := sorter.table.at(sorter.table.where(names_of, rows))):
        return
    severities = sorter.rules.severities
    names = sorted({name for issue in issues for name in names_of(issue)})[:NAMED]
    which = "that name" if len(names) == 1 else "such a name"
    yield Doubt(
        kind=kind,
        question=f"does the {what} {quoted(names[0])} block the release?",
        message=f"{_open(issues, 'issue')} {'has' if len(issues) == 1 else 'have'} a {what} that is not known and may "
        f"mark a blocker: {some_of(map(quoted, names))} ({_titled(issues)}).",
        answers=(
            Answer.line(
                f"If a bug with {which} must be fixed before shipping",
                "severity",
                "blocker",
                [*severities.names_given("blocker"), *names],
            ),
            Answer.line("If it may stay open", "severity", "none", [*severities.names_given("none"), *names]),
        ),
        worry=_BLOCKS,
    )


def _is_outranked(name: str, scale: Sequence[str], severities: Severities) -> bool:
    """Whether the tracker ranks it below a priority that is known not to block."""
    above = scale[: scale.index(name)] if name in scale else ()
    return any(severities.of_name(other) != UNRATED and not severities.is_blocking(other) for other in above)


def _top_class(sorter: Sorter, critical: Flags, can_block: bool) -> Iterator[Doubt]:
    table, severities = sorter.table, sorter.rules.severities
    if severities.limits_critical or severities.names_blocking:
        return
    if not (issues := table.at(critical & _is_top(sorter, can_block))):
        return
    above = "no priority ranks higher" if can_block else "nothing in this tracker marks a blocker"
    yield Doubt(
        kind="top_class",
        question=f"may it ship with {_open(issues, 'critical bug').lower()}?",
        message=f"{_open(issues, 'critical bug')} ({listed(issues)}) may be of the worst class there is, as {above}.",
        answers=(
            Answer("If critical bugs must be fixed first", "severity", 'blocking = ["critical"]'),
            Answer("If so many may stay open", "limits", f"open = {{ critical = {len(issues)} }}"),
        ),
        worry=_BLOCKS,
    )


def _is_top(sorter: Sorter, can_block: bool) -> Flags:
    """The critical rows that nothing could have outranked."""
    scale, severities = sorter.table.listed.offered.priorities, sorter.rules.severities

    def is_top(issue: Issue) -> bool:
        by_label = any(severities.of_name(label) == "critical" for label in issue.labels)
        return issue.priority in scale[:1] or (not can_block and (by_label or issue.priority not in scale))

    return sorter.table.where(is_top)


def _beyond_limits(sorter: Sorter, tally: Tally, older: Flags) -> Iterator[Doubt]:
    """The team's limit has answered this, so it holds nothing; but they may not know what it leaves out."""
    rows = older & _is_top(sorter, tally.can_block)
    rows[tally.backlog.standing.original if tally.backlog else []] = False
    if not sorter.rules.severities.names_blocking and (issues := sorter.table.at(rows)):
        yield Doubt(
            kind="top_class",
            question="should older critical bugs block?",
            message=f"Your limits leave out {_open(issues, 'critical bug').lower()} from before testing began "
            f"({listed(issues)}).",
            answers=(
                Answer("If critical bugs of any age must be fixed first", "severity", 'blocking = ["critical"]'),
                Answer("If not", "severity", 'blocking = ["blocker"]'),
            ),
        )


def _unmarked(issues: Sequence[Issue]) -> Iterator[Doubt]:
    if issues:
        yield Doubt(
            kind="untriaged",
            question=f"is {issues[0].key} a bug?",
            message=f"{_open(issues, 'critical issue')} ({listed(issues)}) would count toward your limit as a bug.",
            answers=(Answer("Mark each as a bug or as something else, or close it."),),
            worry=WorstCase(open_bugs=("critical",) * len(issues)),
        )


def _of_unknown_type(sorter: Sorter, issues: Sequence[Issue]) -> Iterator[Doubt]:
    if not issues:
        return
    source, types = sorter.rules.source, sorted({issue.issue_type or "" for issue in issues})[:NAMED]
    yield Doubt(
        kind="unknown_type",
        question=f"is an issue of the type {quoted(types[0])} a bug?",
        message=f"{_open(issues, 'issue')} of the type {some_of(map(quoted, types))} ({listed(issues)}) would block "
        "the release as a bug.",
        answers=(
            Answer.line("If that is a bug", "source", "bug_types", [*source.bug_types, *types]),
            Answer.line("If it is not", "source", "other_work", [*source.other_work, *types]),
        ),
        worry=_BLOCKS,
    )


def _unassigned(issues: Sequence[Issue], rank: str) -> Iterator[Doubt]:
    if issues:
        what = "blocker" if rank == "blocker" else f"{rank} bug"
        yield Doubt(
            kind="unassigned",
            question=f"does {issues[0].key} belong to this release?",
            message=f"{_open(issues, what)} with no milestone or version {'is' if len(issues) == 1 else 'are'} "
            f"not held against this release ({listed(issues)}).",
            answers=(Answer("Assign each to this release, or to another."),),
            worry=WorstCase(open_bugs=(rank,) * len(issues)),
        )


def _titled(issues: Sequence[Issue]) -> str:
    """One issue can be judged by its title."""
    return (
        f"{issues[0].key}, {quoted(issues[0].title[:LONGEST_TITLE])}"
        if len(issues) == 1 and issues[0].title
        else listed(issues)
    )


def _open(issues: Sequence[Issue], noun: str) -> str:
    return f"An open {noun}" if len(issues) == 1 else f"{len(issues):,} open {noun}s"
