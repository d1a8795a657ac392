"""`shipgauge backtest`."""

import itertools
import sys
from enum import StrEnum, auto
from typing import Annotated

import typer

from bot.cli.options import AsOf, ConfigFile
from bot.cli.output import progress
from connectors.errors import InputError


class BacktestFormat(StrEnum):
    TEXT = auto()
    JSON = auto()


def backtest(
    config: ConfigFile = None,
    as_of: AsOf = None,
    chosen: Annotated[BacktestFormat, typer.Option("--format")] = BacktestFormat.TEXT,
    model: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Replay only this model; repeatable.")] = None,
) -> None:
    """Replay a release night by night, and score each model on it.

    Where the config follows releases, each of them gets a row as well.
    """
    from rich.console import Console

    from bot.assessment.backtest import backtest as replay
    from bot.assessment.calendar_replay import replay_calendar
    from bot.assessment.policy import Policy
    from bot.config.find import find_config
    from bot.config.load import load_config
    from bot.discovery.workdays import WorkingDays
    from bot.fields import suggestion
    from bot.models.catalog import MODELS
    from bot.reading.read_release import Question, read_release
    from bot.reporting.backtest import backtest_data, backtest_sections
    from bot.reporting.calendar_replay import calendar_data, calendar_sections
    from bot.reporting.data import to_json
    from bot.reporting.terminal import sections_to_text

    if unknown := [name for name in model or () if name not in MODELS]:
        raise InputError(f"--model {unknown[0]} names no model. {suggestion(unknown[0], MODELS)}")
    release = load_config(find_config(config))
    with progress("Reading issues") as count:
        inputs = read_release(release, as_of, count, Question(whole_calendar=release.release.follow))
    policy, periods = Policy.of(inputs), len(WorkingDays.of(release.release).between(inputs.started, inputs.last_day))
    names, nights = list(dict.fromkeys(model if model and policy.costs else policy.model_names)), itertools.count(1)
    with progress(f"Nights replayed, of {len(names) * periods:,}") as count:
        results = replay(inputs, names, lambda: count(next(nights)))
    data, sections = backtest_data(results), backtest_sections(results)
    if inputs.cycles.follows:
        with progress(f"Releases replayed, of {len(inputs.before) + 1:,}") as count:
            releases = replay_calendar(inputs, count)
        data, sections = data | calendar_data(releases), calendar_sections(releases) + sections
    sys.stdout.write(to_json(data) if chosen is BacktestFormat.JSON else sections_to_text(sections, Console()))
