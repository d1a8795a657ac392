"""All that was read for a release. The tally up to any of its days follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from bot.commands.instructions import Instructions
from bot.config.gate import CHECKS, CheckName
from bot.config.schema import Config
from bot.cycles.cycle import Cycle, Cycles
from bot.discovery.count_history import CountHistory
from bot.discovery.issue_history import IssueHistory
from bot.discovery.side_inputs import SideInputs
from bot.discovery.workdays import ONE_DAY

History = IssueHistory | CountHistory


@dataclass(frozen=True, kw_only=True)
class Window:
    """The days that the source speaks for."""

    as_of: date
    live_day: date | None = None  # the day whose verdict takes the bugs as they are now; None under --as-of
    outdated: bool = False  # the file ends before the day asked for, so `as_of` is where it ends
    newest: date | None = None  # of a file's rows
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def warn(self, warning: str) -> "Window":
        return replace(self, warnings=(*self.warnings, warning))

    def cut(self, file_ends: str, day: date) -> "Window":
        """End the window on the day where a file ends, and say so."""
        return replace(self, as_of=day, outdated=True).warn(f"{file_ends} {day}, so this verdict is for that day.")


@dataclass(frozen=True, kw_only=True)
class ReleaseInputs:
    config: Config  # with the answers that comments have given
    history: History
    window: Window
    cycles: Cycles
    before: Sequence[Cycle] = ()  # those of `cycles.shipped` whose bugs were read
    required: tuple[CheckName, ...] = CHECKS
    instructions: Instructions = field(default_factory=Instructions)
    side: SideInputs = field(default_factory=SideInputs)

    @property
    def cycle(self) -> Cycle:
        return self.cycles.current

    @property
    def started(self) -> date:
        assert self.cycle.started
        return self.cycle.started

    @property
    def last_day(self) -> date:
        """The last day of testing that is counted."""
        return self.cycle.shipped - ONE_DAY if self.cycle.shipped else self.window.as_of

    def judging(self, cycle: Cycle) -> "ReleaseInputs":
        """Return the same inputs with another release under test."""
        return replace(self, cycles=replace(self.cycles, current=cycle, rivals=()))

    def previous(self) -> "ReleaseInputs | None":
        """Return the inputs of the release that shipped last, if its bugs were read."""
        if not self.before:
            return None
        *before, cycle = self.before
        window = Window(as_of=self.window.as_of, outdated=self.window.outdated)
        return replace(self.judging(cycle), window=window, before=before, side=replace(self.side, planned=()))
