"""Puts doubts to the reader: what was seen, and the line that gives each answer."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from bot.answers import Answer
from bot.assessment.assess import Assessment
from bot.doubts.doubt import Doubt
from bot.reporting.certainty import open_questions
from bot.reporting.report import Paragraph, Step, shortened, without_folder

LONGEST_QUESTION, LONGEST_MESSAGE, LONGEST_SETTING = 140, 600, 800
MOST_WARNINGS, MOST_DOUBTS = 10, 4


def question_of(doubt: Doubt) -> str:
    """Return a doubt's question as a sentence of its own."""
    question = shortened(doubt.question, LONGEST_QUESTION)
    return question[:1].upper() + question[1:]


def to_answer(assessment: Assessment) -> Iterator[Paragraph]:
    """Ask the questions that stand in the way. The table has a lone one already, so it is not repeated."""
    doubts = open_questions(assessment.tonight)
    return _ask(doubts, assessment.config_path, with_question=len(doubts) > 1)


def worth_checking(assessment: Assessment) -> tuple[Paragraph, ...]:
    """List the faults in the data, and the doubts that hold nothing. After shipping, no answer would matter."""
    night = assessment.tonight
    doubts = [] if assessment.cycle.shipped else [each for each in night.doubts if each not in open_questions(night)]
    faults = map(Paragraph, shown_warnings(night.tally.warnings, assessment.folder))
    return (*faults, *_ask(doubts, assessment.config_path, with_question=True))


def shown_warnings(warnings: Sequence[str], folder: Path) -> tuple[str, ...]:
    """Return the first few warnings, cut to a length that a comment can hold."""
    shown = [shortened(without_folder(warning, folder), LONGEST_MESSAGE) for warning in warnings[:MOST_WARNINGS]]
    if len(warnings) > MOST_WARNINGS:
        shown.append(f"The JSON report has {len(warnings) - MOST_WARNINGS:,} more.")
    return tuple(shown)


def answer_step(answer: Answer, config: Path) -> Step:
    """Show an answer with its comment where one can give it, and else with its line for the config."""
    text, line = (
        shortened(without_folder(answer.text, config.parent), LONGEST_MESSAGE),
        answer.command or answer.setting,
    )
    if line is None:
        return Step(text)
    if len(line) > LONGEST_SETTING:  # cut short, it would not be TOML
        return Step(f"{text}, shipgauge doctor gives the line to set under [{answer.table}].")
    where = "post on the release issue" if answer.command else f"set in {config.name} under [{answer.table}]"
    return Step(f"{text}, {where}:", (line,))


def _ask(doubts: Sequence[Doubt], config: Path, *, with_question: bool) -> Iterator[Paragraph]:
    """Write the first few doubts with their answers, and the others as bare questions."""
    for doubt in doubts[:MOST_DOUBTS]:
        message = shortened(without_folder(doubt.message, config.parent), LONGEST_MESSAGE)
        steps = tuple(answer_step(answer, config) for answer in doubt.answers)
        yield Paragraph(message, question_of(doubt) * with_question, steps)
    if rest := doubts[MOST_DOUBTS:]:
        yield Paragraph(" ".join(map(question_of, rest)) + " For the answers, run shipgauge doctor.", "Also:")
