"""Collects the waivers and answers that apply to a config, from its file and from its release issue."""

import logging
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date

from bot.answers import Change
from bot.commands.allowed import PLANNED, checked_change
from bot.commands.meant import Mistake, is_our_change, is_same_release, meant_key, meant_release, unknown_target
from bot.commands.parse import BadCommand, Unwaive, Waive, parse_command
from bot.commands.posted import PostedReports
from bot.commands.read_issue import CommandLine, ReleaseIssue, read_issue
from bot.commands.record import SeriousBugs
from bot.config.changes import changed
from bot.config.kinds import Chat
from bot.config.schema import Config
from bot.cycles.cycle import Cycle
from bot.models.protocol import Verdict
from bot.sources.protocol import CommentPlace
from bot.waivers import Waiver
from connectors.errors import InputError, NoCredentials, ServiceError

ReleaseOn = Callable[[date], str | None]  # names the release that was under test on a day

_EDITED = "This comment was edited, so it is no command. Write the command in a new comment."

log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Instructions:
    """What approvers have decided, and what the bot's own comment remembers."""

    config: Config | None = None  # as in the file
    waiver_commands: tuple[tuple[CommandLine, Waive | Unwaive], ...] = ()  # oldest first
    changes: tuple[Change, ...] = ()  # of every `set`, oldest first
    plans: tuple[tuple[date, date], ...] = ()  # the day of each `set release.planned`, and the day that it set
    refused: tuple[Mistake, ...] = ()
    warnings: tuple[str, ...] = ()  # sentences for the report
    takes_commands: bool = False  # whether the report should offer comment lines in place of config lines
    posted: tuple[PostedReports, ...] = ()  # on each issue that takes the report

    @property
    def remembered(self) -> tuple[SeriousBugs, ...]:
        """The serious bugs of the last nights, as the bot's comments carry them."""
        return tuple(night for issue in self.posted for report in issue.ours for night in report.record.nights)

    @property
    def is_shared(self) -> bool:
        """Whether another config reports on the same issue."""
        return any(report.is_by_bot and report.record.owner for issue in self.posted for report in issue.others)

    def applied_to(self, config: Config) -> Config:
        """Return the config with every `set` made but that of `release.planned`."""
        for change in self.changes:
            config = config if change.key == PLANNED else changed(config, change)
        return config

    def planned_since(self, last_shipped: date | None) -> date | None:
        """Return the planned day that a comment set last, unless that was before the previous release shipped.

        A plan from the ship day itself counts only if it is for a later day, as it is then for the next release.
        """
        since = last_shipped or date.min
        return next((planned for set_on, planned in reversed(self.plans) if set_on >= since and planned > since), None)

    def waivers(self, release_on: ReleaseOn) -> tuple[Waiver, ...]:
        """Return the waivers of every release that have not been taken back."""
        return tuple(self._replay(release_on)[0])

    def last_night(self, release: str, day: date) -> SeriousBugs | None:
        """Return the serious bugs that were last posted for a release before `day`."""
        earlier = (night for night in self.remembered if night.release == release and night.day < day)
        return max(earlier, key=lambda night: night.day, default=None)

    def posted_verdict(self, cycle: Cycle) -> Verdict | None:
        """Return the verdict that the bot last posted before a release shipped, if it posted one."""
        reports = filter(None, (issue.last(cycle) for issue in self.posted))
        states = [report.record.verdict_before(cycle.shipped or date.max) for report in reports]
        return next((verdict for state in states for verdict in Verdict if verdict.value == state), None)

    def mistakes(
        self, release_on: ReleaseOn, cycle: Cycle, releases: Collection[str], keys: Collection[str]
    ) -> list[Mistake]:
        """Return the commands that had no effect. `releases` and `keys` are the versions and issues that were read.

        Only recent waivers are looked up among them, since a bug that was fixed long ago is not read any more.
        """
        standing, mistakes = self._replay(release_on)
        nights = [night for night in self.remembered if night.release == cycle.key]
        since = min((night.day for night in nights), default=cycle.started or date.min)
        keys = [*keys, *(key for night in nights for key in night.standing | night.set_aside)]
        for waiver, line in standing.items():
            if self.config and line and line.day >= since:
                problem = unknown_target(waiver, line, self.config, cycle, releases, keys)
                mistakes += [Mistake(line, problem)] if problem else []
        return [*self.refused, *mistakes]

    def _replay(self, release_on: ReleaseOn) -> tuple[dict[Waiver, CommandLine | None], list[Mistake]]:
        """Go through the commands in order. Return the waivers that stand, each with its line, and the mistakes."""
        if self.config is None:
            return {}, []
        standing: dict[Waiver, CommandLine | None] = {Waiver(**vars(table)): None for table in self.config.waiver}
        mistakes = []
        for line, command in self.waiver_commands:
            try:
                release = meant_release(command, line, self.config, release_on(line.day))
            except BadCommand as error:
                mistakes.append(Mistake(line, str(error)))
                continue
            if release is None:
                continue
            of = meant_key(command.of, self.config)
            same = [old for old in standing if old.covers(of) and is_same_release(old.release, release)]
            standing = {old: written for old, written in standing.items() if old not in same}
            if isinstance(command, Waive):
                by, at, url = line.comment.author, line.comment.created, line.comment.url
                standing[Waiver(of=of, release=release, by=by, reason=command.reason, at=at, url=url)] = line
            elif not same:
                mistakes.append(Mistake(line, f"{of} has no waiver in {release}, so nothing was taken back."))
        return standing, mistakes


def read_instructions(config: Config, as_of: date | None) -> Instructions:
    """Read the commands on every issue that takes the config's report. Those after `as_of` do not count."""
    places = [place for place in config.report if not isinstance(place, Chat)]
    issues: list[ReleaseIssue] = []
    warnings = []
    for place in places:
        try:
            issues += _read(place, config, as_of)
        except NoCredentials:
            warnings.append(
                f"There is no token for {place.label}, so waivers and answers in its comments do not count."
            )
    # Two destinations can be one issue, and its commands must count once.
    lines = {(line.comment.url, number): line for issue in issues for number, line in enumerate(issue.lines)}
    instructions = Instructions(
        config=config,
        warnings=tuple(dict.fromkeys([*warnings, *(warning for issue in issues for warning in issue.warnings)])),
        takes_commands=any(_takes_commands(place, config) for place in places),
        posted=tuple(issue.reports for issue in issues),
    )
    for line in sorted(lines.values(), key=lambda line: line.comment.created):
        try:
            instructions, config = _with_line(instructions, config, line)
        except BadCommand as error:
            instructions = replace(instructions, refused=(*instructions.refused, Mistake(line, str(error))))
    return instructions


def _takes_commands(place: CommentPlace, config: Config) -> bool:
    return place.shows_permissions or bool(config.gate.approvers)


def _read(place: CommentPlace, config: Config, as_of: date | None) -> Iterator[ReleaseIssue]:
    """Yield the issue, if there is one yet. One that cannot be read is an error wherever a command could count."""
    try:
        if board := place.noticeboard(config.subject, create=False):
            yield read_issue(place, board, config, as_of)
    except (InputError, ServiceError) as error:
        if not _takes_commands(place, config):
            log.debug("The comments of %s were not read: %s", place.label, error)
            return
        # `check` on a file has never needed the destination's token. A config with no word on waivers still does not.
        if isinstance(error, NoCredentials) and not (config.waiver or config.gate.approvers):
            raise
        message = f"{error} The comments of {place.label} may hold waivers and answers, so there is no verdict."
        raise (InputError if isinstance(error, InputError) else ServiceError)(message) from None


def _with_line(so_far: Instructions, config: Config, line: CommandLine) -> tuple[Instructions, Config]:
    """Add one command. `config` has the changes made so far, and is returned with this one's."""
    if line.comment.is_edited:
        raise BadCommand(_EDITED)
    command = parse_command(line.text)
    if not isinstance(command, Change):
        return replace(so_far, waiver_commands=(*so_far.waiver_commands, (line, command))), config
    after = checked_change(config, command, line.day)
    if not is_our_change(command, line, config):
        return so_far, config
    plan = ((line.day, after.release.planned),) if command.key == PLANNED and after.release.planned else ()
    return replace(so_far, changes=(*so_far.changes, command), plans=so_far.plans + plan), after
