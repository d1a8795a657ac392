"""Does the source hold all that there is, and was it read as it is meant?"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from bot.discovery.bugs import Bugs, Sorter
from bot.discovery.inputs import Window, still_stands
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY
from bot.doubts.doubt import Answer, Doubt, WorstCase
from connectors.issue import Issue


def old_file(window: Window, most_days: int, confirmed: date | None) -> Iterator[Doubt]:
    """By its newest row, since copying or checking out a file makes it look new."""
    if window.newest is None or window.today is None or (age := (window.today - window.newest).days) <= most_days:
        return
    yesterday = window.today - ONE_DAY
    if still_stands(confirmed, yesterday):
        return
    yield Doubt(
        kind="old_file",
        question="is the file up to date?",
        message=f"Nothing in the file is newer than {window.newest}, {age:,} days ago. Bugs may have come since.",
        answers=(
            Answer("Export it again."),
            Answer.line("If testing went on and found nothing", "release", "quiet_confirmed", yesterday),
            Answer.line("If a file of this age will do", "source", "max_age_days", 7 * (age // 7 + 1)),
        ),
        worry=WorstCase(unbounded=True),
    )


def raised_by_source(sorter: Sorter, counted: Bugs, line: Timeline) -> Iterator[Doubt]:
    for doubt in sorter.table.listed.doubts:
        offered = sorter.rules.source.answers_to(doubt)
        lines = (Answer.line(it.text, it.change.table, it.change.name, it.change.value) for it in offered if it.change)
        unrated = set(doubt.unrated)
        hidden = tuple(replace(issue, priority="blocker") for issue in sorter.table.issues if issue.key in unrated)
        yield Doubt(
            kind=doubt.kind,
            question=doubt.question,
            message=doubt.message,
            answers=(*[Answer(doubt.fix)] * bool(doubt.fix), *lines),
            worry=WorstCase(unbounded=True)
            if doubt.worse is None
            else _worry(doubt.worse + hidden, sorter, counted, line),
        )


def _worry(worse: tuple[Issue, ...], sorter: Sorter, counted: Bugs, line: Timeline) -> WorstCase:
    """What the issues would add if they were as `worse` has them."""
    marks, known = sorter.rules.classify, {issue.key for issue in counted.table.at(counted.every_report()[0])}
    as_read = {issue.key: issue for issue in sorter.table.issues}
    finds, open_bugs = [], []
    for issue in worse:
        mark, belongs, came = marks(issue), sorter.scope(issue), issue.created.timestamp()
        if came >= line.end or mark.other_work or mark.no_bug or mark.duplicate or issue.is_duplicate:
            continue
        is_new = issue.key not in known
        if mark.bug and belongs.find and is_new and came >= line.start:
            finds.append(came)
        before = as_read.get(issue.key)
        is_worse = is_new or before is None or not before.is_open or marks(before).severity != mark.severity
        if issue.is_open and belongs.against and is_worse and (mark.blocks or came >= line.start):
            open_bugs.append(mark.severity)
    per_period = np.bincount(line.periods(np.array(finds)), minlength=len(line.days)) if finds else None
    return WorstCase(finds=per_period, open_bugs=open_bugs)
