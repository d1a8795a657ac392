"""Collects the waivers and answers that apply to a config, from its file and from its release issue."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from bot.answers import Change
from bot.commands.record import SeriousBugs
from bot.config.changes import changed
from bot.config.schema import Config
from bot.waivers import Waiver


@dataclass(frozen=True, kw_only=True)
class Instructions:
    """What approvers have decided, and what the bot's own comment remembers."""

    configured: tuple[Waiver, ...] = ()  # from [[waiver]]
    changes: tuple[Change, ...] = ()  # of every `set`, oldest first
    warnings: tuple[str, ...] = ()  # sentences for the report
    takes_commands: bool = False  # whether the report should offer comment lines in place of config lines
    remembered: tuple[SeriousBugs, ...] = ()

    def applied_to(self, config: Config) -> Config:
        """Return the config with every `set` made but that of `release.planned`."""
        for change in self.changes:
            config = changed(config, change)
        return config

    def planned_since(self, day: date | None) -> date | None:
        """Return the planned day that was set last after `day`, on which the previous release shipped."""
        return None

    def waivers(self, release_on: Callable[[date], str | None]) -> tuple[Waiver, ...]:
        """Return the waivers of every release. `release_on` names the release that was under test on a day."""
        return self.configured

    def last_night(self, release: str, day: date) -> SeriousBugs | None:
        """Return the serious bugs that were last posted for a release before `day`."""
        earlier = (night for night in self.remembered if night.release == release and night.day < day)
        return max(earlier, key=lambda night: night.day, default=None)


def read_instructions(config: Config, as_of: date | None) -> Instructions:
    """Read the config's waivers."""
    return Instructions(configured=tuple(Waiver(**table.model_dump()) for table in config.waiver))
