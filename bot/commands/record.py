"""What the bot's comment remembers from one night to the next."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True, kw_only=True)
class SeriousBugs:
    """The keys of a release's open serious bugs, as one night's report had them."""

    release: str  # `Cycle.key`
    day: date  # the last day counted
    standing: frozenset[str] = frozenset()
    set_aside: frozenset[str] = frozenset()
