"""A person's decision to let one release ship with a bug, or without a check."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, kw_only=True)
class Waiver:
    of: str  # a bug's key, or a check's name
    release: str
    by: str
    reason: str
    at: datetime | None = None  # of the comment; None for a waiver in the config
    url: str | None = None

    def covers(self, name: str) -> bool:
        """Tell whether this waives the bug or check of that name. "412" stands for "#412", and case does not count."""
        return self.of.casefold().lstrip("#") == name.casefold().lstrip("#")


def waiver_of(name: str, waivers: Sequence[Waiver]) -> Waiver | None:
    """Return the latest waiver of the bug or check of that name."""
    return next((waiver for waiver in reversed(waivers) if waiver.covers(name)), None)
