"""`shipgauge overview`."""

import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.options import AsOf, ConfigFiles, Format, FormatChoice, Jobs
from bot.cli.output import progress, tell_failure
from bot.failures import Failure, failure_of
from connectors.errors import InputError, ServiceError

if TYPE_CHECKING:
    from rich.console import Console

    from bot.assessment.overview import Row

_CAUSES = {InputError: "a setting or an input is wrong", ServiceError: "the tracker failed"}


@dataclass(frozen=True)
class _Reading:
    row: "Row"
    files: Sequence[Path]
    failure: Failure | None = None


def overview(
    config: ConfigFiles = None,
    more: Annotated[list[Path] | None, typer.Argument(metavar="FILE_OR_DIR", hidden=True)] = None,
    as_of: AsOf = None,
    chosen: FormatChoice = None,
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", metavar="FILE", help="Save as .txt, .md, .json or .html; repeatable."),
    ] = None,
    jobs: Jobs = 4,
) -> None:
    """Show several releases in one table, the worst first; post nothing.

    Several files or folders may follow one -c. Exits with 0 on any verdict, and with 3 if a release could not be read.
    """
    from rich.console import Console

    from bot.assessment.overview import worst_first
    from bot.cli.show import check_outputs, write_output
    from bot.config.find import find_configs

    paths, outputs = find_configs([*(config or []), *(more or [])]), output or []
    check_outputs(outputs, paths)
    if pictures := [path for path in outputs if path.suffix.lower() == ".png"]:
        raise InputError(f"An overview has no picture. In place of {pictures[0]}, give -o a .html, .md or .txt file.")
    readings = _read_all(paths, as_of, jobs)
    failures = [reading.failure for reading in readings if reading.failure]
    for failure in failures:
        tell_failure(failure)
    check_outputs(outputs, [file for reading in readings for file in reading.files])
    rows = worst_first(reading.row for reading in readings)
    for path in outputs:
        write_output(path, _rendered(rows, chosen or Format.of(path), None).encode())
    if not outputs:
        sys.stdout.write(_rendered(rows, chosen or Format.TEXT, Console()))
    raise typer.Exit(3 if failures else 0)


def _read_all(paths: Sequence[Path], as_of: date | None, jobs: int) -> list[_Reading]:
    readings: list[_Reading] = []
    with ThreadPoolExecutor(jobs) as pool, progress(f"Releases read, of {len(paths):,}") as count:
        for reading in pool.map(lambda path: _read(path, as_of), paths):
            readings.append(reading)
            count(len(readings))
    return readings


def _read(path: Path, as_of: date | None) -> _Reading:
    from bot.assessment.overview import Unread, summarise
    from bot.config.load import load_config
    from bot.reading.read_release import read_release

    config = None
    try:
        config = load_config(path)
        return _Reading(summarise(path.name, read_release(config, as_of)), config.files)
    except Exception as error:
        row = Unread(
            config=path.name,
            product=config.product if config else None,
            release=config.release.name if config and not config.release.follow else None,
            cause=next((text for kind, text in _CAUSES.items() if isinstance(error, kind)), "the run failed"),
        )
        message = failure_of(error).message
        failure = Failure(message if message.startswith(str(path)) else f"{path}: {message}", status=3)
        return _Reading(row, config.files if config else (), failure)


def _rendered(rows: Sequence["Row"], chosen: Format, screen: "Console | None") -> str:
    from bot.reporting.data import to_json
    from bot.reporting.markdown import section_to_markdown
    from bot.reporting.overview import overview_data, overview_page, overview_section
    from bot.reporting.terminal import sections_to_text

    if chosen is Format.HTML:
        return overview_page(rows)
    if chosen is Format.JSON:
        return to_json(overview_data(rows))
    section = overview_section(rows)
    return section_to_markdown(section) if chosen is Format.MARKDOWN else sections_to_text([section], screen)
