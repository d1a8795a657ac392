"""Sorts labels and priorities into severity classes, and says which names may hide a blocker."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from bot.classification.blocking_words import Sense, only_denies, sense_of
from bot.classification.names import RANK, Names, scoped_spellings, spellings, words_of
from bot.classification.numbered_scales import NumberedScales, ends_a_scale
from bot.config.schema import CLASSES, Severity
from connectors.issue import Vocabulary
from connectors.vocabulary.meanings import PRIORITIES, is_unset, priority_of
from connectors.vocabulary.words import is_word, meaning

UNRATED = "unrated"
RANKS = (*CLASSES, UNRATED)  # worst first
_CLASS_OF: Mapping[str | None, str] = dict(zip(PRIORITIES, CLASSES, strict=True))
_SCOPED = re.compile(r"\W*([^\W\d_]+)\s*[-:/=(\]\uff1a]+(.*)")
_BUG = re.compile(r"\b(?:bug|defect)s?\b", re.IGNORECASE)
_AFTER_SCOPE = re.compile(r"[:/=](.*)")


class _Reading(NamedTuple):
    severity: str
    is_unclear: bool = False  # it does not block, but may mean a blocker


class Severities:
    """The severity of each name: by the config if it has the name, and else by the built-in vocabulary."""

    def __init__(
        self,
        table: Severity,
        english: Mapping[str, str] = {},
        release: str | None = None,
        *,
        vocabulary: Vocabulary | None = None,
        scale: Sequence[str] = (),
    ) -> None:
        """`english` translates the source's priorities, and `release` tells `blocker-2.0` from `blocker-3.0`.

        `vocabulary` has every name that the source uses, and `scale` its priorities in its own order, highest first.
        Without those two, more names are unclear.
        """
        self._table, self._english, self._release, self._scale = table, english, release, scale
        # Mildest first, so that a name given twice keeps its worst class.
        self._own = dict.fromkeys((spellings(name)[0] for name in table.none), UNRATED)
        self._own |= {spellings(name)[0]: rank for rank in reversed(CLASSES) for name in getattr(table, rank)}
        # Whoever lets critical bugs block does not mean to let blockers through.
        mildest = max(map(CLASSES.index, table.blocking), default=-1)
        self.blocking: frozenset[str] = frozenset(CLASSES[: mildest + 1])

        words = vocabulary or Vocabulary()
        self._only_labels = frozenset(words.labels).difference(words.priorities)
        self._numbers = NumberedScales((*words.priorities, *words.labels))
        rivals = (*words.priorities, *(label for label in words.labels if label[:1].isdecimal()))
        self._has_highest = any(priority_of(english.get(name, name)) == "highest" for name in rivals)
        self._label, self._priority = cache(self._read_label), cache(self._read_priority)

    @property
    def names_blockers(self) -> bool:
        """Tell whether the config has names of its own for a blocking class."""
        return not self.blocking.isdisjoint(self._own.values())

    @property
    def names_blocking(self) -> bool:
        """Tell whether the config itself says which classes block."""
        return "blocking" in self._table.model_fields_set

    def of_label(self, label: str) -> str:
        return self._label(label).severity

    def of_priority(self, priority: str | None) -> str:
        return self._priority(priority).severity if priority else UNRATED

    def of_name(self, name: str) -> str:
        """Return the class of a label or a priority. It is read as a priority unless it is known to be a label."""
        return self.of_label(name) if name in self._only_labels else self.of_priority(name)

    def is_blocking(self, name: str) -> bool:
        return self.of_name(name) in self.blocking

    def is_explicit_blocker(self, label: str) -> bool:
        """Tell whether a label says "this holds up the release", where P0 only says "this comes first"."""
        is_rank = ends_a_scale(label) or any(meaning("priorities", form) for form in spellings(label))
        return self.of_label(label) in self.blocking and (self._sense(label) is Sense.BLOCKS or not is_rank)

    def is_unclear_label(self, label: str) -> bool:
        """Tell whether a label that does not block may mean a blocker all the same."""
        return self._label(label).is_unclear

    def is_unknown_priority(self, name: str) -> bool:
        """Tell whether a priority may mean a blocker. One that the tracker ranks below a harmless one does not."""
        above = map(self._priority, self._scale[: self._scale.index(name)] if name in self._scale else ())
        is_outranked = any(not each.is_unclear and each.severity not in {UNRATED, *self.blocking} for each in above)
        return self._priority(name).is_unclear and not is_outranked

    def names_given(self, rank: str) -> tuple[str, ...]:
        """Return the config's names for a class, or for "none"."""
        names: tuple[str, ...] = getattr(self._table, rank)
        return names

    def unmatched(self, rank: str, names: Collection[str]) -> list[str]:
        """Return the config's names for a class that match none of these labels and priorities."""
        known = [*names, *(self._english[name] for name in names if name in self._english)]
        return [own for own in self.names_given(rank) if not Names([own], scoped=True).any_of(known)]

    def _read_label(self, label: str) -> _Reading:
        """Read a label. What follows a prefix such as `severity:` is read as a priority."""
        scoped = _SCOPED.match(label)
        return self._read(label, label, scoped[2] if scoped and _is_rating_prefix(scoped[1].lower()) else None)

    def _read_priority(self, name: str) -> _Reading:
        english = self._english.get(name, name)
        return self._read(name, english, english)

    def _read(self, name: str, english: str, rating: str | None) -> _Reading:
        """Give a name its class. `rating` is the part of it that is known to be a priority, if any is."""
        if own := self._configured(name) or self._configured(english):
            return _Reading(own)
        sense, is_disputed = self._sense(english), self._numbers.is_disputed(english)
        if sense is Sense.BLOCKS or (ends_a_scale(english) and not self._has_highest):
            return _Reading("blocker")

        def built_in(form: str) -> str | None:
            is_misleading = (is_disputed and RANK.fullmatch(form)) or (rating is None and is_word("ambiguous", form))
            return None if is_misleading else _CLASS_OF.get(meaning("priorities", form))

        by_parts = priority_of(rating) if rating and self._sense(rating) is Sense.SILENT and not is_disputed else None
        parts = filter(None, (english, rating, _BUG.sub(" ", english).strip()))  # "critical bug" is critical
        severity = worst([*(self._worst_match(part, built_in) for part in parts), _CLASS_OF.get(by_parts)])
        is_unknown = rating is not None and severity == UNRATED and not _is_mild(english, rating)
        may_block = sense is Sense.UNCLEAR or (sense is not Sense.HARMLESS and (is_disputed or is_unknown))
        return _Reading(severity, may_block and severity not in {"blocker", *self.blocking})

    def _configured(self, name: str) -> str | None:
        return self._own.get(spellings(name)[0]) or self._worst_match(name, self._own.get)

    def _worst_match(self, name: str, class_of: Callable[[str], str | None]) -> str | None:
        """Return the worst class among a name's spellings, as `Blocker - P1` has two. `P0: no` has none."""
        rest, forms = _AFTER_SCOPE.search(name), scoped_spellings(name)
        if rest and only_denies(words_of(rest[1])):
            return None
        if self._sense(name) is Sense.HARMLESS:
            forms = tuple(form for form in forms if "block" not in form)
        classes = list(filter(None, map(class_of, forms)))
        return worst(classes) if classes else None

    def _sense(self, name: str) -> Sense:
        return sense_of(name, self._release)


def worst(classes: Iterable[str | None]) -> str:
    present = set(classes)
    return next((name for name in CLASSES if name in present), UNRATED)


def _is_rating_prefix(word: str) -> bool:
    """Tell whether a word means "priority" or "severity". In labels, `impact:` more often names an area."""
    is_heading = word != "impact" and meaning("headings", word) in ("priority", "severity")
    return is_heading or word in ("prio", "sev", "urgency", "importance")


def _is_mild(name: str, rating: str) -> bool:
    """Tell whether a priority that has no class is plainly not the top of its scale, as "Backlog" is not."""
    return any(is_word("mild", form) or is_unset(form) for form in (rating, *spellings(name)))
