"""Looks for every kind of doubt."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from bot.answers import Answer, Change
from bot.commands.allowed import checked_change
from bot.commands.parse import BadCommand, set_line
from bot.config.changes import config_line
from bot.cycles.cycle import Rival
from bot.cycles.naming import next_minor
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.tally import Tally
from bot.doubts.blocking import blocking_doubts
from bot.doubts.doubt import Doubt
from bot.doubts.quiet import missing_rows, quiet_doubts
from bot.doubts.settled import Settled
from bot.doubts.source import old_file, raised_by_source, unseen_blocker_names
from bot.doubts.surge import surge_today
from bot.doubts.uncounted import Uncounted
from bot.waivers import Waiver


def find_doubts(inputs: ReleaseInputs, tally: Tally, waivers: Sequence[Waiver]) -> tuple[Doubt, ...]:
    """Find the doubts about a release's bugs on one day, but for those that people have settled."""
    settled = Settled(inputs.cycle, inputs.config.doubts.dismissed, waivers)
    return tuple(_with_lines(doubt, inputs) for doubt in _search(inputs, tally, settled))


def which_release(inputs: ReleaseInputs, rival: Rival) -> Doubt:
    """Ask whether another release is the one under test."""
    chosen = inputs.cycle
    doubt = Doubt(
        kind="which_release",
        about=rival.cycle.name,
        question=f"is {chosen.name} under test, or {rival.cycle.name}?",
        message=f"{rival.sign} Its verdict would not be that of {chosen.name}.",
        answers=tuple(
            Answer(f"If {version} is next", Change("release.next", version))
            for version in (rival.cycle.name, chosen.version or next_minor(chosen.after))
        ),
    )
    return _with_lines(doubt, inputs)


def _search(inputs: ReleaseInputs, tally: Tally, settled: Settled) -> Iterator[Doubt]:
    """Yield the doubts in order: those that would explain a quiet spell come before the question about it."""
    config, line = inputs.config, tally.timeline
    if line.live and not inputs.cycle.shipped:
        yield from old_file(inputs.window.newest, config)
    if tally.serious:
        selection = tally.serious.selection
        yield from raised_by_source(selection, line, config, settled)
        if tally.backlog:
            yield from blocking_doubts(tally.serious, config, settled, can_block=tally.can_block)
            yield from unseen_blocker_names(selection.issues, config, settled)
        if tally.days:
            yield from Uncounted(selection, line, config.source.describe().version_key, settled).doubts()
    if tally.days and not inputs.cycle.shipped:
        yield from surge_today(tally, settled)
    yield from missing_rows(tally)
    yield from quiet_doubts(tally, inputs.window.newest)


def _with_lines(doubt: Doubt, inputs: ReleaseInputs) -> Doubt:
    """Give each answer its line for the config, which keeps what the key holds already, and its comment."""
    config, answers = inputs.config, []
    for answer in doubt.answers:
        if change := answer.change:
            answer = replace(answer, setting=config_line(config, change))
            if inputs.instructions.takes_commands:
                with suppress(BadCommand):  # a comment may not loosen the gate, though the config may
                    checked_change(config, change, config.release.today())
                    answer = replace(answer, command=set_line(change))
        answers.append(answer)
    return replace(doubt, answers=tuple(answers))
