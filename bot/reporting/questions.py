"""Puts a doubt to the reader: what was seen, and each way to settle it."""

from pathlib import Path

from bot.answers import Answer
from bot.doubts.doubt import Doubt
from bot.reporting.report import Paragraph, Step, shortened, without_folder

LONGEST_QUESTION, LONGEST_MESSAGE, LONGEST_SETTING = 140, 600, 800


def question_of(doubt: Doubt) -> str:
    question = shortened(doubt.question, LONGEST_QUESTION)
    return question[:1].upper() + question[1:]


def put(doubt: Doubt, config: Path, *, label: str = "", ending: str = "") -> Paragraph:
    message = shortened(without_folder(doubt.message, config.parent), LONGEST_MESSAGE)
    return Paragraph(f"{message} {ending}".rstrip(), label, tuple(_step(answer, config) for answer in doubt.answers))


def _step(answer: Answer, config: Path) -> Step:
    text = shortened(without_folder(answer.text, config.parent), LONGEST_MESSAGE)
    if answer.setting is None:
        return Step(text)
    if len(answer.setting) > LONGEST_SETTING:  # cut short, it would not be TOML
        return Step(f"{text}, shipgauge doctor gives the line to set under [{answer.table}].")
    return Step(f"{text}, set in {config.name} under [{answer.table}]:", answer.setting)
