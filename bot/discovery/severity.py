"""Sorts labels and priorities into severity classes."""

from collections.abc import Iterable

from bot.config.schema import CLASSES, Severity
from bot.discovery.names import spellings
from connectors.issue import Issue

UNRATED = "unrated"
BUILT_IN = {
    "blocker": ("blocker", "release blocker", "showstopper", "highest", "P0", "S0", "S1", "sev0", "sev1"),
    "critical": ("critical", "critical urgent", "urgent", "high", "P1", "S2", "sev2"),
    "major": ("major", "medium", "normal", "P2", "S3", "sev3"),
    "minor": ("minor", "low", "P3", "S4", "sev4"),
    "trivial": ("trivial", "lowest", "cosmetic", "P4", "P5"),
}  # fmt: skip


class Severities:
    def __init__(self, table: Severity) -> None:
        # Mildest first, so that a name given twice keeps its worst class.
        self._own = {spellings(name)[0]: rank for rank in reversed(CLASSES) for name in getattr(table, rank)}
        self._built_in = {spellings(name)[0]: rank for rank, names in BUILT_IN.items() for name in names}
        self.blocking: frozenset[str] = frozenset(table.blocking)

    def of_name(self, name: str) -> str:
        forms = spellings(name)
        for known in (self._own, self._built_in):
            for form in forms:
                if form in known:
                    return known[form]
            if forms[0].startswith("severity") and (short := "sev" + forms[-1]) in known:
                return known[short]
        return UNRATED

    def of_issue(self, issue: Issue) -> str:
        return worst(self.of_name(name) for name in (issue.priority, *issue.labels) if name)

    def is_blocking(self, name: str) -> bool:
        return self.of_name(name) in self.blocking


def worst(classes: Iterable[str]) -> str:
    present = set(classes)
    return next((name for name in CLASSES if name in present), UNRATED)
