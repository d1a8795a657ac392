"""Prints a report or a table in the format asked for, or saves it."""

import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from rich.console import Console

from bot.assessment.assess import Assessment
from bot.cli.options import Format
from bot.reporting.compose import compose
from bot.reporting.data import to_data, to_json
from bot.reporting.markdown import section_to_markdown, to_markdown
from bot.reporting.report import Report, Section
from bot.reporting.terminal import sections_to_text, to_text
from connectors.errors import InputError


def show(assessment: Assessment, chosen: Format | None, outputs: Sequence[Path]) -> None:
    """Print the report, or save it if there are outputs."""
    report = compose(assessment)
    if outputs:
        save(assessment, report, chosen, outputs)
    else:
        sys.stdout.write(_rendered(assessment, report, chosen or Format.TEXT, Console()))


def save(assessment: Assessment, report: Report, chosen: Format | None, outputs: Sequence[Path]) -> None:
    """Save the report to each output, in the format chosen or else in that of its suffix."""
    for output in outputs:
        if chosen is None and output.suffix.lower() == ".png":
            from bot.reporting.picture import report_png

            content = report_png(report)
        else:
            content = _rendered(assessment, report, chosen or Format.of(output), None).encode()
        _write(output, content)


def show_tables(
    sections: Sequence[Section],
    data: Callable[[], Mapping[str, Any]],
    page: Callable[[], str],
    chosen: Format | None,
    outputs: Sequence[Path],
) -> None:
    """Print an overview or a backtest, or save it if there are outputs. `data` gives its JSON and `page` its HTML."""

    def rendered(kind: Format, screen: Console | None) -> str:
        if kind in (Format.HTML, Format.JSON):
            return page() if kind is Format.HTML else to_json(data())
        return (
            "\n".join(map(section_to_markdown, sections))
            if kind is Format.MARKDOWN
            else sections_to_text(sections, screen)
        )

    for output in outputs:
        _write(output, rendered(chosen or Format.of(output), None).encode())
    if not outputs:
        sys.stdout.write(rendered(chosen or Format.TEXT, Console()))


def _write(output: Path, content: bytes) -> None:
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(f"{output} cannot be written: {error.strerror}. Give -o another file.") from None


def check_outputs(outputs: Sequence[Path], inputs: Sequence[Path], *, without_picture: str | None = None) -> None:
    """Refuse an output that cannot or must not be written. `without_picture` names a result that has no PNG."""
    for output in outputs:
        if without_picture and output.suffix.lower() == ".png":
            raise InputError(
                f"{without_picture} has no picture. In place of {output}, give -o a .html, .md or .txt file."
            )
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
