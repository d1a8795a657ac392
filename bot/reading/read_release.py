"""Reads all that a config points at: the comments, the releases, the bugs and the side inputs."""

from dataclasses import dataclass, replace
from datetime import date

from bot.commands.instructions import Instructions, read_instructions
from bot.config.gate import CheckName
from bot.config.schema import Config
from bot.cycles.cycle import Cycle, Cycles
from bot.discovery.count_history import CountHistory
from bot.discovery.inputs import History, ReleaseInputs, Window
from bot.discovery.issue_history import IssueHistory
from bot.discovery.issue_table import IssueTable
from bot.discovery.workdays import ONE_DAY
from bot.reading import earlier_releases
from bot.reading.dates import check_dates, check_window, last_day, missing_start, planned_day
from bot.reading.file_coverage import STALE_AFTER, export_window, table_window
from bot.reading.find_cycles import find_cycles
from bot.reading.request import Progress, issue_request
from bot.reading.requirements import require_measure, require_open_bugs, required_checks
from bot.reading.side_inputs import read_side_inputs
from connectors.errors import InputError
from connectors.files.counts import CountTable
from connectors.issue import IssueList


@dataclass(frozen=True, kw_only=True)
class Question:
    """What a command asks, beyond the config and the day."""

    release: str | None = None  # --release
    require: tuple[CheckName, ...] | None = None  # --require
    ship_on: date | None = None  # --ship-on
    is_gate: bool = False  # without --as-of it speaks of now, even of a release that has shipped
    whole_calendar: bool = False  # every release is to be replayed


def check_request(config: Config, as_of: date | None, ship_on: date | None = None) -> None:
    """Refuse all that can be refused before anything is read."""
    release, is_file = config.release, config.source.describe().file is not None
    check_dates(config, as_of, ship_on)
    if not (is_file or release.follow):
        if release.testing_started is None:
            raise missing_start(config)
        check_window(release.testing_started, last_day(release, as_of), config)


def read_release(
    config: Config, as_of: date | None = None, progress: Progress = lambda count: None, question: Question | None = None
) -> ReleaseInputs:
    """Read a release up to a day. Without `as_of`, days count up to yesterday, and bugs are as they are now."""
    question = question or Question()
    check_request(config, as_of, question.ship_on)
    instructions = read_instructions(config, as_of)
    try:
        return _read(instructions.applied_to(config), instructions, as_of, progress, question)
    except InputError as error:
        if not instructions.changes:
            raise
        raise InputError(f"{error} If a /shipgauge set comment is the cause, delete that comment.") from None


def _read(
    config: Config, instructions: Instructions, as_of: date | None, progress: Progress, question: Question
) -> ReleaseInputs:
    """Find the releases, read the source, and settle which days and which earlier releases it speaks for."""
    day, replays = last_day(config.release, as_of), question.whole_calendar
    release, place = config.release, config.place("release", "follow")
    cycles = find_cycles(release, config.source, day, place, or_last=replays, version=question.release)
    cycles, assumed = earlier_releases.with_first_start(cycles, config)
    before, limits = earlier_releases.worth_reading(cycles.shipped, day, config, every_one=replays)

    judged = [cycles.current, *(rival.cycle for rival in cycles.rivals)]
    content = config.source.read(issue_request(config, judged, before, day, progress, replays=replays), release.zone)
    source, window, started = _with_window(content, config, [*before, cycles.current][0 if replays else -1], as_of)
    if replays and before:
        cycles, window = _rewound(cycles, window, live=as_of is None)
        before, day = [cycle for cycle in before if cycle in cycles.shipped], window.as_of
    cycle = _as_counted(cycles.current, cycles.current.started or started, window, config)
    if not cycle.is_named:
        last_shipped = cycles.shipped[-1].shipped if cycles.shipped and cycles.follows else None
        cycle = replace(cycle, planned=instructions.planned_since(last_shipped) or cycle.planned)
    cycle, late = planned_day(cycle, day, question.ship_on)
    cycles = replace(cycles, current=cycle)

    history: History = IssueHistory(source, config, cycles) if isinstance(source, IssueTable) else source
    before, cut, lacking = earlier_releases.usable(before, history, window.as_of)
    notes = cycles.notes + (() if cut else lacking or limits or assumed)
    window = replace(
        window,
        live_day=None if as_of else _live_day(cycle, window, question),
        warnings=window.warnings + instructions.warnings + cut + cycles.warnings + late,
        notes=window.notes + notes,
    )
    if window.as_of == release.today() and not cycle.shipped:
        window = window.warn("Today is not over, so its count is too low and the decline looks steeper than it is.")

    required = question.require or required_checks(config, cycle, len(before))
    require_open_bugs(config, knows_open=history.knows_open)
    if "testing" in required:
        require_measure(config, len(before), cut + notes)
    return ReleaseInputs(
        config=config,
        history=history,
        window=window,
        cycles=cycles,
        before=before,
        required=required,
        instructions=instructions,
        side=read_side_inputs(config, (before[0] if before and cycles.follows else cycle).started or day),
    )


def _with_window(
    content: IssueList | CountTable, config: Config, first: Cycle, as_of: date | None
) -> tuple[IssueTable | CountHistory, Window, date]:
    """Settle whether a table, an export or a tracker was read, and so which days it speaks for, from which start."""
    file, day = config.source.describe().file, last_day(config.release, as_of)
    if isinstance(content, CountTable):
        history, window = table_window(content, config, first.started, day)
        return history, window, first.started or history.rows[0]
    if first.started is None:
        raise missing_start(config)
    table = IssueTable(content)
    window = export_window(table, file, config.release, first.started, as_of) if file else Window(as_of=day)
    return table, window, first.started


def _rewound(cycles: Cycles, window: Window, *, live: bool) -> tuple[Cycles, Window]:
    """End a replay where its file ends, which may be amid the calendar."""
    if live and window.newest and (window.as_of - window.newest).days > STALE_AFTER:
        window = window.cut("Nothing in the export is newer than", window.newest)
    shipped = [cycle for cycle in cycles.shipped if cycle.shipped and cycle.shipped <= window.as_of]
    running, *later = [*cycles.shipped[len(shipped) :], cycles.current]
    if not later:
        return cycles, window
    names = (*(cycle.version for cycle in later if cycle.version), *cycles.later)
    current = replace(running, planned=running.shipped, shipped=None)
    return replace(cycles, current=current, shipped=shipped, later=names, rivals=(), warnings=()), window


def _as_counted(cycle: Cycle, started: date, window: Window, config: Config) -> Cycle:
    """Give a cycle its start, and take its ship day away if the file ends before then."""
    check_window(started, window.as_of, config)
    has_shipped = cycle.shipped is not None and started < cycle.shipped <= window.as_of + ONE_DAY
    return replace(cycle, started=started, shipped=cycle.shipped if has_shipped else None)


def _live_day(cycle: Cycle, window: Window, question: Question) -> date | None:
    """Return the day whose verdict takes the bugs as they are now. Only a gate does so for a release that shipped."""
    if cycle.shipped:
        return cycle.shipped - ONE_DAY if question.is_gate else None
    return window.as_of
