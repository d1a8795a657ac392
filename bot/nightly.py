"""One night of one release: read, assess, post."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bot.assessment.verdict import assess
from bot.config.schema import Config
from bot.delivery.destinations import deliver
from bot.delivery.news import News, Receipt, news_of, news_of_failure
from bot.failures import Failure, failure_of
from bot.journal import Journal
from bot.reading import check_dates, last_day, read_release
from bot.trackers import Progress


@dataclass(frozen=True)
class NightRun:
    news: News
    receipts: Sequence[Receipt]
    failures: Sequence[Failure]


def run_night(
    config: Config, journal: Journal | None, as_of: date | None = None, progress: Progress = lambda count: None
) -> NightRun:
    """Without a journal it is a dry run, and posts nothing."""
    check_dates(config, as_of)  # a mistyped date is nothing to tell the destinations
    if journal is None:
        news, failures = _assess(config, as_of, progress)
        return NightRun(news, (), failures)
    with journal.turn(f"{config.release.name}\n{config.source.place}"):
        news, failures = _assess(config, as_of, progress)
        receipts = deliver(news, journal)
    return NightRun(news, receipts, failures + _undelivered(receipts, failures))


def _assess(config: Config, as_of: date | None, progress: Progress) -> tuple[News, list[Failure]]:
    try:
        record = read_release(config, as_of, progress)
        return news_of(assess(record), record), []
    except Exception as error:
        # Whatever went wrong, an old "ship" must not stand as current.
        return news_of_failure(config, last_day(config, as_of), error), [failure_of(error)]


def _undelivered(receipts: Sequence[Receipt], known: Sequence[Failure]) -> list[Failure]:
    """A bad token fails the read and then the comment, which is one thing to fix."""
    messages = [(receipt.destination, failure_of(receipt.error).message) for receipt in receipts if receipt.error]
    return [
        Failure(f"Nothing was delivered to {destination}. {message}", status=3)
        for destination, message in messages
        if all(message != failure.message for failure in known)
    ]
