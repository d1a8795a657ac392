"""Lists a night's doubts, each with what it does to the verdict and the lines that settle it."""

from collections.abc import Iterator, Mapping

from bot.assessment.decision import Decision
from bot.assessment.limits import stands_in_the_way
from bot.doctor.finding import Finding, warning
from bot.doubts.doubt import Answer, Doubt
from bot.models.protocol import Verdict


def describe_doubts(night: Decision, blocking: frozenset[str], limits: Mapping[str, int]) -> Iterator[Finding]:
    """Those that hold the verdict come first. `blocking` has the classes that hold up a release."""
    for doubt in sorted(night.doubts, key=lambda doubt: doubt not in night.held_by):
        lead = f"{_effect(doubt, night, blocking, limits)}: {doubt.question} {doubt.message}"
        yield warning("Doubt", "\n".join([lead, *map(_spelled_out, doubt.answers)]))


def _effect(doubt: Doubt, night: Decision, blocking: frozenset[str], limits: Mapping[str, int]) -> str:
    if doubt in night.held_by:
        return 'Holds back "ship" now'
    if night.held_by or night.verdict == Verdict.SHIP:
        return 'Does not hold back "ship"'
    open_bugs = night.tally.backlog.open_for_limits if night.tally.backlog else None
    if stands_in_the_way([doubt.worry], blocking, limits, open_bugs):
        return 'Would hold back "ship"'
    return 'May hold back "ship"'


def _spelled_out(answer: Answer) -> str:
    return f"{answer.text}, set under [{answer.table}]:\n  {answer.setting}" if answer.setting else answer.text
