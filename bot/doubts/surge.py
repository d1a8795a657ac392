"""Asks about a burst of bugs since midnight, which no model sees until the day is over."""

from collections.abc import Iterator

from scipy.special import gammainc

from bot.answers import Answer
from bot.discovery.tally import Tally
from bot.doubts.doubt import Doubt, WorstCase
from bot.doubts.settled import Settled
from bot.models.series import Ints
from bot.quoting import counted

FEWEST_BUGS = 5
USUAL_DAYS = 14
BUSY_DAY = 2.0  # times the mean, to allow for bursts and for days off
CHANCE = 0.001


def surge_today(tally: Tally, settled: Settled) -> Iterator[Doubt]:
    """Find more bugs since the last day counted than even a busy day would bring by chance."""
    subject = f"surge after {tally.as_of}"
    for noun, today, lately in _arrivals(tally):
        # gammainc gives the tail of a Poisson distribution.
        if today < FEWEST_BUGS or gammainc(today, BUSY_DAY * lately.mean()) >= CHANCE or settled.is_dismissed(subject):
            continue
        yield Doubt(
            kind="surge",
            question=f"what is behind today's {today:,} {noun}?",
            message=f"{today:,} {noun} have been reported since midnight. "
            f"The {counted(len(lately), 'day')} before had {lately.sum():,} in all.",
            answers=(
                Answer("Wait for tomorrow's report, which counts them."),
                settled.dismissal("If they are no new finds, but an import or the like", subject, lasting=True),
            ),
            worst_case=WorstCase(needs_testing=True),
        )
        return


def _arrivals(tally: Tally) -> Iterator[tuple[str, int, Ints]]:
    """Yield today's count and the last days' counts: of bugs, and then with the issues that nobody has sorted yet."""
    yield "bugs", tally.found_since, tally.per_date[-USUAL_DAYS:]
    if tally.serious and tally.timeline.live:
        selection, line = tally.serious.selection, tally.timeline
        created = selection.issues.table.created
        unsorted = selection.is_open & selection.issues.classified(lambda each: each.untriaged) & (created >= line.end)
        lately = line.per_date(created[(created >= line.start) & (created < line.end)])[-USUAL_DAYS:]
        yield "issues", tally.found_since + int(unsorted.sum()), lately
