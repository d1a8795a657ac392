"""`shipgauge overview`."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.options import AsOf, ConfigFiles, FormatChoice, Jobs, TableOutputs
from bot.cli.output import progress, tell_failure
from bot.failures import Failure, failure_of
from connectors.errors import InputError, ServiceError

if TYPE_CHECKING:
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
    output: TableOutputs = None,
    jobs: Jobs = 4,
) -> None:
    """Show several releases in one table, the worst first; post nothing.

    Several files or folders may follow one -c. Exits with 0 on any verdict, and with 3 if a release could not be read.
    """
    from bot.assessment.overview import worst_first
    from bot.cli.show import check_outputs, show_tables
    from bot.config.find import find_configs
    from bot.reporting.overview import overview_data, overview_page, overview_section

    paths, outputs = find_configs([*(config or []), *(more or [])]), output or []
    check_outputs(outputs, paths, without_picture="An overview")
    readings = _read_all(paths, as_of, jobs)
    failures = [reading.failure for reading in readings if reading.failure]
    for failure in failures:
        tell_failure(failure)
    check_outputs(outputs, [file for reading in readings for file in reading.files])
    rows = worst_first(reading.row for reading in readings)
    show_tables([overview_section(rows)], partial(overview_data, rows), partial(overview_page, rows), chosen, outputs)
    raise typer.Exit(3 if failures else 0)


def _read_all(paths: Sequence[Path], as_of: date | None, jobs: int) -> list[_Reading]:
    readings: list[_Reading] = []
    with ThreadPoolExecutor(jobs) as pool, progress(f"Releases read, of {len(paths):,}") as count:
        for reading in pool.map(lambda path: _read(path, as_of), paths):
            readings.append(reading)
            count(len(readings))
    return readings


def _read(path: Path, as_of: date | None) -> _Reading:
    """Read and decide one release. A failure becomes a row, so that the others are still shown."""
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
