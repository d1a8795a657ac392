"""What a night has to tell, and what became of it at one destination."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from bot.assessment.assess import Assessment
from bot.commands.meant import Mistake
from bot.commands.record import SeriousBugs
from bot.config.schema import Config
from bot.cycles.cycle import Cycle
from bot.journal import SentVerdict
from bot.reporting.compose import compose, compose_unassessed
from bot.reporting.data import SCHEMA_VERSION, plain_data, to_data
from bot.reporting.report import Report


@dataclass(frozen=True, kw_only=True)
class OutgoingReport:
    """One release's report, with what delivery needs to know of it."""

    config: Config  # as in the file, without what comments have set
    report: Report
    data: Mapping[str, Any]
    assessment: Assessment | None = None  # None on a night that could not be assessed
    before: SentVerdict | None = None  # what the previous scheduled run would have said
    previous: "OutgoingReport | None" = None  # when following, what is now to be said of the release that shipped
    mistakes: Sequence[Mistake] = ()

    @property
    def verdict(self) -> SentVerdict:
        return SentVerdict(self.report.day.isoformat(), self.report.state)

    @property
    def cycle(self) -> Cycle | None:
        return self.assessment.cycle if self.assessment else None

    @property
    def serious_bugs(self) -> SeriousBugs | None:
        return self.assessment.serious_bugs if self.assessment else None

    def is_needless_after(self, last: SentVerdict | None) -> bool:
        """Say whether this is a failure that has been told already, or that would replace a verdict as recent."""
        if self.assessment or last is None:
            return False
        return last.state == self.verdict.state or last.day >= self.verdict.day


@dataclass(frozen=True)
class Receipt:
    """The outcome of delivering to one destination."""

    destination: str
    outcome: str
    url: str | None = None
    found: SentVerdict | None = None  # what a comment said until now
    error: Exception | None = None


def outgoing_report(config: Config, assessment: Assessment) -> OutgoingReport:
    """Compose the report of a night that was assessed."""
    report = compose(assessment)
    previous = outgoing_report(config, assessment.previous) if assessment.previous else None
    data = to_data(assessment, report)
    return OutgoingReport(config=config, report=report, data=data, assessment=assessment, previous=previous)


def outgoing_failure(config: Config, day: date, error: Exception) -> OutgoingReport:
    """Compose the report that says that there is no verdict."""
    report = compose_unassessed(config.subject, day, error, config.product)
    data = {"schema_version": SCHEMA_VERSION, "release": report.release, "as_of": day, "verdict": None}
    return OutgoingReport(config=config, report=report, data=plain_data(data))
