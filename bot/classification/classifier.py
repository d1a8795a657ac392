"""Reads what an issue's type, labels, priority and resolution say of it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from bot.classification.names import Names, spellings
from bot.classification.severity import UNRATED, Severities
from bot.classification.wording import Areas, Wording
from bot.sources.protocol import BugRules
from connectors.issue import RELEASE_TITLE, Glossary, Issue
from connectors.vocabulary.meanings import resolution_of

OWN_TITLE = f"{RELEASE_TITLE}: "
_DUPLICATE = Names(["duplicate"])
_FIXED = Names(["fixed"])
_UNFIXED = ("won't fix", "rejected", "cancelled", "postponed", "stale")
_OTHER_WORK = (
    *("enhancement", "feature", "feature request", "new feature", "improvement", "idea", "proposal", "rfc", "wish"),
    *("documentation", "docs", "question", "support", "discussion", "task", "sub-task", "epic", "story", "user story"),
    *("chore", "refactor", "refactoring", "cleanup", "maintenance", "dependencies", "tech debt", "technical debt"),
    *("external bug", "upstream bug", "third party bug"),
)
_OTHER_TYPES = Names(["test", "test case", "spike", "initiative", "change request", "dependency upgrade"])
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


class Classifier:
    """The config's words for these things."""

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
        self._labels, self._types = Names(source.bug_labels, scoped=True), Names(source.bug_types)
        self._not_bugs, self._named_work = Names(source.not_bugs), Names(source.other_work)
        self._other_work = Names((*_OTHER_WORK, *source.other_work))
        prefixes = "|".join(map(re.escape, source.component_labels)) or "(?!)"
        self._component = re.compile(rf"\W*(?:{prefixes})\s*[-:/\]]+\s*(\S.*)", re.IGNORECASE)
        self._known: dict[object, Classification] = {}
        self._gist, self._role = cache(self._gist_of), cache(self._role_of)
        self._components = cache(self._components_of)

    def classify(self, issue: Wording) -> Classification:
        wording = (issue.issue_type, self._gist(issue.labels), issue.priority, issue.resolution, issue.is_open)
        if (marks := self._known.get(wording)) is None:  # a large tracker has few combinations
            marks = self._known[wording] = self._read(issue)
        return marks

    def components(self, issue: Areas) -> tuple[str, ...]:
        return self._components(issue.components, issue.labels)

    def is_aside(self, label: str) -> bool:
        """Whether it speaks of an issue's area, severity or triage, and so not of what kind of issue it is."""
        return bool(self._component.match(label) or _AWAITS.search(label)) or self.severities.of_name(label) != UNRATED

    def is_own(self, issue: Issue) -> bool:
        """Whether this is where a report is posted. A bug whose title only begins alike is not."""
        if issue.title.startswith(OWN_TITLE) and (issue.title == self._own_title or not self.classify(issue).bug):
            return True
        return issue.key in self.own_keys

    def _components_of(self, components: tuple[str, ...], labels: tuple[str, ...]) -> tuple[str, ...]:
        labelled = (found[1] for label in labels if (found := self._component.match(label)))
        return tuple(dict.fromkeys((*components, *labelled)))

    def _gist_of(self, labels: tuple[str, ...]) -> frozenset[str | bool]:
        """Issues whose labels have the same gist have the same marks."""
        return frozenset(map(self._role, labels))

    def _role_of(self, label: str) -> str | bool:
        """The label itself if `_read` takes any note of it, and else only whether it names a component."""
        known = (self._labels, self._other_work, self._not_bugs, _DUPLICATE, self._glossary.types)
        if (
            _says_unfixed(label)
            or any(label in names for names in known)
            or _AWAITS.search(label)
            or self.severities.of_name(label) != UNRATED
        ):
            return label
        return bool(self._component.match(label))

    def _read(self, issue: Wording) -> Classification:
        # A reopened issue may keep its old resolution.
        resolution = () if issue.is_open else self._meant([issue.resolution], self._glossary.resolutions)
        kind, labels = (self._meant(names, self._glossary.types) for names in ([issue.issue_type], issue.labels))
        severity = self.severities.of_issue(issue)
        bug = self.all_bugs or self._types.any_of(kind) or self._labels.any_of(labels)
        other_type = _OTHER_TYPES.any_of(kind) or self._not_bugs.any_of(kind)
        other_work = not bug and (other_type or self._other_work.any_of(kind + labels))
        disowned = self._not_bugs.any_of(labels) and not _FIXED.any_of(resolution)
        return Classification(
            bug=bug,
            other_work=other_work,
            untriaged=not (bug or other_work or kind) and self._awaits_triage(issue.labels),
            no_bug=self._not_bugs.any_of(resolution) or disowned,
            unfixed=not (issue.is_open or _FIXED.any_of(resolution)) and any(map(_says_unfixed, resolution + labels)),
            duplicate=_DUPLICATE.any_of(labels),
            severity=severity,
            blocks=severity in self.severities.blocking,
            explicit_blocker=any(map(self.severities.is_explicit_blocker, issue.labels)),
        )

    def _awaits_triage(self, labels: tuple[str, ...]) -> bool:
        """A form or a bot may put on an area's label before anyone has looked."""
        return any(map(_AWAITS.search, labels)) or all(map(self._component.match, labels))

    def _meant(self, names: Iterable[str | None], english: Mapping[str, str]) -> tuple[str, ...]:
        """The names, and what they mean unless the config says that they are no bugs."""
        own = [name for name in names if name]
        translated = (name for name in own if name in english and name not in self._named_work)
        return (*own, *(english[name] for name in translated if name not in self._not_bugs))


def _says_unfixed(name: str) -> bool:
    """Tell whether a resolution or a label, such as `lifecycle/stale`, says that nobody fixed the issue."""
    return any(resolution_of(form) in _UNFIXED for form in (*spellings(name), re.split("[:/]", name)[-1]))
