"""What a night has to tell, and what became of it at one destination."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from bot.assessment.verdict import Assessment, night_of
from bot.config.cron import parse_cron
from bot.config.schema import Config
from bot.discovery.record import Record
from bot.discovery.workdays import ONE_DAY
from bot.journal import Told
from bot.reporting.compose import compose, compose_unassessed
from bot.reporting.data import SCHEMA_VERSION, plain_data, to_data
from bot.reporting.report import Report

LONGEST_GAP = 366  # days between two scheduled runs


@dataclass(frozen=True, kw_only=True)
class News:
    config: Config
    report: Report
    data: Mapping[str, Any]
    assessment: Assessment | None = None  # None on a night that could not be assessed
    before: Told | None = None  # what the previous scheduled run would have said

    @property
    def told(self) -> Told:
        return Told(self.report.day.isoformat(), self.report.state)

    def is_needless_after(self, last: Told | None) -> bool:
        """A failure is told once, and does not take the place of a verdict that is as recent."""
        return (
            self.assessment is None
            and last is not None
            and (last.state == self.told.state or last.day >= self.told.day)
        )


@dataclass(frozen=True)
class Receipt:
    destination: str
    outcome: str
    url: str | None = None
    found: Told | None = None  # what a comment said until now
    error: Exception | None = None


def news_of(assessment: Assessment, record: Record) -> News:
    report = compose(assessment)
    return News(
        config=assessment.config,
        report=report,
        data=to_data(assessment, report),
        assessment=assessment,
        before=_before(assessment, record),
    )


def news_of_failure(config: Config, day: date, error: Exception) -> News:
    report = compose_unassessed(config, day, error)
    data = {"schema_version": SCHEMA_VERSION, "release": report.release, "as_of": day, "verdict": None}
    return News(config=config, report=report, data=plain_data(data))


def _before(assessment: Assessment, record: Record) -> Told | None:
    """A run reports on the day before it. Where the schedule skips nights, the last run is not yesterday's."""
    cron = parse_cron(assessment.config.schedule.cron)
    days = (record.as_of - back * ONE_DAY for back in range(1, LONGEST_GAP + 1))
    day = next((day for day in days if cron.runs_on(day + ONE_DAY)), None)
    if day is None or day < record.started or assessment.yesterday is None:
        return None
    night = assessment.yesterday if day == assessment.yesterday.history.as_of else night_of(record, day)
    return Told(day.isoformat(), night.verdict.value)
