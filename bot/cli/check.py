"""`shipgauge check`."""

import typer

from bot.cli.options import AsOf, ConfigFile, FormatChoice, Outputs, ShipOn
from bot.cli.output import progress
from connectors.collector import collector_paused


@collector_paused()
def check(
    config: ConfigFile = None,
    as_of: AsOf = None,
    ship_on: ShipOn = None,
    chosen: FormatChoice = None,
    output: Outputs = None,
) -> None:
    """Assess a release and print the report; post nothing.

    Exits with 0 on "ship" and 1 on any other verdict, so it can gate a release.
    """
    from bot.assessment.assess import assess
    from bot.assessment.policy import Policy
    from bot.cli.show import check_outputs, show
    from bot.config.find import find_config
    from bot.config.load import load_config
    from bot.models.protocol import Verdict
    from bot.reading.read_release import read_release

    release = load_config(find_config(config))
    check_outputs(output or [], release.files)
    with progress("Reading issues") as count:
        assessment = assess(read_release(release, as_of, count, ship_on=ship_on), Policy.of(release))
    show(assessment, chosen, output or [])
    raise typer.Exit(0 if assessment.tonight.verdict == Verdict.SHIP else 1)
