"""Sorts labels and priorities into severity classes."""

import re
from collections.abc import Collection, Iterable, Mapping

from bot.classification.blocking_words import Sense, only_denies, sense_of
from bot.classification.names import Names, scoped_spellings, spellings
from bot.classification.wording import Rating
from bot.config.schema import CLASSES, Severity
from connectors.issue import Vocabulary

UNRATED = "unrated"
RANKS = (*CLASSES, UNRATED)  # worst first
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

# These give no class, but are plainly not the top of a scale.
_NOT_THE_TOP = Names(
    [
        *("none", "no priority", "not set", "unset", "unknown", "undefined", "undecided", "unassigned", "unspecified"),
        *("unprioritized", "unprioritised", "not prioritized", "untriaged", "needs triage", "triage", "tbd", "n/a"),
        *("backlog", "later", "someday", "wishlist", "nice to have", "enhancement", "feature", "optional", "moderate"),
        *("important soon", "important longterm", "awaiting more evidence", "average", "mid", "tweak", "text"),
    ]
)
_NAMES_A_PRIORITY = re.compile(r"\W*(?:priority|prio|severity|sev)\s*[:/-]", re.IGNORECASE)
_AFTER_SCOPE = re.compile(r"[:/=](.*)")


class Severities:
    def __init__(
        self,
        table: Severity,
        english: Mapping[str, str] = {},
        release: str | None = None,
        *,
        limits_critical: bool = False,
        vocabulary: Vocabulary | None = None,
    ) -> None:
        """`english` has the source's own words; `release` tells `blocker-2.0` from `blocker-3.0`."""
        self._table, self._english, self._release = table, english, release
        # Mildest first, so that a name given twice keeps its worst class.
        self._own = dict.fromkeys((spellings(name)[0] for name in table.none), UNRATED)
        self._own |= {spellings(name)[0]: rank for rank in reversed(CLASSES) for name in getattr(table, rank)}
        self._built_in = {spellings(name)[0]: rank for rank, names in BUILT_IN.items() for name in names}
        # Whoever lets critical bugs block does not mean to let blockers through.
        mildest = max(map(CLASSES.index, table.blocking), default=-1)
        self.blocking: frozenset[str] = frozenset(CLASSES[: mildest + 1])
        self.limits_critical = limits_critical  # whether an open critical bug counts toward a limit
        self._known: dict[str, str] = {}

    @property
    def names_blockers(self) -> bool:
        """Whether the config has names of its own for a blocking class."""
        return not self.blocking.isdisjoint(self._own.values())

    @property
    def names_blocking(self) -> bool:
        """Whether the config itself says which classes block."""
        return "blocking" in self._table.model_fields_set

    def of_name(self, name: str) -> str:
        if (rank := self._known.get(name)) is None:
            english = self._english.get(name, name)
            # A glossary that gives the class itself has not translated the name.
            named = self._named(name) or (None if english in CLASSES else self._named(english))
            rank = self._known[name] = named or self._usual(english)
        return rank

    def of_issue(self, issue: Rating) -> str:
        return worst(self.of_name(name) for name in (issue.priority, *issue.labels) if name)

    def is_blocking(self, name: str) -> bool:
        return self.of_name(name) in self.blocking

    def is_explicit_blocker(self, label: str) -> bool:
        """Whether it says "this holds up the release", where P0 only says "this comes first"."""
        is_rank = any(form in self._built_in for form in spellings(label))
        return self.is_blocking(label) and (self._sense(label) is Sense.BLOCKS or not is_rank)

    def is_unknown_priority(self, name: str) -> bool:
        harmless = self._english.get(name, name) in _NOT_THE_TOP or self._sense(name) is Sense.HARMLESS
        return self.of_name(name) == UNRATED and self._named(name) is None and not harmless

    def is_unclear_label(self, label: str) -> bool:
        """Whether it might mark a blocker."""
        if self._sense(label) is Sense.UNCLEAR:
            return self._named(label) is None and not self.is_blocking(label)
        return bool(_NAMES_A_PRIORITY.match(label)) and self.is_unknown_priority(label)

    def names_given(self, rank: str) -> tuple[str, ...]:
        """The config's names for a class, or for "none"."""
        names: tuple[str, ...] = getattr(self._table, rank)
        return names

    def unmatched(self, rank: str, names: Collection[str]) -> list[str]:
        """Return the config's names for a class that match none of these labels and priorities."""
        known = [*names, *(self._english[name] for name in names if name in self._english)]
        return [own for own in self.names_given(rank) if not Names([own], scoped=True).any_of(known)]

    def _named(self, name: str) -> str | None:
        """The config's word comes first."""
        return self._own.get(spellings(name)[0]) or self._among(self._own, name)

    def _usual(self, name: str) -> str:
        return "blocker" if self._sense(name) is Sense.BLOCKS else self._among(self._built_in, name) or UNRATED

    def _among(self, known: Mapping[str, str], name: str) -> str | None:
        """A name that says two things, such as `Blocker - P1`, takes the worse."""
        rest, forms = _AFTER_SCOPE.search(name), scoped_spellings(name)
        if rest and only_denies(re.findall(r"\w+", rest[1].casefold())):
            return None
        if self._sense(name) is Sense.HARMLESS:
            forms = tuple(form for form in forms if "block" not in form)
        classes = [known[form] for form in forms if form in known]
        return worst(classes) if classes else None

    def _sense(self, name: str) -> Sense:
        return sense_of(name, self._release)


def worst(classes: Iterable[str]) -> str:
    present = set(classes)
    return next((name for name in CLASSES if name in present), UNRATED)
