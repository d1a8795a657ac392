"""Reads what an issue's type, labels, priority and resolution say of it, in the same way for every source."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from bot.classification.names import Names, scoped_spellings, spellings
from bot.classification.severity import UNRATED, Severities, worst
from bot.classification.wording import Wording
from bot.sources.protocol import BugRules
from connectors.issue import RELEASE_TITLE, Glossary, Issue
from connectors.vocabulary.meanings import is_bug_word, resolution_of, type_of
from connectors.vocabulary.words import meaning

OWN_TITLE = f"{RELEASE_TITLE}: "
_UNFIXED = ("won't fix", "rejected", "cancelled", "postponed", "stale")
_AWAITS = re.compile(r"triage|unconfirmed|^\W*(status\W*)?new\W*$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Classification:
    bug: bool
    other_work: bool  # said to be something else, in a word that cannot be another for "bug"
    untriaged: bool
    no_bug: bool
    unfixed: bool  # closed with no fix: as stale, not planned, won't fix and the like
    duplicate: bool  # by a label; links are the issue's own
    severity: str
    blocks: bool  # by its severity
    explicit_blocker: bool  # then it blocks whatever its type


class _Label(NamedTuple):
    """All that one label says. Most labels say the same, which is nothing."""

    bug: bool
    other_work: bool
    no_bug: bool
    unfixed: bool
    duplicate: bool
    awaits_triage: bool
    names_component: bool
    severity: str
    explicit_blocker: bool


class Classifier:
    """Classifies issues by the config's names first, and then by the built-in vocabulary."""

    def __init__(
        self,
        source: BugRules,
        severities: Severities,
        *,
        glossary: Glossary,
        all_bugs: bool,
        own_title: str,
        own_keys: frozenset[str],
    ) -> None:
        self.source, self.severities, self.own_keys = source, severities, own_keys
        self.all_bugs = all_bugs or source.all_bugs
        self._glossary, self._own_title = glossary, own_title
        self._bug_labels, self._bug_types = Names(source.bug_labels, scoped=True), Names(source.bug_types)
        self._not_bugs, self._other_work = Names(source.not_bugs), Names(source.other_work)
        prefixes = "|".join(map(re.escape, source.component_labels)) or "(?!)"
        self._component = re.compile(rf"\W*(?:{prefixes})\s*[-:/\]]+\s*(\S.*)", re.IGNORECASE)
        # A large tracker has few different labels, and fewer combinations of what they say.
        self._label, self._classify = cache(self._read_label), cache(self._combine)
        self._labels = cache(lambda labels: frozenset(map(self._label, labels)))
        self._components = cache(self._read_components)

    def classify(self, issue: Wording) -> Classification:
        resolution = None if issue.is_open else issue.resolution  # a reopened issue may keep its old one
        return self._classify(issue.issue_type, self._labels(issue.labels), issue.priority, resolution, issue.is_open)

    def components(self, issue: Wording) -> tuple[str, ...]:
        """Return an issue's components, from their own field and from labels such as `area/search`."""
        return self._components(issue.components, issue.labels)

    def is_aside(self, label: str) -> bool:
        """Tell whether a label speaks of an issue's area, severity or triage, and so not of its kind."""
        said = self._label(label)
        return said.names_component or said.awaits_triage or said.severity != UNRATED

    def is_own(self, issue: Issue) -> bool:
        """Tell whether Shipgauge posts its report on this issue. A bug whose title only begins alike is no such."""
        if issue.title.startswith(OWN_TITLE) and (issue.title == self._own_title or not self.classify(issue).bug):
            return True
        return issue.key in self.own_keys

    def is_bug_label(self, label: str) -> bool:
        """Tell whether a label marks a bug. Any word for "bug", such as `defect`, is as good as `bug` itself."""
        means_bug = any(map(is_bug_word, scoped_spellings(label))) and not self._is_ruled_out(label)
        return label in self._bug_labels or (means_bug and "bug" in self._bug_labels)

    def is_bug_type(self, issue_type: str | None) -> bool:
        """Tell whether an issue type marks a bug, by its own name or by what that means."""
        return self._bug_types.any_of(self._meanings(issue_type, self._glossary.types, type_of))

    def _read_components(self, components: tuple[str, ...], labels: tuple[str, ...]) -> tuple[str, ...]:
        labelled = (found[1] for label in labels if (found := self._component.match(label)))
        return tuple(dict.fromkeys((*components, *labelled)))

    def _read_label(self, label: str) -> _Label:
        forms = spellings(label)
        kinds = {meaning("types", form) for form in forms} - {None, "bug", "test"}  # a bug in a test is a bug
        endings = set(map(resolution_of, (*forms, re.split("[:/]", label)[-1])))
        return _Label(
            bug=self.is_bug_label(label),
            other_work=bool(kinds) or label in self._other_work,
            no_bug=label in self._not_bugs,
            unfixed=not endings.isdisjoint(_UNFIXED),
            duplicate="duplicate" in forms,
            awaits_triage=bool(_AWAITS.search(label)),
            names_component=bool(self._component.match(label)),
            severity=self.severities.of_label(label),
            explicit_blocker=self.severities.is_explicit_blocker(label),
        )

    def _combine(
        self, kind: str | None, labels: frozenset[_Label], priority: str | None, resolution: str | None, is_open: bool
    ) -> Classification:
        """Classify an issue by its type, priority and resolution, and by what its labels say."""
        kinds = self._meanings(kind, self._glossary.types, type_of)
        endings = self._meanings(resolution, self._glossary.resolutions, resolution_of)
        is_fixed = "fixed" in endings
        bug = self.all_bugs or self.is_bug_type(kind) or any(label.bug for label in labels)
        is_other_type = any(self._is_ruled_out(name) or type_of(name) not in (None, "bug") for name in kinds)
        other_work = not bug and (is_other_type or any(label.other_work for label in labels))
        # A form or a bot may put on an area's label before anyone has looked.
        is_unsorted = any(label.awaits_triage for label in labels) or all(label.names_component for label in labels)
        says_unfixed = any(ending in _UNFIXED for ending in endings) or any(label.unfixed for label in labels)
        severity = worst([self.severities.of_priority(priority), *(label.severity for label in labels)])
        return Classification(
            bug=bug,
            other_work=other_work,
            untriaged=is_unsorted and not (bug or other_work or kind),
            no_bug=self._not_bugs.any_of(endings) or (not is_fixed and any(label.no_bug for label in labels)),
            unfixed=says_unfixed and not (is_open or is_fixed),
            duplicate=any(label.duplicate for label in labels),
            severity=severity,
            blocks=severity in self.severities.blocking,
            explicit_blocker=any(label.explicit_blocker for label in labels),
        )

    def _meanings(
        self, name: str | None, english: Mapping[str, str], look_up: Callable[[str], str | None]
    ) -> list[str]:
        """Return the name, the source's English for it and its meaning, unless the config rules the name out."""
        if not name or self._is_ruled_out(name):
            return [name] if name else []
        own = english.get(name, name)
        known = None if self._is_ruled_out(own) else look_up(own) or look_up(name)
        return [name, own, known or own]

    def _is_ruled_out(self, name: str) -> bool:
        return name in self._other_work or name in self._not_bugs
