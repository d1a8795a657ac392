"""Asks whether an open issue holds up the release under a name, type or version that does not say so."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from bot.answers import Answer, Change
from bot.classification.severity import RANKS
from bot.config.schema import Config
from bot.discovery.issue_table import Traits
from bot.discovery.release_issues import Selection
from bot.discovery.serious_bugs import TOTAL, SeriousBugs
from bot.discovery.set_aside import Aside
from bot.doubts.doubt import ONE_BLOCKER, Doubt, WorstCase, listed
from bot.doubts.settled import Settled
from bot.models.series import Flags
from bot.quoting import quoted, some_of
from connectors.issue import Issue

NAMED = 8  # in one line of config
LONGEST_TITLE = 80


def blocking_doubts(serious: SeriousBugs, config: Config, settled: Settled, *, can_block: bool) -> Iterator[Doubt]:
    """Find the open issues that may be blockers, or may count toward a limit, and do not so far."""
    selection, issues = serious.selection, serious.selection.issues
    severities = issues.classifier.severities
    suspects = suspect_rows(selection)
    bugs = suspects & ~issues.other_work & ~issues.no_bug

    def unknown_priority(issue: Issue | Traits) -> list[str]:
        return [issue.priority] if issue.priority and severities.is_unknown_priority(issue.priority) else []

    def unclear_labels(issue: Issue | Traits) -> list[str]:
        return [label for label in issue.labels if severities.is_unclear_label(label)]

    for what, rows, names_of in (("priority", bugs, unknown_priority), ("label", suspects, unclear_labels)):
        if unknown := settled.not_waived(issues.table.at(issues.table.where(names_of, rows))):
            yield _unknown_name(what, unknown, names_of)
    if {"critical", TOTAL}.isdisjoint(config.limits.open) and not severities.names_blocking:
        critical = bugs & (issues.rank == RANKS.index("critical"))
        if top := settled.not_waived(issues.table.at(_nothing_ranks_higher(selection, critical, can_block))):
            yield _top_class(top, can_block)
    yield from _set_aside_on_a_guess(serious, settled)


def suspect_rows(selection: Selection) -> Flags:
    """Flag the open issues that are no blockers so far, and would stand against the release if they were."""
    issues = selection.issues
    # One that is in no milestone may be in this one.
    return selection.is_open & ~issues.blocks & ~issues.foreign & (selection.stands | issues.is_unassigned)


def _unknown_name(what: str, issues: Sequence[Issue], names_of: Callable[[Issue], list[str]]) -> Doubt:
    """Ask whether a label or a priority marks a blocker."""
    names = sorted({name for issue in issues for name in names_of(issue)})[:NAMED]
    which = f"that {what}" if len(names) == 1 else f"such a {what}"
    return Doubt(
        kind=f"unknown_{what}",
        question=f"does the {what} {quoted(names[0])} block the release?",
        message=f"{_open(issues, 'issue')} {'has' if len(issues) == 1 else 'have'} a {what} that is not known and may "
        f"mark a blocker: {some_of(map(quoted, names))} ({_titled(issues)}).",
        answers=(
            Answer(f"If a bug with {which} must be fixed before shipping", Change("severity.blocker", names)),
            Answer("If it may stay open", Change("severity.none", names)),
        ),
        worst_case=ONE_BLOCKER,
    )


def _nothing_ranks_higher(selection: Selection, critical: Flags, can_block: bool) -> Flags:
    """Flag the critical rows whose label or priority is the worst that the tracker has."""
    table, severities = selection.issues.table, selection.issues.classifier.severities
    scale = table.listed.offered.priorities

    def is_top(issue: Traits) -> bool:
        by_label = any(severities.of_label(label) == "critical" for label in issue.labels)
        return issue.priority in scale[:1] or (not can_block and (by_label or issue.priority not in scale))

    return table.where(is_top, critical)


def _top_class(issues: Sequence[Issue], can_block: bool) -> Doubt:
    """Ask whether critical bugs block, where no class is worse."""
    above = "no priority ranks higher" if can_block else "nothing in this tracker marks a blocker"
    return Doubt(
        kind="top_class",
        question=f"may it ship with {_open(issues, 'critical bug').lower()}?",
        message=f"{_open(issues, 'critical bug')} ({listed(issues)}) may be of the worst class there is, as {above}.",
        answers=(
            Answer("If critical bugs must be fixed first", Change("severity.blocking", ["critical"])),
            Answer("If so many may stay open", Change("limits.open", {"critical": len(issues)})),
        ),
        worst_case=ONE_BLOCKER,
    )


def _set_aside_on_a_guess(serious: SeriousBugs, settled: Settled) -> Iterator[Doubt]:
    """Ask about the serious issues that are set aside for what they lack, and not for what someone did."""
    table, rank, blocks = serious.selection.issues.table, serious.selection.rank, serious.selection.issues.blocks

    def in_doubt(kind: str, rows: Flags) -> tuple[list[Issue], WorstCase]:
        severity = {table.issues[row].key: RANKS[rank[row]] for row in np.flatnonzero(rows).tolist()}
        issues = settled.still_in_doubt(kind, table.at(rows))
        return issues, WorstCase(open_bugs=[severity[issue.key] for issue in issues])

    for what, rows in (("blocker", blocks), ("bug", ~blocks)):
        issues, worst_case = in_doubt("unassigned", serious.reasons[Aside.UNASSIGNED] & rows)
        if issues:
            yield _unassigned(what, issues, worst_case, settled)
    if issues := in_doubt("unknown_type", serious.reasons[Aside.NOT_MARKED] & blocks)[0]:
        yield _of_unknown_type(issues)
    issues, worst_case = in_doubt("untriaged", serious.reasons[Aside.NOT_MARKED] & ~blocks)
    if issues:
        yield _not_marked(issues, worst_case, settled)


def _unassigned(what: str, issues: Sequence[Issue], worst_case: WorstCase, settled: Settled) -> Doubt:
    return Doubt(
        kind="unassigned",
        about=what,
        question=f"does {issues[0].key} belong to this release?",
        message=f"{_open(issues, what)} with no milestone or version {'is' if len(issues) == 1 else 'are'} "
        f"not held against this release ({listed(issues)}).",
        answers=(
            Answer("Assign each to this release, or to another."),
            settled.dismissal_of("If none of them is this release's", "unassigned", issues),
        ),
        worst_case=worst_case,
    )


def _of_unknown_type(issues: Sequence[Issue]) -> Doubt:
    types = sorted({issue.issue_type or "" for issue in issues})[:NAMED]
    return Doubt(
        kind="unknown_type",
        question=f"is an issue of the type {quoted(types[0])} a bug?",
        message=f"{_open(issues, 'issue')} of the type {some_of(map(quoted, types))} ({listed(issues)}) would block "
        "the release as a bug.",
        answers=(
            Answer("If that is a bug", Change("source.bug_types", types)),
            Answer("If it is not", Change("source.other_work", types)),
        ),
        worst_case=ONE_BLOCKER,
    )


def _not_marked(issues: Sequence[Issue], worst_case: WorstCase, settled: Settled) -> Doubt:
    return Doubt(
        kind="untriaged",
        about="limits",
        question=f"is {issues[0].key} a bug?",
        message=f"{_open(issues, 'issue')} ({listed(issues)}) would count toward your limit as a bug.",
        answers=(
            Answer("Mark each as a bug or as something else, or close it."),
            settled.dismissal_of("If none of them is a bug", "untriaged", issues),
        ),
        worst_case=worst_case,
    )


def _titled(issues: Sequence[Issue]) -> str:
    """Name issues by their keys. A single one also gets its title, by which it can be judged."""
    first = issues[0]
    return f"{first.key}, {quoted(first.title[:LONGEST_TITLE])}" if len(issues) == 1 and first.title else listed(issues)


def _open(issues: Sequence[Issue], noun: str) -> str:
    """Write "An open bug" or "3 open bugs"."""
    return f"An open {noun}" if len(issues) == 1 else f"{len(issues):,} open {noun}s"
