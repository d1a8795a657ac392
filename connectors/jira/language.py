"""Finds the English for the names that Jira gives in the account's language.

Issues are read in that language, since a config and its query may be written in it. A few of them, which between them
hold every name, are read once more in English. Unlike Jira's own lists, that needs no further permission.
"""

from collections.abc import Collection, Iterable, Mapping

from connectors.errors import Refused
from connectors.issue import Glossary, Issue
from connectors.jira.catalog import folded
from connectors.jira.client import JiraClient
from connectors.jira.fields import TRANSLATED, Row, Term, terms
from connectors.jira.replies import Node
from connectors.jira.search import read_keys
from connectors.vocabulary.glossary import glossary_of
from connectors.vocabulary.meanings import status_of


class English:
    """The English for each name that has been seen."""

    def __init__(self, client: JiraClient) -> None:
        self._client = client
        self._names: dict[tuple[str, str], str] = {}  # by field and name

    def of(self, field: str, name: str) -> str:
        """Return the English for one of a field's choices, or else the name itself."""
        return self._names.get((field, name), name)

    def is_bare(self, resolution: str | None) -> bool:
        """Return whether a resolution says no more than that the issue is closed."""
        return resolution is None or folded(self.of("resolution", resolution)) == "done"

    def resolution_of(self, issue: Issue) -> str | None:
        """Return how an issue ended: its resolution, or its status where that says more, as "Not a Bug" does."""
        says_more = not issue.is_open and status_of(self.of("status", issue.status or "")) != "closed"
        return issue.status if says_more and self.is_bare(issue.resolution) else issue.resolution

    @property
    def differs(self) -> bool:
        """Whether any name differs from its English."""
        return any(name != english for (_, name), english in self._names.items())

    def learn(self, rows: Iterable[Row]) -> None:
        """Ask for the English of the new names in these rows, in one request at most."""
        samples: dict[str, tuple[Term, ...]] = {}
        for row in rows:
            new = [
                term for term in row.terms if term.field in TRANSLATED and (term.field, term.name) not in self._names
            ]
            if new:
                samples[row.issue.key] = row.terms
                self._names |= {(term.field, term.name): term.name for term in new}
        try:
            with self._client.in_english():
                again = read_keys(self._client, samples, TRANSLATED, _terms_of)
        except Refused:  # the names then stand as they are, and a priority that nobody knows holds a verdict
            return
        for key, english in again:
            self.add(samples.get(key, ()), english)

    def add(self, own: Iterable[Term], english: Iterable[Term]) -> None:
        """Pair the account's names with the English ones by their ids."""
        by_id = {(term.field, term.id): term.name for term in english}
        self._names |= {(field, name): by_id[field, number] for field, number, name in own if (field, number) in by_id}

    def glossary(self, issues: Collection[Issue], scale: Iterable[str]) -> Glossary:
        """Return the English for the types, priorities and resolutions: Jira's own, or else our word lists'."""
        ratings = {*scale, *(issue.priority for issue in issues if issue.priority)}
        types, used = self._among("issuetype"), {issue.resolution for issue in issues}
        endings = {name: english for name, english in self._among("status", "resolution").items() if name in used}
        known = glossary_of("jira", priorities=ratings)
        return Glossary(
            types=_changed(types),
            priorities={**known.priorities, **_changed(self._among("priority"))},
            resolutions=_changed(endings),
        )

    def _among(self, *fields: str) -> dict[str, str]:
        """Return the English for every name seen in these fields."""
        return {name: english for (field, name), english in self._names.items() if field in fields}


def _changed(names: Mapping[str, str]) -> dict[str, str]:
    """Keep the names that differ from their English."""
    return {name: english for name, english in names.items() if name != english}


def _terms_of(node: Node) -> tuple[str, list[Term]]:
    """Return an issue's key and its choices in the translated fields."""
    return node["key"], [term for field in TRANSLATED for term in terms(field, node["fields"].get(field))]
