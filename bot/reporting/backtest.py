"""Writes a backtest's results, for people and for programs."""

from dataclasses import dataclass
from typing import Any

from bot.assessment.assess import Assessment
from bot.assessment.backtest import Backtest, Replay
from bot.assessment.calendar_replay import ReleaseReplay
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.calendar_replay import calendar_data, calendar_sections
from bot.reporting.data import SCHEMA_VERSION, plain_data
from bot.reporting.report import Item, Section, Table
from bot.reporting.wording import shipped
from bot.reporting.wording.questions import shown_warnings


@dataclass(frozen=True)
class Review:
    """All that a backtest has to tell."""

    backtest: Backtest
    calendar: tuple[ReleaseReplay, ...]  # empty unless the config follows its releases
    last_shipped: Assessment | None

    def sections(self) -> list[Section]:
        """Return what followed the last release, then a row for each release, then a row for each model."""
        sections = [*(calendar_sections(self.calendar) if self.calendar else ()), *_model_sections(self.backtest)]
        if not ((last := self.last_shipped) and (after := last.after_release)):
            return sections
        blocks = (*shipped.what_followed(last, after), *shipped.what_it_carried(last.tonight, after))
        return [Section(shipped.headline(last, after), tuple(filter(None, blocks))), *sections]

    def data(self) -> dict[str, Any]:
        return _model_data(self.backtest) | (calendar_data(self.calendar) if self.calendar else {})

    def page(self) -> str:
        """Write the sections and two charts as one web page."""
        from bot.reporting.charts import canvas, gallery, replay
        from bot.reporting.html import fill_page

        releases = [each.after for each in self.calendar if each.after]
        charts = gallery.draw_group(
            "", "", [lambda: replay.forecasts(releases), lambda: replay.first_ships(self.backtest)]
        )
        title = f"Backtest of {self.backtest.config.product or self.backtest.name}"
        return fill_page("backtest.html", title=title, sections=self.sections(), group=charts, size=canvas.PHONE)


def _model_sections(backtest: Backtest) -> list[Section]:
    tally, ran = backtest.tally, [replay for replay in backtest.replays if replay.status == "ok"]
    nights = counted(tally.series.periods, "night")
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
    skipping = f' One night in {backtest.step} is replayed, and the first "ship" traced back to its day.'
    skipping *= backtest.step > 1
    sections = [
        Section(
            f"{title}: {nights} up to {rounding.day(tally.as_of)}",
            (f"Each night sees only the counts up to it; blockers do not count. {_hindsight(backtest)}{skipping}",),
        ),
        Section("Worth checking", (warnings,)),
        Section("How each model did", (Table(header, tuple(_row(replay, backtest) for replay in ran)),)),
        Section("What the columns mean", (meanings,)),
        Section("Not replayed", (lacking,)),
    ]
    return [section for section in sections if all(section.blocks)]


def _model_data(backtest: Backtest) -> dict[str, Any]:
    data = {
        "schema_version": SCHEMA_VERSION,
        "release": backtest.name,
        "as_of": backtest.tally.as_of,
        "nights": backtest.tally.series.periods,
        "night_step": backtest.step,
        "forecast_days": backtest.horizon,
        "best_day": backtest.best_day,
        "models": {replay.name: replay for replay in backtest.replays},
        "warnings": backtest.tally.warnings,
    }
    return {key: plain_data(value) for key, value in data.items()}


def _hindsight(backtest: Backtest) -> str:
    """Say which day would have been the best one to stop."""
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
