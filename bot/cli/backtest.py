"""`shipgauge backtest`."""

import itertools
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from bot.cli.options import AsOf, ConfigFile, FormatChoice, TableOutputs
from bot.cli.output import progress, tell
from connectors.errors import InputError

LOG_EVERY = 10  # seconds between two lines of progress, where there is no terminal


def backtest(
    config: ConfigFile = None,
    as_of: AsOf = None,
    chosen: FormatChoice = None,
    output: TableOutputs = None,
    model: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Replay only this model; repeatable.")] = None,
) -> None:
    """Replay a release night by night, and score each model on it.

    Where the config follows releases, each of them gets a row as well.
    """
    from bot.assessment.assess import assess_briefly
    from bot.assessment.backtest import backtest as replay
    from bot.assessment.calendar_replay import replay_calendar
    from bot.assessment.policy import Policy
    from bot.cli.show import check_outputs, show_tables
    from bot.config.find import find_config
    from bot.config.load import load_config
    from bot.discovery.workdays import WorkingDays
    from bot.fields import suggestion
    from bot.models.catalog import MODELS
    from bot.reading.read_release import Question, read_release
    from bot.reporting.backtest import Review

    if unknown := [name for name in model or () if name not in MODELS]:
        raise InputError(f"--model {unknown[0]} names no model. {suggestion(unknown[0], MODELS)}")
    release = load_config(find_config(config))
    check_outputs(output or [], release.files, without_picture="A backtest")
    with progress("Reading issues") as count:
        inputs = read_release(release, as_of, count, Question(whole_calendar=release.release.follow))
    policy, periods = Policy.of(inputs), len(WorkingDays.of(release.release).between(inputs.started, inputs.last_day))
    names, nights = list(dict.fromkeys(model if model and policy.costs else policy.model_names)), itertools.count(1)
    with _logged_progress(f"Nights replayed, of {len(names) * periods:,}") as count:
        results = replay(inputs, names, lambda: count(next(nights)))
    with _logged_progress(f"Releases replayed, of {len(inputs.before) + 1:,}") as count:
        calendar = replay_calendar(inputs, count) if inputs.cycles.follows else ()
    shipped = inputs if inputs.cycle.shipped else inputs.previous() if inputs.cycles.follows else None
    review = Review(results, calendar, assess_briefly(shipped) if shipped else None)
    show_tables(review.sections(), review.data, review.page, chosen, output or [])


@contextmanager
def _logged_progress(text: str) -> Iterator[Callable[[int], None]]:
    """Show a running count on a terminal, and elsewhere print it now and then, so that a long run is seen to live."""
    last = time.monotonic()

    def log(count: int) -> None:
        nonlocal last
        if time.monotonic() - last >= LOG_EVERY:
            last = time.monotonic()
            tell(f"{text}: {count:,}")

    with progress(text) as show:
        yield show if sys.stderr.isatty() else log
