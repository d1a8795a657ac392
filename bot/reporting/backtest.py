"""A backtest's results, for people and for programs."""

from typing import Any

from bot.assessment.backtest import Backtest, Replay
from bot.reporting import rounding
from bot.reporting.data import SCHEMA_VERSION, plain_data
from bot.reporting.report import Item, Section, Table
from bot.reporting.wording.questions import shown_warnings


def backtest_sections(backtest: Backtest) -> list[Section]:
    tally, ran = backtest.tally, [replay for replay in backtest.replays if replay.status == "ok"]
    nights = rounding.counted(tally.series.periods, "night")
    title = f"Backtest of {backtest.name}"
    if not tally.days:
        return [Section(title, ("No whole day of testing has passed, so there is no night to replay.",))]
    header = ("Model", 'First "ship"', "Bugs after it", "Extra cost", "Forecast error", "Coverage")
    meanings = (
        Item("Extra cost", 'Above stopping on the best day. With no "ship", that of testing to the end.'),
        Item("Forecast error", f"Bugs by which a {backtest.horizon}-day forecast missed, on average."),
        Item("Coverage", "How often the 90% range of that forecast held the truth. Near 90% is right."),
    )
    lacking = tuple(Item(replay.title, replay.reason or "") for replay in backtest.replays if replay.status != "ok")
    warnings = tuple(Item("!", warning) for warning in shown_warnings(tally.warnings, backtest.config.path.parent))
    sections = [
        Section(
            f"{title}: {nights} up to {rounding.day(tally.as_of)}",
            (f"Each night sees only the counts up to it; blockers are set aside. {_hindsight(backtest)}",),
        ),
        Section("Worth checking", (warnings,)),
        Section("How each model did", (Table(header, tuple(_row(replay, backtest) for replay in ran)),)),
        Section("What the columns mean", (meanings,)),
        Section("Not replayed", (lacking,)),
    ]
    return [section for section in sections if all(section.blocks)]


def backtest_data(backtest: Backtest) -> dict[str, Any]:
    data = {
        "schema_version": SCHEMA_VERSION,
        "release": backtest.name,
        "as_of": backtest.tally.as_of,
        "nights": backtest.tally.series.periods,
        "forecast_days": backtest.horizon,
        "best_day": backtest.best_day,
        "models": {replay.name: replay for replay in backtest.replays},
        "warnings": backtest.tally.warnings,
    }
    return {key: plain_data(value) for key, value in data.items()}


def _hindsight(backtest: Backtest) -> str:
    if not backtest.tally.series.total:
        return "No bugs were counted; `shipgauge check` says what was seen."
    if backtest.best_day == backtest.tally.days[-1]:
        return "Testing paid up to the last night, so the best day to stop may be yet to come."
    return f"In hindsight, the best day to stop was {rounding.day(backtest.best_day)}." if backtest.best_day else ""


def _row(replay: Replay, backtest: Backtest) -> tuple[str, ...]:
    return (
        replay.title,
        rounding.day(replay.first_ship) if replay.first_ship else "never",
        "-" if replay.bugs_after is None else f"{replay.bugs_after:,}",
        "-" if replay.extra_cost is None else rounding.money(replay.extra_cost, backtest.config.costs.currency),
        "-" if replay.forecast_error is None else rounding.about(replay.forecast_error),
        "-" if replay.coverage is None else f"{replay.coverage:.0%}",
    )
