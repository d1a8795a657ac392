"""Knows which bugs people have waived for a release, and which doubts they have dismissed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from bot.answers import Answer, Change
from bot.cycles.cycle import Cycle
from bot.cycles.naming import is_called
from bot.waivers import Waiver, waiver_of
from connectors.issue import Issue

DISMISSED = "doubts.dismissed"


@dataclass(frozen=True)
class Settled:
    """An entry of `doubts.dismissed` is a subject, such as "unassigned #412", and mostly " in " and a release."""

    cycle: Cycle
    entries: Sequence[str]
    waivers: Sequence[Waiver]

    @cached_property
    def _subjects(self) -> frozenset[str]:
        parts = (entry.rpartition(" in ") for entry in self.entries)
        return frozenset((*self.entries, *(subject for subject, _, name in parts if is_called(self.cycle, name))))

    def is_dismissed(self, subject: str) -> bool:
        return subject in self._subjects

    def not_waived(self, issues: Iterable[Issue]) -> list[Issue]:
        return [issue for issue in issues if not waiver_of(issue.key, self.waivers)]

    def still_in_doubt(self, kind: str, issues: Iterable[Issue]) -> list[Issue]:
        """Leave out the issues that are waived, or for which this kind of doubt was dismissed."""
        return [issue for issue in self.not_waived(issues) if not self.is_dismissed(f"{kind} {issue.key}")]

    def dismissal(self, case: str, *subjects: str, lasting: bool = False) -> Answer:
        """Offer to dismiss doubts, for this release or for good."""
        entries = [subject if lasting else f"{subject} in {self.cycle.name}" for subject in subjects]
        return Answer(case, Change(DISMISSED, entries))

    def dismissal_of(self, case: str, kind: str, issues: Iterable[Issue]) -> Answer:
        """Offer to dismiss a kind of doubt for these issues, so that the next such issue is asked about again."""
        return self.dismissal(case, *(f"{kind} {issue.key}" for issue in issues))
