"""Lists a night's doubts, each with what it does to the verdict and the lines that settle it."""

from collections.abc import Iterator

from bot.answers import Answer
from bot.assessment.decision import Decision
from bot.doctor.finding import Finding, warning
from bot.doubts.doubt import Doubt
from bot.models.protocol import Verdict


def describe_doubts(night: Decision) -> Iterator[Finding]:
    """Describe each doubt, with those that hold the verdict first."""
    for doubt in sorted(night.doubts, key=lambda doubt: doubt not in night.held_by):
        lead = f"{_effect(doubt, night)}: {doubt.question} {doubt.message}"
        yield warning("Doubt", "\n".join([lead, *map(_spelled_out, doubt.answers)]))


def _effect(doubt: Doubt, night: Decision) -> str:
    """Say whether a doubt holds "ship" now, would once the other checks pass, or may later."""
    if doubt in night.held_by:
        return 'Holds back "ship" now'
    if night.held_by or night.verdict == Verdict.SHIP or not night.checks["data"].required:
        return 'Does not hold back "ship"'
    return 'Would hold back "ship"' if doubt in night.decisive else 'May hold back "ship"'


def _spelled_out(answer: Answer) -> str:
    return f"{answer.text}, set under [{answer.table}]:\n  {answer.setting}" if answer.setting else answer.text
