"""Asks about a burst of bugs since midnight, which no model sees until the day is over."""

from collections.abc import Iterator

from scipy.special import gammainc

from bot.answers import Answer
from bot.discovery.tally import Tally
from bot.doubts.doubt import Doubt, WorstCase
from bot.doubts.settled import Settled
from bot.quoting import counted

FEWEST_BUGS = 5
USUAL_DAYS = 14
BUSY_DAY = 2.0  # times the mean, to allow for bursts and for days off
CHANCE = 0.001


def surge_today(tally: Tally, settled: Settled) -> Iterator[Doubt]:
    """Find more bugs since the last day counted than even a busy day would bring by chance."""
    today, lately = tally.found_since, tally.per_date[-USUAL_DAYS:]
    subject = f"surge after {tally.as_of}"
    if today < FEWEST_BUGS or settled.is_dismissed(subject):
        return
    if gammainc(today, BUSY_DAY * lately.mean()) < CHANCE:  # the tail of a Poisson distribution
        yield Doubt(
            kind="surge",
            question=f"what is behind today's {today:,} bugs?",
            message=f"{today:,} bugs have been reported since midnight. "
            f"The {counted(len(lately), 'day')} before had {lately.sum():,} in all.",
            answers=(
                Answer("Wait for tomorrow's report, which counts them."),
                settled.dismissal("If they are no new finds, but an import or the like", subject, lasting=True),
            ),
            worst_case=WorstCase(needs_testing=True),
        )
