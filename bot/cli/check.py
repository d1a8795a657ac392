"""`shipgauge check`."""

from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.options import AsOf, ConfigFile, FormatChoice, Outputs, ShipOn
from bot.cli.output import progress
from connectors.collector import collector_paused
from connectors.errors import InputError

if TYPE_CHECKING:
    from bot.config.gate import CheckName

Release = Annotated[
    str | None,
    typer.Option("--release", metavar="VERSION", help="Judge this version or tag as about to ship."),
]
Require = Annotated[
    str | None,
    typer.Option(metavar="CHECKS", help="The checks to pass, such as blockers,limits. [default: gate.require]"),
]


@collector_paused()
def check(
    config: ConfigFile = None,
    as_of: AsOf = None,
    version: Release = None,
    require: Require = None,
    ship_on: ShipOn = None,
    chosen: FormatChoice = None,
    output: Outputs = None,
) -> None:
    """Assess a release and print the report; post nothing.

    Exits with 0 on "ship" and 1 on any other verdict, so it can gate a release.
    """
    from bot.assessment.assess import assess
    from bot.cli.show import check_outputs, show
    from bot.config.find import find_config
    from bot.config.load import load_config
    from bot.models.protocol import Verdict
    from bot.reading.read_release import Question, read_release

    if version is not None and not version.strip():
        raise InputError("--release is empty. Give a version or a tag, such as v2.1.1, or leave the flag out.")
    required = None if require is None else _check_names(require)
    question = Question(release=version and version.strip(), require=required, ship_on=ship_on, is_gate=True)
    release = load_config(find_config(config))
    check_outputs(output or [], release.files)
    with progress("Reading issues") as count:
        assessment = assess(read_release(release, as_of, count, question))
    show(assessment, chosen, output or [])
    raise typer.Exit(0 if assessment.tonight.verdict == Verdict.SHIP else 1)


def _check_names(text: str) -> "tuple[CheckName, ...]":
    """Read the value of --require, a list with commas or spaces between its names."""
    from bot.config.gate import CHECKS
    from bot.fields import suggestion

    names = text.replace(",", " ").lower().split()
    if not names:
        raise InputError(f"--require names no check. Give one or more of {','.join(CHECKS)}.")
    if unknown := [name for name in names if name not in CHECKS]:
        raise InputError(f"--require {unknown[0]} names no check. {suggestion(unknown[0], CHECKS)}")
    return tuple(name for name in CHECKS if name in names)
