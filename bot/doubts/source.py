"""Asks whether the source holds all that there is, and whether it was read as it is meant."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from bot.answers import Answer, Change
from bot.config.schema import Config
from bot.discovery.counting import is_confirmed
from bot.discovery.issue_table import traits_of
from bot.discovery.release_issues import ReleaseIssues, Selection
from bot.discovery.set_aside import Aside
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY
from bot.doubts.blocking import suspect_rows
from bot.doubts.doubt import ONE_BLOCKER, Doubt, WorstCase
from bot.doubts.settled import Settled
from bot.quoting import quoted, some_of
from connectors.issue import Issue, SourceDoubt


def old_file(newest: date | None, config: Config) -> Iterator[Doubt]:
    """Ask whether a file is up to date. Its newest row tells, since copying or checking it out makes it look new."""
    today = config.release.today()
    if newest is None or (age := (today - newest).days) <= config.source.rules.max_age_days:
        return
    if not is_confirmed(config.release.quiet_confirmed, today - ONE_DAY):
        yield Doubt(
            kind="old_file",
            question="is the file up to date?",
            message=f"Nothing in the file is newer than {newest}, {age:,} days ago. Bugs may have come since.",
            answers=(
                Answer("Export it again."),
                Answer("If testing went on and found nothing", Change("release.quiet_confirmed", today - ONE_DAY)),
                Answer("If a file of this age will do", Change("source.max_age_days", 7 * (age // 7 + 1))),
            ),
            worst_case=WorstCase(unbounded=True),
        )


def unseen_blocker_names(issues: ReleaseIssues, config: Config, settled: Settled) -> Iterator[Doubt]:
    """Ask about the config's names for blockers that the tracker does not have. A file shows only names in use."""
    severities, words = issues.classifier.severities, issues.table.listed.vocabulary
    known = (*words.labels, *words.priorities)
    names = [name for rank in sorted(severities.blocking) for name in severities.unmatched(rank, known)]
    subjects = {name: f"unseen_blocker_name {name}" for name in names}
    names = [name for name in names if not settled.is_dismissed(subjects[name])]
    if names and config.source.describe().file is None:
        yield Doubt(
            kind="unseen_blocker_name",
            question=f"where is the blocker name {quoted(names[0])}?",
            message=f"[severity] says that {some_of(map(quoted, names))} marks a blocker, but no label or priority "
            "that this token can see has that name. It may be misspelt, or in a field that is hidden from the token.",
            answers=(
                Answer("Correct the name, create the label, or use a token that can read the field."),
                settled.dismissal("If it is only not in use yet", *map(subjects.__getitem__, names), lasting=True),
            ),
            worst_case=ONE_BLOCKER,
        )


def raised_by_source(selection: Selection, line: Timeline, config: Config, settled: Settled) -> Iterator[Doubt]:
    """Turn what a connector could not settle into doubts, each with a line of config that answers it."""
    for doubt in selection.issues.table.listed.doubts:
        answers = config.source.answers_to(doubt)
        # One kind can come once for each of several repositories.
        about = ", ".join(doubt.names) if doubt.is_lasting else ""
        subject = f"{doubt.kind} {about}".strip()
        if not any(answer.change for answer in answers):
            answers += (settled.dismissal("If you have checked that all is well", subject, lasting=doubt.is_lasting),)
        if not settled.is_dismissed(subject):
            yield Doubt(
                kind=doubt.kind,
                about=about,
                question=doubt.question,
                message=doubt.message,
                answers=(Answer(doubt.fix), *answers) if doubt.fix else answers,
                worst_case=_worst_case(doubt, selection, line, settled),
            )


def _worst_case(doubt: SourceDoubt, selection: Selection, line: Timeline, settled: Settled) -> WorstCase:
    """Work out the finds and the open bugs that a connector's worrying reading would add."""
    if doubt.worse is None:
        return WorstCase(unbounded=True)
    issues, unrated = selection.issues, set(doubt.unrated)
    suspects = issues.table.at(suspect_rows(selection) & ~issues.other_work & ~issues.no_bug) if unrated else []
    hidden = ["blocker" for issue in settled.not_waived(suspects) if issue.key in unrated]
    finds, open_bugs = _added_by(settled.not_waived(doubt.worse), selection, line) if doubt.worse else ([], [])
    return WorstCase(finds=line.per_period(np.array(finds)) if finds else None, open_bugs=[*hidden, *open_bugs])


def _added_by(worse: Sequence[Issue], selection: Selection, line: Timeline) -> tuple[list[float], list[str]]:
    """Return the time of each further find and the class of each further open bug, were the issues as given."""
    table, classify = selection.issues.table, selection.issues.classifier.classify
    counted = {issue.key for issue in table.at(selection.finds.every_report()[0])}
    as_read = {issue.key: issue for issue in table.issues}
    finds, open_bugs = [], []
    for issue in worse:
        kind, came = classify(issue), issue.created.timestamp()
        belongs = selection.issues.membership(traits_of(issue))
        if came >= line.moment or kind.other_work or kind.no_bug or kind.duplicate or issue.is_duplicate:
            continue
        is_new, before = issue.key not in counted, as_read.get(issue.key)
        if kind.bug and belongs.is_find and is_new and line.start <= came < line.end:
            finds.append(came)
        is_worse = is_new or before is None or not before.is_open or classify(before).severity != kind.severity
        may_stand = belongs.aside in (None, Aside.UNASSIGNED, Aside.EARLIER_VERSION)
        if issue.is_open and may_stand and is_worse and (kind.blocks or came >= line.start):
            open_bugs.append(kind.severity)
    return finds, open_bugs
