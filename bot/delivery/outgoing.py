"""What a night has to tell, and what became of it at one destination."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from bot.assessment.assess import Assessment
from bot.assessment.decision import Decision
from bot.journal import SentVerdict
from bot.reporting.compose import compose, compose_unassessed
from bot.reporting.data import SCHEMA_VERSION, plain_data, to_data
from bot.reporting.report import Report


@dataclass(frozen=True, kw_only=True)
class OutgoingReport:
    subject: str  # names the issue that takes the comment
    place: str  # of the source
    names: tuple[str, ...]  # by which its comment is known; with none, it is for whichever was reported on last
    report: Report
    data: Mapping[str, Any]
    assessment: Assessment | None = None  # None on a night that could not be assessed
    before: SentVerdict | None = None  # what the previous scheduled run would have said
    previous: "OutgoingReport | None" = None  # when following, what is now to be said of the release that shipped

    @property
    def verdict(self) -> SentVerdict:
        return SentVerdict(self.report.day.isoformat(), self.report.state)

    def is_needless_after(self, last: SentVerdict | None) -> bool:
        """A failure is told once, and does not take the place of a verdict that is as recent."""
        return (
            self.assessment is None
            and last is not None
            and (last.state == self.verdict.state or last.day >= self.verdict.day)
        )


@dataclass(frozen=True)
class Receipt:
    destination: str
    outcome: str
    url: str | None = None
    found: SentVerdict | None = None  # what a comment said until now
    error: Exception | None = None


def outgoing_report(assessment: Assessment, subject: str, place: str, before: Decision | None) -> OutgoingReport:
    report, previous = compose(assessment), assessment.previous
    # The version comes second, for a comment from before the config began to follow.
    names = (f"{subject}: {assessment.cycle.key}", assessment.name) if assessment.follows else (subject,)
    return OutgoingReport(
        subject=subject,
        place=place,
        names=names,
        report=report,
        data=to_data(assessment, report),
        assessment=assessment,
        before=SentVerdict(before.tally.as_of.isoformat(), before.verdict.value) if before else None,
        previous=outgoing_report(previous, subject, place, None) if previous else None,
    )


def outgoing_failure(
    subject: str, place: str, day: date, error: Exception, *, follows: bool, product: str | None
) -> OutgoingReport:
    """When following, the failure may be that no release was found."""
    report = compose_unassessed(subject, day, error, product)
    data = {"schema_version": SCHEMA_VERSION, "release": report.release, "as_of": day, "verdict": None}
    names = () if follows else (subject,)
    return OutgoingReport(subject=subject, place=place, names=names, report=report, data=plain_data(data))
