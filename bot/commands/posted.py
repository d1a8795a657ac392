"""Sorts the reports on an issue into those of this config and those of other products and lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import filterfalse

from bot.commands.record import Owner, Record, unpack
from bot.config.schema import Config
from bot.cycles.cycle import Cycle
from connectors.comments import Stamped, release_id

_STILL_REPORTING = timedelta(days=8)  # after its last day, for a config that runs once a week
_SHIPPED_HEADINGS = ("### 🏁", "h3. 🏁")


@dataclass(frozen=True)
class PostedReport:
    """A report comment, with its record."""

    stamp: Stamped
    record: Record

    @property
    def is_by_bot(self) -> bool:
        return self.stamp.comment.writer != "teammate"

    def was_current_on(self, day: date) -> bool:
        """Say whether its release was still being reported on at that day."""
        return day <= (self.record.shipped or self.stamp.day + _STILL_REPORTING)


@dataclass(frozen=True)
class PostedReports:
    """The reports on one issue, oldest first, as one config sees them."""

    config: Config
    ours: tuple[PostedReport, ...]
    others: tuple[PostedReport, ...]

    def last(self, cycle: Cycle | None) -> PostedReport | None:
        """Return our newest report on a release. With None, as when no release was found, on whichever came last."""
        ours = [report for report in self.ours if report.is_by_bot] or list(self.ours)
        if names := comment_names(self.config, cycle):
            by_name = ([report for report in ours if report.record.name_id == release_id(name)] for name in names)
            ours = next(filter(None, by_name), [])
        else:
            ours = [report for report in ours if report.record.owner] or ours
        return max(reversed(ours), key=lambda report: report.stamp.day, default=None)


def sort_reports(stamps: Sequence[Stamped], config: Config) -> PostedReports:
    """Split an issue's reports by owner. The config's path counts only until a report has its present settings."""
    reports, owner = [PostedReport(stamp, _record_of(stamp)) for stamp in stamps if stamp.is_report], Owner.of(config)
    owners = {report.record.owner for report in reports if report.record.owner}
    own = {each for each in owners if each.settings == owner.settings}
    own = own or {each for each in owners if each.file == owner.file}

    def is_ours(report: PostedReport) -> bool:
        if report.record.owner:
            return report.record.owner in own
        return config.release.follow or report.record.name_id == release_id(config.subject)

    return PostedReports(config, tuple(filter(is_ours, reports)), tuple(filterfalse(is_ours, reports)))


def comment_names(config: Config, cycle: Cycle | None) -> tuple[str, ...]:
    """Return the names under which a release's comment may have been posted."""
    if not config.release.follow:
        return (config.subject,)
    # The version comes second, for a comment from before the config began to follow.
    return (f"{config.subject}: {cycle.key}", cycle.name) if cycle else ()


def _record_of(stamp: Stamped) -> Record:
    """Read a report's record, or work it out from the stamp of a comment that has none."""
    day, record = stamp.day, unpack(stamp.memo)
    if record is None and stamp.text.startswith(_SHIPPED_HEADINGS):
        # Versions without records rewrote a shipped release's comment, so its verdict is not what was posted.
        record = Record(name_id=stamp.release, shipped=day + timedelta(days=1))
    record = record or Record(name_id=stamp.release, verdicts=((day, stamp.state),))
    if stamp.comment.writer == "teammate":  # a person may have pasted it, so it proves nothing
        return replace(record, verdicts=(), nights=(), shipped=None, withdrawn="")
    return record
