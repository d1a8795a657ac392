"""Writes the replay of a whole calendar, for people and for programs."""

from collections.abc import Sequence
from typing import Any

from bot.assessment.calendar_replay import ReleaseReplay
from bot.models.carry import ESCAPE_DAYS
from bot.models.protocol import Verdict
from bot.models.usual_pace import FEWEST_RELEASES
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.data import plain_data
from bot.reporting.report import VERDICTS, Item, Section, Table

NO_VERDICT = "No verdict"


def calendar_sections(replays: Sequence[ReleaseReplay]) -> list[Section]:
    header = ("Release", "Shipped", 'First "ship"', "On its eve", "Bugs after", "Forecast")
    rows = tuple(map(_row, replays))
    meanings = [
        Item('First "ship"', "The last day counted on the first night with that verdict."),
        Item("Bugs after", f"Reported in the {ESCAPE_DAYS} days from the ship day, or in those that have passed."),
        Item("Forecast", "For the same days, as it stood on the eve, with its 90% range."),
    ]
    if any(NO_VERDICT in row for row in rows):
        why = f"The deciding model could not run. Without costs, it needs {FEWEST_RELEASES} earlier releases."
        meanings.append(Item(NO_VERDICT, why))
    lacking = tuple(Item(replay.cycle.name, replay.reason) for replay in replays if replay.reason)
    sections = [
        Section(f"Backtest of {counted(len(replays), 'release')}", (_summary(replays), Table(header, rows))),
        Section("How to read it", (tuple(meanings),)),
        Section("Releases not replayed", (lacking,)),
    ]
    return [section for section in sections if all(section.blocks)]


def calendar_data(replays: Sequence[ReleaseReplay]) -> dict[str, Any]:
    return {"releases": [plain_data(_entry(replay)) for replay in replays]}


def _summary(replays: Sequence[ReleaseReplay]) -> str:
    """Say how often the eve was "ship", and how often the forecast held."""
    shipped = [replay.after for replay in replays if replay.after]
    sentences = ["Each night sees only what was known then, blockers and doubts included."]
    if verdicts := [after.verdict for after in shipped if after.verdict]:
        sentences.append(f'The eve was "ship" for {verdicts.count(Verdict.SHIP):,} of {len(verdicts):,}.')
    if whole := [after for after in shipped if after.days == ESCAPE_DAYS]:
        held = sum(after.forecast.low <= after.bugs <= after.forecast.high for after in whole)
        sentences.append(f"The {ESCAPE_DAYS}-day forecast's range held the truth for {held:,} of {len(whole):,}.")
    return " ".join(sentences)


def _row(replay: ReleaseReplay) -> tuple[str, ...]:
    cycle, after = replay.cycle, replay.after
    first = rounding.day(replay.first_ship, cycle.shipped) if replay.first_ship else None
    if cycle.shipped is None:
        return cycle.name, "not yet", first or "not yet", "-", "-", "-"
    if after is None:
        return cycle.name, rounding.day(cycle.shipped), "-", "-", "-", "-"
    return (
        cycle.name,
        rounding.day(cycle.shipped),
        first or ("never" if after.verdict else "-"),
        "On hold" if replay.held_by else VERDICTS[after.verdict] if after.verdict else NO_VERDICT,
        f"{after.bugs:,}" + (f" in {counted(after.days, 'day')}" if after.days < ESCAPE_DAYS else ""),
        rounding.bugs(after.forecast),
    )


def _entry(replay: ReleaseReplay) -> dict[str, Any]:
    after = replay.after
    return {
        "release": replay.cycle.name,
        "started": replay.cycle.started,
        "shipped": replay.cycle.shipped,
        "reason": replay.reason,
        "found": replay.found,
        "first_ship": replay.first_ship,
        "verdict": after and after.verdict,
        "held_by": replay.held_by,
        "days_after": after and after.days,
        "bugs_after": after and after.bugs,
        "forecast": after and after.forecast,
    }
