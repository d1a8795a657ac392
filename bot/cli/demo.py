"""`shipgauge demo`."""

import tempfile
from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.options import Format, FormatChoice, Outputs
from bot.cli.output import tell

CONFIG = Path(__file__).parents[1] / "data" / "system-a.toml"
LAST_DAY = date(2025, 7, 18)


class Example(StrEnum):
    SYSTEM_A = "system-a"
    TRACKER = "tracker"


ExampleChoice = Annotated[
    Example, typer.Option(help="A real table of counts, or a simulated tracker that shows all of the report.")
]


def demo(example: ExampleChoice = Example.SYSTEM_A, chosen: FormatChoice = None, output: Outputs = None) -> None:
    """Assess a bundled release; needs no config."""
    if example is Example.SYSTEM_A:
        about = "System A is a real release (Dalal and McIntosh 1994). Its calendar dates are made up."
        _assess(CONFIG, LAST_DAY, about, chosen, output or [])
        return
    from bot.cli import simulated

    about = "This tracker is simulated: its bugs, releases and costs are made up."
    with tempfile.TemporaryDirectory() as folder:
        _assess(simulated.write_example(Path(folder)), simulated.LAST_DAY, about, chosen, output or [])


def _assess(path: Path, last_day: date, about: str, chosen: Format | None, outputs: Sequence[Path]) -> None:
    """Assess a bundled config and show its report, after a line that says what the data is."""
    from bot.assessment.assess import assess
    from bot.cli.show import check_outputs, show
    from bot.config.load import load_config
    from bot.reading.read_release import read_release

    config = load_config(path)
    check_outputs(outputs, config.files)
    tell(f"{about}\n")
    show(assess(read_release(config, last_day)), chosen, outputs)
    for file in outputs:
        tell(f"Wrote {file}.")
