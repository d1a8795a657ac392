"""Sorts labels and priorities into severity classes."""

from collections.abc import Iterable

from bot.config.schema import CLASSES, Severity
from bot.discovery.names import scoped_spellings, spellings
from connectors.issue import Issue

UNRATED = "unrated"
BUILT_IN = {
    "blocker": (
        *("blocker", "release blocker", "release blocking", "blocks release", "showstopper", "highest", "immediate"),
        *("P0", "S0", "S1", "sev0", "sev1"),
    ),
    "critical": ("critical", "critical urgent", "urgent", "very high", "high", "P1", "S2", "sev2"),
    "major": ("major", "medium", "normal", "P2", "S3", "sev3"),
    "minor": ("minor", "low", "P3", "S4", "sev4"),
    "trivial": ("trivial", "very low", "lowest", "cosmetic", "P4", "P5"),
}


class Severities:
    def __init__(self, table: Severity) -> None:
        # Mildest first, so that a name given twice keeps its worst class.
        self._own = {spellings(name)[0]: rank for rank in reversed(CLASSES) for name in getattr(table, rank)}
        self._built_in = {spellings(name)[0]: rank for rank, names in BUILT_IN.items() for name in names}
        # Whoever lets critical bugs block does not mean to let blockers through.
        mildest = max(map(CLASSES.index, table.blocking), default=-1)
        self.blocking: frozenset[str] = frozenset(CLASSES[: mildest + 1])

    def of_name(self, name: str) -> str:
        """The config's word comes first. A name that says two things, such as `Blocker - P1`, takes the worse."""
        forms = scoped_spellings(name)
        if forms[0] in self._own:
            return self._own[forms[0]]
        for known in (self._own, self._built_in):
            if classes := [known[form] for form in forms if form in known]:
                return worst(classes)
        return UNRATED

    def of_issue(self, issue: Issue) -> str:
        return worst(self.of_name(name) for name in (issue.priority, *issue.labels) if name)

    def is_blocking(self, name: str) -> bool:
        return self.of_name(name) in self.blocking


def worst(classes: Iterable[str]) -> str:
    present = set(classes)
    return next((name for name in CLASSES if name in present), UNRATED)
