"""One night of one release: read, assess, post."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from bot.assessment.assess import Assessment, assess
from bot.assessment.decision import decide_on
from bot.commands.meant import Mistake
from bot.config.cron import parse_cron
from bot.config.schema import Config
from bot.delivery.destinations import deliver
from bot.delivery.message import journal_key
from bot.delivery.outgoing import OutgoingReport, Receipt, outgoing_failure, outgoing_report
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.workdays import ONE_DAY
from bot.failures import Failure, failure_of
from bot.journal import Journal, SentVerdict
from bot.reading.dates import last_day
from bot.reading.read_release import check_request, read_release
from bot.reading.request import Progress

LONGEST_GAP = 366  # days between two scheduled runs


@dataclass(frozen=True)
class RunResult:
    outgoing: OutgoingReport
    receipts: Sequence[Receipt]
    failures: Sequence[Failure]


def run_night(
    config: Config,
    journal: Journal | None,
    as_of: date | None = None,
    progress: Progress = lambda count: None,
    *,
    changes_only: bool = False,
) -> RunResult:
    """Assess a release and deliver its report. Without a journal it is a dry run, and posts nothing."""
    check_request(config, as_of)  # a mistyped date is nothing to tell the destinations
    if journal is None:
        outgoing, failures = _assess(config, as_of, progress)
        return RunResult(outgoing, (), failures)
    with journal.turn(journal_key(config)):
        outgoing, failures = _assess(config, as_of, progress)
        receipts = deliver(outgoing, journal, changes_only=changes_only)
    return RunResult(outgoing, receipts, failures + _undelivered(receipts, failures))


def _assess(config: Config, as_of: date | None, progress: Progress) -> tuple[OutgoingReport, list[Failure]]:
    """Return tonight's report, or after any failure the report that withdraws the last verdict."""
    try:
        inputs = read_release(config, as_of, progress)
        assessment = assess(inputs)
        before = _last_scheduled(assessment, inputs, config.schedule.cron)
        return replace(outgoing_report(config, assessment), before=before, mistakes=_mistakes(inputs)), []
    except Exception as error:
        return withdrawal(config, as_of, error), [failure_of(error)]


def _mistakes(inputs: ReleaseInputs) -> list[Mistake]:
    """Return the approvers' commands that had no effect, each of which gets a reply."""
    cycles = inputs.cycles
    releases = [cycle.name for cycle in (*cycles.shipped, cycles.current, *(rival.cycle for rival in cycles.rivals))]
    return inputs.instructions.mistakes(
        cycles.release_on, inputs.cycle, [*releases, *cycles.later], inputs.history.keys()
    )


def withdrawal(config: Config, as_of: date | None, error: Exception) -> OutgoingReport:
    """Return the report for a night that failed, so that an old "ship" does not stand as current."""
    return outgoing_failure(config, last_day(config.release, as_of), error)


def _last_scheduled(assessment: Assessment, inputs: ReleaseInputs, line: str) -> SentVerdict | None:
    """Work out what the previous scheduled run would have said. It is not yesterday's if the schedule skips nights."""
    cron, yesterday = parse_cron(line), assessment.yesterday
    days = (inputs.last_day - back * ONE_DAY for back in range(1, LONGEST_GAP + 1))
    day = next((day for day in days if cron.runs_on(day + ONE_DAY)), None)
    if day is None or day < inputs.started or yesterday is None:
        return None
    decision = yesterday if day == yesterday.tally.as_of else decide_on(inputs, day)
    return SentVerdict(day.isoformat(), decision.verdict.value)


def _undelivered(receipts: Sequence[Receipt], known: Sequence[Failure]) -> list[Failure]:
    """Return a failure for each destination that got nothing, unless the read has failed for the same cause."""
    messages = [(receipt.destination, failure_of(receipt.error).message) for receipt in receipts if receipt.error]
    return [
        Failure(f"Nothing was delivered to {destination}. {message}", status=3)
        for destination, message in messages
        if all(not failure.message.startswith(message) for failure in known)
    ]
