"""Defines the `shipgauge` command. Each subcommand imports what it needs when it runs, so `--help` stays quick."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

import bot
from bot.cli import backtest, check, demo, doctor, init, overview, run, serve
from bot.cli.output import start_output, tell_failure
from bot.failures import failure_of

app = typer.Typer(
    help="Tells you whether a release can ship. Start with `shipgauge demo`, then `shipgauge init`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    demo.demo,
    init.init,
    doctor.doctor,
    check.check,
    run.run,
    serve.serve,
    overview.overview,
    backtest.backtest,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"shipgauge {bot.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    # The arrays are small: more threads only cost time at start-up and fight with those of --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main() -> None:
    """Run the command line, and turn any error into a message and an exit status."""
    atexit.register(gc.freeze)  # spares a last garbage collection over every issue
    start_output()
    try:
        app(prog_name="shipgauge")
    except Exception as error:
        failure = failure_of(error)
        tell_failure(failure)
        sys.exit(failure.status)
