"""Prints an assessment in the format asked for, or saves it."""

import sys
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from bot.assessment.assess import Assessment
from bot.cli.options import Format
from bot.reporting.compose import compose
from bot.reporting.data import to_data, to_json
from bot.reporting.markdown import to_markdown
from bot.reporting.report import Report
from bot.reporting.terminal import to_text
from connectors.errors import InputError


def show(assessment: Assessment, chosen: Format | None, outputs: Sequence[Path]) -> None:
    report = compose(assessment)
    if outputs:
        save(assessment, report, chosen, outputs)
    else:
        sys.stdout.write(_rendered(assessment, report, chosen or Format.TEXT, Console()))


def save(assessment: Assessment, report: Report, chosen: Format | None, outputs: Sequence[Path]) -> None:
    for output in outputs:
        if chosen is None and output.suffix.lower() == ".png":
            from bot.reporting.picture import report_png

            content = report_png(report)
        else:
            content = _rendered(assessment, report, chosen or Format.of(output), None).encode()
        write_output(output, content)


def write_output(output: Path, content: bytes) -> None:
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}. Give -o another file.") from None


def check_outputs(outputs: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Before any work is done, or anything posted."""
    for output in outputs:
        if output.is_dir() or not output.parent.is_dir():
            raise InputError(f"{output} cannot be written. Give -o the name of a file in a folder that exists.")
        if output.resolve() in (path.resolve() for path in inputs):
            raise InputError(f"{output} is one of the inputs, and would be lost. Give -o another name.")


def _rendered(assessment: Assessment, report: Report, chosen: Format, screen: Console | None) -> str:
    if chosen is Format.HTML:
        from bot.reporting.html import to_html

        return to_html(assessment, report)
    if chosen is Format.JSON:
        return to_json(to_data(assessment, report))
    return to_markdown(report) if chosen is Format.MARKDOWN else to_text(report, screen)
