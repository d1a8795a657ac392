"""One night of one release: read, assess, post."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bot.assessment.assess import Assessment, assess
from bot.assessment.decision import Decision, decide_on
from bot.assessment.policy import Policy
from bot.config.cron import parse_cron
from bot.config.kinds import Destination
from bot.config.schema import Config
from bot.delivery.destinations import deliver
from bot.delivery.outgoing import OutgoingReport, Receipt, outgoing_failure, outgoing_report
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.workdays import ONE_DAY
from bot.failures import Failure, failure_of
from bot.journal import Journal
from bot.reading.dates import last_day
from bot.reading.read_release import check_request, read_release
from bot.reading.request import Progress

LONGEST_GAP = 366  # days between two scheduled runs


@dataclass(frozen=True)
class RunResult:
    destinations: Sequence[Destination]
    outgoing: OutgoingReport
    receipts: Sequence[Receipt]
    failures: Sequence[Failure]


def run_night(
    config: Config, journal: Journal | None, as_of: date | None = None, progress: Progress = lambda count: None
) -> RunResult:
    """Without a journal it is a dry run, and posts nothing."""
    check_request(config, as_of)  # a mistyped date is nothing to tell the destinations
    if journal is None:
        outgoing, failures = _assess(config, as_of, progress)
        return RunResult(config.report, outgoing, (), failures)
    with journal.turn(f"{config.subject}\n{config.source.describe().place}"):
        outgoing, failures = _assess(config, as_of, progress)
        receipts = deliver(outgoing, config.report, journal)
    return RunResult(config.report, outgoing, receipts, failures + _undelivered(receipts, failures))


def _assess(config: Config, as_of: date | None, progress: Progress) -> tuple[OutgoingReport, list[Failure]]:
    try:
        inputs, policy = read_release(config, as_of, progress), Policy.of(config)
        assessment = assess(inputs, policy)
        before = _last_scheduled(assessment, inputs, policy, config.schedule.cron)
        return outgoing_report(assessment, config.subject, config.source.describe().place, before), []
    except Exception as error:
        # Whatever went wrong, an old "ship" must not stand as current.
        return withdrawal(config, as_of, error), [failure_of(error)]


def withdrawal(config: Config, as_of: date | None, error: Exception) -> OutgoingReport:
    day, place = last_day(config.release, as_of), config.source.describe().place
    return outgoing_failure(config.subject, place, day, error, follows=config.release.follow, product=config.product)


def _last_scheduled(assessment: Assessment, inputs: ReleaseInputs, policy: Policy, line: str) -> Decision | None:
    """A run reports on the day before it. Where the schedule skips nights, the last run is not yesterday's."""
    cron, yesterday = parse_cron(line), assessment.yesterday
    days = (inputs.last_day - back * ONE_DAY for back in range(1, LONGEST_GAP + 1))
    day = next((day for day in days if cron.runs_on(day + ONE_DAY)), None)
    if day is None or day < inputs.window.started or yesterday is None:
        return None
    return yesterday if day == yesterday.tally.as_of else decide_on(inputs, policy, day)


def _undelivered(receipts: Sequence[Receipt], known: Sequence[Failure]) -> list[Failure]:
    """A bad token fails the read and then the comment, which is one thing to fix."""
    messages = [(receipt.destination, failure_of(receipt.error).message) for receipt in receipts if receipt.error]
    return [
        Failure(f"Nothing was delivered to {destination}. {message}", status=3)
        for destination, message in messages
        if all(message != failure.message for failure in known)
    ]
