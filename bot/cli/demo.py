"""`shipgauge demo`."""

from datetime import date
from pathlib import Path

from bot.cli.options import FormatChoice, Output
from bot.cli.output import tell

CONFIG = Path(__file__).parents[1] / "data" / "system-a.toml"
LAST_DAY = date(2025, 7, 18)


def demo(chosen: FormatChoice = None, output: Output = None) -> None:
    """Assess a real, bundled release; needs no config."""
    from bot.assessment.verdict import assess
    from bot.cli.show import check_output, show
    from bot.config.load import load_config
    from bot.reading import read_release

    config = load_config(CONFIG)
    check_output(output, config)
    tell("System A is a real release (Dalal and McIntosh 1994). Its calendar dates are made up.\n")
    show(assess(read_release(config, LAST_DAY)), chosen, output)
    if output:
        tell(f"Wrote {output}.")
